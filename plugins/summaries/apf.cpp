#include <numeric>

#include <stipple/kit/geometry/paths.hpp>
#include <stipple/kit/summaries/bins.hpp>
#include <stipple/wrapper/summary.hpp>

#include "plugins/summaries/parts/limited_summary.hpp"
#include "plugins/summaries/parts/persistence.hpp"

namespace stipple {
namespace {

class AccumulatedPersistence {
 public:
  static constexpr auto name = "summary.apf";
  static constexpr auto summary = "The accumulated persistence function: the shapes of clusters and of gaps.";
  static constexpr auto manual = R"(
Discs grow round the points, and time is their radius. Their connected parts (dimension 0) and holes (dimension 1) are
born and die, and

    APF(r) = sum of (death - birth) over the features with (birth + death) / 2 <= r

(Biscio and Møller 2019). The one part that never dies is left out. Duplicates add nothing, and collinear points have no
holes. There is no edge correction, so compare curves from one window only.)";
  static constexpr auto references =
      "Biscio, C. and Møller, J. (2019). The accumulated persistence function, a new useful functional summary "
      "statistic for topological data analysis, with a view to brain artery trees and spatial point process "
      "applications. Journal of Computational and Graphical Statistics 28, 671–681.";

  struct Options {
    int dimension;

    static void declare(OptionList<Options>& list) {
      list.add("dimension", &Options::dimension, "0 for connected parts, 1 for holes.")
          .at_least(0)
          .at_most(1)
          .fallback(0.0);
    }
  };

  explicit AccumulatedPersistence(const Options& options) : holes_(options.dimension == 1) {}

  std::vector<double> curve(const CurveRequest& request) const {
    std::vector<Point> points(request.points.size());
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = request.points[i];
    const Bins bins(request.r, rounding_error(request.points.domain().bounds()));
    std::vector<double> sums(bins.size() + 1);
    for (const PersistentFeature& feature :
         holes_ ? persistent_holes(std::move(points)) : persistent_parts(std::move(points))) {
      sums[bins.of((feature.birth + feature.death) / 2)] += feature.death - feature.birth;
    }
    sums.pop_back();
    std::partial_sum(sums.begin(), sums.end(), sums.begin());
    return sums;
  }

 private:
  bool holes_;
};

const Register<LimitedSummary<AccumulatedPersistence>> registered;

}  // namespace
}  // namespace stipple
