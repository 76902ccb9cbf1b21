#include <fmt/core.h>

#include <array>

#include <stipple/kit/time/timed_values.hpp>
#include <stipple/wrapper/component.hpp>

#include "plugins/data/confine.hpp"
#include "plugins/data/formula.hpp"

namespace stipple {
namespace {

struct Transform {
  static constexpr auto name = "points.transform";
  static constexpr auto summary = "Moves every point by a pair of formulas.";
  static constexpr auto manual = STIPPLE_FORMULA_SYNTAX R"(

The formulas see x and y as the points' file has them, and give coordinates as the new domain's file has them. To
crop a pattern, give a smaller `domain` and set outside = "drop".)";

  struct Options : ConfineOptions {
    Points points;
    std::string x;
    std::string y;
    std::optional<Domain> domain;

    static void declare(OptionList<Options>& list) {
      list.add("points", &Options::points, "The pattern.");
      list.add("x", &Options::x, "The new x.").fallback("x");
      list.add("y", &Options::y, "The new y.").fallback("y");
      list.add("domain", &Options::domain, "The new domain; by default the old one.");
      list.include<ConfineOptions>();
    }
  };

  static void results(ResultList& list) { list.main(PointsValue::Offers{}, "The moved points, with their marks."); }

  static void check(const Options& options) {
    const Formula x(options.x, {"x", "y"}, "x");
    const Formula y(options.y, {"x", "y"}, "y");
  }

  static Value run(const Options& options, const Call& call) {
    const Points& points = options.points;
    const Domain domain = options.domain ? *options.domain : points.domain();
    Coordinates old = points.in(points.frame());
    points.frame().to_file(old.x, old.y);
    Coordinates moved;
    moved.resize(old.size());
    const auto apply = [&](const char* key, const std::string& text, std::vector<double>& out) {
      const auto formula = call.memo({}, text, [&] {
        return std::make_shared<Formula>(text, std::vector<std::string>{"x", "y"}, key);
      });
      (*formula)->evaluate(std::array<const double*, 2>{old.x.data(), old.y.data()}, old.size(), out.data());
    };
    apply("x", options.x, moved.x);
    apply("y", options.y, moved.y);
    const Coordinates file = moved;
    domain.frame().to_plane(moved.x, moved.y);
    const auto describe = [&](std::size_t i) {
      return fmt::format("({:.6g}, {:.6g}) from ({:.6g}, {:.6g})", file.x[i], file.y[i], old.x[i], old.y[i]);
    };
    const std::vector<std::size_t> kept =
        confine(moved, domain, options, {.describe = describe, .expected = true}, call);

    Pattern pattern = Pattern::on(domain);
    pattern.simulated = points.simulated();
    pattern.x = ColumnSet::gather(moved.x.data(), kept);
    pattern.y = ColumnSet::gather(moved.y.data(), kept);
    pattern.marks.pick(points.marks(), kept, points);
    return make_points_from(std::move(pattern), points, kept);
  }
};

const Register<Transform> registered;

}  // namespace
}  // namespace stipple
