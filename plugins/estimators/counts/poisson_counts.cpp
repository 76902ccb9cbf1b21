// Each count is Poisson with the integral of the trend over its region, which is not the trend at the mean covariate.
#include <fmt/core.h>

#include <stipple/kit/numerics/statistics.hpp>
#include <stipple/kit/random/censored.hpp>
#include <stipple/wrapper/gibbs.hpp>

#include "plugins/estimators/counts/counts_fit.hpp"
#include "plugins/estimators/counts/information.hpp"
#include "plugins/estimators/counts/region_trend.hpp"

namespace stipple {
namespace {

constexpr double kLeastShare = 1e-8;
constexpr double kMostLogMean = 100;  // far above any count, and its square is still finite

struct Likelihood {
  double log_value = 0;
  std::vector<double> score;
  Matrix in_counts;
  Matrix in_points;
  double cases = 0;  // expected
  // Pearson's. An interval enters by the mean count within it, and has the share of a degree of freedom that it keeps
  // of the information: that is the expected value of its term.
  double chi_square = 0;
  double freedom = 0;
};

Likelihood likelihood_at(const CountsProblem& problem, const RegionTrend& trend, const std::vector<double>& theta) {
  const std::size_t count = theta.size();
  Likelihood found{0, std::vector<double>(count), Matrix(count * count), Matrix(count * count)};
  for (std::size_t part = 0; part < trend.parts.size(); ++part) {
    if (part % 64 == 0) problem.call.progress(0);
    const RegionTrend::Integral integral = trend.integrate(part, theta);
    if (integral.log_value == -kInfinity) continue;
    if (!(integral.log_value < kMostLogMean)) return {-kInfinity, {}, {}, {}};
    const double mean = std::exp(integral.log_value);
    const CensoredLaw law = censored_law({problem.least[part], problem.most[part], integral.log_value}, 0);
    found.log_value += law.log_probability;
    found.cases += mean;
    for (std::size_t j = 0; j < count; ++j) found.score[j] += (law.mean - mean) * integral.mean[j];
    for (std::size_t at = 0; at < count * count; ++at) {
      const double square = integral.mean[at / count] * integral.mean[at % count];
      found.in_counts[at] += std::max(mean - law.variance, 0.0) * square;
      found.in_points[at] += mean * (square + integral.spread[at]);
    }
    if (mean == 0) continue;
    found.chi_square += (law.mean - mean) * (law.mean - mean) / mean;
    found.freedom += 1 - law.variance / mean;
  }
  return found;
}

/// The best constant rate.
double first_intercept(const CountsProblem& problem, const RegionTrend& trend, const std::vector<double>& zeros) {
  std::vector<CensoredCount> counts;
  for (std::size_t part = 0; part < trend.parts.size(); ++part)
    counts.push_back({problem.least[part], problem.most[part], trend.integrate(part, zeros).log_value});
  return censored_log_rate(counts);
}

void warn_of_overdispersion(const CountsProblem& problem, const Likelihood& best) {
  const double freedom = best.freedom - static_cast<double>(best.score.size());
  const bool poisson = problem.model.offers(Gibbs::id) && Gibbs(problem.model).independent();
  if (!poisson || freedom < 1 || best.chi_square < 1.2 * freedom ||
      chi_square_upper_tail(best.chi_square, freedom) > 1e-3)
    return;
  problem.call.warn(
      "model",
      fmt::format("the counts vary {:.3g} times as much as this model allows, so its intervals are too narrow\n"
                  "Add covariates or an offset, or fit model.lgcp or a cluster model.",
                  best.chi_square / freedom));
}

}  // namespace

CountsFit fit_poisson_to_counts(const CountsProblem& problem) {
  const TrendTerms terms = Trend(problem.model).terms();
  const Shared<RegionTrend> trend = RegionTrend::of(problem);
  std::vector<double> theta(1 + terms.covariates.size());
  theta[0] = first_intercept(problem, *trend, theta);
  Likelihood best = likelihood_at(problem, *trend, theta);
  if (best.score.empty()) {
    throw bad_input("model", "no rate of cases suits all the regions",
                    "Check the `offset`: it must be above 0 where there are cases, and finite everywhere.");
  }
  std::vector<std::vector<double>> path{theta};
  const Matrix first_information = best.in_points;
  std::vector<double> step;
  bool converged = false;
  // Fisher's scoring, within a region where the log intensity changes by about 1 at a typical point.
  for (int iteration = 0; iteration < 60 && !converged; ++iteration) {
    step = times(KeptInformation(best.in_counts, first_information).covariance(kLeastShare), best.score);
    const double length = std::sqrt(quadratic_form(first_information, step) / first_information[0]);
    converged = length < 1e-6;
    for (int halving = 0; halving < 30; ++halving) {
      std::vector<double> next = theta;
      for (std::size_t j = 0; j < theta.size(); ++j) next[j] += std::ldexp(step[j] / std::max(length, 1.0), -halving);
      Likelihood there = likelihood_at(problem, *trend, next);
      if (there.score.empty() || !(there.log_value >= best.log_value - 1e-12 * std::abs(best.log_value))) continue;
      best = std::move(there);
      path.push_back(theta = next);
      break;
    }
  }

  // Against the information at the start, a coefficient that runs off to infinity shows as one with none.
  const KeptInformation from_start(best.in_counts, first_information);
  CountsFit fit{{theta, from_start.covariance(kLeastShare), {}, {}}, {}, {}, {}};
  for (const double share : from_start.parameter_shares(fit.estimates.covariance))
    fit.identified.push_back(share > 1e-5);
  fit.information_share.assign(theta.size(), 0);
  if (from_start.least_share() > 1e-5) {
    const KeptInformation kept(best.in_counts, best.in_points);
    fit.estimates.covariance = kept.covariance(kLeastShare);
    fit.information_share = kept.parameter_shares(fit.estimates.covariance);
    if (!converged) problem.call.warn("", "the fit of the trend has not converged\nUse fewer covariates.");
  } else {
    fit.information_share = from_start.parameter_shares(fit.estimates.covariance);
  }
  warn_of_overdispersion(problem, best);
  fit.trace = trace_of(problem.model, path);
  return fit;
}

}  // namespace stipple
