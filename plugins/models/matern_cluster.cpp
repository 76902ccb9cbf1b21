#include "plugins/models/clusters/family.hpp"
#include "plugins/models/limits/limited_model.hpp"

namespace stipple {
namespace {

class MaternCluster : public ClusterFamily<DiscKernel> {
 public:
  static constexpr auto name = "model.matern_cluster";
  static constexpr auto summary = "Clusters that fill discs round hidden parents.";
  static constexpr auto manual = R"(
Like `model.thomas`, but offspring are uniform in a disc. With A(r) the area that two such discs r apart share,

    g(r) = 1 + A(r) / (kappa pi^2 radius^4)

Matérn (1960).)";
  static constexpr auto references =
      "Matérn, B. (1960). Spatial variation. Meddelanden från Statens Skogsforskningsinstitut 49(5).";

  struct Options : ParentOptions {
    double radius;

    static void declare(OptionList<Options>& list) {
      list.include<ParentOptions>();
      list.add("radius", &Options::radius, "The radius of a cluster.").positive().length().estimated();
    }
  };

  MaternCluster(const Options& options, TrendTerms trend)
      : ClusterFamily(options, {options.radius}, kInfinity, std::move(trend)) {}
};

const Register<LimitedModel<ModelComponent<MaternCluster>>> registered;

}  // namespace
}  // namespace stipple
