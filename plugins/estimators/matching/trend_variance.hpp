#pragma once

#include <stipple/wrapper/moments.hpp>

#include "plugins/estimators/fitting/trend_fit.hpp"

namespace stipple {

/// The covariance of a trend that was fitted by Poisson likelihood to points with the pair correlation g of `model`
/// (Waagepetersen 2007). With J the information and f = covariates * intensity, it is J^-1 (J + E) J^-1, where
///
///     E = the double integral over the window of f(u) f(v)' (g(u - v) - 1).
Matrix trend_covariance(const Call& call, const Domain& window, const TrendTerms& trend, const Regression& fit,
                        const Moments& model);

}  // namespace stipple
