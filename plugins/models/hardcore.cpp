#include <stipple/wrapper/gibbs_model.hpp>

#include "plugins/models/counting/counting_state.hpp"
#include "plugins/models/limits/limited_model.hpp"

namespace stipple {
namespace {

class HardCore {
 public:
  static constexpr auto name = "model.hardcore";
  static constexpr auto summary = "No two points are within a fixed distance of each other.";
  static constexpr auto manual = R"(
The conditional intensity is the trend where no point is within `radius`, and 0 elsewhere. The pattern's intensity is
therefore lower than the trend.)";

  struct Options {
    double radius;

    static void declare(OptionList<Options>& list) {
      add_radius(list, &Options::radius, "No two points are this close or closer.");
    }
  };

  explicit HardCore(const Options& options) : radius_(options.radius) {}

  GibbsTraits traits() const { return {.range = radius_, .hard_core = radius_}; }
  stipple_gibbs_state* start(const Box& bounds, std::uint32_t capacity) const {
    return start_counting({.radius = radius_, .forbids = true}, bounds, capacity);
  }

 private:
  double radius_;
};

const Register<LimitedModel<GibbsComponent<HardCore>>> registered;

}  // namespace
}  // namespace stipple
