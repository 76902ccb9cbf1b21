// Quick questions about many edges.
#pragma once

#include <stipple/kit/geometry/box_tree.hpp>
#include <stipple/kit/geometry/paths.hpp>

namespace stipple {

/// Point-in-polygon tests that look only at the edges in the point's horizontal band.
class RingIndex {
 public:
  /// The paths must outlive the index.
  RingIndex(const stipple_paths& rings, double tolerance);

  /// By the even-odd rule. A point on an edge that two polygons share is inside exactly one of them.
  bool inside(Point p) const;
  /// Within the tolerance of an edge.
  bool near_edge(Point p) const;

 private:
  std::size_t band(double y) const;
  std::span<const std::uint32_t> edges_at(double y) const;

  const Point* points_;
  double tolerance_;
  double bottom_ = 0;
  double bands_per_unit_ = 0;
  std::vector<std::uint32_t> band_starts_;
  std::vector<std::uint32_t> edges_;  // each by its first point
};

/// The nearest point on a set of segments.
class SegmentIndex {
 public:
  explicit SegmentIndex(std::vector<Piece> segments);

  const std::vector<Piece>& segments() const { return segments_; }
  const BoxTree& tree() const { return tree_; }
  /// Infinitely far if there are no segments.
  Point nearest(Point p) const;

 private:
  std::vector<Piece> segments_;
  BoxTree tree_;
};

}  // namespace stipple
