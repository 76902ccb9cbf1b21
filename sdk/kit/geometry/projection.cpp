#include <fmt/core.h>

#include <stipple/kit/geometry/projection.hpp>

namespace stipple {
namespace {

struct Mapper {
  const Mapping& map;
  double tolerance;
  Paths out;

  Point image(const Point p) const {
    Point q = p;
    map({&q.x, 1}, {&q.y, 1});
    if (!std::isfinite(q.x) || !std::isfinite(q.y)) {
      throw bad_input("", fmt::format("the point ({}, {}) lies outside its coordinate system", p.x, p.y),
                      "Check `crs`, and that x is the longitude or easting.");
    }
    return q;
  }

  /// Adds the corners strictly between two points.
  void refine(Point a, Point image_a, Point b, Point image_b, int depth) {
    constexpr int kDeepest = 16;
    if (depth == kDeepest) return;
    const Point middle = 0.5 * (a + b);
    const Point bent = image(middle);
    // Measured from the middle of the chord, which also catches an S-shaped edge whose middle lies on it.
    if (distance(bent, 0.5 * (image_a + image_b)) <= tolerance) {
      const auto straight = [&](Point end, Point image_end) {
        return distance(image(0.5 * (end + middle)), 0.5 * (image_end + bent)) <= tolerance;
      };
      if (depth > 1 || (straight(a, image_a) && straight(b, image_b))) return;
    }
    refine(a, image_a, middle, bent, depth + 1);
    out.points.push_back(bent);
    refine(middle, bent, b, image_b, depth + 1);
  }
};

}  // namespace

Paths mapped(const stipple_paths& paths, const Mapping& map, double tolerance) {
  Mapper mapper{map, tolerance, {}};
  for (std::size_t index = 0; index < paths.path_count; ++index) {
    const std::span<const Point> path = path_of(paths, index);
    for (std::size_t i = 0; i < path.size(); ++i) {
      const Point image = mapper.image(path[i]);
      if (i > 0 && std::isfinite(tolerance)) mapper.refine(path[i - 1], mapper.out.points.back(), path[i], image, 0);
      mapper.out.points.push_back(image);
    }
    mapper.out.end_path();
  }
  mapper.out.polygon_ends.assign(paths.polygon_ends, paths.polygon_ends + paths.polygon_count);
  return std::move(mapper.out);
}

Paths file_outline(const Domain& domain) {
  const Frame frame = domain.frame();
  if (domain.facts().file_outline.path_count > 0) return copy_of(domain.facts().file_outline);
  if (!frame.geographic()) return copy_of(domain.facts().outline);
  constexpr double kDegrees = 1e-6;  // about 10 cm
  return mapped(
      domain.facts().outline, [&](std::span<double> x, std::span<double> y) { frame.to_file(x, y); }, kDegrees);
}

}  // namespace stipple
