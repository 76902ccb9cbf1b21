#include <stipple/kit/patterns/marks.hpp>
#include <stipple/kit/time/timed_values.hpp>
#include <stipple/wrapper/component.hpp>

namespace stipple {
namespace {

struct Select {
  static constexpr auto name = "points.select";
  static constexpr auto summary = "Keeps the points whose mark has a value.";
  static constexpr auto manual = "";

  struct Options {
    Points points;
    std::string mark;
    MarkValue value;

    static void declare(OptionList<Options>& list) {
      list.add("points", &Options::points, "The pattern.");
      list.add("mark", &Options::mark, "The mark, such as \"species\" or \"region\".");
      list.add("value", &Options::value, "The value to keep.");
    }
  };

  static void results(ResultList& list) { list.main(PointsValue::Offers{}, "Those points, on the same domain."); }

  static Value run(const Options& options, const Call& call) {
    const std::vector<std::size_t> rows = rows_with_mark(options.points, options.mark, options.value, "value");
    if (rows.empty()) call.warn("value", "no point has this value of '" + options.mark + "'");
    return make_points_from(options.points.subset(rows), options.points, rows);
  }
};

const Register<Select> registered;

}  // namespace
}  // namespace stipple
