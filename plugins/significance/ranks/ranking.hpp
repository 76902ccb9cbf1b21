// Global ranks of curves (Myllymäki and others 2017).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace stipple {

/// Simulated curves, ranked once at each r. Adding an observed curve raises a rank by at most 1, so only the few
/// curves that are about as extreme as the one in question are ever looked at again.
class Ranking {
 public:
  /// `values` are finite, curve after curve.
  Ranking(std::vector<double> values, std::size_t length);

  std::size_t size() const { return size_; }

  /// Of all the curves, the observed one included, how many are more extreme than it and how many at least as extreme.
  struct Standing {
    std::size_t beyond;
    std::size_t at_least;
  };
  /// With `break_ties`, curves are compared by their sorted ranks, and otherwise by their most extreme rank.
  Standing standing(std::span<const double> observed, bool break_ties) const;

  struct Band {
    std::vector<double> lower;
    std::vector<double> upper;
  };
  /// The hull of all the curves, the observed one included, whose `at_least` is above `most`.
  Band global_band(std::span<const double> observed, bool break_ties, std::size_t most) const;
  /// From the `order`-th smallest simulated value to the `order`-th largest.
  Band pointwise_band(std::size_t order) const;
  std::vector<double> mean() const;

 private:
  /// Twice the two-sided mid-ranks, so that they are whole: all of them ascending, or only the least.
  using Key = std::vector<std::uint32_t>;
  Key key_of_observed(std::span<const double> observed, bool break_ties) const;
  Key key_of(std::size_t curve, std::span<const double> observed, bool break_ties) const;
  double value(std::size_t curve, std::size_t k) const { return values_[curve * length_ + k]; }
  std::span<const std::uint32_t> ascending(std::size_t k) const { return {&order_[k * size_], size_}; }

  std::size_t length_;
  std::size_t size_;
  std::vector<double> values_;
  std::vector<std::uint32_t> order_;     // for each r, the curves by their value there
  std::vector<std::uint32_t> ranks_;     // twice the mid-rank from below among the simulations, laid out as `values_`
  std::vector<std::uint32_t> extremes_;  // each curve's least two-sided one
};

}  // namespace stipple
