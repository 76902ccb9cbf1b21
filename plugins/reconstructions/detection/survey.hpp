#pragma once

#include <map>

#include <stipple/kit/patterns/scatter.hpp>
#include <stipple/kit/random/censored.hpp>
#include <stipple/wrapper/regions.hpp>

namespace stipple {

/// Counts of a Poisson process whose points were each seen with a probability, and what follows from them.
class Survey {
 public:
  /// If the trend has no intercept, the rate is estimated: for each combination of the marks that split the counts.
  Survey(const Call& call, Regions regions, const std::variant<double, Field>& detection, const TrendTerms& trend);

  /// The seen points lie in proportion to it.
  const TrendTerms& seen_trend() const { return seen_trend_; }
  /// The regions with every count that is an interval drawn.
  Regions draw_seen_counts(Random& random) const;
  /// The missed points that belong to one of the counts. Warns if their rate was estimated as 0.
  Coordinates draw_missed(const Call& call, std::size_t row, Random& random) const;

  /// The law of each region's true number of points.
  struct Law {
    std::vector<double> mean;
    std::vector<double> variance;
  };
  Law prior() const;
  Law posterior() const;
  /// The mean probability of detection in each region.
  std::vector<double> detected_share() const;

 private:
  void estimate_rates(double intercept);
  std::size_t part_of(std::size_t row) const { return static_cast<std::size_t>(regions_.counts().regions[row]); }
  CensoredCount seen(std::size_t row) const;

  Regions regions_;
  std::variant<double, Field> detection_;
  TrendTerms seen_trend_;
  Shared<RegionScatters> scatters_;
  std::vector<double> log_exposures_;          // of each region: the integral of the trend's shape
  std::vector<double> log_seen_exposures_;     // and of that times the probability
  std::vector<double> log_rates_;              // of each count
  std::map<std::size_t, std::string> unseen_;  // the first count and the marks of each stratum whose rate is 0
};

}  // namespace stipple
