#include <stipple/kit/geometry/paths.hpp>

namespace stipple {

void Paths::append(const stipple_paths& more) {
  const auto point_count = static_cast<std::uint32_t>(points.size());
  const auto path_count = static_cast<std::uint32_t>(path_ends.size());
  const std::span<const Point> added = points_of(more);
  points.insert(points.end(), added.begin(), added.end());
  for (std::size_t i = 0; i < more.path_count; ++i) path_ends.push_back(point_count + more.path_ends[i]);
  for (std::size_t i = 0; i < more.polygon_count; ++i) polygon_ends.push_back(path_count + more.polygon_ends[i]);
}

Paths copy_of(const stipple_paths& paths) {
  Paths copy;
  copy.append(paths);
  return copy;
}

Paths rectangle(const Box& box) {
  return {{{box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}, {box.x0, box.y0}}, {5}, {1}};
}

std::span<const Point> points_of(const stipple_paths& paths) {
  return {paths.points, paths.path_count == 0 ? 0 : paths.path_ends[paths.path_count - 1]};
}

double area(const stipple_paths& polygons) {
  double total = 0;
  each_polygon(polygons, [&](std::size_t first, std::size_t end) {
    for (std::size_t index = first; index < end; ++index) {
      const std::span<const Point> ring = path_of(polygons, index);
      double twice = 0;
      // Relative to a vertex, so that large coordinates do not cancel.
      for (std::size_t i = 2; i < ring.size(); ++i) twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
      total += (index == first ? 0.5 : -0.5) * std::abs(twice);
    }
  });
  return total;
}

std::vector<Piece> segments_of(const stipple_paths& paths) {
  std::vector<Piece> segments;
  each_edge(paths, [&](Point a, Point b) {
    if (a != b) segments.push_back({a, b, b});
  });
  return segments;
}

}  // namespace stipple
