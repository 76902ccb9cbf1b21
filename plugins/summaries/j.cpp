#include "plugins/summaries/parts/distance_summary.hpp"
#include "plugins/summaries/parts/limited_summary.hpp"

namespace stipple {
namespace {

class J {
 public:
  static constexpr auto name = "summary.j";
  static constexpr auto summary = "Compares the view from a point with that from any place.";
  static constexpr auto manual = R"(
    J(r) = (1 - G(r)) / (1 - F(r))

G is summary.nearest and F is summary.empty_space (van Lieshout and Baddeley 1996). Independent points give 1; less is
clustering, and more is repulsion. The curve is empty where F has reached 1, and noisy shortly before.)";
  static constexpr auto references =
      "van Lieshout, M. N. M. and Baddeley, A. (1996). A nonparametric measure of spatial interaction in point "
      "patterns. Statistica Neerlandica 50, 344–361.";

  using Options = EmptySpaceOptions;
  explicit J(const Options& options) : nearest_(options, 0), empty_space_(options, options.resolution) {}

  std::vector<std::size_t> orders() const { return nearest_.orders(); }

  std::vector<double> curve(const CurveRequest& request) const {
    std::vector<double> values = nearest_.curve(request);
    const std::vector<double> f = empty_space_.curve(request);
    for (std::size_t k = 0; k < f.size(); ++k) values[k] = f[k] < 1 ? (1 - values[k]) / (1 - f[k]) : kMissing;
    return values;
  }

 private:
  DistanceSummary nearest_;
  DistanceSummary empty_space_;
};

const Register<LimitedSummary<J>> registered;

}  // namespace
}  // namespace stipple
