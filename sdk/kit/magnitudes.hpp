// Numbers so large or so small that what is computed from them would overflow.
#pragma once

namespace stipple {

/// Areas and densities are the squares of these, and must leave room for further factors.
inline constexpr double kLeastLength = 1e-100;
inline constexpr double kMostLength = 1e100;
/// The same for the integrals of a trend. One below the least counts as 0.
inline constexpr double kLeastMass = 1e-250;
inline constexpr double kMostMass = 1e250;

/// Throws bad input against the option `key` if `value` is above `most`, or lies between 0 and `least`. NaN passes.
void require_magnitude(const char* key, double value, double least, double most);

/// Returns `value`, which was computed from a model. If it has overflowed, throws bad input that calls it `what`.
double finite_from_model(double value, const char* what);

}  // namespace stipple
