#include <array>

#include <stipple/kit/geometry/neighbours.hpp>
#include <stipple/kit/numerics/statistics.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/points.hpp>

namespace stipple {
namespace {

struct Describe {
  static constexpr auto name = "measure.describe";
  static constexpr auto summary = "The number of points, their intensity, and the distances to nearest neighbours.";
  static constexpr auto manual = "The distances have no edge correction, and are empty for fewer than two points.";

  struct Options {
    Points points;
    static void declare(OptionList<Options>& list) { list.add("points", &Options::points, "The pattern."); }
  };

  static void results(ResultList& list) {
    list.main(TableValue::Offers{}, "The columns n, area, intensity, nearest_mean and nearest_min.");
  }

  static Value run(const Options& options, const Call& call) {
    const Points& points = options.points;
    std::vector<double> nearest(points.size() < 2 ? 0 : points.size());
    const NearestPoints tree(points.x(), points.y());
    call.parallel_blocks(nearest.size(), 1U << 14U, [&](std::size_t begin, std::size_t end) {
      std::array<std::uint32_t, 2> indices{};
      std::array<double, 2> distances{};  // the first is the point itself
      for (std::size_t i = begin; i < end; ++i) {
        tree.find(points[i], indices, distances);
        nearest[i] = distances[1];
      }
    });
    const auto n = static_cast<double>(points.size());
    const double area = points.domain().measure();
    return make_row({{"n", n},
                     {"area", area},
                     {"intensity", n / area},
                     {"nearest_mean", spread_of(nearest).mean()},
                     {"nearest_min", nearest.empty() ? kMissing : *std::min_element(nearest.begin(), nearest.end())}});
  }
};

const Register<Describe> registered;

}  // namespace
}  // namespace stipple
