// Comparing seeded samples with their laws. A correct sampler fails one of these once in about 150,000 tries, so among
// a few hundred of them a failure means a fault, and no seed needs choosing.
#pragma once

#include <gmock/gmock.h>

#include <stipple/kit/numerics/statistics.hpp>

namespace stipple::test {

inline constexpr double kStandardErrors = 4.5;
inline constexpr double kTail = 3.4e-6;  // of the normal law, beyond that

inline testing::AssertionResult within_errors(double found, double expected, double standard_error) {
  if (std::abs(found - expected) <= kStandardErrors * standard_error) return testing::AssertionSuccess();
  return testing::AssertionFailure() << found << " is not " << expected << " (standard error " << standard_error << ")";
}

inline testing::AssertionResult has_mean(const std::vector<double>& sample, double expected) {
  const Spread spread = spread_of(sample);
  return within_errors(spread.mean(), expected, spread.sd() / std::sqrt(static_cast<double>(spread.count())));
}

inline testing::AssertionResult have_same_mean(const std::vector<double>& first, const std::vector<double>& second) {
  const Spread a = spread_of(first);
  const Spread b = spread_of(second);
  return within_errors(
      a.mean(), b.mean(),
      std::sqrt(a.variance() / static_cast<double>(a.count()) + b.variance() / static_cast<double>(b.count())));
}

inline testing::AssertionResult has_share(double hits, double total, double expected) {
  return within_errors(hits / total, expected, std::sqrt(expected * (1 - expected) / total));
}

/// Pearson's test of counts against weights of any scale. A class with no weight must be empty.
inline testing::AssertionResult follows_weights(const std::vector<double>& counts, const std::vector<double>& weights) {
  const double scale = spread_of(counts).mean() / spread_of(weights).mean();
  double chi_square = 0;
  double freedom = -1;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const double expected = scale * weights.at(i);
    if (expected == 0 && counts[i] > 0) return testing::AssertionFailure() << "class " << i << " has no weight";
    if (expected == 0) continue;
    chi_square += (counts[i] - expected) * (counts[i] - expected) / expected;
    ++freedom;
  }
  if (chi_square_upper_tail(chi_square, freedom) > 2 * kTail) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "chi-square " << chi_square << " on " << freedom << " degrees of freedom";
}

}  // namespace stipple::test
