#include <stipple/wrapper/gibbs_model.hpp>

#include "plugins/models/limits/limited_model.hpp"

namespace stipple {
namespace {

class Multiscale {
 public:
  static constexpr auto name = "model.multiscale";
  static constexpr auto summary = "Pairs of points interact with a strength that steps with their distance.";
  static constexpr auto manual = R"(
The conditional intensity is trend(u) exp(sum of interaction_k t_k(u)), where t_k(u) is the number of points farther
from u than radius k - 1 and no farther than radius k. With a free number of points, every interaction must be at most 0.)";
  static constexpr auto references =
      "Møller, J. and Waagepetersen, R. (2004). Statistical Inference and Simulation for Spatial Point Processes. "
      "Chapman and Hall/CRC, Boca Raton.";

  struct Options {
    std::vector<double> radii;
    std::vector<double> interactions;

    static void declare(OptionList<Options>& list) {
      list.add("radii", &Options::radii, "The outer radius of each ring, rising.")
          .positive()
          .required()
          .length()
          .held("radius");
      list.add("interactions", &Options::interactions, "One for each ring.").estimated("interaction");
    }
  };

  static void complete(Options& options) {
    const std::vector<double>& radii = options.radii;
    if (radii.size() > STIPPLE_MOST_STATISTICS ||
        std::adjacent_find(radii.begin(), radii.end(), std::greater_equal()) != radii.end()) {
      throw bad_input("radii", "`radii` does not describe rings", "Give up to 16 radii, each larger than the last.");
    }
    if (options.interactions.empty()) options.interactions.assign(radii.size(), kMissing);
    if (options.interactions.size() != radii.size()) {
      throw bad_input("interactions", "`interactions` and `radii` differ in length",
                      "Give one interaction for each ring.");
    }
  }

  explicit Multiscale(const Options& options) : radii_(options.radii) {}

  GibbsTraits traits() const { return {.range = radii_.back()}; }
  void statistics(const Site& /*u*/, Neighbours close, double* out) const {
    for (const Neighbour& other : close) {
      ++out[std::count_if(radii_.begin(), radii_.end() - 1, [&](double r) { return other.squared_distance > r * r; })];
    }
  }

 private:
  std::vector<double> radii_;
};

const Register<LimitedModel<GibbsComponent<Multiscale>>> registered;

}  // namespace
}  // namespace stipple
