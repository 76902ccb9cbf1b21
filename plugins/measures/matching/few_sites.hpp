#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <stipple/wrapper/geometry.hpp>

namespace stipple {

/// As `least_matching_cost`, if the points of `stacked` lie on so few distinct sites that it pays to move points
/// between sites rather than between partners. Otherwise it gives nothing.
std::optional<double> matching_cost_on_few_sites(const std::vector<Point>& stacked, const std::vector<Point>& others,
                                                 const std::function<void()>& poll);

}  // namespace stipple
