#include <stipple/kit/summaries/kernel_intensity.hpp>
#include <stipple/kit/summaries/trackers.hpp>
#include <stipple/wrapper/summary.hpp>

#include "plugins/summaries/parts/limited_summary.hpp"

namespace stipple {
namespace {

class IntensityDistribution {
 public:
  static constexpr auto name = "summary.intensity_distribution";
  static constexpr auto summary = "The share of the domain where the kernel intensity is at most r times the mean.";
  static constexpr auto manual = R"(
It says how high and low the intensity goes, but not where (Koňasová 2018, section 3.3.1). The kernel estimate is that of
estimator.intensity, taken at the centres of the cells of a grid that meet the domain. Here r is a multiple of the mean
intensity n / |W|, and runs to 4 by default.)";
  static constexpr auto references =
      "Koňasová, K. (2018). Stochastic reconstruction of random point patterns. Master's thesis, Charles University, "
      "Prague.";

  struct Options {
    std::optional<double> bandwidth;
    std::size_t resolution;

    static void declare(OptionList<Options>& list) {
      list.add("bandwidth", &Options::bandwidth,
               "The kernel's standard deviation; by default an eighth of the shorter side.")
          .positive();
      list.add("resolution", &Options::resolution, "Cells along the longer side.")
          .at_least(1)
          .at_most(2048)
          .fallback(32);
    }
  };

  explicit IntensityDistribution(const Options& options) : options_(options) {}

  static double default_r_max(const Domain& /*domain*/) { return 4; }

  std::vector<double> curve(const CurveRequest& request) const {
    std::vector<double> values(request.r.size(), kMissing);
    if (const std::unique_ptr<Tracker> tracker = track(request)) {
      const std::span<const double> found = tracker->curve();
      values.assign(found.begin(), found.end());
    }
    return values;
  }

  std::unique_ptr<Tracker> track(const CurveRequest& request) const {
    if (request.points.size() == 0) return nullptr;
    const Domain standard = request.standard().domain();
    return track_surface(request.call, request.points,
                         {options_.bandwidth.value_or(default_kernel_bandwidth(standard)),
                          longer_side(standard.bounds()) / static_cast<double>(options_.resolution), request.r});
  }

 private:
  Options options_;
};

const Register<LimitedSummary<IntensityDistribution>> registered;

}  // namespace
}  // namespace stipple
