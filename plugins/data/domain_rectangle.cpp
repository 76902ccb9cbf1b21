#include <fmt/core.h>

#include <stipple/kit/geometry/shapes.hpp>
#include <stipple/wrapper/component.hpp>

namespace stipple {
namespace {

struct Rectangle {
  static constexpr auto name = "domain.rectangle";
  static constexpr auto summary = "A rectangular window in plain x and y; by default the unit square.";
  static constexpr auto manual = "";

  struct Options {
    std::vector<double> x;
    std::vector<double> y;

    static void declare(OptionList<Options>& list) {
      list.add("x", &Options::x, "The left and the right edge.").fallback_toml("[0, 1]");
      list.add("y", &Options::y, "The lower and the upper edge.").fallback_toml("[0, 1]");
    }
  };

  static void results(ResultList& list) { list.main(Shape::Offers{}, "The domain."); }

  static void check(const Options& options) {
    for (const auto& [key, range] : {std::pair("x", options.x), std::pair("y", options.y)}) {
      if (range.size() == 2 && range[1] - range[0] > 1e-100 && range[1] - range[0] < 1e100) continue;
      throw bad_input(key, fmt::format("`{}` is not a range", key), "Give two numbers, the smaller first: [0, 100].");
    }
  }

  static Value run(const Options& options, const Call& /*call*/) {
    return make_polygons({}, rectangle({options.x[0], options.y[0], options.x[1], options.y[1]})).value;
  }
};

const Register<Rectangle> registered;

}  // namespace
}  // namespace stipple
