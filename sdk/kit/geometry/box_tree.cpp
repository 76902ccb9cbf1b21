#include <stipple/kit/geometry/box_tree.hpp>

namespace stipple {

BoxTree::BoxTree(const std::vector<Box>& boxes) {
  std::vector<Node> leaves;
  for (std::uint32_t i = 0; i < boxes.size(); ++i) {
    if (boxes[i].x0 <= boxes[i].x1) leaves.push_back({boxes[i], 1, i});
  }
  nodes_.reserve(2 * leaves.size());
  if (!leaves.empty()) build(leaves);
}

void BoxTree::build(std::span<Node> leaves) {
  if (leaves.size() == 1) {
    nodes_.push_back(leaves[0]);
    return;
  }
  Box box = kEmptyBox;
  Box centres = kEmptyBox;
  for (const Node& leaf : leaves) {
    box = joined(box, leaf.box);
    centres = joined(centres, box_of(centre(leaf.box)));
  }
  nodes_.push_back({box, static_cast<std::uint32_t>(2 * leaves.size() - 1), 0});
  const bool along_x = width(centres) >= height(centres);
  const auto place = [along_x](const Node& leaf) {
    return std::pair(along_x ? leaf.box.x0 + leaf.box.x1 : leaf.box.y0 + leaf.box.y1, leaf.item);
  };
  const std::size_t half = leaves.size() / 2;
  std::nth_element(leaves.begin(), leaves.begin() + static_cast<std::ptrdiff_t>(half), leaves.end(),
                   [&](const Node& a, const Node& b) { return place(a) < place(b); });
  build(leaves.first(half));
  build(leaves.subspan(half));
}

}  // namespace stipple
