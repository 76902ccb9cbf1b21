#include <numeric>

#include <stipple/kit/geometry/edge_index.hpp>

namespace stipple {

RingIndex::RingIndex(const stipple_paths& rings, double tolerance) : points_(rings.points), tolerance_(tolerance) {
  const Box box = box_of(points_of(rings));
  double count = 0;
  double climb = 0;
  each_edge(rings, [&](Point a, Point b) {
    ++count;
    climb += std::abs(a.y - b.y) + 2 * tolerance;
  });
  // As many bands as keep the entries, of which a tall edge has many, to a few for each edge.
  const double bands = count > 8 && climb > 0 ? std::ceil(std::min(count, 4 * count * height(box) / climb)) : 1;
  if (bands > 1) {
    bottom_ = box.y0;
    bands_per_unit_ = bands / height(box);
  }
  band_starts_.assign(static_cast<std::size_t>(std::max(bands, 1.0)) + 1, 0);

  const auto each_entry = [&](auto&& visit) {
    each_edge(rings, [&](const Point& a, const Point& b) {
      const std::size_t last = band(std::max(a.y, b.y) + tolerance);
      for (std::size_t i = band(std::min(a.y, b.y) - tolerance); i <= last; ++i) visit(i, &a - points_);
    });
  };
  each_entry([&](std::size_t at, std::ptrdiff_t /*edge*/) { ++band_starts_[at]; });
  std::partial_sum(band_starts_.begin(), band_starts_.end(), band_starts_.begin());
  edges_.resize(band_starts_.back());
  each_entry(
      [&](std::size_t at, std::ptrdiff_t edge) { edges_[--band_starts_[at]] = static_cast<std::uint32_t>(edge); });
}

std::size_t RingIndex::band(double y) const {
  const double place = (y - bottom_) * bands_per_unit_;
  return place > 0 ? static_cast<std::size_t>(std::min(place, static_cast<double>(band_starts_.size() - 2))) : 0;
}

std::span<const std::uint32_t> RingIndex::edges_at(double y) const {
  const std::size_t at = band(y);
  return {edges_.data() + band_starts_[at], edges_.data() + band_starts_[at + 1]};
}

bool RingIndex::inside(Point p) const {
  bool odd = false;
  for (const std::uint32_t edge : edges_at(p.y)) {
    Point low = points_[edge];
    Point high = points_[edge + 1];
    if ((low.y > p.y) == (high.y > p.y)) continue;
    // Always from the lower end, so that both polygons of a shared edge round alike.
    if (low.y > high.y) std::swap(low, high);
    odd = odd != (cross(high - low, p - low) > 0);
  }
  return odd;
}

bool RingIndex::near_edge(Point p) const {
  const std::span<const std::uint32_t> edges = edges_at(p.y);
  return std::any_of(edges.begin(), edges.end(), [&](std::uint32_t edge) {
    const Point a = points_[edge];
    const Point b = points_[edge + 1];
    return p.x >= std::min(a.x, b.x) - tolerance_ && p.x <= std::max(a.x, b.x) + tolerance_ &&
           squared_distance(nearest_on_segment(a, b, p), p) <= tolerance_ * tolerance_;
  });
}

SegmentIndex::SegmentIndex(std::vector<Piece> segments) : segments_(std::move(segments)) {
  std::vector<Box> boxes;
  boxes.reserve(segments_.size());
  for (const Piece& segment : segments_) boxes.push_back(box_of(segment));
  tree_ = BoxTree(boxes);
}

Point SegmentIndex::nearest(Point p) const {
  if (segments_.empty()) return {kInfinity, kInfinity};
  const auto on = [&](std::uint32_t item) { return nearest_on_segment(segments_[item].a, segments_[item].b, p); };
  return on(tree_.nearest(p, [&](std::uint32_t item) { return squared_distance(on(item), p); }).item);
}

}  // namespace stipple
