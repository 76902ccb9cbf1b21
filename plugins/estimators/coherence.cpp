#include <fmt/core.h>

#include <array>
#include <map>
#include <numbers>

#include <stipple/kit/patterns/marks.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/component.hpp>

#include "plugins/estimators/spectra/cross_spectra.hpp"

namespace stipple {
namespace {

using std::numbers::pi;

constexpr std::size_t kMostTypes = 500;
constexpr std::size_t kFewPoints = 20;

/// The rows of each type, in the order of their names.
std::map<std::string, std::vector<std::size_t>> split_by_type(const Call& call, const Points& points,
                                                              const std::string& mark) {
  const Column& column = find_mark(points, mark);
  std::map<std::string, std::vector<std::size_t>> types;
  for (std::size_t row = 0; row < points.size(); ++row) types[cell_text(column, row)].push_back(row);
  if (const auto unmarked = types.extract("")) {
    call.warn("mark", fmt::format("'{}' has no value at {}, which are left out", mark,
                                  counted(static_cast<double>(unmarked.mapped().size()), "point")));
  }
  if (types.size() < 2 || types.size() > kMostTypes) {
    throw bad_input("mark", fmt::format("'{}' takes {}", mark, counted(static_cast<double>(types.size()), "value")),
                    fmt::format("Name a mark that sorts the points into 2 to {} types, such as species.", kMostTypes));
  }
  std::vector<std::string> rare;
  for (const auto& [type, rows] : types) {
    if (rows.size() < kFewPoints) rare.push_back("'" + type + "'");
  }
  if (!rare.empty()) {
    call.warn("mark", fmt::format("fewer than {} points are of the type {}, so chance may reach higher than is "
                                  "reported\nPool rare types, or leave them out.",
                                  kFewPoints, listed(rare)));
  }
  return types;
}

/// What all the patches say, and the names of the pairs in their order.
struct Findings {
  std::vector<std::string> from;
  std::vector<std::string> to;
  std::vector<std::vector<Coherence>> patches;
};

Value edges_of(const Findings& findings, const Patches& patches, double threshold, double chance) {
  const std::size_t pairs = findings.from.size();
  std::vector<double> plain(pairs);
  std::vector<double> partial(pairs);
  std::vector<double> edges(pairs);
  std::vector<double> signs(pairs);
  std::vector<double> frequencies(pairs);
  for (std::size_t patch = 0; patch < patches.size(); ++patch) {
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      const Coherence& found = findings.patches[patch][pair];
      plain[pair] = std::max(plain[pair], found.plain);
      if (found.partial <= partial[pair]) continue;
      partial[pair] = found.partial;
      edges[pair] = found.partial > threshold ? 1 : 0;
      signs[pair] = found.sign;
      frequencies[pair] = patches.centre(patch).length;
    }
  }
  ColumnSet columns;
  columns.texts("from", findings.from).key().texts("to", findings.to).key();
  columns.numbers("coherence", plain).numbers("partial", partial).numbers("edge", edges).numbers("sign", signs);
  columns.numbers("frequency", frequencies).numbers("chance", std::vector(pairs, chance));
  return make_table(std::move(columns));
}

Value spectra_of(const Findings& findings, const Patches& patches, const SpectralWindow& window) {
  std::vector<std::string> from;
  std::vector<std::string> to;
  std::array<std::vector<double>, 6> numbers;
  for (std::size_t pair = 0; pair < findings.from.size(); ++pair) {
    from.resize(from.size() + patches.size(), findings.from[pair]);
    to.resize(from.size(), findings.to[pair]);
    for (std::size_t patch = 0; patch < patches.size(); ++patch) {
      const Wave& centre = patches.centre(patch);
      const Point w = patches.isotropic() ? Point{centre.length, 0} : window.frequency(centre.j, centre.k);
      const Coherence& found = findings.patches[patch][pair];
      const std::array row{w.x,         w.y,          found.cross_spectrum.real(), found.cross_spectrum.imag(),
                           found.plain, found.partial};
      for (std::size_t i = 0; i < row.size(); ++i) numbers[i].push_back(row[i]);
    }
  }
  ColumnSet columns;
  columns.texts("from", from)
      .key()
      .texts("to", to)
      .key()
      .numbers("wx", numbers[0])
      .key()
      .numbers("wy", numbers[1])
      .key();
  columns.numbers("real", numbers[2]).numbers("imaginary", numbers[3]);
  columns.numbers("coherence", numbers[4]).numbers("partial", numbers[5]);
  return make_table(std::move(columns));
}

Value radial_of(const Findings& findings, const Patches& patches, const SpectralWindow& window) {
  std::vector<std::string> names;
  std::array<std::vector<double>, 3> numbers;
  for (std::size_t pair = 0; pair < findings.from.size(); ++pair) {
    Rings plain(window);
    Rings partial(window);
    for (std::size_t patch = 0; patch < patches.size(); ++patch) {
      plain.add(patches.centre(patch).length, findings.patches[patch][pair].plain);
      partial.add(patches.centre(patch).length, findings.patches[patch][pair].partial);
    }
    const std::array parts{plain.frequencies(), plain.means(), partial.means()};
    for (std::size_t i = 0; i < parts.size(); ++i)
      numbers[i].insert(numbers[i].end(), parts[i].begin(), parts[i].end());
    names.resize(numbers[0].size(), findings.from[pair] + " and " + findings.to[pair]);
  }
  ColumnSet columns;
  columns.texts("pair", names).key().numbers("frequency", numbers[0]).key();
  columns.numbers("coherence", numbers[1]).numbers("partial", numbers[2]);
  return make_table(std::move(columns));
}

struct DependenceGraph {
  static constexpr auto name = "estimator.coherence";
  static constexpr auto summary = "Which types of points depend on each other directly: the spatial dependence graph.";
  static constexpr auto manual = R"(
The cross-periodograms of the types, as in `estimator.spectrum`, are averaged over patches of frequencies. Their matrix
gives each pair's squared coherence, and its inverse their squared partial coherence: what is left when all other types
are allowed for. `coherence` and `partial` are the largest over the patches, and an edge joins the pairs whose `partial`
passes the threshold. At that peak, `frequency` is the patch's, and `sign` is 1 if the types go together and -1 if they
avoid each other.

`chance` is the value that, were all types independent, any pair would pass with a probability of at most 5%. By default
the patches are the smallest for which that probability is 1% at the threshold. Eckardt (2016).)";
  static constexpr auto references =
      "Eckardt, M. (2016). Graphical modelling of multivariate spatial point processes. arXiv:1607.07083.";

