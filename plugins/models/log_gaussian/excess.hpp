#pragma once

#include <cmath>
#include <vector>

#include <stipple/wrapper/lazy.hpp>

namespace stipple {

/// g - 1 for the covariance variance * exp(-r^power), with its integrals. Distances are in units of the scale.
class LogGaussianExcess {
 public:
  LogGaussianExcess(double variance, double power) : variance_(variance), power_(power) {}

  double covariance(double r) const { return variance_ * std::exp(power_ == 1 ? -r : -std::pow(r, power_)); }
  double at(double r) const { return std::expm1(covariance(r)); }
  /// The integral over a disc.
  double within(double r) const;
  /// The Fourier transform in the plane.
  double transform(double frequency) const;

 private:
  struct Node {
    double integral;
    double slope;  // against log r
  };
  std::vector<Node> tabulate() const;

  double variance_;
  double power_;
  Lazy<std::vector<Node>> nodes_;
};

}  // namespace stipple
