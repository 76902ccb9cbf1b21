#include "plugins/data/confine.hpp"

#include <fmt/core.h>

#include <stipple/kit/geometry/shapes.hpp>
#include <stipple/kit/random/trend_values.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple {

std::vector<std::size_t> confine(Coordinates& points, const Domain& domain, const ConfineOptions& options,
                                 const std::function<std::string(std::size_t)>& describe, const Call& call) {
  const Box& bounds = domain.bounds();
  const double rounding = edge_tolerance(bounds, domain.frame());
  const double reach = options.snap.value_or(domain.dimension() == 1 ? 1e-3 * longer_side(bounds) : 0);
  std::vector<std::size_t> inside;
  std::vector<std::string> strays;
  double snapped = 0;
  double farthest = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point p = points[i];
    const Point nearest = std::isnan(p.x + p.y) || domain.contains(p) ? p : domain.snap(p);
    const double gap = distance(p, nearest);
    if (!(gap <= reach + rounding)) {
      strays.push_back(strays.size() < 5 ? describe(i) : "");
      continue;
    }
    inside.push_back(i);
    points.set(i, nearest);
    snapped += gap > rounding ? 1 : 0;
    farthest = std::max(farthest, gap);
  }
  if (snapped > 0) call.tally("points snapped", snapped);
  if (farthest > std::max(rounding, 1e-6 * longer_side(bounds))) {
    call.warn("snap", fmt::format("moved {} onto the domain, by up to {:.3g} (`snap` is {:.3g})",
                                  counted(snapped, "point"), farthest, reach));
  }
  if (strays.empty()) return inside;

  const auto count = static_cast<double>(strays.size());
  const std::string which = fmt::format("{} outside the domain: {}", counted(count, "point"), listed(strays, 5));
  if (options.outside == "drop" && !inside.empty()) {
    call.tally("points left out", count);
    call.warn("outside", "left out " + which);
    return inside;
  }
  const std::string extent =
      fmt::format("The domain runs from {} to {}. ", place_text(domain.frame(), {bounds.x0, bounds.y0}),
                  place_text(domain.frame(), {bounds.x1, bounds.y1}));
  throw bad_input("outside", "found " + which,
                  extent + (inside.empty() ? "No point meets it: check `crs`, and that x and y are not swapped."
                                           : "Correct them, raise `snap`, or set outside = \"drop\"."));
}

}  // namespace stipple
