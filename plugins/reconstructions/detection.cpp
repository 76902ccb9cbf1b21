#include <fmt/core.h>

#include <stipple/kit/fields/raster_field.hpp>
#include <stipple/kit/patterns/placement.hpp>
#include <stipple/kit/time/timed_values.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/parameters.hpp>

#include "plugins/reconstructions/detection/survey.hpp"

namespace stipple {
namespace {

std::vector<double> roots(std::vector<double> values) {
  for (double& value : values) value = std::sqrt(value);
  return values;
}

/// A raster that shows each region's value.
Value map_of(const Partition& partition, const std::vector<double>& values) {
  const Lattice lattice = lattice_over(partition.bounds(), partition.frame(), 480);  // which most grids divide
  Coordinates centres = cell_centres(lattice);
  partition.frame().to_plane(centres.x, centres.y);
  std::vector<double> cells;
  for (const std::int32_t part : partition.locate(centres.x, centres.y)) {
    cells.push_back(part < 0 ? kMissing : values[static_cast<std::size_t>(part)]);
  }
  return make_raster_field(partition.frame(), lattice, std::move(cells));
}

struct Detection {
  static constexpr auto name = "reconstruction.detection";
  static constexpr auto summary = "Places the points that were counted, and adds those that the count missed.";
  static constexpr auto manual = R"(
The true points are Poisson, and each is seen with the probability alpha(u). The seen ones keep their counts and lie in
proportion to alpha times the trend. The missed ones are independent of them, with the intensity (1 - alpha) times the
trend. Unless the model has an intercept, the rate is the total seen over the integral of alpha times the trend's shape.
It is then taken as known, so the standard deviations leave out its own error.

The side results describe each region's true number of points, before its count is known (prior) and after (posterior).
They are computed, not simulated. Heide and Waade (2024), part 2.)";
  static constexpr auto references = "Heide, J. and Waade, B. (2024). TMA4250 - Project 2. Unpublished course report.";

  struct Options : PlacementOptions {
    std::variant<double, Field> detection;
    std::optional<Trend> model;

    static void declare(OptionList<Options>& list) {
      list.include<PlacementOptions>();
      list.add("detection", &Options::detection, "The probability that a point is counted.").positive().at_most(1);
      list.add("model", &Options::model, "A Poisson model of the true points; by default a flat one.");
    }
  };

  static void results(ResultList& list) {
    const Interfaces<Field, Table> map;
    list.main(PointsValue::Offers{}, "The columns x, y and region, the marks that split the counts, and detected.");
    list.side("by_region", TableValue::Offers{},
              "For each region: the number detected, the mean detection, and the four values that are mapped.");
    list.side("prior_mean", map, "The mean number of points in each region, whatever its count.");
    list.side("prior_sd", map, "The standard deviation of that number.");
    list.side("posterior_mean", map, "The mean number given the count.");
    list.side("posterior_sd", map, "The standard deviation given the count.");
  }

  static Value run(const Options& options, const Call& call) {
    warn_if_periods_are_added(call, options.regions);
    const TrendTerms trend = trend_of(options);
    const Field* field = std::get_if<Field>(&options.detection);
    const double constant = field != nullptr ? 0 : std::get<double>(options.detection);
    const auto survey = call.memo(
        {options.regions.raw(), field != nullptr ? field->raw() : nullptr,
         options.model ? options.model->raw() : nullptr},
        exact_text(constant),
        [&] { return blaming("model", [&] { return Survey(call, options.regions, options.detection, trend); }); });
    describe_regions(call, options.regions, *survey);

    Random random = call.random();
    const PlacementOptions seen{survey->draw_seen_counts(random), options.no_weight};
    const Coordinates found = Placement(call, seen, survey->seen_trend(), "model", random).draw(random);
    const stipple_counts& counts = options.regions.counts();
    const Partition& partition = options.regions.partition();
    Pattern pattern{{}, {}, partition.frame(), partition, options.regions};
    std::vector<std::size_t> rows;
    std::vector<double> detected;
    std::size_t next = 0;
    for (std::size_t row = 0; row < counts.count; ++row) {
      const std::size_t end = next + static_cast<std::size_t>(seen.regions.counts().least[row]);
      while (next < end) pattern.push_back(found[next++]);
      detected.resize(pattern.size(), 1);
      const Coordinates missed = survey->draw_missed(call, row, random);
      for (std::size_t i = 0; i < missed.size(); ++i) pattern.push_back(missed[i]);
      detected.resize(pattern.size(), 0);
      rows.resize(pattern.size(), row);
    }
    call.tally("missed points added", static_cast<double>(pattern.size() - found.size()));
    pattern.marks.codes("region", ColumnSet::gather(counts.regions, rows), partition.names(), partition);
    pattern.marks.pick(counts.marks, rows, options.regions).numbers("detected", std::move(detected));
    return make_points(std::move(pattern));
  }

  static TrendTerms trend_of(const Options& options) {
    if (Columns(options.regions.counts().marks).find("detected") != nullptr) {
      throw bad_input("regions", "the counts are split by a column called 'detected', and this step adds that mark",
                      "Rename the column.");
    }
    if (!options.model) return {Field(), kMissing, {}, {}, {}};
    TrendTerms trend = options.model->terms();
    if (!options.model->offers(Parameters::id)) return trend;
    const Parameters parameters(*options.model);
    if (parameters.all().size() > 1 + trend.covariates.size()) {
      throw bad_input(
          "model",
          fmt::format("the model has more than a trend ('{}'), so its missed points would depend on the seen",
                      parameters.all()[1 + trend.covariates.size()].name),
          "Use `model.poisson` with the same offset and covariates.");
    }
    parameters.require_values("model", false);
    return trend;
  }

  static void describe_regions(const Call& call, const Regions& regions, const Survey& survey) {
    const Partition& partition = regions.partition();
    call.give("prior_mean", [&] { return map_of(partition, survey.prior().mean); });
    call.give("prior_sd", [&] { return map_of(partition, roots(survey.prior().variance)); });
    call.give("posterior_mean", [&] { return map_of(partition, survey.posterior().mean); });
    call.give("posterior_sd", [&] { return map_of(partition, roots(survey.posterior().variance)); });
    call.give("by_region", [&] {
      std::vector<std::int32_t> parts(partition.size());
      std::iota(parts.begin(), parts.end(), 0);
      const Survey::Law prior = survey.prior();
      const Survey::Law posterior = survey.posterior();
      ColumnSet columns;
      columns.codes("region", std::move(parts), partition.names(), partition).key();
      columns.numbers("detected", regions.totals()).numbers("detection", survey.detected_share());
      columns.numbers("prior_mean", prior.mean).numbers("prior_sd", roots(prior.variance));
      columns.numbers("posterior_mean", posterior.mean).numbers("posterior_sd", roots(posterior.variance));
      return make_table(std::move(columns));
    });
  }
};

const Register<Detection> registered;

}  // namespace
}  // namespace stipple
