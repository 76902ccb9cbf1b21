#include "plugins/data/confine.hpp"

#include <fmt/core.h>

#include <stipple/kit/geometry/shapes.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/layers/overlap.hpp"

namespace stipple {

std::vector<std::size_t> confine(Coordinates& points, const Domain& domain, const ConfineOptions& options,
                                 const ConfineMessages& about, const Call& call) {
  const Box& bounds = domain.bounds();
  const double rounding = edge_tolerance(bounds, domain.frame());
  const double reach = options.snap.value_or(domain.dimension() == 1 ? 1e-3 * longer_side(bounds) : 0);
  std::vector<std::size_t> inside;
  std::vector<std::string> strays;  // the first few
  double snapped = 0;
  double farthest = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (i % 4096 == 0) call.progress(0);
    const Point p = points[i];
    const Point nearest = std::isnan(p.x + p.y) || domain.contains(p) ? p : domain.snap(p);
    const double gap = distance(p, nearest);
    if (!(gap <= reach + rounding)) {
      if (strays.size() < 5) strays.push_back(about.describe(i));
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

  const auto count = static_cast<double>(points.size() - inside.size());
  const std::string which = fmt::format("{} outside the domain: {}{}", counted(count, "point"), listed(strays),
                                        count > 5 ? " and " + readable(count - 5) + " more" : "");
  if (options.outside == "drop" && !inside.empty()) {
    call.tally("points left out", count);
    if (about.expected) return inside;
    const std::string reason = about.explain();
    call.warn("outside", "left out " + which + (reason.empty() ? "" : "\n" + std::string(trimmed(reason))));
    return inside;
  }
  throw bad_input("outside", "found " + which,
                  fmt::format("{}The domain runs {}.{}", about.explain(), extent_text(bounds, domain.frame()),
                              inside.empty() ? " No point lies in it."
                                             : " Correct them, raise `snap`, or set outside = \"drop\"."));
}

}  // namespace stipple
