#include "plugins/models/clusters/family.hpp"
#include "plugins/models/limits/limited_model.hpp"

namespace stipple {
namespace {

class Thomas : public ClusterFamily<GaussianKernel> {
 public:
  static constexpr auto name = "model.thomas";
  static constexpr auto summary = "Clusters with a Gaussian spread round hidden parents.";
  static constexpr auto manual = R"(
Parents are Poisson in the whole plane. Each has a Poisson number of offspring, and only those are seen. The intensity
is the trend; give two of `kappa`, `mu` and `intensity`. With covariates, clusters are thinned or thickened in place.

    K(r) = pi r^2 + (1 - exp(-r^2 / (4 sigma^2))) / kappa

Thomas (1949); the trend follows Waagepetersen (2007).)";
  static constexpr auto references =
      "Thomas, M. (1949). A generalization of Poisson's binomial limit for use in ecology. Biometrika 36, 18–25.\n"
      "Waagepetersen, R. (2007). An estimating function approach to inference for inhomogeneous Neyman-Scott "
      "processes. Biometrics 63, 252–258.";

  struct Options : ParentOptions {
    double sigma;

    static void declare(OptionList<Options>& list) {
      list.include<ParentOptions>();
      list.add("sigma", &Options::sigma, "The standard deviation of an offspring's displacement along each axis.")
          .positive()
          .length()
          .estimated();
    }
  };

  Thomas(const Options& options, TrendTerms trend)
      : ClusterFamily(options, {options.sigma}, kInfinity, std::move(trend)) {}
};

const Register<LimitedModel<ModelComponent<Thomas>>> registered;

}  // namespace
}  // namespace stipple
