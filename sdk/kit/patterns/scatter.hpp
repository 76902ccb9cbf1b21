// Independent points in proportion to a trend.
#pragma once

#include <stipple/kit/random/piece_sampler.hpp>
#include <stipple/kit/trend/trend_values.hpp>
#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/partition.hpp>
#include <stipple/wrapper/points.hpp>

namespace stipple {

/// A stepwise trend is drawn from exactly. A smooth one is drawn from by rejection under bounds on a grid.
class Scatter {
 public:
  /// `grid_side` is that of the cells on which a smooth trend is bounded.
  Scatter(Domain domain, TrendTerms trend, double grid_side);

  /// Shared with the other cells that use this domain and trend.
  static Shared<Scatter> shared(const Call& call, const Domain& domain, const TrendTerms& trend);

  const Domain& domain() const { return domain_; }
  const TrendTerms& trend() const { return trend_; }
  /// The trend is 0 or has no value everywhere.
  bool empty() const { return !(sampler_.mass() > 0); }
  /// Throws bad input against `key` if it is empty. `noun` is what the user calls the trend.
  void require_not_empty(const char* key = "", const char* noun = "trend") const;
  /// The share of the domain on which the trend's fields have values.
  double coverage() const { return coverage_; }
  /// The logarithm of the integral of the bounds, which for a stepwise trend is that of the trend.
  double log_mass() const { return log_scale_ + std::log(sampler_.mass()); }
  /// Of the trend itself; for a smooth one, by the midpoint rule on the grid.
  double log_integral() const { return log_integral_; }
  /// The pieces and the relative height of the bound on each.
  const std::vector<Piece>& pieces() const { return sampler_.pieces(); }
  const std::vector<double>& levels() const { return levels_; }

  /// Fills x and y with independent points. The scatter must not be empty.
  void draw(const Call& call, Random& random, std::span<double> x, std::span<double> y) const;
  /// A Poisson process whose intensity is the trend times exp(`log_factor`).
  Coordinates poisson(const Call& call, Random& random, double log_factor = 0) const;

  /// Draws under the bounds, each kept in proportion to the trend. Returns the logarithm of the trend at each, minus
  /// infinity if it was not kept. A value above its bound is warned of and kept, so chains are then slightly biased.
  void propose(const Call& call, Random& random, std::span<double> x, std::span<double> y, double* log_values) const;

 private:
  struct Excess {
    std::size_t piece;
    double level;
  };
  void bound_smooth_trend(std::vector<Piece>& pieces, std::vector<double>& logs, double grid_side);
  std::vector<Excess> thin(Random& random, std::span<double> x, std::span<double> y, double* log_values) const;
  Scatter raised(const Call& call, const std::vector<Excess>& excesses) const;
  bool draw_some(Random& random, std::size_t proposals, Coordinates& kept, std::vector<Excess>& excesses) const;

  Domain domain_;
  TrendTerms trend_;
  Frame frame_;
  bool stepwise_;
  bool direct_;  // every draw from the pieces is kept
  double coverage_ = 1;
  double log_scale_ = 0;
  double log_integral_ = -kInfinity;
  std::vector<double> levels_;
  PieceSampler sampler_;
};

/// A Scatter for each part of a partition, made when it is first needed.
class RegionScatters {
 public:
  RegionScatters(Partition partition, TrendTerms trend);
  static Shared<RegionScatters> shared(const Call& call, const Partition& partition, const TrendTerms& trend);
  const Scatter& operator[](std::size_t part) const;

 private:
  Partition partition_;
  TrendTerms trend_;
  double grid_side_;
  std::vector<Lazy<Scatter>> parts_;
};

}  // namespace stipple
