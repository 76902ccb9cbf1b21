#include "plugins/reconstructions/energy/terms.hpp"

#include <fmt/core.h>

#include <stipple/kit/geometry/neighbours.hpp>
#include <stipple/kit/numerics/statistics.hpp>
#include <stipple/kit/summaries/curve.hpp>
#include <stipple/kit/summaries/places.hpp>
#include <stipple/kit/summaries/trackers.hpp>

namespace stipple {
namespace {

using MakeTracker = std::function<std::unique_ptr<Tracker>(const Points&, const HeldIntensity&)>;

/// The input is measured by the very tracker that follows the output.
Term tracked_term(const Setting& setting, double weight, const MakeTracker& make) {
  const std::unique_ptr<Tracker> tracker = make(setting.input, setting.input_intensity);
  const std::span<const double> target = tracker->curve();
  return {{target.begin(), target.end()},
          std::vector(target.size(), weight),
          1,
          [make, intensity = setting.output_intensity](const Points& points) { return make(points, intensity); }};
}

Term pair_term(const Call& call, const Setting& setting, double weight, PairStatistic statistic,
               std::vector<double> r) {
  const bool plane = setting.input.domain().dimension() == 2;
  const PairDefinition definition{std::move(r), statistic, plane ? PairCorrection::kTranslation : PairCorrection::kNone,
                                  default_pair_bandwidth(setting.input)};
  return tracked_term(setting, weight, [call, definition](const Points& points, const HeldIntensity& intensity) {
    return track_pairs(call, points,
                       {definition, PairWeights::inhomogeneous(std::vector(points.size(), 1.0)), intensity});
  });
}

Term surface_term(const Call& call, const Setting& setting, double weight, const SurfaceTracking& tracking) {
  return tracked_term(setting, weight, [call, tracking](const Points& points, const HeldIntensity& /*intensity*/) {
    return track_surface(call, points, tracking);
  });
}

std::vector<std::size_t> orders_up_to(std::size_t last) {
  std::vector<std::size_t> orders(last);
  std::iota(orders.begin(), orders.end(), 1);
  return orders;
}

double side_of(const Domain& domain) {
  return domain.dimension() == 2 ? shorter_side(domain.bounds()) : longer_side(domain.bounds());
}

constexpr std::size_t kDefaultOrders = 5;

/// Far enough for nearly every fifth neighbour. It follows the spacing, so a step's work does not grow with n.
double default_range(const Setting& setting) {
  const Points& input = setting.input;
  const NearestPoints nearest(input.x(), input.y());
  std::vector<std::uint32_t> indices(std::min(kDefaultOrders + 1, input.size()));
  std::vector<double> distances(indices.size());
  std::vector<double> fifth;
  for (std::size_t i = 0; i < input.size(); ++i) {
    nearest.find(input[i], indices, distances);
    fifth.push_back(distances.back());
  }
  std::sort(fifth.begin(), fifth.end());
  const double range = std::clamp(1.5 * quantile(fifth, 0.95), spacing(input) / 4, 2.5 * spacing(input));
  // Past a quarter of the side, too few points are clear of the edge.
  return setting.elsewhere ? std::min(range, side_of(input.domain()) / 4) : range;
}

/// Evaluates a summary afresh for every move.
class Recomputing final : public Tracker {
 public:
  Recomputing(const Call& call, Summary summary, Points points, Points reference)
      : call_(call),
        summary_(std::move(summary)),
        reference_(std::move(reference)),
        start_(std::move(points)),
        points_(start_),
        curve_(evaluate(points_)) {}

  std::span<const double> curve() override { return trial_ ? trial_curve_ : curve_; }

  void attempt(std::size_t point, Point to) override {
    Pattern moved = start_.blank();
    static_cast<Coordinates&>(moved) = points_.in(points_.frame());
    moved.set(point, to);
    moved.marks.borrow(start_.marks(), start_);
    trial_ = Points(make_points(std::move(moved)));
    trial_curve_ = evaluate(trial_);
    if (trial_curve_.size() != curve_.size()) throw failure("a summary's r changed when a point moved");
  }
  void commit() override {
    points_ = std::exchange(trial_, {});
    curve_.swap(trial_curve_);
  }
  void undo() override { trial_ = {}; }

 private:
  std::vector<double> evaluate(const Points& points) const {
    const Curve curve(summary_.evaluate(call_, points, reference_), "terms");
    return {curve.values().begin(), curve.values().end()};
  }

