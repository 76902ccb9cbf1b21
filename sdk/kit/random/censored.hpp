// Poisson counts that are only known to lie in intervals.
#pragma once

#include <span>

#include <stipple/wrapper/random.hpp>

namespace stipple {

struct CensoredCount {
  double least;
  double most;
  double log_exposure;  // the mean is the rate times the exposure
};

/// The logarithm of the rate with the greatest likelihood. It is minus infinity if every count may be 0, and infinity
/// if none has an upper limit.
double censored_log_rate(std::span<const CensoredCount> counts);

struct CensoredLaw {
  double log_probability;  // of the interval
  double mean;             // of the count, given that it lies there
  double variance;
};
CensoredLaw censored_law(const CensoredCount& count, double log_rate);

/// From the Poisson law cut to the interval.
double draw_censored(const CensoredCount& count, double log_rate, Random& random);

}  // namespace stipple
