#pragma once

#include <functional>
#include <span>

#include <stipple/kit/geometry/box_tree.hpp>

namespace stipple {

/// Finds the shapes of a fixed set, also where they are long and slanted, so that their boxes all overlap. Each node of
/// a box tree then also has a slab, the space between two parallel lines, that holds its shapes.
class SlabTree {
 public:
  /// The points whose convex hull holds a shape. They need last only until the next call.
  using Corners = std::function<std::span<const Point>(std::size_t item)>;

  SlabTree() = default;
  /// Each shape is widened by `margin`. One without corners is never found.
  SlabTree(std::size_t count, const Corners& corners, double margin = 0);
  explicit SlabTree(std::span<const Piece> pieces);

  /// Calls `visit(item)` for each shape that meets the convex hull of `corners`, and for some others whose boxes meet
  /// its box, in the order of BoxTree::each_meeting.
  template <class Visit>
  void each_near(std::span<const Point> corners, Visit&& visit) const {
    const Box box = box_of(corners);
    if (slabs_.empty()) return boxes_.each_meeting(box, visit);
    boxes_.each_meeting(
        box, [&](std::size_t node) { return slabs_[node].meets(corners); }, visit);
  }

 private:
  struct Slab {
    Point normal{};
    double low = kInfinity;
    double high = -kInfinity;

    void include(std::span<const Point> points) {
      for (const Point p : points) {
        low = std::min(low, dot(normal, p));
        high = std::max(high, dot(normal, p));
      }
    }
    bool meets(std::span<const Point> points) const {
      Slab other{normal};
      other.include(points);
      return other.low <= high && low <= other.high;
    }
  };

  BoxTree boxes_;
  std::vector<Slab> slabs_;  // by node; none if the boxes overlap little
};

}  // namespace stipple
