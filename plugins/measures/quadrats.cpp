#include <fmt/core.h>

#include <stipple/kit/geometry/cutting.hpp>
#include <stipple/kit/geometry/polygons.hpp>
#include <stipple/kit/numerics/statistics.hpp>
#include <stipple/kit/random/distributions.hpp>
#include <stipple/kit/time/timed_values.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/regions.hpp>

namespace stipple {
namespace {

/// The area or length that is farther than `radius` from the edge.
double inner_measure(const Domain& part, double radius) {
  const Box& box = part.bounds();
  if (part.measure() == 0 || radius == 0) return part.measure();
  if (part.facts().fills_bounds)
    return std::max(width(box) - 2 * radius, 0.0) * std::max(height(box) - 2 * radius, 0.0);
  if (part.dimension() == 2) return area(eroded(part.facts().outline, radius).view());
  double length = 0;
  for (const Piece& piece : cut_by_grid(part.pieces(), 1, box, longer_side(box) / 512)) {
    if (part.edge_distance(centre(piece, 1)) > radius) length += measure(piece, 1);
  }
  return length;
}

struct Quadrats {
  static constexpr auto name = "measure.quadrats";
  static constexpr auto summary = "Whether counts vary more or less than those of uniform points would.";
  static constexpr auto manual = R"(
With m regions, N points and expected counts e in proportion to area:

    chi_square = sum (n - e)^2 / e
    dispersion = chi_square / (m - 1)
    morisita   = sum [n (n - 1) / (e / N)] / (N (N - 1))

Both indices are near 1 for uniform points, and above it for clustered ones. `p_value` is the upper tail of the
chi-square law, which is only a rough guide where the expected counts are below about 1. `contained_fraction` is the
share of the area that is farther than `radius` from its region's edge: what interacts there stays within the region
(Michelsen 2024).)";
  static constexpr auto references =
      "Michelsen, J. (2024). Reconstructing point patterns from spatially aggregated data. Master's thesis, University "
      "of Gothenburg.";

  struct Options {
    Regions regions;
    std::optional<double> radius;

    static void declare(OptionList<Options>& list) {
      list.add("regions", &Options::regions, "The regions with their counts.");
      list.add("radius", &Options::radius, "The range of interaction, for `contained_fraction`.").at_least(0);
    }
  };

  static void results(ResultList& list) {
    list.main(TableValue::Offers{}, "The columns chi_square, p_value, dispersion, morisita and contained_fraction.");
    list.side("distribution", TableValue::Offers{},
              "For each `count`, the `share` of regions with it and the share that `poisson` points give.");
  }

  static Value run(const Options& options, const Call& call) {
    warn_if_periods_are_added(call, options.regions);
    const Partition& partition = options.regions.partition();
    const std::vector<double> counts = options.regions.totals();
    const std::span<const double> areas = partition.measures();
    const double area = std::accumulate(areas.begin(), areas.end(), 0.0);
    const double total = std::accumulate(counts.begin(), counts.end(), 0.0);
    double chi_square = 0;
    double pairs = 0;
    double freedom = -1;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      if (std::isnan(counts[i]) || (areas[i] == 0 && counts[i] > 0)) {
        throw bad_input("regions",
                        fmt::format("region '{}' has {}", partition.names()[i],
                                    areas[i] == 0 ? "cases but no area" : "no exact count"),
                        "This measure needs an area and an exact count for each region.");
      }
      if (areas[i] == 0) continue;
      const double expected = total * areas[i] / area;
      chi_square += (counts[i] - expected) * (counts[i] - expected) / expected;
      pairs += counts[i] * (counts[i] - 1) * area / areas[i];
      ++freedom;
    }
    call.give("distribution", [&] { return distribution(counts, areas, total / area); });
    const bool testable = freedom > 0 && total > 0;
    return make_row(
        {{"chi_square", chi_square},
         {"p_value", testable ? chi_square_upper_tail(chi_square, freedom) : kMissing},
         {"dispersion", testable ? chi_square / freedom : kMissing},
         {"morisita", total > 1 ? pairs / (total * (total - 1)) : kMissing},
         {"contained_fraction", options.radius ? contained(partition, *options.radius, call) / area : kMissing}});
  }

  static double contained(const Partition& partition, double radius, const Call& call) {
    return *call.memo({partition.raw()}, exact_text(radius), [&] {
      std::vector<double> inner(partition.size());
      call.parallel(inner.size(), [&](std::size_t i) { inner[i] = inner_measure(partition.part(i), radius); });
      return std::accumulate(inner.begin(), inner.end(), 0.0);
    });
  }

  static Value distribution(const std::vector<double>& counts, std::span<const double> areas, double intensity) {
    constexpr double kMostRows = 1e5;
    // Well into the tail, so that repeats have the same rows wherever a share is above 0.
    const double expected = intensity * *std::max_element(areas.begin(), areas.end());
    const double last =
        std::max(*std::max_element(counts.begin(), counts.end()), expected + 6 * std::sqrt(expected) + 5);
    const auto rows = static_cast<std::size_t>(std::min(last + 1, kMostRows));
    const double each = 1.0 / static_cast<double>(counts.size());
    std::vector<double> values(rows);
    std::vector<double> share(rows);
    std::vector<double> poisson(rows);
    std::iota(values.begin(), values.end(), 0);
    for (std::size_t i = 0; i < counts.size(); ++i) {
      if (counts[i] < kMostRows) share[static_cast<std::size_t>(counts[i])] += each;
      const double mean = intensity * areas[i];
      const double reach = 8 * std::sqrt(mean) + 20;
      for (auto n = static_cast<std::size_t>(std::max(mean - reach, 0.0)); n < rows && values[n] < mean + reach; ++n) {
        poisson[n] += each * std::exp((n == 0 ? 0 : values[n] * std::log(mean)) - mean - log_factorial(values[n]));
      }
    }
    ColumnSet columns;
    columns.numbers("count", std::move(values))
        .key()
        .numbers("share", std::move(share))
        .numbers("poisson", std::move(poisson));
    return make_table(std::move(columns));
  }
};

const Register<Quadrats> registered;

}  // namespace
}  // namespace stipple
