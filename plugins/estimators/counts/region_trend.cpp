#include "plugins/estimators/counts/region_trend.hpp"

#include <stipple/kit/fields/cell_limit.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/trend/trend_values.hpp>

#include "plugins/estimators/fitting/trend_fit.hpp"

namespace stipple {
namespace {

constexpr double kLeastShareWithData = 0.5;

/// There are none where a field has no data.
Quadrature nodes_in(const Domain& part, const TrendTerms& trend, double side) {
  Quadrature nodes;
  if (trend.flat() && part.measure() > 0) {
    nodes.push_back(centre(part.bounds()));
    nodes.weights = {part.measure()};
  } else if (part.measure() > 0) {
    const double cells = is_stepwise(trend) ? 0 : std::max(2.0, std::ceil(longer_side(part.bounds()) / side));
    for (const Piece& piece : cut_for_fields(part, fields_of(trend), static_cast<std::size_t>(cells))) {
      nodes.push_back(centre(piece, part.dimension()));
      nodes.weights.push_back(measure(piece, part.dimension()));
    }
  }
  return nodes;
}

/// The share of the offset's integral over a part that lies where every covariate has a value.
double share_with_data(const Design& design, const Quadrature& nodes, const Domain& part, const TrendTerms& trend,
                       double side) {
  const auto lacking = static_cast<std::size_t>(std::ranges::count(design.offsets, -kInfinity));
  if (lacking == design.rows()) return 0;
  const double covered = std::accumulate(nodes.weights.begin(), nodes.weights.end(), 0.0);
  if (trend.covariates.empty() || (lacking == 0 && covered > 0.999 * part.measure())) return 1;
  const TrendTerms offset = TrendTerms::of_weight(trend.offset);
  const std::vector<double> all = design_on_nodes(offset, part.frame(), nodes_in(part, offset, side)).offsets;
  const double top = std::ranges::max(design.offsets);
  const auto add = [&](double sum, double log_value) { return sum + std::exp(log_value - top); };
  return std::accumulate(design.offsets.begin(), design.offsets.end(), 0.0, add) /
         std::accumulate(all.begin(), all.end(), 0.0, add);
}

Shared<RegionTrend> shared(const Call& call, const Partition& partition, const TrendTerms& trend) {
  return call.memo(TrendKey(trend, partition).values, "", [&] {
    require_cells_within_limit(call, fields_of(trend), partition);
    RegionTrend made{std::vector<Design>(partition.size()), std::vector<double>(partition.size())};
    const Frame frame = partition.frame();
    const double side = smooth_side(trend, partition.bounds()) / 2;
    call.parallel(partition.size(), [&](std::size_t index) {
      const Domain part = partition.part(index);
      const Quadrature nodes = nodes_in(part, trend, side);
      made.parts[index] = design_on_nodes(trend, frame, nodes);
      made.shares_with_data[index] = share_with_data(made.parts[index], nodes, part, trend, side);
    });
    return made;
  });
}

Shared<RegionTrend> shared(const CountsProblem& problem) {
  return blaming("model", [&] { return shared(problem.call, problem.partition(), Trend(problem.model).terms()); });
}

}  // namespace

Shared<RegionTrend> RegionTrend::of(const CountsProblem& problem) {
  Shared<RegionTrend> trend = shared(problem);
  std::vector<std::string> barren;
  std::vector<std::string> patchy;
  for (std::size_t part = 0; part < trend->parts.size(); ++part) {
    const double share = trend->shares_with_data[part];
    if (share < kLeastShareWithData && problem.least[part] > 0)
      (share > 0 ? patchy : barren).emplace_back(problem.partition().names()[part]);
  }
  const bool any = std::ranges::any_of(trend->shares_with_data, [](double share) { return share > 0; });
  const char* cure = any ? "Correct the fields, or set no_data = \"drop\" on estimator.counts to fit the other regions."
                         : "Correct the fields, and check that the layers meet.";
  if (!barren.empty()) {
    throw bad_input("model",
                    "there are cases where the offset is 0 or a field has no data, in the regions " + listed(barren),
                    cure);
  }
  if (!patchy.empty()) {
    problem.call.warn("model", "a covariate has no data on more than half of the regions " + listed(patchy) +
                                   ", so the fit puts all their cases on the rest\n" + cure);
  }
  return trend;
}

void leave_out_regions_without_data(CountsProblem& problem) {
  const Shared<RegionTrend> trend = shared(problem);
  std::vector<std::size_t> lacking;
  std::vector<std::string> names;
  double cases = 0;
  for (std::size_t part = 0; part < trend->parts.size(); ++part) {
    if (trend->shares_with_data[part] >= kLeastShareWithData) continue;
    lacking.push_back(part);
    names.emplace_back(problem.partition().names()[part]);
    cases += problem.least[part];
  }
  // With no case left, the fit says that the layers do not meet.
  if (lacking.empty() || cases == std::accumulate(problem.least.begin(), problem.least.end(), 0.0)) return;
  for (const std::size_t part : lacking) {
    problem.least[part] = 0;
    problem.most[part] = trend->shares_with_data[part] > 0 ? kInfinity : 0;
  }
  problem.call.warn("no_data", "the fit leaves out " + counted(static_cast<double>(names.size()), "region") + " with " +
                                   counted(cases, "case") +
                                   ", where a field has no data or the offset is 0: " + listed(names));
}

RegionTrend::Integral RegionTrend::integrate(std::size_t part, const std::vector<double>& coefficients) const {
  const Design& design = parts[part];
  const std::size_t count = design.columns;
  Integral integral{-kInfinity, std::vector<double>(count), std::vector<double>(count * count)};
  std::vector<double> weights(design.rows());
  double top = -kInfinity;
  for (std::size_t i = 0; i < weights.size(); ++i) top = std::max(top, weights[i] = design.predictor(i, coefficients));
  if (top == -kInfinity) return integral;
  double total = 0;
  for (double& weight : weights) total += weight = std::exp(weight - top);
  integral.log_value = top + std::log(total);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    for (std::size_t j = 0; j < count; ++j) integral.mean[j] += weights[i] / total * design.row(i)[j];
  }
  for (std::size_t i = 0; i < weights.size(); ++i) {
    for (std::size_t j = 1; j < count; ++j) {
      const double factor = weights[i] / total * (design.row(i)[j] - integral.mean[j]);
      for (std::size_t k = 1; k < count; ++k)
        integral.spread[j * count + k] += factor * (design.row(i)[k] - integral.mean[k]);
    }
  }
  return integral;
}

}  // namespace stipple
