#include <boost/math/special_functions/gamma.hpp>

#include <stipple/kit/numerics/statistics.hpp>

namespace stipple {

Spread spread_of(std::span<const double> values) {
  Spread spread;
  for (const double value : values) spread.add(value);
  return spread;
}

double quantile(std::span<const double> sorted, double probability) {
  if (sorted.empty()) return kMissing;
  const double place = probability * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  const double along = place - static_cast<double>(below);
  return along == 0 ? sorted[below] : sorted[below] + along * (sorted[below + 1] - sorted[below]);
}

double chi_square_upper_tail(double value, double degrees_of_freedom) {
  namespace policies = boost::math::policies;
  // Far in a tail an intermediate term overflows, while the answer is plainly 0 or 1.
  using Policy = policies::policy<policies::overflow_error<policies::ignore_error>>;
  return boost::math::gamma_q(degrees_of_freedom / 2, value / 2, Policy());
}

}  // namespace stipple
