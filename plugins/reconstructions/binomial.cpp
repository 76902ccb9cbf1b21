#include <stipple/kit/fields/far_fields.hpp>
#include <stipple/kit/patterns/placement.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/timed_values.hpp>
#include <stipple/wrapper/component.hpp>

namespace stipple {
namespace {

struct Binomial {
  static constexpr auto name = "reconstruction.binomial";
  static constexpr auto summary = "Places each region's count as independent points, uniformly or by a weight.";
  static constexpr auto manual = R"(
Every count is kept exactly. With a raster or `field.regions` as the weight, each region is intersected with the cells
exactly, so a region smaller than a cell works and a cell with no data gets no point. A count that is an interval is
drawn from the Poisson law cut to it, at the rate per unit of weight that all the counts together make likeliest.

If the counts have periods, each case gets a `time` that is uniform in its period.

Within a region the points are independent, so clustering or repulsion at distances below the size of the regions is
lost (Michelsen 2024).)";
  static constexpr auto references =
      "Michelsen, J. (2024). Reconstructing point patterns from spatially aggregated data. Master's thesis, University "
      "of Gothenburg.";

  struct Options : PlacementOptions {
    std::optional<Field> weight;

    static void declare(OptionList<Options>& list) {
      list.include<PlacementOptions>();
      list.add("weight", &Options::weight,
               "Points fall in proportion to it, such as population density from `read.field` or `field.regions`.");
    }
  };

  static void results(ResultList& list) {
    list.main(PointsValue::Offers{}, "The columns x, y and region, the marks that split the counts, and any time.");
  }

  static Value run(const Options& options, const Call& call) {
    Random random = call.random();
    const TrendTerms trend = TrendTerms::of_weight(options.weight.value_or(Field()));
    const Placement placement = explaining_far_fields(trend, "weight", options.regions.partition(), [&] {
      return Placement(call, options, trend, "weight", random);
    });
    Pattern pattern = placement.pattern(blaming("weight", [&] { return placement.draw(random); }));
    if (!options.regions.offers(Periods::id)) return make_points(std::move(pattern));
    const Periods periods(options.regions);
    TimeSpan span = periods.span();
    std::vector<double> times;
    times.reserve(pattern.size());
    for (std::size_t i = 0; i < placement.counts().size(); ++i) {
      std::generate_n(std::back_inserter(times), static_cast<std::size_t>(placement.counts()[i]),
                      [&] { return draw_time(periods.of_count(i), span.form, random); });
    }
    if (!span.gaps.empty()) {
      std::vector<std::string> gaps;
      for (const Period& gap : span.gaps) gaps.push_back(gaps.size() < 3 ? period_text(gap, span.form) : "");
      call.warn("regions", "no cases are placed in the periods of which nothing is known: " + listed(gaps, 3));
    }
    return make_timed_points(std::move(pattern), std::move(span), std::move(times));
  }
};

const Register<Binomial> registered;

}  // namespace
}  // namespace stipple
