#pragma once

#include <cstdint>
#include <vector>

#include <stipple/wrapper/geometry.hpp>

namespace stipple {

/// A k-d tree that finds the points that are cheapest to reach: those with the least distance plus price.
class PriceTree {
 public:
  /// Reorders the points so that neighbours lie together, in particular each aligned group of four.
  explicit PriceTree(std::vector<Point> points);

  const std::vector<Point>& points() const { return points_; }
  /// Where a point stood before the reordering.
  std::uint32_t origin(std::uint32_t index) const { return origins_[index]; }
  void set_prices(const std::vector<double>& prices);

  struct Offer {
    double total;
    std::uint32_t index;
  };
  /// Up to `most` offers below `limit`, cheapest first.
  void cheapest(Point from, std::size_t most, double limit, std::vector<Offer>& out) const;

 private:
  struct Node {
    Box box;
    std::uint32_t begin, end;
    std::uint32_t second = 0;  // child; the first follows the node, and a leaf has none
    // Prices in the node are at least `floor` + slope . (p - the box's centre), and at least `least`.
    double least = 0;
    double floor = 0;
    Point slope{};
  };
  void build(std::uint32_t begin, std::uint32_t end);
  static double bound(const Node& node, Point from);
  void search(std::uint32_t at, Point from, std::size_t most, double& limit, std::vector<Offer>& out) const;

  std::vector<Point> points_;
  std::vector<std::uint32_t> origins_;
  std::vector<double> prices_;
  std::vector<Node> nodes_;
};

}  // namespace stipple
