// Operations on polygons, by GEOS. Results hold polygons only: parts without area are dropped.
#pragma once

#include <stipple/kit/geometry/paths.hpp>

namespace stipple {

bool is_valid(const stipple_paths& polygons);
/// Valid polygons that cover what the shells enclose, less the holes.
Paths repaired(const stipple_paths& polygons);

// These take valid polygons.
Paths united(const std::vector<stipple_paths>& polygons);
Paths clipped(const stipple_paths& polygons, const Box& box);
/// The part farther than `distance` from the edge.
Paths eroded(const stipple_paths& polygons, double distance);
std::vector<Piece> triangulated(const stipple_paths& polygons);

}  // namespace stipple
