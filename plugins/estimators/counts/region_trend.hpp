#pragma once

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/partition.hpp>

#include "plugins/estimators/counts/counts_fit.hpp"
#include "plugins/estimators/fitting/design.hpp"

namespace stipple {

/// A trend's terms at the nodes of a quadrature of each region, with the weights in the offsets.
struct RegionTrend {
  std::vector<Design> parts;
  std::vector<double> shares_with_data;  // of each part, by its offset, where every covariate has a value

  /// Of the model's fields on the regions, and shared between cells. Throws bad input for cases where it has no room.
  static Shared<RegionTrend> of(const CountsProblem& problem);

  struct Integral {
    double log_value = -kInfinity;
    std::vector<double> mean;    // of the terms, weighted by the trend
    std::vector<double> spread;  // their covariance within the region, row by row
  };
  Integral integrate(std::size_t part, const std::vector<double>& coefficients) const;
};

/// Takes from the problem the counts of regions whose offset is 0, or most of which lack a covariate, and says so.
void leave_out_regions_without_data(CountsProblem& problem);

}  // namespace stipple
