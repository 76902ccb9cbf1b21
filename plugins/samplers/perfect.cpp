#include <fmt/core.h>

#include <stipple/kit/chains/sites.hpp>
#include <stipple/kit/patterns/scatter.hpp>
#include <stipple/kit/random/distributions.hpp>
#include <stipple/wrapper/component.hpp>

namespace stipple {
namespace {

/// A point of the dominating process. Times are negative, and the sample is taken at 0.
struct Life {
  Site site;
  double birth;
  double death;      // infinite if it is alive at 0
  double threshold;  // it enters a pattern in which interactions . S is above this
};

class Perfect {
 public:
  static constexpr auto name = "sampler.perfect";
  static constexpr auto summary = "Draws a pattern from the exact law of a repulsive or an attractive Gibbs model.";
  static constexpr auto manual = R"(
Dominated coupling from the past (Kendall and Møller 2000): an upper and a lower pattern enclose every chain that could
have started long ago, and the start is moved back until they have met by the present. There is no length to choose. It
needs a model in which other points only lower, or only raise, the conditional intensity. With strong interaction they
may never meet; that is an error, and `sampler.metropolis` still works.)";
  static constexpr auto references =
      "Kendall, W. S. and Møller, J. (2000). Perfect simulation using dominating processes on ordered spaces, with "
      "application to locally stable point processes. Advances in Applied Probability.";

  struct Options {
    Gibbs model;
    Domain domain;

    static void declare(OptionList<Options>& list) {
      list.add("model", &Options::model, "A model with a value for each parameter.");
      list.add("domain", &Options::domain, "The window or network.");
    }
  };

  static void results(ResultList& list) {
    list.main(PointsValue::Offers{}, "The pattern, with the model's mark if it has one.");
  }

  static Value run(const Options& options, const Call& call) {
    require_free_model(options.model);
    const stipple_gibbs& facts = options.model.facts();
    if (!facts.has_density) {
      throw bad_input("model", "this model has no density, so it has no exact law to draw from",
                      "Use sampler.metropolis. model.geyer is the nearest model with a density.");
    }
    if (facts.monotonicity == STIPPLE_NOT_MONOTONE) {
      throw bad_input("model", "in this model a new point can both raise and lower the conditional intensity",
                      "Perfect sampling needs one that only repels or only attracts. Use sampler.metropolis.");
    }
    const std::vector<Site> sites = blaming("model", [&] { return Perfect(options, call).draw(); });
    call.tally("points", static_cast<double>(sites.size()));
    Pattern pattern = Pattern::on(options.domain);
    static_cast<Coordinates&>(pattern) = places_of(sites);
    return make_marked_points(std::move(pattern), sites, options.model);
  }

 private:
  Perfect(const Options& options, const Call& call)
      : model_(options.model), domain_(options.domain), call_(call), random_(call.random()) {
    const TrendTerms trend = Trend(model_).terms();
    scatter_ = Scatter::shared(call, domain_, trend.shape());
    log_rate_ = trend.intercept + model_.facts().log_bound;
  }

  std::vector<Site> draw() {
    const double alive = std::exp(scatter_->log_mass() + log_rate_);
    const double most_lives = std::clamp(2000 * alive, 2e6, 3e7);
    double back = 0;
    for (double further = 4; alive * further <= most_lives; further *= 2) {
      if (back == 0) add_lives(0, 0);
      add_lives(back, further);
      back = further;
      if (std::optional<std::vector<Site>> sites = run_from(-back)) return std::move(*sites);
    }
    throw bad_input(
        "",
        back == 0 ? fmt::format("perfect sampling would have to follow {:.3g} points at once", alive)
                  : "the upper and the lower pattern did not meet: the interaction is too strong for perfect sampling",
        "Use sampler.metropolis, or check the model's intercept.");
  }

  /// Adds the points that died between `from` and `to` units of time ago; if those are equal, the ones alive now.
  /// Lifetimes are exponential with mean 1, and so is the age of a point that is alive.
  void add_lives(double from, double to) {
    const Coordinates places = scatter_->poisson(call_, random_, log_rate_ + (from == to ? 0 : std::log(to - from)));
    for (std::size_t i = 0; i < places.size(); ++i) {
      const Site site{places.x[i], places.y[i], draw_mark(model_.facts(), random_)};
      const double end = -random_.uniform(from, to);
      const double birth = end - draw_exponential(random_);
      lives_.push_back({site, birth, end, model_.facts().log_bound - draw_exponential(random_)});
      if (from == to) lives_.back().death = kInfinity;
    }
  }

  std::optional<std::vector<Site>> run_from(double start) const {
    struct Event {
      double time;
      std::uint32_t life;
      bool birth;
    };
    std::vector<Event> events;
    for (std::uint32_t i = 0; i < lives_.size(); ++i) {
      events.push_back({lives_[i].birth, i, true});
      if (lives_[i].death < kInfinity) events.push_back({lives_[i].death, i, false});
    }
    std::sort(events.begin(), events.end(), [](const Event& a, const Event& b) {
      return a.time < b.time || (a.time == b.time && a.birth > b.birth);
    });
    std::size_t alive = 0;
    std::size_t most = 0;
    for (const Event& event : events) most = std::max(most, event.birth ? ++alive : --alive);

    GibbsState upper = model_.start(domain_.bounds(), most);
    GibbsState lower = model_.start(domain_.bounds(), most);
    // Under repulsion the fuller pattern gives the lower intensity, so each decides for the other.
    const bool crossed = model_.facts().monotonicity == STIPPLE_REPULSIVE;
    const auto admits = [&](const GibbsState& state, const Life& life) {
      return model_.log_interaction(state.evaluate(life.site).data()) > life.threshold;
    };
    struct Place {
      std::uint32_t slot = 0;
      bool upper = false;
      bool lower = false;
    };
    std::vector<Place> places(lives_.size());
    std::vector<std::uint32_t> free(most);
    for (std::uint32_t slot = 0; slot < most; ++slot) free[slot] = slot;
    Statistics unused{};
    for (const Event& event : events) {
      if ((&event - events.data()) % 8192 == 8191) call_.progress(0);
      const Life& life = lives_[event.life];
      Place& place = places[event.life];
      if (!event.birth) {
        if (std::exchange(place.lower, false)) lower.erase(place.slot, unused);
        if (!std::exchange(place.upper, false)) continue;
        upper.erase(place.slot, unused);
        free.push_back(place.slot);
      } else if (event.time <= start || admits(crossed ? lower : upper, life)) {
        place = {free.back(), true, event.time > start && admits(crossed ? upper : lower, life)};
        free.pop_back();
        upper.insert(place.slot, life.site, unused);
        if (place.lower) lower.insert(place.slot, life.site, unused);
      }
    }
    std::vector<Site> sites;
    for (std::size_t i = 0; i < lives_.size(); ++i) {
      if (places[i].upper != places[i].lower) return std::nullopt;
      if (places[i].upper) sites.push_back(lives_[i].site);
    }
    return sites;
  }

  Gibbs model_;
  Domain domain_;
  Call call_;
  Random random_;
  Shared<Scatter> scatter_;
  double log_rate_ = 0;
  std::vector<Life> lives_;
};

const Register<Perfect> registered;

}  // namespace
}  // namespace stipple
