#include "plugins/summaries/parts/limited_summary.hpp"
#include "plugins/summaries/parts/pair_summary.hpp"

namespace stipple {
namespace {

struct PairCorrelation : PairSummary {
  static constexpr auto name = "summary.pcf";
  static constexpr auto summary =
      "The pair correlation: how common pairs at distance r are, against independent points.";
  static constexpr auto manual = R"(
    g(r) = sum over ordered pairs of k(r - distance) e(u, v) / (2 pi r |W| intensity(u) intensity(v))

The kernel k is Epanechnikov's, 3/4 (1 - (x / h)^2) / h. Independent points give 1. Below the bandwidth h the estimate is
biased upwards, and at r = 0 it does not exist. On a network there is no division by 2 pi r. See summary.k for the
corrections.)";
  static constexpr auto references =
      "Illian, J., Penttinen, A., Stoyan, H. and Stoyan, D. (2008). Statistical Analysis and Modelling of Spatial "
      "Point Patterns. Wiley, Chichester.";

  struct Options : PairOptions {
    std::optional<double> bandwidth;

    static void declare(OptionList<Options>& list) {
      list.include<PairOptions>();
      list.add("bandwidth", &Options::bandwidth, "The kernel's half-width; by default 0.15 / sqrt(n / |W|).")
          .positive();
    }
  };

  explicit PairCorrelation(const Options& options)
      : PairSummary(
            options,
            {.r = {}, .statistic = PairStatistic::kPairCorrelation, .bandwidth = options.bandwidth.value_or(0)}) {}
};

const Register<LimitedSummary<PairCorrelation>> registered;

}  // namespace
}  // namespace stipple
