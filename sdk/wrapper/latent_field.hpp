#pragma once

#include <span>

#include <stipple/abi/latent_field.h>
#include <stipple/wrapper/value.hpp>

namespace stipple {

/// Offered by a class with `double covariance(double distance) const`.
class LatentField : public Handle<stipple_latent_field_api> {
 public:
  static constexpr auto id = STIPPLE_LATENT_FIELD;
  LatentField() = default;
  explicit LatentField(Value value) : Handle(std::move(value), id) {}

  double covariance(double distance) const {
    double out = 0;
    api().covariance(raw(), 1, &distance, &out);
    return out;
  }

  template <class T>
  static const stipple_latent_field_api* api_of() {
    static constexpr stipple_latent_field_api api{
        [](const stipple_value* self, std::size_t count, const double* distance, double* out) {
          for (std::size_t i = 0; i < count; ++i) out[i] = unbox<T>(self).covariance(distance[i]);
        }};
    return &api;
  }
};

}  // namespace stipple
