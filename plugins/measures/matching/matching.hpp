#pragma once

#include <functional>
#include <vector>

#include <stipple/wrapper/geometry.hpp>

namespace stipple {

/// The least sum of distances over the one-to-one matchings of two sets of equal size. `poll` is called now and then,
/// and may throw.
double least_matching_cost(std::vector<Point> a, std::vector<Point> b, const std::function<void()>& poll);

}  // namespace stipple
