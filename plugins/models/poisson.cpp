#include <numbers>

#include <stipple/kit/patterns/scatter.hpp>
#include <stipple/wrapper/gibbs_model.hpp>
#include <stipple/wrapper/moments.hpp>
#include <stipple/wrapper/simulate.hpp>

namespace stipple {
namespace {

struct NoInteraction {
  static constexpr auto name = "model.poisson";
  static constexpr auto summary = "Points that are independent of each other.";
  static constexpr auto manual = R"(
The intensity is the trend: offset(u) exp(intercept + coefficients . covariates(u)), in points per unit area. With
population as the `offset`, exp(intercept) is the cases per person, and exp of a coefficient is a rate ratio. To have
an estimator fit them, leave out `intercept` and `coefficients`.)";

  using Options = NoOptions;

  explicit NoInteraction(const Options& /*options*/) {}
  static GibbsTraits traits() { return {}; }
  static void statistics(const Site& /*u*/, Neighbours /*close*/, double* /*out*/) {}
};

/// As a Gibbs model with no statistics, it serves every chain and estimator too.
class Poisson : public GibbsFamily<NoInteraction> {
 public:
  using Offers = Interfaces<Simulate, Gibbs, Moments>;

  Poisson(const Options& options, TrendTerms trend) : GibbsFamily(options, trend), trend_(std::move(trend)) {}

  Value simulate(const Call& call, const Domain& domain, Random& random) const {
    Pattern pattern = Pattern::on(domain);
    static_cast<Coordinates&>(pattern) =
        Scatter::shared(call, domain, trend_.shape())->poisson(call, random, trend_.intercept);
    return make_points(std::move(pattern));
  }

  static double pair_correlation(double /*r*/) { return 1; }
  static double k(double r) { return std::numbers::pi * r * r; }
  double spectral_density(double /*frequency*/) const {
    return std::exp(trend_.intercept) / (4 * std::numbers::pi * std::numbers::pi);
  }

 private:
  TrendTerms trend_;
};

const Register<ModelComponent<Poisson>> registered;

}  // namespace
}  // namespace stipple
