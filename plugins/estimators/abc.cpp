#include <fmt/core.h>

#include <stipple/kit/chains/settle.hpp>
#include <stipple/kit/numerics/statistics.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/simulate.hpp>

#include "plugins/estimators/counts/adjustment.hpp"
#include "plugins/estimators/counts/count_summaries.hpp"
#include "plugins/estimators/counts/information.hpp"
#include "plugins/estimators/fitting/conditional.hpp"

namespace stipple {
namespace {

class Abc {
 public:
  static constexpr auto name = "estimator.abc";
  static constexpr auto summary = "Fits any model that can be sampled to counts, by simulating it many times.";
  static constexpr auto manual = R"(
Approximate Bayesian computation. Patterns are simulated from the priors and counted in the regions. Those whose counts
are most like the data give the posterior, after a regression has corrected for the remaining difference. Three short
rounds first narrow the priors to where the posterior lies. The estimate is the posterior mean.

The summaries are the total, the unevenness of the counts, how alike neighbouring regions are, and the mean of each
covariate. With summaries = "uniform_fit" they are instead the biased estimates from placing the counts uniformly and
fitting, so that simulation corrects that bias (Michelsen 2024). `estimator.counts` is more precise where it applies.)";
  static constexpr auto references =
      "Beaumont, M. A., Zhang, W. and Balding, D. J. (2002). Approximate Bayesian computation in population genetics. "
      "Genetics 162, 2025–2035.\n"
      "Fearnhead, P. and Prangle, D. (2012). Constructing summary statistics for approximate Bayesian computation: "
      "semi-automatic approximate Bayesian computation. Journal of the Royal Statistical Society, Series B 74, "
      "419–474.\n"
      "Michelsen, J. (2024). Reconstructing point patterns from spatially aggregated data. Master's thesis, University "
      "of Gothenburg.";

  struct Options {
    Regions regions;
    Parameters model;
    Map<std::vector<double>> priors;
    std::size_t simulations;
    std::string summaries;

    static void declare(OptionList<Options>& list) {
      list.add("regions", &Options::regions, "The regions with their counts.");
      list.add("model", &Options::model, "A family that can simulate itself, or a Gibbs model.");
      list.add("priors", &Options::priors, "A uniform [low, high] for each parameter that is not held.");
      list.add("simulations", &Options::simulations, "How many in all.").at_least(600).at_most(1e7).fallback(1200);
      list.add("summaries", &Options::summaries, "What is compared. \"uniform_fit\" needs a Gibbs model.")
          .choices({"counts", "uniform_fit"})
          .fallback("counts");
    }
  };

  static void results(ResultList& list) {
    list.main(Interfaces<Table>{}, "The fitted model.", "model");
    list.side("samples", TableValue::Offers{}, "The posterior sample, with a column for each parameter.");
  }

  static void check(const Options& options) {
    for (const auto& [parameter, range] : options.priors) {
      if (range.size() == 2 && range[0] < range[1]) continue;
      throw bad_input("priors", fmt::format("the prior of '{}' is not a range", parameter),
                      "Give two numbers, the smaller first.");
    }
  }

  static Value run(const Options& options, const Call& call) { return Abc(options, call).fit(); }

 private:
  struct Prior {
    std::size_t place;
    double low, high;
  };
  /// Where a round draws from: the priors, cut to an ellipsoid once there is one.
  struct Focus {
    std::vector<double> centre;
    Matrix covariance;
    Matrix metric;
  };
  static constexpr double kFocusRadius = 4.5;  // in posterior standard deviations

  Abc(const Options& options, const Call& call)
      : options_(options),
        call_(call),
        problem_(call, options.regions, options.model),
        summaries_(problem_),
        domain_(problem_.partition()) {
    const bool gibbs = options.model.offers(Gibbs::id);
    if (!gibbs && (!options.model.offers(Simulate::id) || options.summaries != "counts")) {
      throw bad_input(
          "model", options.summaries == "counts" ? "this model cannot be sampled" : "a uniform fit needs a Gibbs model",
          "Choose another.");
    }
    constexpr double kMostCases = 2e7;
    if (std::accumulate(problem_.least.begin(), problem_.least.end(), 0.0) > kMostCases) {
      throw bad_input("regions",
                      fmt::format("the cases pass the limit of {} for simulating them", readable(kMostCases)),
                      "Fit a part of the regions, or use `estimator.counts`.");
    }
    read_priors();
  }

