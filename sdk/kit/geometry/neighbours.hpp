#pragma once

#include <cstdint>
#include <memory>

#include <stipple/wrapper/geometry.hpp>

namespace stipple {

/// The nearest points of a fixed pattern, by nanoflann. The coordinates must outlive it.
class NearestPoints {
 public:
  NearestPoints(std::span<const double> x, std::span<const double> y);
  ~NearestPoints();

  /// Fills both arrays for the points nearest to `p`, nearest first. Distances are infinite past the last point.
  void find(Point p, std::span<std::uint32_t> indices, std::span<double> distances) const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace stipple
