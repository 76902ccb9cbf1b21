#include <stipple/kit/geometry/geos.hpp>
#include <stipple/kit/geometry/polygons.hpp>

namespace stipple {
namespace {

using geos::context;

Paths result(GEOSGeometry* geometry) { return geos::to_polygons(geos::own(geometry).get()); }

/// Of a single valid ring.
bool is_convex(std::span<const Point> ring) {
  bool left = false;
  bool right = false;
  const std::size_t corners = ring.size() - 1;
  for (std::size_t i = 0; i < corners; ++i) {
    if (ring[i] == ring[i + 1]) return false;  // a repeated corner would hide its turn
    const double turn = cross(ring[i + 1] - ring[i], ring[(i + 2) % corners] - ring[i + 1]);
    left = left || turn > 0;
    right = right || turn < 0;
  }
  return !(left && right);
}

/// Adds the triangles unless GEOS fails or they miss the area, which happens with some arrangements of holes.
bool add_by_geos(const stipple_paths& polygon, std::vector<Piece>& out) {
  const geos::Geometry found(GEOSConstrainedDelaunayTriangulation_r(context(), geos::from_polygons(polygon).get()));
  if (!found) return false;
  const Paths triangles = geos::to_polygons(found.get());
  const Box box = box_of(points_of(polygon));
  const double expected = area(polygon);
  if (std::abs(area(triangles.view()) - expected) > 1e-10 * expected + rounding_error(box) * longer_side(box)) {
    return false;
  }
  for (std::size_t i = 0; i < triangles.path_ends.size(); ++i) {
    const std::span<const Point> corners = path_of(triangles.view(), i);
    out.push_back({corners[0], corners[1], corners[2]});
  }
  return true;
}

void add_triangles(const stipple_paths& polygons, int depth, std::vector<Piece>& out) {
  // GEOS takes time that grows with the square of the corners, so large polygons are halved first.
  constexpr std::size_t kMostCorners = 400;
  constexpr int kDeepest = 60;
  each_polygon(polygons, [&](std::size_t first, std::size_t end) {
    const std::span<const Point> shell = path_of(polygons, first);
    if (end == first + 1 && is_convex(shell)) {
      for (std::size_t i = 2; i + 1 < shell.size(); ++i) out.push_back({shell[0], shell[i - 1], shell[i]});
      return;
    }
    Paths polygon;
    for (std::size_t i = first; i < end; ++i) {
      const std::span<const Point> ring = path_of(polygons, i);
      polygon.points.insert(polygon.points.end(), ring.begin(), ring.end());
      polygon.end_path();
    }
    polygon.end_polygon();
    if ((polygon.points.size() <= kMostCorners || depth == kDeepest) && add_by_geos(polygon.view(), out)) return;
    if (depth == kDeepest) throw failure("a polygon could not be cut into triangles");
    const Box box = box_of(shell);
    Box low = padded(box, longer_side(box));
    Box high = low;
    if (width(box) >= height(box)) {
      low.x1 = high.x0 = centre(box).x;
    } else {
      low.y1 = high.y0 = centre(box).y;
    }
    for (const Box& half : {low, high}) add_triangles(clipped(polygon.view(), half).view(), depth + 1, out);
  });
}

}  // namespace

bool is_valid(const stipple_paths& polygons) {
  return GEOSisValid_r(context(), geos::from_polygons(polygons).get()) == 1;
}

Paths repaired(const stipple_paths& polygons) {
  const geos::Geometry broken = geos::from_polygons(polygons);
  GEOSMakeValidParams* settings = GEOSMakeValidParams_create_r(context());
  GEOSMakeValidParams_setMethod_r(context(), settings, GEOS_MAKE_VALID_STRUCTURE);
  GEOSMakeValidParams_setKeepCollapsed_r(context(), settings, 0);
  GEOSGeometry* mended = GEOSMakeValidWithParams_r(context(), broken.get(), settings);
  GEOSMakeValidParams_destroy_r(context(), settings);
  return result(mended);
}

Paths united(const std::vector<stipple_paths>& polygons) {
  if (polygons.size() == 1) return copy_of(polygons[0]);
  std::vector<geos::Geometry> parts;
  parts.reserve(polygons.size());
  for (const stipple_paths& part : polygons) parts.push_back(geos::from_polygons(part));
  return result(GEOSUnaryUnion_r(context(), geos::collection(GEOS_GEOMETRYCOLLECTION, std::move(parts)).get()));
}

Paths clipped(const stipple_paths& polygons, const Box& box) {
  const geos::Geometry window = geos::from_polygons(rectangle(box).view());
  return result(GEOSIntersection_r(context(), geos::from_polygons(polygons).get(), window.get()));
}

Paths eroded(const stipple_paths& polygons, double distance) {
  constexpr int kSegmentsInQuarterCircle = 64;
  return result(GEOSBuffer_r(context(), geos::from_polygons(polygons).get(), -distance, kSegmentsInQuarterCircle));
}

std::vector<Piece> triangulated(const stipple_paths& polygons) {
  std::vector<Piece> triangles;
  add_triangles(polygons, 0, triangles);
  std::erase_if(triangles, [](const Piece& triangle) { return !(measure(triangle, 2) > 0); });
  return triangles;
}

}  // namespace stipple
