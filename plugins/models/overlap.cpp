#include <stipple/wrapper/gibbs_model.hpp>

#include "plugins/models/limits/limited_model.hpp"

namespace stipple {
namespace {

class Overlap {
 public:
  static constexpr auto name = "model.overlap";
  static constexpr auto summary = "Discs of random size, such as the zones from which trees draw, avoid overlapping.";
  static constexpr auto manual = R"(
Each point has the mark `radius`, which before interaction is uniform on `radii`. The conditional intensity is
trend(u) exp(interaction A(u)), where A(u) is the sum of the areas that u's disc shares with the others (Møller and
Waagepetersen 2004). With a free number of points, `interaction` must be at most 0.)";
  static constexpr auto references =
      "Møller, J. and Waagepetersen, R. (2004). Statistical Inference and Simulation for Spatial Point Processes. "
      "Chapman and Hall/CRC, Boca Raton.";

  struct Options {
    std::vector<double> radii;
    double interaction;

    static void declare(OptionList<Options>& list) {
      list.add("radii", &Options::radii, "The least and the greatest radius.")
          .at_least(0)
          .required()
          .length()
          .held("radius");
      list.add("interaction", &Options::interaction, "For each unit of shared area.").estimated();
    }
  };

  static void complete(Options& options) {
    if (options.radii.size() != 2 || options.radii[0] > options.radii[1] || options.radii[1] == 0) {
      throw bad_input("radii", "`radii` is not a range", "Give the least and the greatest radius: [1, 2.5].");
    }
  }

  explicit Overlap(const Options& options) : least_(options.radii[0]), most_(options.radii[1]) {}

  GibbsTraits traits() const { return {.range = 2 * most_, .mark = "radius", .mark_low = least_, .mark_high = most_}; }

  static double statistic(const Site& u, Neighbours close) {
    double sum = 0;
    for (const Neighbour& other : close) sum += shared_area(u.mark, other.mark, std::sqrt(other.squared_distance));
    return sum;
  }

 private:
  static double shared_area(double a, double b, double apart) {
    if (apart >= a + b) return 0;
    if (apart <= std::abs(a - b)) return std::acos(-1.0) * std::min(a, b) * std::min(a, b);
    // The lens is a circular segment of each disc, cut off by their common chord.
    const auto segment = [apart](double own, double other) {
      const double cosine = std::clamp((apart * apart + own * own - other * other) / (2 * apart * own), -1.0, 1.0);
      return own * own * (std::acos(cosine) - cosine * std::sqrt(1 - cosine * cosine));
    };
    return segment(a, b) + segment(b, a);
  }

  double least_;
  double most_;
};

const Register<LimitedModel<GibbsComponent<Overlap>>> registered;

}  // namespace
}  // namespace stipple
