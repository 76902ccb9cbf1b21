#pragma once

#include <stipple/kit/magnitudes.hpp>
#include <stipple/wrapper/model.hpp>

namespace stipple {

/// A model's component that refuses parameters whose unit is a power of a length, if that length is extreme, and
/// values that make another overflow.
template <class Component>
struct LimitedModel : Component {
  using Options = typename Component::Options;

  static void check(Options options) {
    for (const auto& entry : OptionList<Options>::declared().entries()) {
      const Parameter facts = entry.option.parameter();
      if (facts.length_power == 0) continue;
      const double power = std::abs(facts.length_power);
      // A held radius is only compared with distances, whereas a kernel's density divides by its scale.
      const double least = facts.held ? 0 : std::pow(kLeastLength, power);
      for (const double value : entry.numbers(options)) {
        require_magnitude(facts.name, value, least, std::pow(kMostLength, power));
      }
    }
    options.completed().each_parameter([](const std::string& name, double value, const Parameter& /*facts*/) {
      if (!std::isnan(value))
        finite_from_model(value, ("'" + name + "', which follows from the other values,").c_str());
    });
  }
};

}  // namespace stipple