  struct Options : TaperOptions {
    Points points;
    std::string mark;
    std::optional<double> max_frequency;
    double threshold;
    bool isotropic;
    std::optional<std::size_t> smoothing;
    std::optional<Trend> model;

    static void declare(OptionList<Options>& list) {
      list.add("points", &Options::points, "The pattern.");
      list.add("mark", &Options::mark, "The mark that holds the type.");
      list.add("max_frequency", &Options::max_frequency,
               "The limit on |wx| and |wy|; by default a wave to two mean spacings, and at least 24 across the window.")
          .positive();
      list.add("threshold", &Options::threshold, "The squared partial coherence above which there is an edge.")
          .positive()
          .at_most(1)
          .fallback(0.2);
      list.add(
              "isotropic", &Options::isotropic,
              "Average over rings, not squares. That finds dependence at larger scales, but none that has a direction.")
          .fallback_toml("false");
      list.add("smoothing", &Options::smoothing, "The least number of frequencies in a patch.").at_least(1);
      list.include<TaperOptions>();
      list.add("model", &Options::model,
               "Its trend is fitted to each type and taken out, so that a shared habitat makes no edge.");
    }
  };

  static void results(ResultList& list) {
    list.main(TableValue::Offers{},
              "A row for each pair: from, to, coherence, partial, edge, sign, frequency, chance.");
    list.side("radial", TableValue::Offers{}, "Means over rings of patches: pair, frequency, coherence, partial.");
    list.side("spectra", TableValue::Offers{},
              "Each patch: from, to, wx, wy, the cross-spectrum's real and imaginary parts, coherence, partial.");
  }

