// A polygon and a raster for tests of what must work beyond rectangles and flat trends.
#pragma once

#include "tests/support/project.hpp"

namespace stipple::test {

/// The step `ell` is the unit square without its upper right quarter. The step `halves` is a raster that is 0 where x
/// is below 1/2 and 1 elsewhere.
inline std::string ell_and_halves(const Project& project) {
  project.write("ell.geojson", R"({"type":"FeatureCollection","features":[{"type":"Feature","properties":{},"geometry":
{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,0.5],[0.5,0.5],[0.5,1],[0,1],[0,0]]]}}]})");
  project.write("halves.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 0.5\n0 1\n0 1\n");
  return R"(
[ell]
use = "read.domain"
path = "ell.geojson"
crs = "planar"
[halves]
use = "read.field"
path = "halves.asc"
)";
}

}  // namespace stipple::test
