#include "plugins/summaries/parts/pair_summary.hpp"

#include <stipple/kit/summaries/trackers.hpp>

namespace stipple {

PairCorrection PairOptions::correction_on(const Domain& domain) const {
  if (!correction) return domain.dimension() == 2 ? PairCorrection::kTranslation : PairCorrection::kIsotropic;
  if (*correction == "translation") return PairCorrection::kTranslation;
  if (*correction == "isotropic") return PairCorrection::kIsotropic;
  return *correction == "border" ? PairCorrection::kBorder : PairCorrection::kNone;
}

PairDefinition PairSummary::definition(const CurveRequest& request) const {
  PairDefinition made = shape_;
  made.r = request.r;
  made.correction = options_.correction_on(request.points.domain());
  if (made.bandwidth == 0) made.bandwidth = default_pair_bandwidth(request.standard());
  return made;
}

std::vector<double> PairSummary::curve(const CurveRequest& request) const {
  std::vector<double> intensity;
  if (options_.intensity) intensity = options_.at_points(request, request.points, request.standard());
  return pair_curve(request.call, request.points, definition(request), intensity);
}

std::unique_ptr<Tracker> PairSummary::track(const CurveRequest& request) const {
  const Points& points = request.points;
  if (points.domain().dimension() == 1 || points.size() < 2) return nullptr;
  PairTracking tracking{definition(request), PairWeights::homogeneous(points.size(), points.domain().measure())};
  if (options_.intensity) {
    options_.at_points(request, points, request.reference);
    tracking.weights = PairWeights::inhomogeneous(std::vector(points.size(), 1.0));
    tracking.from = options_.held(request, request.reference);
  }
  return track_pairs(request.call, points, std::move(tracking));
}

}  // namespace stipple
