#include <numbers>

#include <stipple/kit/random/censored.hpp>
#include <stipple/kit/random/distributions.hpp>
#include <stipple/wrapper/value.hpp>

namespace stipple {
namespace {

constexpr double kNegligible = 1e-17;
/// Above this, a count has too many likely values to visit one by one, and log(n!) has lost its decimals.
constexpr double kHugeCount = 1e9;

double log_poisson(double n, double mean, double log_mean) {
  if (n <= kHugeCount || mean == 0) return (n > 0 ? n * log_mean : 0) - mean - log_factorial(n);
  // By Stirling's formula, with the large terms cancelled by hand.
  const double log_ratio = std::log(mean / n);
  return -n * (std::expm1(log_ratio) - log_ratio) - std::log(2 * std::numbers::pi * n) / 2;
}

/// As `each_value`, for a huge `mode`. It visits the middle of each run of values whose weights are nearly equal.
template <class Visit>
void each_run(const CensoredCount& count, double mean, double mode, Visit visit) {
  const double slope = std::log(mean / mode);
  const double length = std::ceil(std::min(std::sqrt(mode), 1 / std::abs(slope)) / 256);
  visit(mode, 1);
  for (const double side : {1.0, -1.0}) {
    const double room = side > 0 ? count.most - mode : mode - count.least;
    double weight = 1;
    for (double done = 0; done < room && weight > kNegligible;) {
      const double run = std::min(length, room - done);
      const double d = side * (done + (run + 1) / 2);
      weight = std::exp(d * slope - d * (d + 1) / (2 * mode) + d * d * d / (6 * mode * mode));
      visit(mode + d, run * weight);
      done += run;
    }
  }
}

/// Calls `visit(n, weight)` for the values of the interval that have any weight beside its likeliest one.
template <class Visit>
void each_value(const CensoredCount& count, double mean, Visit visit) {
  const double mode = std::clamp(std::floor(mean), count.least, count.most);
  if (mode > kHugeCount && mean > 0 && mean < kInfinity) return each_run(count, mean, mode, visit);
  double n = mode;
  for (double weight = 1; n <= count.most && weight > kNegligible; weight *= mean / ++n) visit(n, weight);
  n = mode;
  for (double weight = n / mean; n > count.least && weight > kNegligible; weight *= n / mean) visit(--n, weight);
}

/// For an interval with no upper limit that holds the mean, by the few values that it leaves out.
CensoredLaw law_from(double least, double mean, double log_mean) {
  if (least == 0 || mean == kInfinity) return {0, mean, mean};
  const double last = std::exp(log_poisson(least - 1, mean, log_mean));
  double below = 0;
  if (last > 0) each_value({0, least - 1, 0}, mean, [&](double /*n*/, double weight) { below += last * weight; });
  const double gain = mean * last / (1 - below);
  return {std::log1p(-below), mean + gain, mean + gain + gain * (least - 1 - mean - gain)};
}

}  // namespace

CensoredLaw censored_law(const CensoredCount& count, double log_rate) {
  const double log_mean = log_rate + count.log_exposure;
  const double mean = std::exp(log_mean);
  // Beyond ten standard deviations and thirty, the upper tail is lost in rounding.
  if (count.least <= mean && count.most >= mean + 10 * std::sqrt(mean) + 30)
    return law_from(count.least, mean, log_mean);
  const double mode = std::clamp(std::floor(mean), count.least, count.most);
  double mass = 0;
  double first = 0;
  double second = 0;
  each_value(count, mean, [&](double n, double weight) {
    mass += weight;
    first += (n - mode) * weight;
    second += (n - mode) * (n - mode) * weight;
  });
  first /= mass;
  return {log_poisson(mode, mean, log_mean) + std::log(mass), mode + first, second / mass - first * first};
}

double censored_log_rate(std::span<const CensoredCount> counts) {
  const auto informs = [](const CensoredCount& count) { return count.log_exposure > -kInfinity; };
  double top = -kInfinity;
  double least_total = 0;
  for (const CensoredCount& count : counts) {
    if (informs(count) && count.most < kInfinity) top = std::max(top, count.log_exposure);
    if (informs(count)) least_total += count.least;
  }
  if (top == -kInfinity) return kInfinity;
  if (least_total == 0) return -kInfinity;

  // The score is the sum of E[N | interval] - E[N]. The likelihood is concave in the log rate, so it has one root.
  const auto score = [&](double log_rate) {
    double sum = 0;
    for (const CensoredCount& count : counts) {
      if (!informs(count) || (count.least == 0 && count.most == kInfinity)) continue;
      sum += censored_law(count, log_rate).mean - std::exp(log_rate + count.log_exposure);
    }
    return sum;
  };
  double low = std::log(least_total) - top;
  double high = low;
  while (score(low) < 0) low -= 1;
  while (score(high) > 0) high += 1;
  while (high - low > 1e-9) (score((low + high) / 2) > 0 ? low : high) = (low + high) / 2;
  return (low + high) / 2;
}

double draw_censored(const CensoredCount& count, double log_rate, Random& random) {
  const double mean = std::exp(log_rate + count.log_exposure);
  if (count.least == count.most || !(mean > 0)) return count.least;
  double mass = 0;
  each_value(count, mean, [&](double /*n*/, double weight) { mass += weight; });
  double left = mass * random.uniform();
  double drawn = count.least;
  each_value(count, mean, [&](double n, double weight) {
    if (left > 0) drawn = std::floor(n);
    left -= weight;
  });
  return drawn;
}

}  // namespace stipple
