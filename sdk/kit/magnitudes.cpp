#include <fmt/core.h>

#include <cmath>

#include <stipple/kit/magnitudes.hpp>
#include <stipple/wrapper/error.hpp>

namespace stipple {

void require_magnitude(const char* key, double value, double least, double most) {
  const bool large = value > most;
  if (!large && !(value > 0 && value < least)) return;
  throw bad_input(key, fmt::format("`{}` is {:.6g}, too {} to compute with", key, value, large ? "large" : "small"),
                  fmt::format("Give at {} {:.6g}, in the unit of the coordinates (metres for degrees).",
                              large ? "most" : "least", large ? most : least));
}

double finite_from_model(double value, const char* what) {
  if (std::isfinite(value)) return value;
  throw bad_input("", fmt::format("{} is too large to compute", what),
                  "Check the model's values. The intercept, the coefficients and the interactions are logarithms.");
}

}  // namespace stipple
