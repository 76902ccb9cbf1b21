// The option `intensity`, which makes a summary inhomogeneous.
#pragma once

#include <stipple/kit/summaries/intensity.hpp>
#include <stipple/wrapper/summary.hpp>

namespace stipple {

/// A field or a model.
struct IntensityInput : Value {
  static constexpr auto id = STIPPLE_FIELD;
  IntensityInput() = default;
  explicit IntensityInput(Value value) : Value(std::move(value)) {}
};
using IntensityChoice = std::optional<std::variant<std::string, IntensityInput>>;

inline void declare_intensity(Option& option) { option.choices({"kernel"}).or_interface(Trend::id); }

struct IntensityOptions {
  IntensityChoice intensity;
  std::optional<double> kernel_bandwidth;

  static void declare(OptionList<IntensityOptions>& list) {
    declare_intensity(
        list.add("intensity", &IntensityOptions::intensity,
                 "For an inhomogeneous pattern: a field, a model, or the pattern's own kernel estimate."));
    list.add("kernel_bandwidth", &IntensityOptions::kernel_bandwidth,
             "The standard deviation for \"kernel\"; by default an eighth of the shorter side.")
        .positive();
  }

  bool kernel() const { return intensity && std::holds_alternative<std::string>(*intensity); }
  void check() const;

  /// What does not change with the points of the request. "kernel" is that of `standard`: all or some of its standard.
  HeldIntensity held(const CurveRequest& request, const Points& standard) const;
  /// At `points`, which are all or some of the request's. Throws bad input unless each value is positive.
  std::vector<double> at_points(const CurveRequest& request, const Points& points, const Points& standard) const;
};

}  // namespace stipple
