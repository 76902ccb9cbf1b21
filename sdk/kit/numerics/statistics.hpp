// Summaries of samples, and the tails of the usual laws (by Boost.Math).
#pragma once

#include <cstddef>
#include <span>

#include <stipple/wrapper/value.hpp>

namespace stipple {

/// A running mean and variance (Welford 1962).
class Spread {
 public:
  void add(double value) {
    const double change = value - mean_;
    mean_ += change / static_cast<double>(++count_);
    squares_ += change * (value - mean_);
  }
  std::size_t count() const { return count_; }
  double mean() const { return count_ > 0 ? mean_ : kMissing; }
  double variance() const { return count_ > 1 ? squares_ / static_cast<double>(count_ - 1) : kMissing; }
  double sd() const { return std::sqrt(variance()); }

 private:
  std::size_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

Spread spread_of(std::span<const double> values);
/// Of sorted values, interpolating between neighbours as R and NumPy do by default; NaN if there are none.
double quantile(std::span<const double> sorted, double probability);

double chi_square_upper_tail(double value, double degrees_of_freedom);

}  // namespace stipple
