#include "plugins/summaries/parts/limited_summary.hpp"
#include "plugins/summaries/parts/pair_summary.hpp"

namespace stipple {
namespace {

struct SectorK : PairSummary {
  static constexpr auto name = "summary.sector_k";
  static constexpr auto summary = "Ripley's K of the pairs whose direction lies in a sector.";
  static constexpr auto manual = R"(
As summary.k, counting the ordered pair (u, v) if the direction from u to v is at least the first angle and less than
the second. Independent points give the sector's area. Sectors that make up a full turn add up to K.)";
  static constexpr auto references =
      "Illian, J., Penttinen, A., Stoyan, H. and Stoyan, D. (2008). Statistical Analysis and Modelling of Spatial "
      "Point Patterns. Wiley, Chichester.";

  struct Options : PairOptions {
    std::vector<double> angles;

    static void declare(OptionList<Options>& list) {
      list.add("angles", &Options::angles, "[from, to], in degrees anticlockwise from the x axis.")
          .required()
          .at_least(-360)
          .at_most(720);
      list.include<PairOptions>();
    }
  };

  explicit SectorK(const Options& options) : PairSummary(options, {.r = {}, .sector = sector_of(options.angles)}) {
    if (options.correction == "isotropic") {
      throw bad_input("correction",
                      "the isotropic correction assumes that no direction differs, which is the question here",
                      "Use \"translation\" or \"border\".");
    }
  }

  static Sector sector_of(const std::vector<double>& angles) {
    if (angles.size() != 2 || !(angles[0] < angles[1]) || angles[1] - angles[0] > 360) {
      throw bad_input("angles", "these angles make no sector",
                      "Give two, ascending and at most 360 apart, such as [-30, 30].");
    }
    return {angles[0], angles[1] - angles[0]};
  }
};

const Register<LimitedSummary<SectorK>> registered;

}  // namespace
}  // namespace stipple
