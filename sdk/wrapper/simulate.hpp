#pragma once

#include <stipple/abi/simulate.h>
#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/domain.hpp>

namespace stipple {

/// Offered by a class with `simulate` like the one here.
class Simulate : public Handle<stipple_simulate_api> {
 public:
  static constexpr auto id = STIPPLE_SIMULATE;
  Simulate() = default;
  explicit Simulate(Value value) : Handle(std::move(value), id) {}

  /// Returns points.
  Value simulate(const Call& call, const Domain& domain, Random& random) const {
    return produce(api().simulate, raw(), call.raw(), domain.raw(), &random);
  }

  template <class T>
  static const stipple_simulate_api* api_of() {
    static constexpr stipple_simulate_api api{[](const stipple_value* self, const stipple_call* call,
                                                 const stipple_value* domain, stipple_random* stream,
                                                 const stipple_value** out, stipple_error* error) {
      return guard(error, [&] {
        with_stream(stream, [&](Random& random) {
          *out = unbox<T>(self).simulate(Call(call), Domain(domain), random).detach();
        });
      });
    }};
    return &api;
  }
};

}  // namespace stipple
