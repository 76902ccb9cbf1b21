// A reconstruction turns each region's count into points. <stipple/wrapper/component.hpp> lists what a component has.
// For weights, and for counts that are intervals, the kit has <stipple/kit/patterns/placement.hpp>.
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/points.hpp>
#include <stipple/wrapper/regions.hpp>

namespace {

using namespace stipple;

struct BestCandidate {
  static constexpr auto name = "reconstruction.my_plugin";
  static constexpr auto summary = "Spreads each region's count evenly over the region.";
  static constexpr auto manual = R"(
Each point is the one of several uniform candidates that lies farthest from the earlier points of its region (Mitchell
1991). The time grows with the square of the counts.)";

  struct Options {
    Regions regions;
    std::size_t candidates;

    static void declare(OptionList<Options>& list) {
      list.add("regions", &Options::regions, "The regions with their counts.");
      list.add("candidates", &Options::candidates, "For each point; 1 is uniform placement.").at_least(1).fallback(10);
    }
  };

  static void results(ResultList& list) {
    list.main(PointsValue::Offers{}, "The columns x, y and region, and the marks that split the counts.");
  }

  static Value run(const Options& options, const Call& call) {
    const Partition& parts = options.regions.partition();
    const stipple_counts& counts = options.regions.counts();

    // A region has several counts if marks split it. Counts come in the order of their regions, and so do the points.
    std::vector<std::size_t> count_of;
    std::vector<std::int32_t> region_of;
    for (std::size_t i = 0; i < counts.count; ++i) {
      if (counts.least[i] != counts.most[i] || counts.least[i] > 1e5) {
        throw bad_input("regions", "the count " + count_text(counts.least[i], counts.most[i]) + " cannot be spread",
                        "Give exact counts of at most 100,000, or use reconstruction.binomial.");
      }
      count_of.insert(count_of.end(), static_cast<std::size_t>(counts.least[i]), i);
      region_of.resize(count_of.size(), counts.regions[i]);
    }

    Pattern pattern;
    pattern.frame = parts.frame();
    pattern.domain = pattern.regions = options.regions;
    pattern.resize(region_of.size());
    // Each region has its own stream and its own rows, so the result does not depend on the threads.
    call.parallel(parts.size(), [&](std::size_t part) {
      const auto rows = std::equal_range(region_of.begin(), region_of.end(), static_cast<std::int32_t>(part));
      const auto first = static_cast<std::size_t>(rows.first - region_of.begin());
      const auto end = static_cast<std::size_t>(rows.second - region_of.begin());
      const Domain region = parts.part(part);
      Random random = call.random(part);
      for (std::size_t row = first; row < end; ++row) {
        call.progress(0);  // it answers Ctrl-C
        pattern.set(row, best(region, options.candidates, pattern, first, row, random));
      }
    });
    pattern.marks.codes("region", std::move(region_of), parts.names(), parts);
    pattern.marks.pick(counts.marks, count_of, options.regions);
    return make_points(std::move(pattern));
  }

  /// The candidate that lies farthest from the rows from `first` up to `end`.
  static Point best(const Domain& region, std::size_t candidates, const Pattern& pattern, std::size_t first,
                    std::size_t end, Random& random) {
    Point chosen{};
    double widest = -1;
    for (std::size_t i = 0; i < candidates; ++i) {
      Point candidate{};
      region.draw(random, {&candidate.x, 1}, {&candidate.y, 1});
      double gap = kInfinity;
      for (std::size_t row = first; row < end; ++row) gap = std::min(gap, distance(pattern[row], candidate));
      if (gap > widest) {
        widest = gap;
        chosen = candidate;
      }
    }
    return chosen;
  }
};

const Register<BestCandidate> registered;

}  // namespace

STIPPLE_PLUGIN("my_plugin", "0.1.0");
