#include <stipple/kit/summaries/curve.hpp>
#include <stipple/wrapper/summary.hpp>

namespace stipple {
namespace {

struct SummaryDistance {
  static constexpr auto name = "measure.summary";
  static constexpr auto summary = "The integrated squared difference between a summary of two patterns.";
  static constexpr auto manual = R"(
The integral runs from the first r to the last, by the trapezoid rule. Values of r where either curve does not exist
are left out, with a warning; if none remains, the result is empty.)";

  struct Options {
    Points points;
    Points reference;
    Summary summary;

    static void declare(OptionList<Options>& list) {
      list.add("points", &Options::points, "A pattern, such as a reconstruction.");
      list.add("reference", &Options::reference, "The pattern to compare it with.");
      list.add("summary", &Options::summary, "The definition of the curve.");
    }
  };

  static void results(ResultList& list) { list.main(TableValue::Offers{}, "The column value."); }

  static Value run(const Options& options, const Call& call) {
    const auto curve_of = [&](const Points& points) {
      return Curve(blaming("summary", [&] { return options.summary.evaluate(call, points); }), "summary");
    };
    const Curve found = curve_of(options.points);
    const Curve wanted = curve_of(options.reference);
    found.require_same_grid(wanted, "summary");
    const std::vector<double> widths = found.widths();
    double sum = 0;
    std::size_t used = 0;
    for (std::size_t row = 0; row < found.size(); ++row) {
      const double difference = found.values()[row] - wanted.values()[row];
      if (!std::isfinite(difference)) continue;
      sum += widths[row] * difference * difference;
      ++used;
    }
    if (used < found.size()) call.warn("summary", "values of r where a curve does not exist are left out");
    return make_row({{"value", used > 0 ? sum : kMissing}});
  }
};

const Register<SummaryDistance> registered;

}  // namespace
}  // namespace stipple
