// The gamma law, and pairs of normal numbers.
#pragma once

#include <stipple/wrapper/geometry.hpp>
#include <stipple/wrapper/random.hpp>

namespace stipple {

/// With the rate 1, so that the mean is `shape`.
double draw_gamma(Random& random, double shape);
/// Uniform in the unit disc.
Point draw_in_disc(Random& random);
/// Two independent standard normal numbers.
Point draw_normal_pair(Random& random);

}  // namespace stipple
