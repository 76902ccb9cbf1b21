// How many of a parent's offspring are seen: the integral over the window of its kernel times the trend.
#pragma once

#include <stipple/wrapper/cluster.hpp>

#include "plugins/estimators/fitting/design.hpp"
#include "plugins/estimators/matching/grid_nodes.hpp"

namespace stipple {

/// Masses that are even within each square of a grid, summed from its lower left corner (Crow 1984).
class SummedArea {
 public:
  /// Where a coordinate falls along an axis.
  struct Place {
    std::size_t index;
    double past;
  };

  SummedArea() = default;
  SummedArea(Point corner, double side, std::size_t columns, const std::vector<double>& masses);

  Place across(double x) const { return place((x - corner_.x) / side_, columns_); }
  Place up(double y) const { return place((y - corner_.y) / side_, rows_); }
  double below(Place x, Place y) const {
    const double* low = &sums_[y.index * (columns_ + 1) + x.index];
    const double* high = low + columns_ + 1;
    const double bottom = low[0] + x.past * (low[1] - low[0]);
    return bottom + y.past * (high[0] + x.past * (high[1] - high[0]) - bottom);
  }
  double within(const Box& box) const;

 private:
  static Place place(double at, std::size_t count);

  Point corner_{};
  double side_ = 0;
  std::size_t columns_ = 0;
  std::size_t rows_ = 0;
  std::vector<double> sums_;
};

/// A kernel, taken to be even within each of 24 by 24 squares round the parent.
struct KernelGrid {
  static constexpr std::size_t kSquares = 24;
  explicit KernelGrid(const Cluster& model);

  double reach;
  SummedArea sums;
  std::vector<double> corners;  // what the mass below each corner of the squares counts for
};

class Exposure {
 public:
  /// For a rectangle with a flat trend.
  explicit Exposure(const Box& rectangle) : rectangle_(rectangle) {}
  /// `design` is that of the trend on the nodes.
  Exposure(const GridNodes& nodes, const Design& design, std::span<const double> coefficients);

  /// What `of` must be multiplied by, as a logarithm.
  double log_scale() const { return log_scale_; }
  double of(const KernelGrid& kernel, Point parent) const;

 private:
  std::optional<Box> rectangle_;
  SummedArea trend_;
  double log_scale_ = 0;
};

}  // namespace stipple
