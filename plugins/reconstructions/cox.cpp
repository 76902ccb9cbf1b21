#include <fmt/core.h>

#include <numeric>

#include <stipple/kit/fields/far_fields.hpp>
#include <stipple/kit/hidden/brood_shares.hpp>
#include <stipple/kit/hidden/settling.hpp>
#include <stipple/kit/patterns/placement.hpp>
#include <stipple/kit/random/parameter_draw.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/timed_values.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/latent_field.hpp>
#include <stipple/wrapper/moments.hpp>

#include "plugins/reconstructions/risk/risk_maps.hpp"

namespace stipple {
namespace {

constexpr double kMostCellToSpread = 400;
constexpr double kFlatRisk = 0.02;  // a standard deviation

struct CoxPlacement {
  static constexpr auto name = "reconstruction.cox";
  static constexpr auto summary =
      "Places each region's count under a cluster or log-Gaussian model, and maps the risk.";
  static constexpr auto manual = R"(
Use it where the risk varies between places. Fit `model.lgcp` with `estimator.counts`, and give the fit as `model`.

A Markov chain draws the model's hidden parents or field given the counts. Each region's count is then placed in
proportion to the random intensity, which follows the `offset` and the covariates exactly. A count that is an interval
is drawn under that intensity. The model's intercept is not used, since the counts tell the level.

The relative risk is the random intensity over the trend, scaled so that its mean under the trend is 1. It is constant
on small square cells. The maps average `map_draws` draws of it; with a fitted model, every 50 of them share a draw of
the parameters. The report shows the first repeat's maps. All repeats estimate the same ones, so save them from a step
without `repeat`.

The chain runs until the spread of the risks and their fit to the counts have settled, and warns if they do not.
Clusters so wide or so many that the risk varies by less than 2% across the regions need no chain: the risk is then taken
as 1, with a warning.)";
  static constexpr auto references =
      "Møller, J. and Waagepetersen, R. (2004). Statistical Inference and Simulation for Spatial Point Processes. "
      "Chapman and Hall/CRC, Boca Raton.";

  struct Options : PlacementOptions, ParameterDrawOptions {
    Parameters model;
    double threshold;
    std::size_t map_draws;
    double effort;

    static void declare(OptionList<Options>& list) {
      list.include<PlacementOptions>();
      list.add("model", &Options::model,
               "A cluster or log-Gaussian model, given or fitted. Population goes in its `offset`, which acts as a "
               "`weight`.");
      list.include<ParameterDrawOptions>();
      list.add("threshold", &Options::threshold, "The relative risk of the map `exceedance`.").positive().fallback(1.5);
      list.add("map_draws", &Options::map_draws, "Fewer are quicker, and make noisier maps.")
          .at_least(1)
          .at_most(1e6)
          .fallback(800);
      list.add("effort", &Options::effort, "Multiplies the length of the chains.")
          .at_least(0.1)
          .at_most(1000)
          .fallback(1);
    }
  };

  static void results(ResultList& list) {
    list.main(PointsValue::Offers{}, "The columns x, y and region, and the marks that split the counts.");
    list.side("intensity", Interfaces<Field, Table>{}, "The posterior mean number of cases per unit area or length.");
    list.side("risk", Interfaces<Field, Table>{}, "The posterior mean of the relative risk.");
    list.side("exceedance", Interfaces<Field, Table>{}, "The probability that the relative risk is above `threshold`.");
  }

  static Value run(const Options& options, const Call& call) {
    warn_if_periods_are_added(call, options.regions);
    if (!options.model.offers(LatentField::id) && !options.model.offers(Cluster::id)) {
      throw bad_input("model", "this model has no hidden parents or field",
                      "Use a cluster or log-Gaussian model, such as model.thomas or model.lgcp, or place the counts "
                      "with `reconstruction.gibbs`.");
    }
    require_placeable(options.regions);
    return explaining_far_fields(Trend(options.model).terms(), "offset", options.regions.partition(),
                                 [&] { return CoxPlacement(options, call).place(); });
  }

  CoxPlacement(const Options& options, const Call& call)
      : options_(options),
        call_(call),
        partition_(options.regions.partition()),
        field_(options.model.offers(LatentField::id)),
        least_(partition_.size()),
        most_(least_) {
    const stipple_counts& counts = options.regions.counts();
    for (std::size_t i = 0; i < counts.count; ++i) {
      least_[static_cast<std::size_t>(counts.regions[i])] += counts.least[i];
      most_[static_cast<std::size_t>(counts.regions[i])] += counts.most[i];
    }
    require_own_values();
    const TrendTerms trend = Trend(options.model).terms();
    mesh_ = blaming("model", [&] { return Mesh::shared(call, partition_, trend.shape(), cell_side()); });
  }

