#include "plugins/summaries/parts/limited_summary.hpp"
#include "plugins/summaries/parts/pair_summary.hpp"

namespace stipple {
namespace {

struct L : PairSummary {
  static constexpr auto name = "summary.l";
  static constexpr auto summary = "Besag's L: Ripley's K on a scale where independent points give r.";
  static constexpr auto manual = R"(
    L(r) = sqrt(K(r) / pi)

Its variance is about the same at every r. On a network K is already on that scale, and L equals it. See summary.k for
the corrections.)";
  static constexpr auto references =
      "Ripley, B. D. (1976). The second-order analysis of stationary point processes. Journal of Applied Probability "
      "13, 255–266.";

  using Options = PairOptions;
  explicit L(const Options& options) : PairSummary(options, {.r = {}, .statistic = PairStatistic::kL}) {}
};

const Register<LimitedSummary<L>> registered;

}  // namespace
}  // namespace stipple
