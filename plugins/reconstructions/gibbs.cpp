#include <fmt/core.h>

#include <numbers>

#include <stipple/kit/chains/fixed_chain.hpp>
#include <stipple/kit/chains/settle.hpp>
#include <stipple/kit/chains/sites.hpp>
#include <stipple/kit/fields/far_fields.hpp>
#include <stipple/kit/patterns/placement.hpp>
#include <stipple/kit/random/parameter_draw.hpp>
#include <stipple/kit/time/timed_values.hpp>

namespace stipple {
namespace {

struct GibbsPlacement {
  static constexpr auto name = "reconstruction.gibbs";
  static constexpr auto summary = "Places each region's count as points that cluster or repel, across borders too.";
  static constexpr auto manual = R"(
Use it to assume that cases attract or repel each other, here within 1,000 metres, or whatever unit the regions have:

    model = { use = "model.geyer", offset = "people", radius = 1000, saturation = 2, interaction = 0.5 }

The pattern is a draw from the model given the counts. A Markov chain moves each point within its own region while the
point feels all its neighbours, so every count is kept exactly. The model needs no intercept; give it population density
as its `offset`. A hard core that cannot fit is an error that names the regions. A count that is an interval is drawn
first, as in `reconstruction.binomial`, without regard to the interaction.

)" STIPPLE_CHAIN_LENGTH;
  static constexpr auto references =
      "Møller, J. and Waagepetersen, R. (2004). Statistical Inference and Simulation for Spatial Point Processes. "
      "Chapman and Hall/CRC, Boca Raton.";

  struct Options : PlacementOptions, ChainOptions, ParameterDrawOptions {
    Gibbs model;

    static void declare(OptionList<Options>& list) {
      list.include<PlacementOptions>();
      list.add("model", &Options::model,
               "Any Gibbs model, with its interactions given or fitted. Population goes in its `offset`, which acts as "
               "a `weight`.");
      list.include<ParameterDrawOptions>();
      list.include<ChainOptions>();
    }
  };

  static void results(ResultList& list) {
    list.main(PointsValue::Offers{},
              "The columns x, y and region, the marks that split the counts, and the model's mark.");
    ChainOptions::add_trace(list);
  }

  /// A radius in kilometres or degrees, on a map in metres, would pass for a model without interaction.
  static void warn_of_tiny_range(const Call& call, const Gibbs& model, const Partition& partition,
                                 const Placement& placement) {
    const double range = model.facts().range;
    if (model.independent() || *partition.frame().unit() == '\0') return;
    const double near = partition.dimension() == 2 ? std::numbers::pi * range * range : 2 * range;
    double pairs = 0;  // within the range, of uniform points
    for (std::size_t part = 0; part < partition.size(); ++part) {
      const auto count = static_cast<double>(placement.start(part + 1) - placement.start(part));
      if (count > 0) pairs += count * count / 2 * near / partition.measures()[part];
    }
    if (placement.size() < 2 || pairs >= 0.1) return;
    call.warn("model", fmt::format("points interact only within {:.3g}, and by chance hardly any two lie that close\n"
                                   "Check the model's distances: their unit is the {}.",
                                   range, partition.frame().unit()));
  }

  static Value run(const Options& options, const Call& call) {
    warn_if_periods_are_added(call, options.regions);
    Random random = call.random();
    const Gibbs model(options.model_for(call, options.model, random));
    Parameters(model).require_values("model", false);
    warn_without_density(call, model, "the pattern is only approximately its law given the counts");
    const Partition& partition = options.regions.partition();
    const TrendTerms trend = Trend(model).terms();
    const Placement placement = explaining_far_fields(trend, "offset", partition,
                                                      [&] { return Placement(call, options, trend, "model", random); });
    warn_of_tiny_range(call, model, partition, placement);
    Enclosures enclosures;
    for (std::size_t part = 0; part < partition.size(); ++part) {
      const std::size_t count = placement.start(part + 1) - placement.start(part);
      if (count == 0) continue;
      enclosures.add(Ground(partition.part(part), placement.scatter(part)),
                     fmt::format("region '{}'", partition.names()[part]), count);
    }
    const auto make_chain = [&](bool clumped) {
      const std::vector<Site> start = FixedChain::start(model, enclosures, placement.draw(random), clumped, random);
      return std::make_unique<FixedChain>(call, model, enclosures, start, random.split());
    };
    const std::vector<Site> sites = blaming("model", [&] {
      const std::unique_ptr<FixedChain> chain = make_chain(false);
      settle(call, *chain, options, [&] { return make_chain(true); });
      return chain->sites();
    });
    return make_marked_points(placement.pattern(places_of(sites)), sites, model);
  }
};

const Register<GibbsPlacement> registered;

}  // namespace
}  // namespace stipple
