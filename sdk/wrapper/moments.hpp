// A model offers Moments if its family has:
//
//   double pair_correlation(double r) const
//   double k(double r) const
//   double spectral_density(double frequency) const
#pragma once

#include <span>
#include <vector>

#include <stipple/abi/moments.h>
#include <stipple/wrapper/value.hpp>

namespace stipple {

class Moments : public Handle<stipple_moments_api> {
 public:
  static constexpr auto id = STIPPLE_MOMENTS;
  Moments() = default;
  explicit Moments(Value value) : Handle(std::move(value), id) {}

  std::vector<double> pair_correlation(std::span<const double> r) const { return apply(api().pair_correlation, r); }
  std::vector<double> k(std::span<const double> r) const { return apply(api().k, r); }
  std::vector<double> spectral_density(std::span<const double> frequency) const {
    return apply(api().spectral_density, frequency);
  }

  template <class T>
  static const stipple_moments_api* api_of() {
    static constexpr stipple_moments_api api{
        [](const stipple_value* self, std::size_t count, const double* r, double* out) {
          for (std::size_t i = 0; i < count; ++i) out[i] = unbox<T>(self).pair_correlation(r[i]);
        },
        [](const stipple_value* self, std::size_t count, const double* r, double* out) {
          for (std::size_t i = 0; i < count; ++i) out[i] = unbox<T>(self).k(r[i]);
        },
        [](const stipple_value* self, std::size_t count, const double* frequency, double* out) {
          for (std::size_t i = 0; i < count; ++i) out[i] = unbox<T>(self).spectral_density(frequency[i]);
        }};
    return &api;
  }

 private:
  template <class Function>
  std::vector<double> apply(Function function, std::span<const double> at) const {
    std::vector<double> values(at.size());
    function(raw(), at.size(), at.data(), values.data());
    return values;
  }
};

}  // namespace stipple
