#include <fmt/core.h>

#include <stipple/kit/time/timed_values.hpp>
#include <stipple/kit/trend/trend_values.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/points.hpp>

namespace stipple {
namespace {

struct Thin {
  static constexpr auto name = "points.thin";
  static constexpr auto summary = "Keeps each point independently with a probability.";
  static constexpr auto manual = "";

  struct Options {
    Points points;
    std::variant<double, Field> keep;

    static void declare(OptionList<Options>& list) {
      list.add("points", &Options::points, "The pattern.");
      list.add("keep", &Options::keep, "The probability of keeping a point.").at_least(0).at_most(1);
    }
  };

  static void results(ResultList& list) { list.main(PointsValue::Offers{}, "The points that were kept."); }

  static Value run(const Options& options, const Call& call) {
    const Points& points = options.points;
    const Field* field = std::get_if<Field>(&options.keep);
    const std::vector<double> chances = field != nullptr ? field->at(points.frame(), points.x(), points.y())
                                                         : std::vector(points.size(), std::get<double>(options.keep));
    Random random = call.random();
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (!(chances[i] >= 0 && chances[i] <= 1)) {
        throw bad_input("keep",
                        fmt::format("`keep` {} at {}",
                                    std::isnan(chances[i]) ? "has no value" : fmt::format("is {:.6g}", chances[i]),
                                    place_text(points.frame(), points[i])),
                        "It must be a probability, from 0 to 1, at every point.");
      }
      if (random.uniform() < chances[i]) kept.push_back(i);
    }
    return make_points_from(points.subset(kept), points, kept);
  }
};

const Register<Thin> registered;

}  // namespace
}  // namespace stipple
