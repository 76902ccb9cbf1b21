#pragma once

#include <stipple/kit/summaries/cell_layout.hpp>

#include "plugins/estimators/matching/search.hpp"
#include "plugins/estimators/parents/exposure.hpp"

namespace stipple {

/// The observed pattern and the family to fit: what all the chains of one fit share.
struct Offspring {
  /// `own` are the family's own parameters, each with a prior that is uniform on its dimension.
  Offspring(const Call& call, const Points& pattern, const Parameters& family, std::vector<Dimension> own);

  /// `values` start with those of the trend, whose intercept is ignored.
  Exposure exposure(std::span<const double> values) const;
  /// The sum over the points of the logarithm of the trend, without the intercept and the offset.
  double log_trend_sum(std::span<const double> values) const;
  /// Sets `found` to the points in a box and perhaps some more.
  void near(const Box& box, std::vector<std::uint32_t>& found) const;

  Parameters family;
  Domain window;
  CellLayout cells;
  Coordinates points;                 // sorted by cell
  std::vector<std::uint32_t> starts;  // of each cell's points
  std::vector<Dimension> dimensions;  // the coefficients, then the family's own
  std::size_t coefficient_count = 0;
  std::vector<double> start;         // all the parameters, as given or roughly fitted; NaN if neither
  std::vector<double> start_errors;  // of the coefficients, by Poisson likelihood
  std::vector<double> covariate_sums;
  Shared<GridNodes> nodes;  // none for a rectangle with a flat trend
  Design at_nodes;
};

}  // namespace stipple
