#include "plugins/estimators/fitting/trend_fit.hpp"

#include <stipple/kit/trend/trend_values.hpp>

namespace stipple {

Design design_on_nodes(const TrendTerms& trend, const Frame& frame, const Quadrature& nodes, std::size_t extra) {
  Design design = Design::of_trend(trend, frame, nodes, extra);
  for (std::size_t i = 0; i < design.rows(); ++i) design.offsets[i] += std::log(nodes.weights[i]);
  return design;
}

TrendFit fit_trend(const Call& call, const Points& points, const TrendTerms& trend, std::size_t cells) {
  const Domain domain = points.domain();
  const Frame frame = points.frame();
  const Coordinates places = points.in(frame);
  TrendFit fit;
  fit.at_points = Design::of_trend(trend, frame, places);
  fit.at_points.require_possible(frame, places);
  fit.nodes = Quadrature::shared(call, domain, fields_of(trend), std::max(cells, quadrature_cells(trend, domain)));
  fit.at_nodes = design_on_nodes(trend, frame, *fit.nodes);
  std::vector<std::string> names{"intercept"};
  names.insert(names.end(), trend.names.begin(), trend.names.end());
  static_cast<Regression&>(fit) = regress(call, Criterion::kPoisson, fit.at_points, fit.at_nodes, names);
  return fit;
}

}  // namespace stipple
