#include "plugins/estimators/matching/bootstrap.hpp"

#include <fmt/core.h>

#include <atomic>

#include <stipple/kit/numerics/statistics.hpp>
#include <stipple/wrapper/simulate.hpp>

namespace stipple {
namespace {

constexpr std::size_t kFewestRefits = 39;  // whose extremes are a 95% interval

/// For each estimated parameter, its value in each refit.
std::vector<std::vector<double>> refit_simulations(const Call& call, std::size_t count, const Parameters& model,
                                                   const Domain& domain,
                                                   const std::function<Minimum(const Points&)>& refit) {
  if (!model.offers(Simulate::id)) {
    throw bad_input("bootstrap", "the model cannot simulate itself", "Leave `bootstrap` out.");
  }
  std::vector<Minimum> fits(count);
  std::atomic<std::size_t> done = 0;
  call.parallel(count, [&](std::size_t i) {
    Random random = call.random(i);
    const Points points(blaming("bootstrap", [&] { return Simulate(model).simulate(call, domain, random); }));
    try {
      fits[i] = refit(points);
    } catch (const Error& error) {
      if (error.status() != STIPPLE_BAD_INPUT) throw;
    }
    call.progress(static_cast<double>(++done) / static_cast<double>(count));
  });
  const auto doubtful = static_cast<std::size_t>(std::count_if(
      fits.begin(), fits.end(), [](const Minimum& fit) { return fit.values.empty() || !fit.doubts.empty(); }));
  std::erase_if(fits, [](const Minimum& fit) { return fit.values.empty(); });
  if (2 * fits.size() < count) {
    throw bad_input("bootstrap", fmt::format("only {} of {} simulated patterns could be fitted", fits.size(), count),
                    "The fitted model often gives too few points. Leave `bootstrap` out, or use a simpler model.");
  }
  if (20 * doubtful > count) {
    call.warn("bootstrap", fmt::format("{} of {} refits failed, ended on a bound or showed no interaction, so the "
                                       "intervals are rough\nThe data say little about this model's parameters.",
                                       doubtful, count));
  }
  std::vector<std::vector<double>> samples;
  for (const std::size_t place : model.estimated()) {
    samples.emplace_back();
    for (const Minimum& fit : fits) samples.back().push_back(fit.values[place]);
  }
  return samples;
}

double correlation(const std::vector<double>& a, const std::vector<double>& b) {
  const Spread first = spread_of(a);
  const Spread second = spread_of(b);
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - first.mean()) * (b[i] - second.mean());
  return sum == 0 ? 0 : sum / (static_cast<double>(a.size() - 1) * first.sd() * second.sd());
}

/// The basic bootstrap interval, of the logarithm if the parameter is positive: the estimate is taken to lie from the
/// truth as the refits lie from the estimate.
std::pair<double, double> interval(std::vector<double> sample, double estimate, const Parameter& parameter) {
  std::sort(sample.begin(), sample.end());
  const auto count = static_cast<double>(sample.size());
  const double tail = std::max(0.0, (0.025 * (count + 1) - 1) / (count - 1));
  const auto reflected = [&](double probability) {
    const double refit = quantile(sample, probability);
    return std::clamp(parameter.low >= 0 ? estimate * estimate / refit : 2 * estimate - refit, parameter.low,
                      parameter.high);
  };
  return {reflected(1 - tail), reflected(tail)};
}

}  // namespace

void BootstrapOptions::check() const {
  if (bootstrap == 0 || bootstrap >= kFewestRefits) return;
  throw bad_input("bootstrap", fmt::format("{} refits are too few for a 95% interval", bootstrap),
                  fmt::format("Use at least {}; 199 is usual.", kFewestRefits));
}

Value finish_matching(const Call& call, const BootstrapOptions& options, const Parameters& family, const Domain& domain,
                      const Minimum& fit, const std::vector<double>& known,
                      const std::function<Minimum(const Points&)>& refit) {
  for (const std::string& doubt : fit.doubts) call.warn("model", doubt);
  const std::vector<std::size_t> places = family.estimated();
  const std::size_t count = places.size();
  const auto first = static_cast<std::size_t>(std::lround(std::sqrt(static_cast<double>(known.size()))));
  Estimates estimates{ColumnSet::gather(fit.values.data(), places), std::vector(count * count, kMissing), {}, {}};
  for (std::size_t i = 0; i < first; ++i) std::copy_n(&known[i * first], first, &estimates.covariance[i * count]);
  if (options.bootstrap == 0) return fitted_model(family, estimates);

  const auto samples = refit_simulations(call, options.bootstrap, Parameters(family.with(fit.values)), domain, refit);
  std::vector<double> errors;
  for (std::size_t i = 0; i < count; ++i) {
    errors.push_back(i < first ? std::sqrt(known[i * first + i]) : spread_of(samples[i]).sd());
    const double estimate = estimates.values[i];
    const double margin = 1.959963984540054 * errors[i];
    const auto [lower, upper] = i < first ? std::pair(estimate - margin, estimate + margin)
                                          : interval(samples[i], estimate, family.all()[places[i]]);
    estimates.lower.push_back(lower);
    estimates.upper.push_back(upper);
  }
  // All correlations come from the refits, which keeps the matrix positive definite.
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      estimates.covariance[i * count + j] = errors[i] * errors[j] * correlation(samples[i], samples[j]);
    }
  }
  return fitted_model(family, estimates);
}

}  // namespace stipple
