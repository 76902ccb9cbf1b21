// A column of regions as numbers, for a weight, an offset or a covariate.
#pragma once

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/regions.hpp>

namespace stipple {

/// An attribute, or "count"; NaN where there is no value. Throws bad input, against `column`, for text that is no
/// number, and warns of numbers that look like codes for no value.
std::vector<double> region_values(const Regions& regions, const std::string& column, const Call& call);

}  // namespace stipple
