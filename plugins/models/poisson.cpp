#include <stipple/kit/random/scatter.hpp>
#include <stipple/wrapper/model.hpp>
#include <stipple/wrapper/simulate.hpp>

namespace stipple {
namespace {

class Poisson {
 public:
  static constexpr auto name = "model.poisson";
  static constexpr auto summary = "Points that are independent of each other.";
  static constexpr auto manual = R"(
The intensity is the trend: offset(u) exp(intercept + coefficients . covariates(u)), in points per unit area.)";

  using Options = NoOptions;
  using Offers = Interfaces<Simulate>;

  Poisson(const Options& /*options*/, TrendTerms trend) : trend_(std::move(trend)) {}

  Value simulate(const Call& call, const Domain& domain, Random& random) const {
    Pattern pattern = Pattern::on(domain);
    static_cast<Coordinates&>(pattern) =
        Scatter::shared(call, domain, trend_.shape())->poisson(call, random, trend_.intercept);
    return make_points(std::move(pattern));
  }

 private:
  TrendTerms trend_;
};

const Register<ModelComponent<Poisson>> registered;

}  // namespace
}  // namespace stipple