 private:
  void require_own_values() const {
    for (const Parameter& parameter : options_.model.all().subspan(1)) {
      if (parameter.derived || !std::isnan(parameter.value)) continue;
      throw bad_input("model", fmt::format("the model has no value for '{}'", parameter.name),
                      "Give it in the model's step, or fit the model with `estimator.counts`.");
    }
  }

  /// Where the field's correlation falls to this level, up to the regions' extent.
  double correlation_range(double level) const {
    const LatentField field(options_.model);
    double range = longer_side(partition_.bounds());
    while (field.covariance(0.95 * range) < level * field.covariance(0)) range *= 0.95;
    return range;
  }

  std::string unit_advice() const {
    const std::string unit = partition_.frame().unit();
    return unit.empty() ? "" : "Check the model's distances: their unit is the " + unit + ". ";
  }

  /// It follows the model before any draw of its parameters, so that the repeats share one mesh.
  double cell_side() const {
    const Box& box = partition_.bounds();
    const double detail = field_ ? correlation_range(0.5) : kernel_spread(Cluster(options_.model));
    const double most_cells = field_ ? std::max(32768.0, 8 * static_cast<double>(partition_.size())) : 262144;
    const double region = typical_side(partition_, least_);
    const double side = dividing_side(box, region, std::min(detail / 4, longer_side(box) / 32), most_cells);
    if (!field_ && side > kMostCellToSpread * detail) {
      throw bad_input(
          "model",
          fmt::format("the model's clusters spread by {:.3g}, next to nothing beside the cells of side {} on "
                      "which it is drawn",
                      detail, readable(side)),
          unit_advice() + "Give it wider clusters, or reconstruct a smaller area.");
    }
    if (side > detail) {
      call_.warn("model", fmt::format("the model has detail finer than the cells of side {} on which it is drawn, so "
                                      "points cluster too little below that distance\n{}Reconstruct a smaller area.",
                                      readable(side), unit_advice()));
    }
    return side;
  }

  Risks risks_of(const HiddenChain& chain, const TrendTerms& trend) const {
    return {*mesh_, trend.coefficients, chain.factors()};
  }

  /// Clusters that are very wide or very many add up to a risk that is the same everywhere, and a chain would move
  /// countless parents for nothing. Returns that risk, if neither the model nor so many cases could make it vary.
  std::optional<Risks> flat_risks(const Parameters& model, const TrendTerms& trend) const {
    if (field_ || !model.offers(Moments::id)) return std::nullopt;
    const Box& box = partition_.bounds();
    const std::vector<double> g = Moments(model).pair_correlation(std::array{0.0, std::hypot(width(box), height(box))});
    const double variance = 2 * (g[0] - g[1]);  // of the difference between the risks at opposite corners
    const double cases = std::accumulate(least_.begin(), least_.end(), 0.0);
    if (!(g[0] < 2 && variance < kFlatRisk * kFlatRisk && variance * cases < 1)) return std::nullopt;
    const std::vector<double> masses =
        mesh_->region_masses(mesh_->node_masses(mesh_->patch_masses(trend.coefficients)));
    std::vector<CensoredCount> counts;
    for (std::size_t i = 0; i < masses.size(); ++i) counts.push_back({least_[i], most_[i], std::log(masses[i])});
    const double level = censored_log_rate(counts);
    if (!std::isfinite(level)) return std::nullopt;
    call_.warn("model",
               fmt::format("the model's clusters are so wide or so many that its risk varies by less than {}% "
                           "across the regions, so it is taken as 1 everywhere\n{}Give it fewer or smaller clusters.",
                           100 * kFlatRisk, unit_advice()));
    const double factor = std::exp(mesh_->intercept(level, trend.coefficients));
    return Risks(*mesh_, trend.coefficients, std::vector<double>(mesh_->grid.size(), factor));
  }

  /// How far the regions' risks are from 1, and how well they explain the counts.
  std::vector<double> watched(const Risks& risks) const {
    std::vector<double> sums(2);
    for (std::size_t region = 0; region < least_.size(); ++region) {
      sums[0] += std::sqrt(risks.of_regions[region]);
      sums[1] += least_[region] * std::log(risks.of_regions[region]);
    }
    // The risk of a lone region is always 1, so the cells must show that the chain moves.
    for (const double risk : risks.of_cells) sums[0] += std::sqrt(risk) / static_cast<double>(risks.of_cells.size());
    sums[1] += sums[0];
    return sums;
  }

