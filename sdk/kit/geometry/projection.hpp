// Carrying outlines from one coordinate system to another, where their straight edges bend.
#pragma once

#include <stipple/kit/geometry/cutting.hpp>

namespace stipple {

/// The image of the paths, with corners added until no edge strays from its true course by more than `tolerance`.
/// Polygons that share an edge get the same corners on it. Throws bad input if a point has no image.
Paths mapped(const stipple_paths& paths, const Mapping& map, double tolerance);

/// A domain's outline in file coordinates.
Paths file_outline(const Domain& domain);

}  // namespace stipple