  void read_priors() {
    const std::span<const Parameter> all = options_.model.all();
    std::vector<std::string> free;
    for (const std::size_t place : options_.model.estimated()) free.emplace_back(all[place].name);
    std::vector<std::string> lacking = free;
    bool derived_given = false;
    for (const auto& [parameter, range] : options_.priors) {
      const auto found = std::find(free.begin(), free.end(), parameter);
      if (found == free.end()) {
        throw bad_input("priors", fmt::format("the model has no parameter '{}' to estimate", parameter),
                        choose_from(parameter, free, "parameters"));
      }
      const std::size_t place = options_.model.estimated()[static_cast<std::size_t>(found - free.begin())];
      if (range[0] < all[place].low || range[1] > all[place].high) {
        throw bad_input("priors", fmt::format("the prior of '{}' reaches beyond where the model exists", parameter),
                        fmt::format("Keep it within {} to {}.", all[place].low, all[place].high));
      }
      priors_.push_back({place, range[0], range[1]});
      derived_given = derived_given || all[place].derived;
      std::erase(lacking, parameter);
    }
    // A derived parameter and the intercept follow from each other.
    if (derived_given && std::erase(lacking, all[0].name) == 0) {
      throw bad_input("priors", "there are priors for the intercept and for a parameter that follows from it",
                      "Keep one of them.");
    }
    for (const Parameter& parameter : all) {
      if (parameter.derived) std::erase(lacking, parameter.name);
    }
    if (!lacking.empty())
      throw bad_input("priors", "there is no prior for " + listed(lacking),
                      "Add one for each, as in name = [low, high].");
  }

  Parameters model_at(const std::vector<double>& theta) const {
    std::vector<double> values = options_.model.values();
    for (const std::size_t place : options_.model.estimated()) values[place] = kMissing;
    for (std::size_t j = 0; j < theta.size(); ++j) values[priors_[j].place] = theta[j];
    return Parameters(options_.model.with(values));
  }

  std::vector<double> draw(const Focus& focus, Random& random) const {
    std::vector<double> theta(priors_.size());
    std::vector<double> offset(priors_.size());
    do {
      for (std::size_t j = 0; j < theta.size(); ++j) {
        const double middle = focus.metric.empty() ? 0 : focus.centre[j];
        const double reach =
            focus.metric.empty() ? kInfinity : kFocusRadius * std::sqrt(focus.covariance[j * theta.size() + j]);
        theta[j] = random.uniform(std::max(priors_[j].low, middle - reach), std::min(priors_[j].high, middle + reach));
        offset[j] = theta[j] - middle;
      }
    } while (!focus.metric.empty() && quadratic_form(focus.metric, offset) > kFocusRadius * kFocusRadius);
    return theta;
  }

  double most_points() const {
    return (problem_.exact() ? 4 : 40) * std::accumulate(problem_.least.begin(), problem_.least.end(), 0.0) + 100;
  }

  /// Finding the length for each chain would cost more than running it, so a few find it for the round: the median of
  /// the time in which an empty and a crowded start come to agree.
  void choose_chain_length(const Focus& focus, Random& random) {
    std::vector<double> lengths;
    for (int attempt = 0; attempt < 100 && lengths.size() < 5 && !options_.model.offers(Simulate::id); ++attempt) {
      const Gibbs model(model_at(draw(focus, random)));
      if (model.facts().log_bound == kInfinity) continue;
      FreeChain chain(call_, model, domain_, random.split());
      if (!chain.fill(most_points())) continue;
      FreeChain rival(call_, model, domain_, random.split());
      rival.crowd(2 * chain.size() + 10);
      lengths.push_back(sweeps_until_agreement(call_, chain, rival));
    }
    std::sort(lengths.begin(), lengths.end());
    if (!lengths.empty()) sweeps_ = quantile(lengths, 0.5);
  }

  /// Nothing if the model does not exist there, or gives far more points than can have been counted.
  std::optional<Coordinates> simulate(const Parameters& model, Random& random) const {
    const double most = most_points();
    if (model.offers(Simulate::id)) {
      const TrendTerms trend = Trend(model).terms();
      if (trend.flat() && trend.intercept + std::log(domain_.measure()) > std::log(10 * most)) return std::nullopt;
      const Points points(Simulate(model).simulate(call_, domain_, random));
      return static_cast<double>(points.size()) > most ? std::nullopt : std::optional(points.in(points.frame()));
    }
    const Gibbs gibbs(model);
    if (gibbs.facts().log_bound == kInfinity) return std::nullopt;
    FreeChain chain(call_, gibbs, domain_, random.split());
    if (!chain.fill(most)) return std::nullopt;
    chain.advance(static_cast<std::size_t>(sweeps_ * static_cast<double>(chain.size() + 50)));
    return places_of(chain.sites());
  }

  std::vector<double> summarise(const std::vector<double>& blurred, Random& random) const {
    if (options_.summaries == "counts") return summaries_.of(blurred);
    Pattern pattern = Pattern::on(domain_);
    for (std::size_t part = 0; part < blurred.size(); ++part) {
      const std::size_t first = pattern.size();
      pattern.resize(first + static_cast<std::size_t>(blurred[part]));
      problem_.partition().part(part).draw(random, std::span(pattern.x).subspan(first),
                                           std::span(pattern.y).subspan(first));
    }
    const std::size_t dummies =
        2048 + 4 * static_cast<std::size_t>(std::accumulate(problem_.least.begin(), problem_.least.end(), 0.0));
    const Observed placed(call_, {Points(make_points(std::move(pattern))), Gibbs(options_.model), 0.0});
    return fit_logistic(placed, dummies, random).coefficients;
  }

