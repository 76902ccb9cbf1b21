#include "plugins/measures/matching/price_tree.hpp"

#include <numeric>

#include <stipple/kit/geometry/box_tree.hpp>

namespace stipple {

PriceTree::PriceTree(std::vector<Point> points) : points_(std::move(points)), origins_(points_.size()) {
  std::iota(origins_.begin(), origins_.end(), 0);
  build(0, static_cast<std::uint32_t>(points_.size()));
  const std::vector<Point> given = points_;
  for (std::size_t i = 0; i < given.size(); ++i) points_[i] = given[origins_[i]];
}

void PriceTree::build(std::uint32_t begin, std::uint32_t end) {
  constexpr std::uint32_t kLeaf = 16;
  const auto bounds = [&](std::uint32_t from, std::uint32_t to) {
    Box box = kEmptyBox;
    for (std::uint32_t i = from; i < to; ++i) box = joined(box, box_of(points_[origins_[i]]));
    return box;
  };
  const auto halve = [&](std::uint32_t from, std::uint32_t to) {
    const Box box = bounds(from, to);
    const double Point::*axis = width(box) >= height(box) ? &Point::x : &Point::y;
    const std::uint32_t middle = from + (to - from + 7) / 8 * 4;
    std::nth_element(origins_.begin() + from, origins_.begin() + middle, origins_.begin() + to,
                     [&](std::uint32_t a, std::uint32_t b) { return points_[a].*axis < points_[b].*axis; });
    return middle;
  };
  const std::size_t at = nodes_.size();
  nodes_.push_back({bounds(begin, end), begin, end});
  if (end - begin <= 4) return;
  const std::uint32_t middle = halve(begin, end);
  if (end - begin <= kLeaf) {
    if (middle - begin > 4) halve(begin, middle);
    if (end - middle > 4) halve(middle, end);
    return;
  }
  build(begin, middle);
  nodes_[at].second = static_cast<std::uint32_t>(nodes_.size());
  build(middle, end);
}

// Along the way that mass travels, prices fall as fast as distance grows, so the least price alone bounds a node
// badly. A plane under the prices does far better.
void PriceTree::set_prices(const std::vector<double>& prices) {
  prices_ = prices;
  for (Node& node : nodes_) {
    const auto count = static_cast<double>(node.end - node.begin);
    Point mean{};
    for (std::uint32_t i = node.begin; i < node.end; ++i) mean = mean + (1 / count) * points_[i];
    double xx = 0;
    double xy = 0;
    double yy = 0;
    Point rise{};
    for (std::uint32_t i = node.begin; i < node.end; ++i) {
      const Point d = points_[i] - mean;
      xx += d.x * d.x;
      xy += d.x * d.y;
      yy += d.y * d.y;
      rise = rise + (prices_[i] - prices_[node.begin]) * d;
    }
    const double ridge = 1e-6 * (xx + yy);
    const double determinant = (xx + ridge) * (yy + ridge) - xy * xy;
    node.slope = {};
    if (determinant > 0) {
      node.slope = (1 / determinant) * Point{(yy + ridge) * rise.x - xy * rise.y, (xx + ridge) * rise.y - xy * rise.x};
    }
    node.least = node.floor = kInfinity;
    for (std::uint32_t i = node.begin; i < node.end; ++i) {
      node.least = std::min(node.least, prices_[i]);
      node.floor = std::min(node.floor, prices_[i] - dot(node.slope, points_[i] - centre(node.box)));
    }
  }
}

double PriceTree::bound(const Node& node, Point from) {
  const double flat = std::sqrt(squared_distance(node.box, from)) + node.least;
  // Distance is convex, so it lies above its tangent plane at the centre.
  const Point way = centre(node.box) - from;
  const double length = std::sqrt(dot(way, way));
  if (length == 0) return flat;
  const Point tilt = (1 / length) * way + node.slope;
  return std::max(flat,
                  length + node.floor - (std::abs(tilt.x) * width(node.box) + std::abs(tilt.y) * height(node.box)) / 2);
}

void PriceTree::cheapest(Point from, std::size_t most, double limit, std::vector<Offer>& out) const {
  out.clear();
  search(0, from, most, limit, out);
}

void PriceTree::search(std::uint32_t at, Point from, std::size_t most, double& limit, std::vector<Offer>& out) const {
  const Node& node = nodes_[at];
  if (node.second != 0) {
    std::pair near(bound(nodes_[at + 1], from), at + 1);
    std::pair far(bound(nodes_[node.second], from), node.second);
    if (far.first < near.first) std::swap(near, far);
    if (near.first < limit) search(near.second, from, most, limit, out);
    if (far.first < limit) search(far.second, from, most, limit, out);
    return;
  }
  for (std::uint32_t i = node.begin; i < node.end; ++i) {
    const double total = distance(from, points_[i]) + prices_[i];
    if (total >= limit) continue;
    if (out.size() < most) out.emplace_back();
    std::size_t place = out.size() - 1;
    for (; place > 0 && out[place - 1].total > total; --place) out[place] = out[place - 1];
    out[place] = {total, i};
    if (out.size() == most) limit = out.back().total;
  }
}

}  // namespace stipple
