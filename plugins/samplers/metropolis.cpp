#include <fmt/core.h>

#include <stipple/kit/chains/fixed_chain.hpp>
#include <stipple/kit/chains/free_chain.hpp>
#include <stipple/kit/chains/settle.hpp>
#include <stipple/kit/chains/sites.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/parameters.hpp>

namespace stipple {
namespace {

struct Metropolis {
  static constexpr auto name = "sampler.metropolis";
  static constexpr auto summary = "Draws a pattern from any Gibbs model by a Markov chain.";
  static constexpr auto manual = R"(
The chain proposes births, deaths and moves (Geyer and Møller 1994); with `n`, only moves. The process lives on the
domain, with nothing outside it.

)" STIPPLE_CHAIN_LENGTH;
  static constexpr auto references =
      "Geyer, C. J. and Møller, J. (1994). Simulation procedures and likelihood inference for spatial point processes. "
      "Scandinavian Journal of Statistics 21, 359–373.";

  struct Options : ChainOptions {
    Gibbs model;
    Domain domain;
    std::optional<std::size_t> n;
    std::variant<std::string, Points> start;

    static void declare(OptionList<Options>& list) {
      list.add("model", &Options::model, "With `n`, it needs no intercept.");
      list.add("domain", &Options::domain, "The window or network.");
      list.add("n", &Options::n, "Fixes the number of points.").at_least(0).at_most(2e7);
      list.include<ChainOptions>();
      list.add("start", &Options::start, "With `n`, \"empty\" means independent points and \"crowded\" tight clumps.")
          .choices({"empty", "crowded"})
          .fallback("empty");
    }

    bool starts(const char* how) const { return start.index() == 0 && std::get<std::string>(start) == how; }
  };

  static void results(ResultList& list) {
    list.main(PointsValue::Offers{}, "The pattern, with the model's mark if it has one.");
    ChainOptions::add_trace(list);
  }

  static Value run(const Options& options, const Call& call) {
    const std::vector<Site> sites = blaming(
        "model", [&] { return options.n ? with_fixed_number(options, call) : with_free_number(options, call); });
    call.tally("points", static_cast<double>(sites.size()));
    Pattern pattern = Pattern::on(options.domain);
    static_cast<Coordinates&>(pattern) = places_of(sites);
    return make_marked_points(std::move(pattern), sites, options.model);
  }

  static std::vector<Site> given_start(const Options& options) {
    const Frame frame = options.domain.frame();
    std::vector<Site> sites = sites_of(std::get<Points>(options.start), options.model, frame, "start");
    for (const Site& site : sites) {
      if (options.domain.contains(place_of(site))) continue;
      throw bad_input("start", fmt::format("the point at {} is outside the domain", place_text(frame, place_of(site))),
                      "Start from a pattern on the same domain.");
    }
    return sites;
  }

  static std::vector<Site> with_free_number(const Options& options, const Call& call) {
    require_free_model(options.model);
    const auto make = [&](std::uint64_t stream, bool crowded) {
      auto chain = std::make_unique<FreeChain>(call, options.model, options.domain, call.random(stream));
      chain->require_within_limit();
      if (crowded) {
        chain->fill();
        chain->crowd(chain->size() + 10);
      }
      return chain;
    };
    const std::unique_ptr<FreeChain> chain = make(0, options.starts("crowded"));
    if (options.start.index() == 1) {
      const auto refused = static_cast<double>(chain->add(given_start(options)));
      if (refused > 0)
        call.warn("start", fmt::format("left out {} of the start that the model forbids", counted(refused, "point")));
    }
    settle(call, *chain, options, [&] { return make(1, !options.starts("crowded")); });
    return chain->sites();
  }

  static std::vector<Site> with_fixed_number(const Options& options, const Call& call) {
    Parameters(options.model).require_values("model", false);
    warn_without_density(call, options.model, "with a fixed number of points the chain's law is only approximate");
    const TrendTerms trend = Trend(options.model).terms().shape();
    const Shared<Scatter> scatter = trend.flat() ? Shared<Scatter>() : Scatter::shared(call, options.domain, trend);
    if (scatter) scatter->require_not_empty();
    Enclosures enclosures;
    enclosures.add(Ground(options.domain, scatter ? &*scatter : nullptr), "the domain", *options.n);

    Random random = call.random();
    const auto start = [&](bool crowded) {
      Coordinates places;
      places.resize(*options.n);
      scatter ? scatter->draw(call, random, places.x, places.y) : options.domain.draw(random, places.x, places.y);
      return FixedChain::start(options.model, enclosures, places, crowded, random);
    };
    const std::vector<Site> first =
        options.start.index() == 1 ? given_start(options) : start(options.starts("crowded"));
    if (first.size() != *options.n) {
      throw bad_input("start", fmt::format("the start has {} points, and `n` is {}", first.size(), *options.n),
                      "Make them agree.");
    }
    FixedChain chain(call, options.model, enclosures, first, call.random(1));
    settle(call, chain, options, [&] {
      return std::make_unique<FixedChain>(call, options.model, enclosures, start(!options.starts("crowded")),
                                          call.random(2));
    });
    return chain.sites();
  }
};

const Register<Metropolis> registered;

}  // namespace
}  // namespace stipple
