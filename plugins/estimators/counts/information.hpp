// The information in counts, measured against that in the points themselves.
#pragma once

#include "plugins/estimators/fitting/regression.hpp"

namespace stipple {

/// There are directions in the parameters along which both matrices are diagonal. Along each, the counts keep a share.
class KeptInformation {
 public:
  /// Throws bad input if the information in the points is singular.
  KeptInformation(const Matrix& in_counts, const Matrix& in_points);

  double least_share() const { return shares_[0]; }
  /// The share that another estimate of the information in the counts gives along the weakest direction.
  double weakest_share_in(const Matrix& in_counts) const;

  /// The inverse of the information in the counts, with each share lowered by `less` and then raised to `floor`.
  Matrix covariance(double floor, double less = 0) const;
  /// For each parameter, its variance from the points over that in `covariance`.
  std::vector<double> parameter_shares(const Matrix& covariance) const;

 private:
  std::vector<double> shares_;  // ascending
  std::vector<std::vector<double>> directions_;
};

std::vector<double> times(const Matrix& matrix, const std::vector<double>& vector);
/// vector' matrix vector.
double quadratic_form(const Matrix& matrix, const std::vector<double>& vector);

}  // namespace stipple
