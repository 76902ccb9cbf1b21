// Polygons and lines as plain arrays.
#pragma once

#include <cstdint>
#include <vector>

#include <stipple/wrapper/geometry.hpp>

namespace stipple {

/// The owning form of stipple_paths. The rings of polygons end with their first point.
struct Paths {
  std::vector<Point> points;
  std::vector<std::uint32_t> path_ends;
  std::vector<std::uint32_t> polygon_ends;

  void end_path() { path_ends.push_back(static_cast<std::uint32_t>(points.size())); }
  void end_polygon() { polygon_ends.push_back(static_cast<std::uint32_t>(path_ends.size())); }
  void append(const stipple_paths& more);
  bool empty() const { return points.empty(); }
  stipple_paths view() const {
    return {points.data(), path_ends.data(), path_ends.size(), polygon_ends.data(), polygon_ends.size()};
  }
};

Paths copy_of(const stipple_paths& paths);
Paths rectangle(const Box& box);
std::span<const Point> points_of(const stipple_paths& paths);

/// Of valid polygons, with either winding.
double area(const stipple_paths& polygons);

/// Calls `visit(a, b)` for each edge or segment.
template <class Visit>
void each_edge(const stipple_paths& paths, Visit&& visit) {
  for (std::size_t index = 0; index < paths.path_count; ++index) {
    const std::span<const Point> path = path_of(paths, index);
    for (std::size_t i = 1; i < path.size(); ++i) visit(path[i - 1], path[i]);
  }
}

/// Calls `visit(first, end)` with the range of paths of each polygon.
template <class Visit>
void each_polygon(const stipple_paths& paths, Visit&& visit) {
  for (std::size_t i = 0; i < paths.polygon_count; ++i) {
    visit(i == 0 ? 0 : paths.polygon_ends[i - 1], paths.polygon_ends[i]);
  }
}

/// The edges that have a length, as pieces of a network.
std::vector<Piece> segments_of(const stipple_paths& paths);

inline Point nearest_on_segment(Point a, Point b, Point p) {
  const double length = squared_distance(a, b);
  const double along = length > 0 ? dot(p - a, b - a) / length : 0;
  if (along <= 0) return a;
  return along >= 1 ? b : a + along * (b - a);
}

/// Coordinates within a box that differ by less than this differ by rounding alone.
inline double rounding_error(const Box& box) {
  return 1e-14 * std::max({std::abs(box.x0), std::abs(box.x1), std::abs(box.y0), std::abs(box.y1)});
}

}  // namespace stipple
