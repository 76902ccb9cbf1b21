#include "plugins/models/counting/counting_state.hpp"
#include "plugins/models/counting/saturation.hpp"
#include "plugins/models/limits/limited_model.hpp"

namespace stipple {
namespace {

class Saturated {
 public:
  static constexpr auto name = "model.saturated";
  static constexpr auto summary = "The birth-and-death process that Michelsen (2024) calls the Geyer process.";
  static constexpr auto manual = R"(
The conditional intensity is trend(u) exp(interaction min(saturation, t(u))), where t(u) is the number of points within
`radius` of u. No density has this conditional intensity: adding a and then b differs from adding b and then a. Its
chain of births and deaths still settles, which is how the thesis's figures arise. Whatever needs a density refuses this
model or warns. For new work, use `model.geyer`.)";
  static constexpr auto references =
      "Michelsen, J. (2024). Reconstructing point patterns from spatially aggregated data. Master's thesis, University "
      "of Gothenburg.";

  using Options = SaturationOptions;

  explicit Saturated(const Options& options) : radius_(options.radius), saturation_(options.saturation) {}

  GibbsTraits traits() const { return {.range = radius_, .most = saturation_, .has_density = false}; }
  stipple_gibbs_state* start(const Box& bounds, std::uint32_t capacity) const {
    return start_counting({.radius = radius_, .saturation = saturation_}, bounds, capacity);
  }

 private:
  double radius_;
  double saturation_;
};

const Register<LimitedModel<GibbsComponent<Saturated>>> registered;

}  // namespace
}  // namespace stipple
