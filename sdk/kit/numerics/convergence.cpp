#include <stipple/kit/numerics/convergence.hpp>
#include <stipple/kit/numerics/statistics.hpp>

namespace stipple {

Convergence convergence_of(const std::vector<std::span<const double>>& chains) {
  const std::size_t length = chains[0].size() / 2;
  std::vector<std::span<const double>> halves;
  for (const std::span<const double> chain : chains)
    halves.insert(halves.end(), {chain.first(length), chain.last(length)});
  Spread means;
  Spread variances;
  for (const std::span<const double> half : halves) {
    const Spread spread = spread_of(half);
    means.add(spread.mean());
    variances.add(spread.variance());
  }
  if (!(variances.mean() > 0)) return {kInfinity, 0};
  const double pooled = variances.mean() * (1 - 1 / static_cast<double>(length)) + means.variance();
  const auto correlation = [&](std::size_t lag) {
    double squares = 0;
    for (const std::span<const double> half : halves) {
      for (std::size_t i = lag; i < length; ++i) squares += (half[i] - half[i - lag]) * (half[i] - half[i - lag]);
    }
    return 1 - squares / (2 * pooled * static_cast<double>(halves.size() * (length - lag)));
  };
  // The sums of two successive correlations are positive and falling until noise takes over (Geyer 1992).
  double time = -1;
  double previous = 2;
  for (std::size_t lag = 0; lag + 1 < length; lag += 2) {
    previous = std::min(previous, correlation(lag) + correlation(lag + 1));
    if (previous <= 0) break;
    time += 2 * previous;
  }
  return {std::sqrt(pooled / variances.mean()), static_cast<double>(halves.size() * length) / std::max(time, 1.0)};
}

}  // namespace stipple