  Settling settle(const Parameters& model, Random& random) const {
    const TrendTerms trend = Trend(model).terms();
    HiddenProblem problem{call_, partition_,     mesh_, least_, most_,
                          model, model.values(), {},    {},     field_ ? correlation_range(0.02) : 0};
    std::vector<std::unique_ptr<HiddenChain>> chains;
    chains.push_back((field_ ? make_field_chain : make_brood_chain)(std::move(problem), random.split()));
    Settling settling(std::move(chains),
                      [this, trend](const HiddenChain& chain) { return watched(risks_of(chain, trend)); });
    settling.run(call_, {10, 3000, 6e10}, options_.effort);
    if (!settling.settled(0) || !settling.settled(1)) {
      call_.warn("effort",
                 fmt::format("the chain has not settled after {} sweeps\nSet `effort` higher. If that does not "
                             "help, the model may not suit the counts.",
                             settling.sweeps()));
    }
    return settling;
  }

  Value place() const {
    Random random = call_.random();
    const Parameters model(options_.model_for(call_, options_.model, random));
    const TrendTerms trend = Trend(model).terms();
    const bool mapped = call_.wants("intensity") || call_.wants("risk") || call_.wants("exceedance");
    const bool any_case = std::any_of(mesh_->nodes.begin(), mesh_->nodes.end(),
                                      [&](const Mesh::Node& node) { return least_[node.region] > 0; });
    if (!any_case && !mapped) {
      const Placement placement(call_, options_, trend, "model", random);
      return make_points(placement.pattern(placement.draw(random)));
    }
    const std::optional<Risks> flat = flat_risks(model, trend);
    const Risks risks = flat ? *flat : risks_of(settle(model, random).chain(0), trend);
    std::vector<double> log_risks = risks.of_regions;
    for (double& risk : log_risks) risk = std::log(risk);
    const Placement placement(call_, options_, trend, "model", random, log_risks);
    Value points = make_points(placement.pattern(scatter(placement, risks, random)));
    if (mapped) give_maps(random);
    return points;
  }

  /// Points are drawn under the trend, and kept in proportion to the risk.
  Coordinates scatter(const Placement& placement, const Risks& risks, Random& random) const {
    std::vector<double> highest(partition_.size());
    for (const Mesh::Node& node : mesh_->nodes) {
      highest[node.region] = std::max(highest[node.region], risks.of_cells[node.cell]);
    }
    Coordinates points;
    Coordinates batch;
    for (std::size_t part = 0; part < partition_.size(); ++part) {
      const std::size_t end = placement.start(part + 1);
      while (points.size() < end) {
        call_.progress(1);
        const double needed = static_cast<double>(end - points.size()) * highest[part] / risks.of_regions[part];
        batch.resize(static_cast<std::size_t>(std::clamp(needed, 4.0, 65536.0)));
        if (const Scatter* weighted = placement.scatter(part)) {
          weighted->draw(call_, random, batch.x, batch.y);
        } else {
          partition_.part(part).draw(random, batch.x, batch.y);
        }
        for (std::size_t i = 0; i < batch.size() && points.size() < end; ++i) {
          if (highest[part] * random.uniform() < risks.of_cells[mesh_->grid.cell_of(batch[i])])
            points.push_back(batch[i]);
        }
      }
    }
    return points;
  }

  void give_maps(Random& random) const {
    const bool drawn = options_.parameters == "draw" && options_.model.uncertainty() != nullptr;
    const std::size_t models = drawn ? (options_.map_draws + 49) / 50 : 1;
    const std::size_t draws = (options_.map_draws + models - 1) / models;
    RiskMaps maps(partition_, *mesh_, options_.threshold);
    for (std::size_t i = 0; i < models; ++i) {
      const Parameters model(options_.model_for(call_, options_.model, random));
      const TrendTerms trend = Trend(model).terms();
      if (const std::optional<Risks> flat = flat_risks(model, trend)) {
        maps.add(trend, draws, [&] {
          call_.progress(static_cast<double>(i) / static_cast<double>(models));
          return *flat;
        });
        continue;
      }
      const Settling settling = settle(model, random);
      maps.add(trend, draws, [&] {
        call_.progress(static_cast<double>(i) / static_cast<double>(models));
        settling.chain(0).sweep();
        return risks_of(settling.chain(0), trend);
      });
    }
    call_.give("intensity", [&] { return maps.intensity(); });
    call_.give("risk", [&] { return maps.risk(); });
    call_.give("exceedance", [&] { return maps.exceedance(); });
  }

  const Options& options_;
  Call call_;
  const Partition& partition_;
  bool field_;
  std::vector<double> least_;
  std::vector<double> most_;
  Shared<Mesh> mesh_;
};

const Register<CoxPlacement> registered;

}  // namespace
}  // namespace stipple
