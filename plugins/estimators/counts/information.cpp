#include "plugins/estimators/counts/information.hpp"

#include <Eigen/Eigenvalues>

#include <numeric>

namespace stipple {

KeptInformation::KeptInformation(const Matrix& in_counts, const Matrix& in_points) {
  using Eigen::MatrixXd;
  const auto side = static_cast<Eigen::Index>(std::lround(std::sqrt(static_cast<double>(in_points.size()))));
  const MatrixXd points = MatrixXd::Map(in_points.data(), side, side);
  const MatrixXd scale = points.diagonal().cwiseSqrt().cwiseInverse().asDiagonal();
  const Eigen::SelfAdjointEigenSolver<MatrixXd> whole(MatrixXd(scale.lazyProduct(points).lazyProduct(scale)));
  if (!scale.allFinite() || !(whole.eigenvalues()[0] > 1e-13)) {
    throw bad_input("model",
                    "the model's terms are collinear, or one is constant, so even the points could not tell them apart",
                    "Remove a covariate, or choose a radius at which points have neighbours.");
  }
  const MatrixXd white =
      scale.lazyProduct(whole.eigenvectors()) * whole.eigenvalues().cwiseSqrt().cwiseInverse().asDiagonal();
  const MatrixXd half = MatrixXd::Map(in_counts.data(), side, side).lazyProduct(white);
  const Eigen::SelfAdjointEigenSolver<MatrixXd> kept(MatrixXd(white.transpose().lazyProduct(half)));
  const MatrixXd directions = white.lazyProduct(kept.eigenvectors());
  for (Eigen::Index k = 0; k < side; ++k) {
    shares_.push_back(kept.eigenvalues()[k]);
    directions_.emplace_back(directions.col(k).data(), directions.col(k).data() + side);
  }
}

double KeptInformation::weakest_share_in(const Matrix& in_counts) const {
  return quadratic_form(in_counts, directions_[0]);
}

Matrix KeptInformation::covariance(double floor, double less) const {
  const std::size_t side = shares_.size();
  Matrix sum(side * side);
  for (std::size_t k = 0; k < side; ++k) {
    const double share = std::max(shares_[k] - less, floor);
    for (std::size_t at = 0; at < sum.size(); ++at)
      sum[at] += directions_[k][at / side] * directions_[k][at % side] / share;
  }
  return sum;
}

std::vector<double> KeptInformation::parameter_shares(const Matrix& covariance) const {
  const Matrix from_points = this->covariance(1, kInfinity);
  std::vector<double> shares;
  for (std::size_t at = 0; at < covariance.size(); at += shares_.size() + 1)
    shares.push_back(std::min(from_points[at] / covariance[at], 1.0));
  return shares;
}

std::vector<double> times(const Matrix& matrix, const std::vector<double>& vector) {
  std::vector<double> product(vector.size());
  for (std::size_t at = 0; at < matrix.size(); ++at)
    product[at / vector.size()] += matrix[at] * vector[at % vector.size()];
  return product;
}

double quadratic_form(const Matrix& matrix, const std::vector<double>& vector) {
  return std::inner_product(vector.begin(), vector.end(), times(matrix, vector).begin(), 0.0);
}

}  // namespace stipple