  Call call_;
  Summary summary_;
  Points reference_;
  Points start_;
  Points points_;
  std::vector<double> curve_;
  Points trial_;
  std::vector<double> trial_curve_;
};

}  // namespace

std::vector<Term> default_terms(const Call& call, const Setting& setting, const Points& output) {
  const double range = default_range(setting);
  const double mean = mean_intensity(setting.input);
  const double crowding = mean_intensity(output) / mean;
  if (crowding > 1.5 || crowding < 1 / 1.5) {
    call.warn("points",
              "the output is more than 1.5 times as dense as the input, or as sparse\nNo pattern has the input's "
              "structure at another density, so the result is a compromise between its distances and its shapes.");
  }
  const bool trend = !setting.input_intensity.trend().flat() || !setting.output_intensity.trend().flat();

  // The cheap terms come first, since a move is often refused on them alone.
  std::vector<Term> terms{pair_term(call, setting, 1, PairStatistic::kL, even_steps(range, 32))};
  if (setting.kernel) {
    const double gap = std::max(setting.bandwidth / 2, longer_side(output.domain().bounds()) / 64);
    terms.push_back(surface_term(call, setting, 1, {setting.bandwidth, gap}));
  }
  NeighbourTracking tracking{even_steps(range, 48), orders_up_to(kDefaultOrders), setting.elsewhere};
  tracking.sight = std::max(1.0, 1 / std::sqrt(crowding));
  const bool scaled = trend || setting.elsewhere;
  Term& neighbours =
      terms.emplace_back(tracked_term(setting, 1, [=](const Points& points, const HeldIntensity& intensity) {
        NeighbourTracking own = tracking;
        if (scaled) own.scale = intensity.times(1 / mean);
        return track_neighbours(points, std::move(own));
      }));
  neighbours.sections = scaled ? 2 : 1;
  // Elsewhere the intensity takes other values, and only the scaled distances can agree.
  if (setting.elsewhere) std::fill_n(neighbours.weights.begin(), neighbours.weights.size() / 2, 0);
  return terms;
}

std::vector<Term> preset_terms(const Call& call, const Setting& setting, const std::string& preset) {
  // Koňasová sums over the values of r, of which spatstat has about 512. These weights put 64 on that scale.
  constexpr std::size_t kSteps = 64;
  constexpr double kUnit = 512.0 / kSteps;
  const int number = preset[1] - '0';
  const bool primed = preset.size() == 3;
  const Domain window = setting.input.domain();
  const double side = side_of(window);
  std::vector<Term> terms;
  double surface_weight = 0;
  if (number <= 2) {
    terms.push_back(pair_term(call, setting, kUnit * (primed && number == 1 ? 10 : 1),
                              number == 1 ? PairStatistic::kL : PairStatistic::kPairCorrelation,
                              even_steps(0.2 * side, kSteps)));
    surface_weight = number == 1 ? 1 : 100;
  }
  const bool few = number % 2 == 1;
  const NeighbourTracking tracking{even_steps((few ? 0.3 : 0.4) * side, kSteps), orders_up_to(few ? 5 : 20),
                                   setting.elsewhere};
  const auto add_distances = [&](bool from_grid) {
    terms.push_back(tracked_term(setting, kUnit, [=](const Points& points, const HeldIntensity& /*intensity*/) {
      NeighbourTracking own = tracking;
      if (from_grid) own.places = even_places(points.domain(), side / 32);
      return track_neighbours(points, std::move(own));
    }));
    surface_weight += static_cast<double>(tracking.orders.size());
  };
  if (number >= 5) add_distances(false);
  if (number == 3 || number == 4 || number >= 7) add_distances(true);
  if (!primed) return terms;
  if (setting.elsewhere) {
    throw bad_input("preset", "a primed preset holds the kernel intensity, which exists only in the observed window",
                    fmt::format("Use \"E{}\", or the default energy.", number));
  }
  const SurfaceTracking levels{setting.bandwidth, longer_side(window.bounds()) / 32, even_steps(4, kSteps)};
  terms.insert(terms.begin(), surface_term(call, setting, kUnit * surface_weight, levels));
  return terms;
}

Term summary_term(const Call& call, const Points& input, const Summary& summary, double weight) {
  const Curve target(summary.evaluate(call, input, input), "terms");
  if (std::none_of(target.values().begin(), target.values().end(), [](double value) { return std::isfinite(value); })) {
    throw bad_input("terms", "one of the curves does not exist for the input",
                    "It has too few points, or every r is too large for its window.");
  }
  std::vector<double> weights = target.widths();
  for (double& each : weights) each *= weight;
  return {{target.values().begin(), target.values().end()},
          std::move(weights),
          1,
          [=](const Points& points) -> std::unique_ptr<Tracker> {
            if (summary.offers(Incremental::id)) {
              if (std::unique_ptr<Tracker> tracker = Incremental(summary).track(call, points, input)) return tracker;
            }
            return std::make_unique<Recomputing>(call, summary, points, input);
          }};
}

}  // namespace stipple
