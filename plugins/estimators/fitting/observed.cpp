#include "plugins/estimators/fitting/observed.hpp"

#include <fmt/core.h>

#include <stipple/kit/numerics/quadrature.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/trend/trend_values.hpp>

#include "plugins/estimators/fitting/placed.hpp"

namespace stipple {

Observed::Observed(const Call& lent, const GibbsFitOptions& options)
    : call(lent),
      model(options.model),
      trend(Trend(model).terms()),
      frame(options.points.frame()),
      domain(options.points.domain()),
      pattern(model, sites_of(options.points, model, frame, "points"), domain.bounds()) {
  warn_if_placed(call, options.points);
  const Parameters parameters(model);
  for (const std::size_t index : parameters.estimated()) names.emplace_back(parameters.all()[index].name);
  const std::size_t count = model.statistic_count();
  if (names.size() != 1 + trend.covariates.size() + count)
    throw failure("the model's parameters do not match its statistics");

  const double border = options.border.value_or(model.facts().reach);
  inner = inner_domain(call, domain, border);
  if (!inner) {
    throw bad_input("border", fmt::format("a border of {} leaves nothing of the domain", readable(border)),
                    "Use a smaller radius, or set a smaller `border`.");
  }
  const std::vector<double> statistics = pattern.statistics_of_points(call);
  Coordinates places;
  for (std::uint32_t i = 0; i < pattern.sites().size(); ++i) {
    const Point p = place_of(pattern.sites()[i]);
    if (statistics[i * (count + 1) + count] > 0) {
      throw bad_input(
          "model",
          fmt::format("the point at {} has another within the hard core of {}", place_text(frame, p),
                      readable(model.facts().hard_core)),
          "Use a radius below the least distance between points, which measure.describe gives, or model.strauss.");
    }
    if (border > 0 && domain.edge_distance(p) < border) continue;
    fitted_points.push_back(i);
    places.push_back(p);
  }
  at_points = Design::of_trend(trend, frame, places, count);
  at_points.require_possible(frame, places);
  for (std::size_t row = 0; row < fitted_points.size(); ++row) {
    std::copy_n(&statistics[fitted_points[row] * (count + 1)], count, at_points.row(row) + at_points.columns - count);
  }
}

void Observed::add_statistics(std::span<const Site> sites, Design& rows) const {
  const std::size_t count = model.statistic_count();
  const std::vector<double> statistics = pattern.statistics_at(call, sites);
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const double* own = &statistics[i * (count + 1)];
    for (std::size_t j = 0; j < count; ++j) rows.row(i)[rows.columns - count + j] = own[j];
    if (own[count] > 0) rows.offsets[i] = -kInfinity;
  }
}

void Observed::warn_if_explosive(const Value& fitted) const {
  if (Gibbs(fitted).facts().log_bound < kInfinity) return;
  call.warn("model",
            "the fitted interaction attracts, and with that this family exists only for a fixed number of points\n"
            "For clustering, fit model.geyer or model.area_interaction.");
}

}  // namespace stipple
