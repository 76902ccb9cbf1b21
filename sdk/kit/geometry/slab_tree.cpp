#include <stipple/kit/geometry/paths.hpp>
#include <stipple/kit/geometry/slab_tree.hpp>

namespace stipple {
namespace {

/// Slabs are worth their cost where a point of a shape lies in more boxes than this, on average.
constexpr std::size_t kMostOverlaps = 8;

Point farthest(std::span<const Point> points, Point from) {
  return *std::max_element(points.begin(), points.end(),
                           [&](Point a, Point b) { return squared_distance(a, from) < squared_distance(b, from); });
}

/// Between two points that are at least half the diameter apart.
Point long_axis(std::span<const Point> points) {
  const Point end = farthest(points, points[0]);
  return farthest(points, end) - end;
}

bool overlap_much(const BoxTree& tree, const std::vector<Box>& boxes) {
  std::size_t probes = 0;
  std::size_t hits = 0;
  for (std::size_t item = 0; item < boxes.size(); item += 1 + boxes.size() / 64, ++probes) {
    tree.each_meeting(box_of(centre(boxes[item])), [&](std::uint32_t /*other*/) { ++hits; });
  }
  return hits > kMostOverlaps * probes;
}

}  // namespace

SlabTree::SlabTree(std::size_t count, const Corners& corners, double margin) {
  std::vector<Box> boxes;
  Box all = kEmptyBox;
  for (std::size_t item = 0; item < count; ++item) {
    all = joined(all, boxes.emplace_back(padded(box_of(corners(item)), margin)));
  }
  boxes_ = BoxTree(boxes);
  if (!overlap_much(boxes_, boxes)) return;

  std::vector<Point> axes(count);
  for (std::size_t item = 0; item < count; ++item) {
    if (const std::span<const Point> points = corners(item); !points.empty()) axes[item] = long_axis(points);
  }
  const double spare = margin + rounding_error(all);
  for (std::size_t node = 0; node < boxes_.node_count(); ++node) {
    Point axis{};
    boxes_.each_under(node, [&](std::uint32_t item) {
      if (dot(axes[item], axes[item]) > dot(axis, axis)) axis = axes[item];
    });
    const double length = std::sqrt(dot(axis, axis));
    Slab slab{length > 0 ? Point{-axis.y / length, axis.x / length} : Point{1, 0}};
    boxes_.each_under(node, [&](std::uint32_t item) { slab.include(corners(item)); });
    slabs_.push_back({slab.normal, slab.low - spare, slab.high + spare});
  }
}

SlabTree::SlabTree(std::span<const Piece> pieces)
    : SlabTree(pieces.size(), [pieces, corners = std::array<Point, 3>()](std::size_t item) mutable {
        corners = {pieces[item].a, pieces[item].b, pieces[item].c};
        return std::span<const Point>(corners);
      }) {}

}  // namespace stipple
