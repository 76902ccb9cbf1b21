#include <stipple/wrapper/gibbs_model.hpp>

#include "plugins/models/discs/uncovered_disc.hpp"
#include "plugins/models/limits/limited_model.hpp"

namespace stipple {
namespace {

class AreaInteraction {
 public:
  static constexpr auto name = "model.area_interaction";
  static constexpr auto summary = "Points cluster or repel through the area that their discs cover together.";
  static constexpr auto manual = R"(
The conditional intensity is trend(u) exp(-interaction f(u)), where f(u) is the fraction of the disc of `radius` round u
that no other point's disc covers (Baddeley and van Lieshout 1995). Discs are not clipped to the domain, and the areas
are exact. A point far from all others has the conditional intensity trend(u) exp(-interaction), which is spatstat's
beta; its eta is exp(interaction).)";
  static constexpr auto references =
      "Baddeley, A. and van Lieshout, M. N. M. (1995). Area-interaction point processes. Annals of the Institute of "
      "Statistical Mathematics 47, 601–619.";

  struct Options {
    double radius;
    double interaction;

    static void declare(OptionList<Options>& list) {
      add_radius(list, &Options::radius, "Of the discs. Points interact up to twice this distance.");
      list.add("interaction", &Options::interaction, "Above 0 points cluster; below 0 they repel.").estimated();
    }
  };

  explicit AreaInteraction(const Options& options) : radius_(options.radius) {}

  GibbsTraits traits() const { return {.range = 2 * radius_, .least = -1, .most = 0}; }
  double statistic(const Site& /*u*/, Neighbours close) const { return -uncovered_fraction(close, radius_); }
  Bracket bracket(const Site& /*u*/, Neighbours close) const {
    const Bracket uncovered = uncovered_bracket(close, radius_);
    return {-uncovered.most, -uncovered.least};
  }

 private:
  double radius_;
};

const Register<LimitedModel<GibbsComponent<AreaInteraction>>> registered;

}  // namespace
}  // namespace stipple
