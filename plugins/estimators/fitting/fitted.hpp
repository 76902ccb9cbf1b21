#pragma once

#include <stipple/wrapper/parameters.hpp>

namespace stipple {

/// What an estimator found for the parameters that are not held, in their order.
struct Estimates {
  std::vector<double> values;
  std::vector<double> covariance;  // row by row; NaN where it is not known, or empty if none of it is
  std::vector<double> lower;       // 95% intervals; if they are empty, 1.96 standard errors either way
  std::vector<double> upper;
};

/// The family with these estimates, which serves wherever a model does.
Value fitted_model(const Parameters& family, const Estimates& estimates);

}  // namespace stipple
