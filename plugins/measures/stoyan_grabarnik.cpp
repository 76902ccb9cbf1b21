#include <fmt/core.h>

#include <stipple/kit/chains/sites.hpp>
#include <stipple/kit/magnitudes.hpp>
#include <stipple/kit/trend/trend_values.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/parameters.hpp>
#include <stipple/wrapper/regions.hpp>

namespace stipple {
namespace {

struct StoyanGrabarnik {
  static constexpr auto name = "measure.stoyan_grabarnik";
  static constexpr auto summary = "The residual of a pattern under a Gibbs model: near 0 if the model made it.";
  static constexpr auto manual = R"(
Each point weighs 1 over its conditional intensity given the others. The residual is the sum of the weights, less the
area (Stoyan and Grabarnik 1991). Its mean under the model is 0, unless the conditional intensity can be 0, as with a
hard core or an offset that is 0 in places; it is then below 0 by the area that is closed to points.)";
  static constexpr auto references =
      "Stoyan, D. and Grabarnik, P. (1991). Second-order characteristics for stochastic structures connected with "
      "Gibbs point processes. Mathematische Nachrichten 151, 95–100.";

  struct Options {
    Points points;
    Gibbs model;
    std::optional<Regions> regions;

    static void declare(OptionList<Options>& list) {
      list.add("points", &Options::points, "The pattern.");
      list.add("model", &Options::model, "A model with a value for each parameter.");
      list.add("regions", &Options::regions, "Gives a residual for each region.");
    }
  };

  static void results(ResultList& list) {
    list.main(TableValue::Offers{}, "The column value, after region if there are regions.");
    list.side("marks", PointsValue::Offers{}, "The points with the mark `weight`.");
  }

  static Value run(const Options& options, const Call& call) {
    Parameters(options.model).require_values("model");
    const Points& points = options.points;
    const Domain domain = points.domain();
    const Frame frame = points.frame();
    std::vector<double> weights =
        Configuration(options.model, sites_of(points, options.model, frame, "points"), domain.bounds())
            .log_intensity_of_points(call, frame);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      weights[i] = std::exp(-weights[i]);
      if (std::isfinite(weights[i])) continue;
      throw bad_input("points",
                      fmt::format("the model gives no chance to the point at {}", place_text(frame, points[i])),
                      "It breaks the hard core, or lies where the trend is 0 or has no data. Change the model.");
    }
    const double total =
        finite_from_model(std::accumulate(weights.begin(), weights.end(), 0.0), "the sum of the weights");
    call.give("marks", [&] { return with_weights(points, weights); });
    if (!options.regions) return make_row({{"value", total - domain.measure()}});
    return by_region(options, weights, call);
  }

  static Value with_weights(const Points& points, const std::vector<double>& weights) {
    Pattern pattern = points.blank();
    static_cast<Coordinates&>(pattern) = points.in(points.frame());
    for (const Column& mark : points.marks()) {
      if (std::string_view(mark.name) != "weight") pattern.marks.borrow(mark, points.size(), points);
    }
    pattern.marks.numbers("weight", weights);
    return make_points(std::move(pattern));
  }

  static Value by_region(const Options& options, const std::vector<double>& weights, const Call& call) {
    const Partition& partition = options.regions->partition();
    const Domain domain = options.points.domain();
    if (partition.dimension() != domain.dimension()) {
      throw bad_input("regions", "of the points and the regions, only one lies on a network",
                      "Make the regions from the points' domain.");
    }
    const Coordinates places = options.points.in(partition.frame());
    const std::vector<std::int32_t> parts = partition.locate(places.x, places.y);
    // The weights are areas in the points' plane, which may have another unit than the regions'.
    const double scale = unit_ratio(partition, options.points.frame());
    std::vector<double> residuals(partition.size());
    double total = 0;
    for (std::size_t i = 0; i < residuals.size(); ++i) total -= residuals[i] = -partition.measures()[i] * scale;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (parts[i] >= 0) residuals[static_cast<std::size_t>(parts[i])] += weights[i];
    }
    if (total > 1.01 * domain.measure()) {
      call.warn("regions", "the regions reach beyond the points' domain or overlap, which lowers their residuals");
    }
    std::vector<std::int32_t> codes(partition.size());
    std::iota(codes.begin(), codes.end(), 0);
    ColumnSet columns;
    columns.codes("region", std::move(codes), partition.names(), partition)
        .key()
        .numbers("value", std::move(residuals));
    return make_table(std::move(columns));
  }

  static double unit_ratio(const Partition& partition, const Frame& frame) {
    const Point middle = centre(partition.bounds());
    const double step = 1e-3 * longer_side(partition.bounds());
    Coordinates ends{{middle.x, middle.x + step, middle.x}, {middle.y, middle.y, middle.y + step}};
    if (frame.same_plane(partition.frame())) return 1;
    frame.convert(partition.frame(), ends.x, ends.y);
    const double areas = std::abs(cross(ends[1] - ends[0], ends[2] - ends[0])) / (step * step);
    return partition.dimension() == 2 ? areas : std::sqrt(areas);
  }
};

const Register<StoyanGrabarnik> registered;

}  // namespace
}  // namespace stipple
