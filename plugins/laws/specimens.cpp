#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/text.hpp>

namespace stipple {
namespace {

struct Specimens {
  static constexpr auto name = "law.specimens";
  static constexpr auto summary = "The inputs on which `stipple verify-plugin` tries a component that has no example.";
  static constexpr auto manual = R"(
They lie in the unit square: about a hundred points with the mark `type` (a or b), their counts in a grid, a field, a
summary, a curve, a Poisson, a Strauss, a Thomas and a log-Gaussian model, a fit, and points with times and their
counts by period. A step that is named like an option is tried first for that option.)";
  static constexpr std::uint32_t role = STIPPLE_LAW;

  using Options = NoOptions;

  static void results(ResultList& list) { list.main(TextValue::Offers{}, "A pipeline."); }

  static Value run(const Options& /*options*/, const Call& /*call*/) {
    return make_value<TextValue>(R"toml(
domain = { use = "domain.rectangle" }
points = { use = "points.merge", points = ["a", "b"] }
reference = { use = "sampler.binomial", domain = "domain", n = 100 }
a = { use = "sampler.binomial", domain = "domain", n = 50 }
b = { use = "sampler.binomial", domain = "domain", n = 50 }
regions = { use = "regions.count", points = "points", regions = { use = "regions.grid", domain = "domain", k = 4 } }
field = { use = "field.formula", formula = "0.25 + x * y / 2", domain = "domain", resolution = 16 }
summary = { use = "summary.k", r_count = 10 }
table = { use = "estimator.summary", summary = "summary", points = "points" }
strauss = { use = "model.strauss", intensity = 150, radius = 0.05, interaction = -0.5 }
poisson = { use = "model.poisson", intensity = 100 }
thomas = { use = "model.thomas", kappa = 25, mu = 4, sigma = 0.05 }
lgcp = { use = "model.lgcp", intensity = 100, variance = 0.5, scale = 0.1 }
fit = { use = "estimator.pseudolikelihood", points = "points", model = "poisson" }
raster = { use = "estimator.intensity", points = "points", resolution = 16 }
timed = { use = "sampler.exact", model = "poisson", domain = "domain", during = [0, 3] }
weekly = { use = "regions.count", points = "timed", regions = "regions", period = 1 }
)toml");
  }
};

const Register<Specimens> registered;

}  // namespace
}  // namespace stipple
