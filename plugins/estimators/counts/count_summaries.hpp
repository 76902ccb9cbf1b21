#pragma once

#include "plugins/estimators/counts/counts_fit.hpp"

namespace stipple {

/// A few numbers that describe a set of counts: their total, their unevenness, how alike neighbours are, and how they
/// follow each covariate. Observed and simulated counts are first blurred alike, as the observed ones were suppressed.
class CountSummaries {
 public:
  explicit CountSummaries(const CountsProblem& problem);

  /// A number for each region that stands for its observed count.
  const std::vector<double>& observed() const { return observed_; }
  /// A count within an interval that was published in place of any count becomes that interval's middle.
  void blur(std::vector<double>& counts) const;
  std::vector<double> of(const std::vector<double>& blurred) const;

 private:
  void find_neighbours(const Partition& partition);

  std::vector<std::pair<double, double>> intervals_;
  std::vector<double> observed_;
  std::vector<double> shares_;  // of the cases, by area and offset; 0 for a region whose count is unknown
  std::vector<std::vector<double>> covariates_;
  std::vector<std::vector<std::pair<std::uint32_t, std::uint32_t>>> rings_;  // pairs of regions, nearest first
};

}  // namespace stipple
