// Why two layers do not meet.
#pragma once

#include <stipple/wrapper/points.hpp>

namespace stipple {

/// Up to a thousand of the points, evenly through them.
Coordinates sample_of(const Coordinates& points);

/// Sentences for a message: what would bring the points into `bounds`, which are in the plane of `frame`, or else that
/// the two do not meet. Empty if neither can be said. The points are in the file coordinates of `own`, which is empty
/// if their file names no system.
std::string why_no_overlap(const Coordinates& points, const Frame& own, const Box& bounds, const Frame& frame);

/// "from (0, 0) to (1, 1)", in file coordinates.
std::string extent_text(const Box& bounds, const Frame& frame);

}  // namespace stipple
