#include <stipple/kit/summaries/curve.hpp>
#include <stipple/wrapper/summary.hpp>

namespace stipple {
namespace {

struct EstimateSummary {
  static constexpr auto name = "estimator.summary";
  static constexpr auto summary = "Evaluates a summary, such as K, on a pattern.";
  static constexpr auto manual = R"(
A value that does not exist is left empty, with a warning: the pattern has too few points, or r is too large for the
edge correction in this window.)";

  struct Options {
    Summary summary;
    Points points;

    static void declare(OptionList<Options>& list) {
      list.add("summary", &Options::summary, "The definition of the curve.");
      list.add("points", &Options::points, "The pattern.");
    }
  };

  static void results(ResultList& list) { list.main(TableValue::Offers{}, "The columns r and value."); }

  static Value run(const Options& options, const Call& call) {
    Table table = blaming("summary", [&] { return options.summary.evaluate(call, options.points); });
    const Curve curve(table, "summary");
    const auto missing = static_cast<std::size_t>(
        std::count_if(curve.values().begin(), curve.values().end(), [](double value) { return std::isnan(value); }));
    if (missing == curve.size()) {
      call.warn("points",
                "the curve does not exist, and is left empty\nThe pattern has too few points, or every r is too large "
                "for the window.");
    } else if (missing > 0) {
      call.warn("summary",
                "the curve does not exist at some r, which are left empty\nA smaller `r_max` usually avoids them.");
    }
    return table;
  }
};

const Register<EstimateSummary> registered;

}  // namespace
}  // namespace stipple
