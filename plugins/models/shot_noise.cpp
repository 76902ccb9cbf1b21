#include "plugins/models/clusters/family.hpp"
#include "plugins/models/limits/limited_model.hpp"

namespace stipple {
namespace {

class ShotNoise : public ClusterFamily<GaussianKernel> {
 public:
  static constexpr auto name = "model.shot_noise";
  static constexpr auto summary = "Gaussian clusters of very unequal sizes.";
  static constexpr auto manual = R"(
Like `model.thomas`, but each parent multiplies `mu` by a gamma weight with mean 1 and variance 1 / shape.

    K(r) = pi r^2 + (1 + 1 / shape) (1 - exp(-r^2 / (4 sigma^2))) / kappa

Second moments cannot tell `shape` from `kappa`, so estimators hold it. Møller (2003).)";
  static constexpr auto references = "Møller, J. (2003). Shot noise Cox processes. Advances in Applied Probability.";

  struct Options : ParentOptions {
    double sigma;
    double shape;

    static void declare(OptionList<Options>& list) {
      list.include<ParentOptions>();
      list.add("sigma", &Options::sigma, "The standard deviation of an offspring's displacement along each axis.")
          .positive()
          .length()
          .estimated();
      list.add("shape", &Options::shape,
               "Of the gamma weights. The smaller it is, the more the clusters' sizes differ.")
          .positive()
          .held();
    }
  };

  ShotNoise(const Options& options, TrendTerms trend)
      : ClusterFamily(options, {options.sigma}, options.shape, std::move(trend)) {}
};

const Register<LimitedModel<ModelComponent<ShotNoise>>> registered;

}  // namespace
}  // namespace stipple
