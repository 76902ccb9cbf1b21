#include <fmt/core.h>

#include <stipple/abi/cluster.h>
#include <stipple/abi/latent_field.h>
#include <stipple/kit/fields/far_fields.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/gibbs.hpp>

#include "plugins/estimators/counts/counts_fit.hpp"
#include "plugins/estimators/counts/region_trend.hpp"

namespace stipple {
namespace {

struct FromCounts {
  static constexpr auto name = "estimator.counts";
  static constexpr auto summary =
      "Fits a model by the likelihood of the counts themselves, without placing points first.";
  static constexpr auto manual = R"(
With population as the offset, this is a Poisson regression of the counts:

    model = { use = "model.poisson", offset = "people", covariates = ["poverty"] }

`people` and `poverty` are steps, such as `field.regions`. The intercept is then the logarithm of the cases per person
where the covariates are 0, and a covariate's estimate that of the rate ratio for one unit of it. If a warning says that
the counts vary more than the model allows, use `model.lgcp` instead.

A model that is fitted to uniformly placed points loses most of the interaction. This uses the likelihood of the counts,
on any regions or network. A count may be an interval, and counts that are split by marks are added up.

For a Poisson model the likelihood is closed: each count is Poisson with the integral of the trend over its region. For a
Gibbs model the locations are missing data: a chain given the counts and a free one give the score and the information
(Louis 1982), and Newton steps find the maximum. The process lives on the union of the regions.

For a cluster or log-Gaussian model, two chains sample the hidden parents or field together with the parameters, until
every R-hat is at most 1.05 and every effective sample size at least 100 times `effort`. The estimates are posterior
medians with central intervals. The trend has a flat prior, and the others are uniform in the logarithm; see
methods/counts-cox.md.

Where the counts cannot identify a parameter, a warning says so, its standard error is empty, and its interval is all
that the model allows.)";
  static constexpr auto references =
      "Louis, T. A. (1982). Finding the observed information matrix when using the EM algorithm. Journal of the Royal "
      "Statistical Society B 44, 226–233.\n"
      "Møller, J. and Waagepetersen, R. (2004). Statistical Inference and Simulation for Spatial Point Processes. "
      "Chapman and Hall/CRC, Boca Raton.";

  struct Options {
    Regions regions;
    Parameters model;
    double effort;
    std::string no_data;

    static void declare(OptionList<Options>& list) {
      list.add("regions", &Options::regions, "The regions with their counts.");
      list.add("model", &Options::model,
               "The model to fit, with its `offset` and `covariates`. Values that are not estimated, such as `radius`, "
               "are kept.");
      list.add("effort", &Options::effort, "Multiplies the length of the chains: more is slower and more precise.")
          .positive()
          .at_most(1000)
          .fallback(1);
      list.add("no_data", &Options::no_data,
               "What to do with a region that has cases, but an offset of 0, or no value of a covariate on most of it.")
          .choices({"error", "drop"})
          .fallback("error");
    }
  };

  static void results(ResultList& list) {
    list.main(Interfaces<Table>{}, "The fitted model.", "model");
    list.side("information", TableValue::Offers{},
              "For each `parameter`, the `share` of the information in the points that is left in the counts.");
    list.side("trace", TableValue::Offers{}, "The parameters at each `step`.");
  }

  static CountsFit fit(const CountsProblem& problem) {
    const Parameters& model = problem.model;
    if (model.offers(Gibbs::id))
      return Gibbs(model).independent() ? fit_poisson_to_counts(problem) : fit_gibbs_to_counts(problem);
    if (model.offers(STIPPLE_CLUSTER) || model.offers(STIPPLE_LATENT_FIELD)) return fit_cox_to_counts(problem);
    throw bad_input("model", "the likelihood of counts is not known for this model",
                    "Use estimator.abc, which only needs to simulate it.");
  }

  static Value run(const Options& options, const Call& call) {
    CountsProblem problem(call, options.regions, options.model);
    problem.effort = options.effort;
    if (options.no_data == "drop" && options.model.offers(Trend::id)) leave_out_regions_without_data(problem);
    const TrendTerms trend = options.model.offers(Trend::id) ? Trend(options.model).terms() : TrendTerms();
    CountsFit found = explaining_far_fields(trend, "offset", problem.partition(), [&] { return fit(problem); });
    std::vector<std::string> names;
    for (const std::size_t index : options.model.estimated()) names.emplace_back(options.model.all()[index].name);
    call.give("information", [&] {
      ColumnSet columns;
      columns.texts("parameter", names).key().numbers("share", found.information_share);
      return make_table(std::move(columns));
    });
    call.give("trace", [&] { return make_table(std::move(found.trace)); });
    return without_false_confidence(Parameters(fitted_model(options.model, found.estimates)), found.identified, call);
  }

  static Value without_false_confidence(const Parameters& fitted, const std::vector<bool>& identified,
                                        const Call& call) {
    const std::size_t count = fitted.all().size();
    const stipple_uncertainty& known = *fitted.uncertainty();
    std::vector<double> covariance(known.covariance, known.covariance + count * count);
    std::vector<double> lower(known.lower, known.lower + count);
    std::vector<double> upper(known.upper, known.upper + count);
    std::vector<std::string> lost;
    for (std::size_t j = 0; j < identified.size(); ++j) {
      if (identified[j]) continue;
      const std::size_t at = fitted.estimated()[j];
      covariance[at * count + at] = kInfinity;
      lower[at] = fitted.all()[at].low;
      upper[at] = fitted.all()[at].high;
      lost.push_back(fmt::format("'{}'", fitted.all()[at].name));
    }
    if (lost.empty()) return fitted;
    call.warn(
        "model",
        fmt::format("these counts cannot identify {}: the estimate is only where the search stopped\n"
                    "Finer or more regions would be needed. Do not report it; try a range of assumed values instead.",
                    listed(lost)));
    const stipple_uncertainty widened{covariance.data(), lower.data(), upper.data()};
    return fitted.with(fitted.values(), &widened);
  }
};

const Register<FromCounts> registered;

}  // namespace
}  // namespace stipple