  static Value run(const Options& options, const Call& call) {
    const Domain domain = planar_window(options.points, 2);
    const auto types = split_by_type(call, options.points, options.mark);
    const double side = std::sqrt(width(domain.bounds()) * height(domain.bounds()));
    const double waves = side * std::sqrt(static_cast<double>(options.points.size()) / domain.measure()) / 2;
    const SpectralWindow window(call, domain,
                                options.max_frequency.value_or(2 * pi * std::clamp(waves, 24.0, 256.0) / side),
                                options.taper, options.model ? options.model->terms() : TrendTerms());
    std::vector<std::string> names;
    for (const auto& type : types) names.push_back(type.first);
    std::vector<std::vector<double>> intensities(names.size());
    std::vector<Waves> transforms(names.size());
    call.parallel(names.size(), [&](std::size_t type) {
      const Points own(make_points(options.points.subset(types.at(names[type]))));
      try {
        intensities[type] = window.fit_intensity(own);
      } catch (const Error& error) {
        throw Error(error.status(), error.key(), "for the type '" + names[type] + "', " + error.what());
      }
      transforms[type] = window.transform(own, intensities[type]);
    });
    const std::vector<Wave> half_plane = window.half_plane();
    const double share = window.independent_share(intensities);
    const Patches patches = choose_patches(options, window, half_plane, names.size(), share);
    const double chance = patches.chance_level(names.size(), share, 0.05);
    check_smoothing(options, call, patches, names.size(), chance);

    const CrossSpectra spectra(names, std::move(transforms), half_plane);
    Findings findings{{}, {}, std::vector<std::vector<Coherence>>(patches.size())};
    for (std::size_t a = 0; a < names.size(); ++a) {
      findings.to.insert(findings.to.end(), names.begin() + static_cast<std::ptrdiff_t>(a) + 1, names.end());
      findings.from.resize(findings.to.size(), names[a]);
    }
    call.parallel(patches.size(), [&](std::size_t patch) { findings.patches[patch] = spectra.in(patches, patch); });
    call.give("radial", [&] { return radial_of(findings, patches, window); });
    call.give("spectra", [&] { return spectra_of(findings, patches, window); });
    return edges_of(findings, patches, options.threshold, chance);
  }

  /// The smallest that are large enough, or else the largest that fit.
  static Patches choose_patches(const Options& options, const SpectralWindow& window,
                                const std::vector<Wave>& half_plane, std::size_t types, double share) {
    const double step = std::min(window.frequency(1, 1).x, window.frequency(1, 1).y);
    Patches chosen;
    for (std::size_t size = options.isotropic ? options.smoothing.value_or(1) : 0;; size += 1 + size / 32) {
      Patches larger = options.isotropic ? Patches::rings(half_plane, size)
                                         : Patches::squares(window, static_cast<double>(size) * step);
      if (larger.size() == 0) return chosen;
      chosen = std::move(larger);
      if (options.smoothing ? chosen.members() >= *options.smoothing
                            : chosen.chance_level(types, share, 0.01) <= std::min(options.threshold, 0.99)) {
        return chosen;
      }
    }
  }

  static void check_smoothing(const Options& options, const Call& call, const Patches& patches, std::size_t types,
                              double chance) {
    if (patches.members() < options.smoothing.value_or(0)) {
      throw bad_input("smoothing",
                      fmt::format("no patch of {} frequencies fits below `max_frequency`", *options.smoothing),
                      "Raise `max_frequency`, or lower `smoothing`.");
    }
    const char* key = options.smoothing ? "smoothing" : "max_frequency";
    if (chance == 1) {
      throw bad_input(
          key,
          fmt::format("the spectral matrix of {} types is singular, or nearly so, with {} frequencies in a patch",
                      types, patches.members()),
          fmt::format("Raise `{}`, or use fewer types.", key));
    }
    if (chance > options.threshold) {
      call.warn(key,
                fmt::format("chance alone reaches a partial coherence of {:.3g}, above the threshold, so edges may "
                            "be false\nRaise `{}` or `threshold`.",
                            chance, key));
    }
  }
};

const Register<DependenceGraph> registered;

}  // namespace
}  // namespace stipple
