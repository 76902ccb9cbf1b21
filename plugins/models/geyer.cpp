#include "plugins/models/counting/counting_state.hpp"
#include "plugins/models/counting/saturation.hpp"
#include "plugins/models/limits/limited_model.hpp"

namespace stipple {
namespace {

class Geyer {
 public:
  static constexpr auto name = "model.geyer";
  static constexpr auto summary = "Points cluster or repel, and each feels only so many neighbours.";
  static constexpr auto manual = R"(
The density is proportional to the product of the trend at the points, times exp(interaction T). T is the sum over the
points of min(saturation, t), where t is the number of other points within `radius` (Geyer 1999). A new point also
changes the terms of its neighbours, so the model's reach is twice the radius.)";
  static constexpr auto references =
      "Geyer, C. J. (1999). Likelihood inference for spatial point processes. In Stochastic Geometry: Likelihood and "
      "Computation, 79–140. Chapman and Hall/CRC, Boca Raton.";

  using Options = SaturationOptions;

  explicit Geyer(const Options& options) : radius_(options.radius), saturation_(options.saturation) {}

  // Points in one sixth of a disc are all close, so each sixth adds at most the saturation through its points.
  GibbsTraits traits() const {
    return {
        .range = radius_, .reach = 2 * radius_, .most = saturation_ + 6 * std::ceil(saturation_), .increasing = false};
  }

  stipple_gibbs_state* start(const Box& bounds, std::uint32_t capacity) const {
    return start_counting({.radius = radius_, .saturation = saturation_, .mutual = true}, bounds, capacity);
  }

 private:
  double radius_;
  double saturation_;
};

const Register<LimitedModel<GibbsComponent<Geyer>>> registered;

}  // namespace
}  // namespace stipple
