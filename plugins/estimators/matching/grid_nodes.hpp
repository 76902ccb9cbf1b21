#pragma once

#include <stipple/kit/numerics/quadrature.hpp>

namespace stipple {

/// A quadrature whose pieces each lie in one square of a grid from the lower left of the domain's bounds.
struct GridNodes : Quadrature {
  Point corner{};
  double side = 0;
  std::size_t columns = 0;
  std::size_t rows = 0;
  std::vector<std::uint32_t> squares;  // of each node, counted row by row

  /// With `cells` squares along the longer side, and cut wherever a field of the trend jumps.
  static Shared<GridNodes> shared(const Call& call, const Domain& domain, const TrendTerms& trend, std::size_t cells);
};

/// The domain of a pattern. Throws bad input, against `points`, if it is a network or has fewer points than `fewest`.
Domain planar_window(const Points& points, std::size_t fewest);

}  // namespace stipple
