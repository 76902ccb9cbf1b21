#pragma once

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/partition.hpp>

#include "plugins/estimators/fitting/design.hpp"

namespace stipple {

/// A trend's terms at the nodes of a quadrature of each region, with the weights in the offsets.
struct RegionTrend {
  std::vector<Design> parts;

  /// Shared between cells. Only the trend's fields matter.
  static Shared<RegionTrend> shared(const Call& call, const Partition& partition, const TrendTerms& trend);

  struct Integral {
    double log_value = -kInfinity;
    std::vector<double> mean;    // of the terms, weighted by the trend
    std::vector<double> spread;  // their covariance within the region, row by row
  };
  Integral integrate(std::size_t part, const std::vector<double>& coefficients) const;
};

}  // namespace stipple
