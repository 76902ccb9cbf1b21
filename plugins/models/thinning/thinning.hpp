// A stationary process, thinned independently, keeps its pair correlation and takes on any intensity below its own.
// That is how models without a conditional intensity get their trend and their window.
#pragma once

#include <functional>

#include <stipple/kit/patterns/scatter.hpp>

namespace stipple {

class Thinning {
 public:
  /// Draws the stationary process at the intensity `ceiling()` and thins it with `keep`.
  using Draw = std::function<Coordinates(Thinning&)>;

  /// Throws bad input if the domain is a network.
  Thinning(const Call& call, const Domain& domain, const TrendTerms& trend);

  /// The largest value of the trend that was found in the domain; 0 if it has none.
  double peak() const { return peak_; }
  /// A bound on the trend: the peak if it is stepwise, else a little more.
  double ceiling() const { return ceiling_; }
  /// For a process that does not exist above some intensity, which must be at least the peak.
  void fix_ceiling(double ceiling);
  double expected_points() const;
  /// A Poisson process with the trend as its intensity.
  Coordinates poisson(Random& random) const { return scatter_->poisson(call_, random, trend_.intercept); }

  /// Keeps the points in the domain, each with the probability trend / ceiling.
  void keep(Random& random, Coordinates& points);
  /// Draws again under a higher ceiling whenever a formula passes its bound.
  Value pattern(const Draw& draw);

 private:
  Call call_;
  Domain domain_;
  TrendTerms trend_;
  Shared<Scatter> scatter_;
  double peak_ = 0;
  double ceiling_ = 0;
  double highest_met_ = 0;
  bool fixed_ = false;
};

/// Throws bad input if a simulation would draw more points than a pattern may hold.
void require_drawable(double points, const std::string& cure);
/// A stationary Poisson process in a box.
Coordinates poisson_in_box(Random& random, const Box& box, double intensity);

}  // namespace stipple
