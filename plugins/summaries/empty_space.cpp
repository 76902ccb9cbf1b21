#include "plugins/summaries/parts/distance_summary.hpp"
#include "plugins/summaries/parts/limited_summary.hpp"

namespace stipple {
namespace {

struct EmptySpace : DistanceSummary {
  static constexpr auto name = "summary.empty_space";
  static constexpr auto summary = "The share of the domain whose k-th nearest point is within r: F, or F_k.";
  static constexpr auto manual = R"(
Distances are measured from the centres of a grid, or from evenly spaced places along a network. For the nearest point,
independent points in the plane give 1 - exp(-intensity pi r^2). The corrections and `intensity` work as in
summary.nearest.)";
  static constexpr auto references =
      "Baddeley, A. and Gill, R. D. (1997). Kaplan-Meier estimators of distance distributions for spatial point "
      "processes. Annals of Statistics 25, 263–292.";

  using Options = EmptySpaceOptions;
  explicit EmptySpace(const Options& options) : DistanceSummary(options, options.resolution) {}
};

const Register<LimitedSummary<EmptySpace>> registered;

}  // namespace
}  // namespace stipple
