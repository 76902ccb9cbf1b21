#include <fmt/core.h>

#include <stipple/kit/numerics/statistics.hpp>
#include <stipple/kit/time/timed_values.hpp>

#include "plugins/reconstructions/energy/search.hpp"
#include "plugins/reconstructions/energy/terms.hpp"

namespace stipple {
namespace {

struct ByEnergy {
  static constexpr auto name = "reconstruction.energy";
  static constexpr auto summary = "Makes patterns like a mapped one, by moving points until their summaries agree.";
  static constexpr auto manual = R"(
The energy is the squared distance between curves of the output and of the input (Tscheschel and Stoyan 2006; Koňasová
2018). By default these are the distances to the five nearest neighbours, the same scaled by the root of the intensity,
inhomogeneous L, and the kernel intensity surface. Each is divided by its mean between independent starts, as are
`terms` that have no `weights`. The presets are Koňasová's: E1 is inhomogeneous L and E2 the pair correlation; E3 and E4
are 5 and 20 orders of summary.empty_space, E5 and E6 of summary.nearest, E7 and E8 of both. A prime adds
summary.intensity_distribution.

"anneal" cools by a factor of 100. "improve" takes only moves that do not raise the energy. "metropolis" draws from the
density exp(-strength * energy).

With `domain`, the number of points follows from the mean intensity or from the field in `intensity`. With `regions` that
have counts, the input gives only the fine structure, and a field in `intensity` is the weight within each region. In
both cases the summaries are edge-corrected, and there is no surface term. Each point carries the marks of a point of
the input.)";
  static constexpr auto references =
      "Tscheschel, A. and Stoyan, D. (2006). Statistical reconstruction of random point patterns. Computational "
      "Statistics & Data Analysis 51, 859–871.\n"
      "Koňasová, K. (2018). Stochastic reconstruction of random point patterns. Master's thesis, Charles University, "
      "Prague.";

  struct Options : SearchSpaceOptions {
    std::string preset;
    std::vector<Summary> terms;
    std::vector<double> weights;
    std::string method;
    std::optional<std::size_t> steps;
    std::optional<double> strength;
    std::optional<double> local;
    std::size_t patience;

    static void declare(OptionList<Options>& list) {
      list.include<SearchSpaceOptions>();
      list.add("preset", &Options::preset, "The default energy, or one of Koňasová's.")
          .choices({"default", "E1", "E2", "E3", "E4", "E5", "E6", "E7", "E8", "E1'", "E2'", "E3'", "E4'", "E5'", "E6'",
                    "E7'", "E8'"})
          .fallback("default");
      list.add("terms", &Options::terms,
               "Summaries, in place of the default. Those that are not incremental are slow.");
      list.add("weights", &Options::weights, "One for each term's integrated squared difference.").positive();
      list.add("method", &Options::method, "Which moves are taken.")
          .choices({"anneal", "improve", "metropolis"})
          .fallback("anneal");
      list.add("steps", &Options::steps,
               "Moves to try; by default 200 for each point, and for \"improve\" at most 2,000.")
          .at_least(0)
          .at_most(1e15);
      list.add("strength", &Options::strength,
               "For \"metropolis\", Koňasová's K; by default as at the end of annealing.")
          .positive();
      list.add("local", &Options::local, "The share of short moves; by default 0.5 for \"anneal\" in a window, else 0.")
          .at_least(0)
          .at_most(1);
      list.add("patience", &Options::patience, "\"improve\" stops after so many moves in a row that gain nothing.")
          .at_least(1)
          .fallback(100);
    }
  };

  static void results(ResultList& list) {
    list.main(PointsValue::Offers{}, "The columns x and y, `region` if there are regions, and the marks.");
    list.side("trace", TableValue::Offers{}, "The columns step and energy.");
  }

  static void check(const Options& options) {
    options.check();
    if (options.preset != "default" && !options.terms.empty()) {
      throw bad_input("terms", "`preset` and `terms` both choose the energy", "Keep one of them.");
    }
    if (!options.weights.empty() && options.weights.size() != options.terms.size()) {
      throw bad_input("weights",
                      fmt::format("there are {} weights for {} terms", options.weights.size(), options.terms.size()),
                      "Give one for each of `terms`, or none to have them balanced.");
    }
    if (options.strength && options.method != "metropolis") {
      throw bad_input("strength", fmt::format("\"{}\" has no strength", options.method),
                      "Set method = \"metropolis\", or remove it.");
    }
  }

