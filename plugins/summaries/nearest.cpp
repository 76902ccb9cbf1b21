#include "plugins/summaries/parts/distance_summary.hpp"
#include "plugins/summaries/parts/limited_summary.hpp"

namespace stipple {
namespace {

struct Nearest : DistanceSummary {
  static constexpr auto name = "summary.nearest";
  static constexpr auto summary = "The share of the points whose k-th nearest neighbour is within r: G, or D_k.";
  static constexpr auto manual = R"(
"border" counts only the points at least r from the edge. "km" is the Kaplan-Meier estimate, in which the edge censors a
distance (Baddeley and Gill 1997). With `intensity`, each distance is first multiplied by the root of the intensity at
its point over the mean intensity. Distances are straight, on a network too. The curve is empty if the pattern has no
more points than the order.

An energy follows "none" and "border" without `intensity` or `within` incrementally, and recomputes the rest.)";
  static constexpr auto references =
      "Baddeley, A. and Gill, R. D. (1997). Kaplan-Meier estimators of distance distributions for spatial point "
      "processes. Annals of Statistics 25, 263–292.";

  using Options = DistanceOptions;
  explicit Nearest(const Options& options) : DistanceSummary(options, 0) {}
};

const Register<LimitedSummary<Nearest>> registered;

}  // namespace
}  // namespace stipple
