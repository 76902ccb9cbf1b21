#include <fmt/core.h>

#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/time_options.hpp>
#include <stipple/kit/time/timed_values.hpp>
#include <stipple/kit/trend/trend_values.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/points.hpp>
#include <stipple/wrapper/regions.hpp>

#include "plugins/data/layers/overlap.hpp"

namespace stipple {
namespace {

struct Count {
  static constexpr auto name = "regions.count";
  static constexpr auto summary = "Counts the points in each region.";
  static constexpr auto manual = R"(
A point on a shared edge counts once. So does one in an overlap, for the region that comes first in the file. Points in
no region are left out, with a warning.

With `period`, points that have times are counted in each region and period. The first period starts where the points'
span does, which `during` sets where they are read, and the last may be short.)";

  struct Options {
    Points points;
    Regions regions;
    std::optional<TimeKey> period;

    static void declare(OptionList<Options>& list) {
      list.add("points", &Options::points, "The pattern.");
      list.add("regions", &Options::regions, "The regions. Counts that they have already are replaced.");
      list.add("period", &Options::period,
               R"(Counts by period: a length of time, or with dates "day", "week", "month", "quarter" or "year".)")
          .positive();
    }
  };

  static void results(ResultList& list) {
    list.main(RegionsValue::Offers{}, "The columns region, count and area, and with `period` time.");
  }

  static void check(const Options& options) {
    if (options.period) period_length(*options.period, true);
  }

  static Value run(const Options& options, const Call& call) {
    const Partition& partition = options.regions.partition();
    const Coordinates points = options.points.in(partition.frame());
    std::vector<std::int32_t> parts(points.size());
    call.parallel_blocks(points.size(), 1U << 14U, [&](std::size_t begin, std::size_t end) {
      const std::vector<std::int32_t> found =
          partition.locate({&points.x[begin], end - begin}, {&points.y[begin], end - begin});
      std::copy(found.begin(), found.end(), &parts[begin]);
    });
    const auto outside = static_cast<double>(std::count(parts.begin(), parts.end(), -1));
    if (outside > 0) report_outside(options, outside, call);
    ColumnSet attributes;
    attributes.borrow(options.regions.attributes(), options.regions);
    if (options.period) return by_period(options, parts, std::move(attributes), call);
    Counts counts;
    counts.least.resize(partition.size());
    for (const std::int32_t part : parts) {
      if (part >= 0) ++counts.least[static_cast<std::size_t>(part)];
    }
    return make_regions(partition, std::move(counts), std::move(attributes));
  }

  static std::vector<Period> periods_of(const TimeSpan& span, const TimeKey& period, const Call& call) {
    const PeriodLength length = period_length(period, span.has_dates());
    if (span.form == STIPPLE_DRAFT_DATES && length.units != std::floor(length.units)) {
      throw bad_input("period", "the points have dates without hours, so a period cannot end within a day",
                      "Give a whole number of days.");
    }
    if (length.months > 0 && date_of(span.whole.start).day != 1) {
      call.warn("period", fmt::format("the periods start on {}, as the points' span does, and are not those of the "
                                      "calendar\nSet `during` where the points are read.",
                                      time_text(span.whole.start, span.form)));
    }
    return periods_in(span.whole, span.whole.start, length);
  }

  /// A period that lies in the points' gaps is a gap too. Of one that lies partly in them, only a least count is known.
  static Value by_period(const Options& options, const std::vector<std::int32_t>& parts, ColumnSet attributes,
                         const Call& call) {
    if (!options.points.offers(Times::id)) {
      throw bad_input("period", "the points have no times", "Name their column with `time` where they are read.");
    }
    const Times times(options.points);
    const TimeSpan given = times.span();
    TimeSpan span{std::min<std::uint32_t>(given.form, STIPPLE_DRAFT_DATES), given.whole};
    std::vector<Period> periods;
    std::vector<bool> incomplete;
    for (const Period& period : periods_of(given, *options.period, call)) {
      const bool days = period.start == std::floor(period.start) && period.end == std::floor(period.end);
      if (!days) span.form = given.form;
      double unseen = 0;
      for (auto gap = std::ranges::upper_bound(given.gaps, period.start, {}, &Period::end);
           gap != given.gaps.end() && gap->start < period.end; ++gap) {
        unseen += (std::min(gap->end, period.end) - std::max(gap->start, period.start)) / (period.end - period.start);
      }
      (unseen > 1 - 1e-9 ? span.gaps : periods).push_back(period);
      incomplete.resize(periods.size(), unseen > 1e-9);
    }
    const Partition& partition = options.regions.partition();
    blaming("period", [&] {
      require_at_most(static_cast<double>(partition.size() * periods.size()), kMostCounts, "the result",
                      "combinations of region and period", "Set a longer `period`.");
    });
    call.tally("periods", static_cast<double>(periods.size()));
    Counts counts;
    counts.least.resize(partition.size() * periods.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const auto next = std::ranges::upper_bound(periods, times.all()[i], {}, &Period::start) - periods.begin();
      if (parts[i] < 0 || next == 0) continue;
      ++counts.least[static_cast<std::size_t>(parts[i]) * periods.size() + static_cast<std::size_t>(next - 1)];
    }
    for (std::size_t i = 0; i < counts.least.size(); ++i) {
      counts.regions.push_back(static_cast<std::int32_t>(i / periods.size()));
      counts.most.push_back(incomplete[i % periods.size()] ? kInfinity : counts.least[i]);
    }
    return make_timed_regions(partition, std::move(counts), std::move(attributes), std::move(span), std::move(periods));
  }

  static void report_outside(const Options& options, double outside, const Call& call) {
    const Points& points = options.points;
    const Partition& partition = options.regions.partition();
    // A few simulated points may all miss the regions by chance.
    std::string reason;
    if (!points.simulated() || outside > 20) {
      Coordinates sample = sample_of(points.in(points.frame()));
      points.frame().to_file(sample.x, sample.y);
      reason = why_no_overlap(sample, points.frame(), partition.bounds(), partition.frame());
    }
    if (outside == static_cast<double>(points.size()) && (outside > 20 || !reason.empty())) {
      throw bad_input(
          "points", "none of the points lies in any region",
          fmt::format("{}The regions run {}, and the first point is at {}.", reason,
                      extent_text(partition.bounds(), partition.frame()), place_text(points.frame(), points[0])));
    }
    call.warn("points", "left out " + counted(outside, "point") + " in no region" +
                            (reason.empty() ? "" : "\n" + std::string(trimmed(reason))));
  }
};

const Register<Count> registered;

}  // namespace
}  // namespace stipple
