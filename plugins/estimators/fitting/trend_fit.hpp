#pragma once

#include <stipple/kit/numerics/quadrature.hpp>

#include "plugins/estimators/fitting/regression.hpp"

namespace stipple {

/// The intercept and coefficients of a trend by Poisson likelihood, with what went into them.
struct TrendFit : Regression {
  Design at_points;
  Shared<Quadrature> nodes;
  Design at_nodes;  // its offsets include the weights, so exp(predictor) is the expected number of points at a node
};

/// `cells` is the least number of quadrature cells along the longer side; with 0, a stepwise trend needs no grid.
TrendFit fit_trend(const Call& call, const Points& points, const TrendTerms& trend, std::size_t cells = 0);

/// The trend at the nodes of a quadrature, with the weights in its offsets.
Design design_on_nodes(const TrendTerms& trend, const Frame& frame, const Quadrature& nodes, std::size_t extra = 0);

}  // namespace stipple
