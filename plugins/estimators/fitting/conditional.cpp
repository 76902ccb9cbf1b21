#include "plugins/estimators/fitting/conditional.hpp"

#include <stipple/kit/random/piece_sampler.hpp>
#include <stipple/kit/trend/trend_values.hpp>

#include "plugins/estimators/fitting/fitted.hpp"
#include "plugins/estimators/fitting/trend_fit.hpp"

namespace stipple {
namespace {

/// Small pieces in an order that keeps neighbours together, with the running sum of their share of the dummy points.
struct Strata {
  std::vector<Piece> pieces;
  std::vector<double> ends;
};

Strata stratify(const Domain& domain, const Field& weight, std::size_t dummies) {
  const Box& box = domain.bounds();
  const double each = domain.measure() / static_cast<double>(dummies);
  const double side = std::max(domain.dimension() == 2 ? std::sqrt(each) : each, longer_side(box) / 1e5);
  const auto cells = static_cast<std::size_t>(std::ceil(longer_side(box) / side - 1e-9));
  Strata strata{cut_for_fields(domain, weight ? std::vector{weight} : std::vector<Field>(), cells), {}};
  Coordinates centres;
  for (const Piece& piece : strata.pieces) centres.push_back(centre(piece, domain.dimension()));
  std::vector<double> logs(centres.size());
  log_trend(TrendTerms::of_weight(weight), domain.frame(), centres.x, centres.y, logs.data());
  double sum = 0;
  for (std::size_t i = 0; i < logs.size(); ++i)
    strata.ends.push_back(sum += measure(strata.pieces[i], domain.dimension()) * std::exp(logs[i]));
  return strata;
}

/// Enough that their noise is small beside the standard errors, also where few of them have neighbours.
std::size_t default_dummies(const Observed& observed) {
  const auto points = static_cast<double>(observed.fitted_points.size());
  double count = std::max(32768.0, 16 * points);
  if (const double range = observed.model.facts().range; range > 0) {
    count = std::max(count, 16 * observed.inner.measure() / std::pow(range, observed.inner.dimension()));
  }
  return static_cast<std::size_t>(std::min(count, std::max(1e6, 4 * points)));
}

void solve(ConditionalFit& fit, const Observed& observed) {
  if (observed.model.facts().hard_core > 0) fit.open_offsets = fit.at_nodes.offsets;
  observed.add_statistics(fit.nodes, fit.at_nodes);
  static_cast<Regression&>(fit) = regress(observed.call, fit.kind, fit.at_points, fit.at_nodes, observed.names);
}

}  // namespace

ConditionalFit fit_pseudolikelihood(const Observed& observed, std::optional<std::size_t> cells) {
  const std::size_t used = cells.value_or(quadrature_cells(observed.model, observed.inner));
  const Shared<Quadrature> nodes = Quadrature::shared(observed.call, observed.inner, fields_of(observed.trend), used);
  const double range = observed.model.facts().range;
  if (range > 0 && longer_side(observed.inner.bounds()) > range * static_cast<double>(used)) {
    observed.call.warn("quadrature",
                       "the cells of the quadrature are wider than the range of interaction, which biases the fit\n"
                       "Raise `quadrature`, or use estimator.logistic, which has no such bias.");
  }
  ConditionalFit fit;
  fit.nodes = sites_at(*nodes, observed.model);
  fit.at_nodes = design_on_nodes(observed.trend, observed.frame, *nodes, observed.model.statistic_count());
  fit.at_points = observed.at_points;
  solve(fit, observed);
  return fit;
}

ConditionalFit fit_logistic(const Observed& observed, std::optional<std::size_t> dummies, Random& random) {
  const std::size_t count = dummies.value_or(default_dummies(observed));
  // Dummy points follow an offset such as population, where the points are; it then cancels from the odds.
  const Field weight = observed.trend.offset && observed.trend.offset.stepwise() ? observed.trend.offset : Field();
  const Shared<Strata> strata = observed.call.memo({observed.inner.raw(), weight.raw()}, std::to_string(count),
                                                   [&] { return stratify(observed.inner, weight, count); });
  if (strata->ends.empty() || !(strata->ends.back() > 0)) {
    throw bad_input("model", "the offset is 0 or has no data everywhere within the border",
                    "Check that the layers meet.");
  }
  const double share = strata->ends.back() / static_cast<double>(count);

  ConditionalFit fit;
  fit.kind = Criterion::kLogistic;
  fit.nodes.reserve(count);
  for (std::size_t i = 0, piece = 0; i < count; ++i) {
    if (i % 65536 == 0) observed.call.progress(0);
    const double at = (static_cast<double>(i) + random.uniform()) * share;
    while (piece + 1 < strata->ends.size() && strata->ends[piece] < at) ++piece;
    const Point p = draw_in(strata->pieces[piece], observed.inner.dimension(), random);
    fit.nodes.push_back({p.x, p.y, draw_mark(observed.model.facts(), random)});
  }
  fit.at_nodes =
      Design::of_trend(observed.trend, observed.frame, places_of(fit.nodes), observed.model.statistic_count());
  fit.at_points = observed.at_points;
  const double log_share = std::log(share);
  for (Design* design : {&fit.at_nodes, &fit.at_points}) {
    for (double& offset : design->offsets) offset = log_share + (weight && offset > -kInfinity ? 0 : offset);
  }
  solve(fit, observed);
  return fit;
}

Value finish_fit(const ConditionalFit& fit, Observed& observed) {
  warn_without_density(observed.call, observed.model, "its estimates and their standard errors are only approximate");
  Value fitted = fitted_model(Parameters(observed.model), {fit.coefficients, covariance_of(fit, observed), {}, {}});
  observed.warn_if_explosive(fitted);
  return fitted;
}

}  // namespace stipple
