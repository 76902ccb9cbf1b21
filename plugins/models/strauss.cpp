#include <stipple/wrapper/gibbs_model.hpp>

#include "plugins/models/counting/counting_state.hpp"
#include "plugins/models/limits/limited_model.hpp"

namespace stipple {
namespace {

class Strauss {
 public:
  static constexpr auto name = "model.strauss";
  static constexpr auto summary = "Points repel each other within a fixed distance.";
  static constexpr auto manual = R"(
The conditional intensity is trend(u) exp(interaction t(u)), where t(u) is the number of points within `radius` of u
(Strauss 1975). With a free number of points the model exists only if `interaction` is at most 0; for clustering, use
`model.geyer` or `model.area_interaction`.)";
  static constexpr auto references = "Strauss, D. J. (1975). A model for clustering. Biometrika 62, 467–475.";

  struct Options {
    double radius;
    double interaction;

    static void declare(OptionList<Options>& list) {
      add_radius(list, &Options::radius, "Points this close or closer interact.");
      list.add("interaction", &Options::interaction, "The logarithm of the factor for each close pair.").estimated();
    }
  };

  explicit Strauss(const Options& options) : radius_(options.radius) {}

  GibbsTraits traits() const { return {.range = radius_}; }
  stipple_gibbs_state* start(const Box& bounds, std::uint32_t capacity) const {
    return start_counting({.radius = radius_}, bounds, capacity);
  }

 private:
  double radius_;
};

const Register<LimitedModel<GibbsComponent<Strauss>>> registered;

}  // namespace
}  // namespace stipple
