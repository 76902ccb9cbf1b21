#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <stipple/wrapper/geometry.hpp>

namespace stipple {

inline double squared_distance(const Box& box, Point p) {
  const double dx = std::max({box.x0 - p.x, 0.0, p.x - box.x1});
  const double dy = std::max({box.y0 - p.y, 0.0, p.y - box.y1});
  return dx * dx + dy * dy;
}

/// Finds the items of a fixed set by their bounding boxes.
class BoxTree {
 public:
  BoxTree() = default;
  explicit BoxTree(const std::vector<Box>& boxes);

  /// Calls `visit(item)` for each item whose box meets `box`, always in the same order.
  template <class Visit>
  void each_meeting(const Box& box, Visit&& visit) const {
    each_meeting(
        box, [](std::size_t /*node*/) { return true; }, visit);
  }
  /// Leaves out the items under each node for which `enter(node)` is false.
  template <class Enter, class Visit>
  void each_meeting(const Box& box, Enter&& enter, Visit&& visit) const {
    for (std::size_t at = 0; at < nodes_.size();) {
      const Node& node = nodes_[at];
      const bool hit = meet(node.box, box) && enter(at);
      if (hit && node.size == 1) visit(node.item);
      at += hit ? 1 : node.size;
    }
  }

  std::size_t node_count() const { return nodes_.size(); }
  /// Calls `visit(item)` for each item under a node.
  template <class Visit>
  void each_under(std::size_t node, Visit&& visit) const {
    for (const Node& below : std::span(nodes_).subspan(node, nodes_[node].size)) {
      if (below.size == 1) visit(below.item);
    }
  }

  struct Nearest {
    std::uint32_t item = 0;
    double squared_distance = kInfinity;
  };
  /// `squared(item)` is the squared distance from `p` to an item.
  template <class Squared>
  Nearest nearest(Point p, Squared&& squared) const {
    Nearest best;
    std::array<std::uint32_t, 64> pending{};
    for (std::size_t depth = nodes_.empty() ? 0 : 1; depth > 0;) {
      const std::uint32_t at = pending[--depth];
      const Node& node = nodes_[at];
      if (squared_distance(node.box, p) >= best.squared_distance) continue;
      if (node.size == 1) {
        const double found = squared(node.item);
        if (found < best.squared_distance) best = {node.item, found};
        continue;
      }
      std::uint32_t near = at + 1;
      std::uint32_t far = near + nodes_[near].size;
      if (squared_distance(nodes_[far].box, p) < squared_distance(nodes_[near].box, p)) std::swap(near, far);
      pending[depth++] = far;
      pending[depth++] = near;
    }
    return best;
  }

 private:
  /// Nodes lie in depth-first order, so a subtree is the next `size` of them.
  struct Node {
    Box box;
    std::uint32_t size;
    std::uint32_t item;
  };
  void build(std::span<Node> leaves);

  std::vector<Node> nodes_;
};

}  // namespace stipple