  Trial make_trial(const Focus& focus, Random random) const {
    Trial trial{draw(focus, random), {}};
    try {
      const std::optional<Coordinates> points = simulate(model_at(trial.theta), random);
      if (!points) return trial;
      std::vector<double> counts(problem_.least.size());
      for (const std::int32_t part : problem_.partition().locate(points->x, points->y)) {
        if (part >= 0) ++counts[static_cast<std::size_t>(part)];
      }
      summaries_.blur(counts);
      trial.summaries = summarise(counts, random);
    } catch (const Error& error) {
      // Parameters for which there is no model or no fit cannot have made the data.
      if (error.status() != STIPPLE_BAD_INPUT) throw;
      const std::lock_guard lock(mutex_);
      if (!refusal_) refusal_ = error;
    }
    return trial;
  }

  Value fit() {
    Random random = call_.random();
    const std::vector<double> observed = summarise(summaries_.observed(), random);
    Focus focus;
    Adjusted adjusted;
    for (int round = 0; round < 4; ++round) {
      std::vector<Trial> trials(options_.simulations / (round < 3 ? 6 : 2));
      blaming("priors", [&] { choose_chain_length(focus, random); });
      const std::uint64_t seed = random.bits();
      call_.parallel(trials.size(), [&](std::size_t i) { trials[i] = make_trial(focus, Random(seed, i)); });
      if (refusal_ &&
          std::all_of(trials.begin(), trials.end(), [](const Trial& trial) { return trial.summaries.empty(); }))
        throw Error(*refusal_);
      adjusted = adjust(trials, observed, trials.size() / (round < 3 ? 3 : 4));
      call_.progress((round + 1.0) / 6);
      focus = {adjusted.posterior.mean(), adjusted.posterior.covariance(), {}};
      for (std::size_t j = 0; j < priors_.size(); ++j)
        focus.centre[j] = std::clamp(focus.centre[j], priors_[j].low, priors_[j].high);
      focus.metric = inverse(focus.covariance);
    }
    warn_of_doubts(adjusted);
    return summarise_posterior(adjusted.posterior);
  }

  void warn_of_doubts(const Adjusted& adjusted) const {
    if (adjusted.surprise > 4.5) {
      call_.warn("model",
                 "even the nearest simulations are unlike the counts, so the estimates are extrapolated\nWiden the "
                 "priors, or try another model.");
    }
    const std::vector<double> mean = adjusted.posterior.mean();
    const Matrix covariance = adjusted.posterior.covariance();
    for (std::size_t j = 0; j < priors_.size(); ++j) {
      const double sd = std::sqrt(covariance[j * priors_.size() + j]);
      const char* parameter = options_.model.all()[priors_[j].place].name;
      if (sd > 0.75 * (priors_[j].high - priors_[j].low) / std::sqrt(12.0)) {
        call_.warn("priors", fmt::format("these counts cannot identify '{}': its posterior is nearly as wide as its "
                                         "prior\nThe estimate only repeats that prior.",
                                         parameter));
      } else if (std::min(mean[j] - priors_[j].low, priors_[j].high - mean[j]) < 1.5 * sd) {
        call_.warn("priors", fmt::format("the posterior of '{}' presses against an end of its prior\nWiden the prior, "
                                         "unless the model ends there.",
                                         parameter));
      }
    }
  }

  Value summarise_posterior(const Simulated& posterior) const {
    const std::vector<std::size_t> places = options_.model.estimated();
    Simulated whole;  // with the parameters that follow from the others
    for (std::vector<double> theta : posterior.rows) {
      for (std::size_t j = 0; j < theta.size(); ++j) {
        const double margin = 1e-6 * (priors_[j].high - priors_[j].low);
        theta[j] = std::clamp(theta[j], priors_[j].low + margin, priors_[j].high - margin);
      }
      const std::vector<double> values = model_at(theta).values();
      whole.rows.push_back(ColumnSet::gather(values.data(), places));
    }
    Estimates estimates{whole.mean(), whole.covariance(), {}, {}};
    ColumnSet samples;
    for (std::size_t j = 0; j < places.size(); ++j) {
      std::vector<double> column;
      for (const std::vector<double>& row : whole.rows) column.push_back(row[j]);
      samples.numbers(options_.model.all()[places[j]].name, column);
      std::sort(column.begin(), column.end());
      estimates.lower.push_back(quantile(column, 0.025));
      estimates.upper.push_back(quantile(column, 0.975));
    }
    call_.give("samples", [&] { return make_table(std::move(samples)); });
    return fitted_model(options_.model, estimates);
  }

  const Options& options_;
  Call call_;
  CountsProblem problem_;
  CountSummaries summaries_;
  Domain domain_;
  std::vector<Prior> priors_;
  double sweeps_ = 0;
  mutable std::mutex mutex_;
  mutable std::optional<Error> refusal_;  // of some simulation, to show if all fail
};

const Register<Abc> registered;

}  // namespace
}  // namespace stipple