  static Value run(const Options& options, const Call& call) {
    Random random = call.random();
    const bool counts = options.regions && options.regions->has_counts();
    if (counts) warn_if_periods_are_added(call, *options.regions);
    const std::unique_ptr<SearchSpace> space = (counts ? make_counts_space : make_window_space)(call, options, random);
    Coordinates points = space->draw(random);
    Points start = space->pattern(points);
    if (options.points.size() < 2 || points.size() < 2 || points.size() == space->held()) {
      if (options.points.size() < 2)
        call.warn("points", "fewer than 2 points have no structure to learn, so the output is independent points");
      call.give("trace", [] { return Trace().table(); });
      return start;
    }

    std::vector<Term> terms = blaming("terms", [&] { return terms_of(options, call, space->setting(), start); });
    std::vector<Points> independent;
    // The curves of large patterns are dear, and the temperature of "improve" does not matter.
    const bool balance = options.preset == "default" && options.weights.empty();
    const std::size_t samples = points.size() < 5000 ? 12 : 4;
    while (independent.size() < samples && (balance || options.method != "improve")) {
      call.progress(0);
      independent.push_back(space->pattern(space->draw(random)));
    }
    std::vector<double> levels = blaming("terms", [&] { return calibrate(call, terms, independent, balance); });
    std::erase(levels, 0.0);

    Energy energy = blaming("terms", [&] { return Energy(call, terms, start); });
    if (!std::isfinite(energy.value())) {
      throw bad_input("terms", "the energy of the start is infinite",
                      "Give each summary an `intensity` that is positive wherever points can lie.");
    }
    const Schedule schedule =
        schedule_of(options, start, points.size() - space->held(), levels.empty() ? 1 : spread_of(levels).mean());
    const Searched done = blaming("terms", [&] { return search(call, schedule, *space, energy, points, random); });
    judge(call, schedule, done, std::accumulate(levels.begin(), levels.end(), 0.0));
    call.give("trace", [&] { return done.trace.table(); });
    return space->pattern(std::move(points));
  }

  static std::vector<Term> terms_of(const Options& options, const Call& call, const Setting& setting,
                                    const Points& start) {
    if (options.preset != "default") return preset_terms(call, setting, options.preset);
    if (options.terms.empty()) return default_terms(call, setting, start);
    std::vector<Term> terms;
    for (std::size_t i = 0; i < options.terms.size(); ++i) {
      terms.push_back(
          summary_term(call, options.points, options.terms[i], options.weights.empty() ? 1 : options.weights[i]));
    }
    return terms;
  }

  /// `unit` is a term's usual energy between independent patterns.
  static Schedule schedule_of(const Options& options, const Points& start, std::size_t moving, double unit) {
    const bool plane = start.domain().dimension() == 2;
    if (!plane && options.local.value_or(0) > 0) {
      throw bad_input("local", "a short move would leave the network", "Remove `local`.");
    }
    const bool anneal = options.method == "anneal";
    Schedule schedule{Schedule::Method::kAnneal,
                      options.steps.value_or(200 * moving),
                      2 * unit / static_cast<double>(start.size()),
                      options.local.value_or(anneal && plane ? 0.5 : 0),
                      0.25 * spacing(start),
                      options.patience};
    if (options.method == "improve") {
      schedule.method = Schedule::Method::kImprove;
      schedule.steps = options.steps.value_or(2000 * moving);
    } else if (!anneal) {
      schedule.method = Schedule::Method::kMetropolis;
      schedule.temperature = options.strength ? 1 / *options.strength : schedule.temperature / 100;
    }
    return schedule;
  }

  /// `chance` is the energy between independent patterns.
  static void judge(const Call& call, const Schedule& schedule, const Searched& done, double chance) {
    const std::span<const double> energies = done.trace.energies();
    call.tally("steps", static_cast<double>(done.steps));
    call.tally("moves accepted", static_cast<double>(done.accepted));
    call.tally("final energy", energies.back());
    if (schedule.method == Schedule::Method::kImprove && !done.stalled) {
      call.warn("steps", "the energy was still falling at the last step\nRaise `steps`.");
    } else if (schedule.method == Schedule::Method::kAnneal &&
               energies.back() > std::max(chance, 0.1 * energies.front())) {
      call.warn("steps",
                "the output's summaries are still far from the input's\nRaise `steps`. If the trace has levelled off, "
                "no pattern here can match them all.");
    } else if (schedule.method == Schedule::Method::kMetropolis) {
      const std::size_t quarter = energies.size() / 4;
      const Spread last = spread_of(energies.last(quarter));
      const double earlier = spread_of(energies.subspan(quarter, quarter)).mean();
      if (!(earlier - last.mean() <= 3 * last.sd()))
        call.warn("steps", "the chain has not settled: its energy is still falling\nRaise `steps`.");
    }
  }
};

const Register<ByEnergy> registered;

}  // namespace
}  // namespace stipple
