#include "plugins/data/times/timeline.hpp"

#include <fmt/core.h>

#include <numeric>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/timed_values.hpp>

#include "plugins/data/tables/titles.hpp"

namespace stipple {
namespace {

bool is_whole(double number) { return std::abs(number - std::round(number)) < 1e-6; }
bool ends_a_month(double day) { return date_of(day + 1).day == 1; }

/// The least distance between ascending times, if all others are multiples of it.
std::optional<PeriodLength> spacing_of(const std::vector<double>& times, bool dates) {
  if (times.size() < 2) return std::nullopt;
  const auto on_same_day = [&](double time) { return date_of(time).day == date_of(times[0]).day; };
  const bool monthly = dates && std::ranges::all_of(times, is_whole) &&
                       (std::ranges::all_of(times, on_same_day) || std::ranges::all_of(times, ends_a_month));
  std::vector<double> places = times;
  for (double& place : places) place = monthly ? 12 * date_of(place).year + date_of(place).month : place;
  double least = kInfinity;
  for (std::size_t i = 1; i < places.size(); ++i) least = std::min(least, places[i] - places[i - 1]);
  // Measured over the whole span, where rounding weighs least.
  const double steps = std::round((places.back() - places[0]) / least);
  const double spacing = (places.back() - places[0]) / steps;
  if (!std::ranges::all_of(places, [&](double place) { return is_whole((place - places[0]) / spacing); }))
    return std::nullopt;
  return monthly ? PeriodLength{0, static_cast<int>(spacing)} : PeriodLength{spacing};
}

bool nests(const PeriodLength& inner, const PeriodLength& outer) {
  if (inner.months > 0) return outer.months > 0 && outer.months % inner.months == 0;
  return is_whole((outer.months > 0 ? 1 : outer.units) / inner.units) && (outer.months == 0 || inner.units <= 1);
}

/// A step covers a stretch of time, and the periods are made of those stretches.
class TimelineMaker {
 public:
  TimelineMaker(const TimeTexts& written, const PeriodOptions& options, const std::string& table, const Call& call)
      : written_(written),
        options_(options),
        table_(table),
        call_(call),
        read_(read_times(written, options, options.period)),
        dates_(read_.form != STIPPLE_DRAFT_NUMBERS) {
    if (options.period) given_ = period_length(*options.period, dates_);
  }

  Timeline make() {
    TimeOptions asked = options_;
    if (options_.period == TimeKey("week") && !read_.weeks) asked.weeks.reset();
    account_for_times(read_, written_, asked, call_);
    number_steps();
    choose_lengths();
    lay_stretches();
    choose_span();
    fill_periods();
    call_.tally("periods", static_cast<double>(made_.periods.size()));
    return std::move(made_);
  }

 private:
  bool is_cumulative() const { return options_.cumulative.value_or(false); }
  std::string text(const Period& period) const { return period_text(period, made_.span.form); }

  static std::vector<double> different(std::vector<double> times) {
    std::ranges::sort(times);
    times.erase(std::unique(times.begin(), times.end()), times.end());
    return times;
  }

  /// The hour at which a daily figure was issued says nothing of its period, but it does order running totals.
  void number_steps() {
    times_ = different(read_.starts);
    const std::optional<PeriodLength> spacing = spacing_of(times_, dates_);
    const bool hourly = given_ ? !is_whole(given_->units)
                               : spacing && spacing->mean() < 1 && nests(*spacing, {1}) && fill(*spacing) >= 0.5;
    if (dates_) made_.span.form = hourly ? STIPPLE_DRAFT_DATES_AND_HOURS : STIPPLE_DRAFT_DATES;
    const auto drop_hours = [&](std::vector<double>& times) {
      for (double& time : times) time = made_.span.form == STIPPLE_DRAFT_DATES ? std::floor(time) : time;
    };
    std::vector<double> starts = read_.starts;
    if (!is_cumulative()) drop_hours(starts);
    made_.steps = times_ = different(starts);
    made_.step_names.resize(times_.size());
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const auto step = static_cast<std::uint32_t>(std::ranges::lower_bound(times_, starts[i]) - times_.begin());
      made_.step_of_text.push_back(step);
      made_.step_names[step] = excerpt(written_.texts[i]);
    }
    drop_hours(times_);
  }

  /// The share of the stretches from the first time to the last that have one.
  double fill(const PeriodLength& length) const {
    return static_cast<double>(times_.size()) / (1 + (times_.back() - times_[0]) / length.mean());
  }

  void choose_lengths() {
    const std::vector<double> times = different(times_);
    std::optional<PeriodLength> own = read_.unit ? read_.unit : spacing_of(times, dates_);
    if (!own && !given_ && (times.size() == 1 || (dates_ && is_cumulative()))) own = {1};
    if (!own && !given_) {
      throw bad_input("period", fmt::format("the times of {} are not evenly spaced", table_),
                      dates_ ? R"(Give the length of their periods, as in period = "day" or "week".)"
                             : "Give the length of their periods with `period`.");
    }
    length_ = given_ ? *given_ : *own;
    const bool shorter = own && own->mean() < length_.mean() * (1 - 1e-9);
    const bool fits = own && nests(*own, length_) && own->mean() <= length_.mean() * (1 + 1e-9);
    if (own && !fits && (read_.unit || ((shorter || (own->months > 0 && length_.mean() > 27)) && fill(*own) > 0.8))) {
      throw bad_input("period", fmt::format("the rows of {} cannot be divided among periods of this length", table_),
                      "Leave out `period`, or give one that holds a whole number of the table's own periods.");
    }
    adds_steps_ = shorter && fits;
    stretch_ = adds_steps_ ? *own : length_;
  }

  bool times_are_ends() const {
    const bool days = made_.span.form == STIPPLE_DRAFT_DATES;
    if (read_.unit || (days && stretch_.mean() == 1)) {
      if (options_.dates_are)
        call_.warn("dates_are", "`dates_are` is not used, since each time names its whole period");
      return false;
    }
    if (options_.dates_are || !days) return options_.dates_are == "end";
    const bool ends =
        names_an_end(written_.title) || (stretch_.months > 0 && std::ranges::all_of(times_, ends_a_month));
    const bool usual_start = stretch_.months > 0 ? date_of(times_[0]).day == 1 : weekday_of(times_[0]) == 0;
    const bool titled_start = lower_case(written_.title).find("start") != std::string::npos;
    if (ends || is_cumulative() || !(usual_start || titled_start)) {
      call_.warn("dates_are", fmt::format("{}: a date such as '{}' is taken as the {} day of its period\n"
                                          R"(Say which it is with dates_are = "start" or "end".)",
                                          table_, made_.step_names[0], ends ? "last" : "first"));
    }
    return ends;
  }

  void lay_stretches() {
    const bool ends = times_are_ends();
    const bool days = made_.span.form == STIPPLE_DRAFT_DATES;
    origin_ = ends ? stretch_.after(times_[0] + (days ? 1 : 0), -1) : times_[0];
    // A report that comes a day early or late is still that of its own week.
    const auto steps_to = [&](double time) { return (time - times_[0]) / stretch_.mean(); };
    const auto is_near_step = [&](double time) { return std::abs(steps_to(time) - std::round(steps_to(time))) < 0.3; };
    const auto share_step = [&](double a, double b) {
      return a != b && std::round(steps_to(a)) == std::round(steps_to(b));
    };
    const bool one_each =
        std::ranges::all_of(times_, is_near_step) && std::ranges::adjacent_find(times_, share_step) == times_.end();
    for (const double time : times_) {
      const double index = one_each ? std::round(steps_to(time))
                                    : stretch_.index(origin_, ends && !days ? time - 1e-3 * stretch_.mean() : time);
      stretches_.push_back({stretch_.after(origin_, index), stretch_.after(origin_, index + 1)});
    }
    const auto shared = std::ranges::adjacent_find(stretches_, {}, &Period::start);
    if (shared != stretches_.end() && fill(stretch_) < 1.5 && !is_cumulative()) {
      const auto step = static_cast<std::size_t>(shared - stretches_.begin());
      call_.warn("period",
                 fmt::format("{}: the rows of '{}' and '{}' lie in one period, and are added up\nIf each is a "
                             "period of its own, correct the time or `period`.",
                             table_, made_.step_names[step], made_.step_names[step + 1]));
    }
    // A running total holds all cases since the one before it, however long ago that was.
    for (std::size_t step = 1; step < stretches_.size() && is_cumulative() && options_.gaps != "zero"; ++step) {
      const Period& before = stretches_[step - 1];
      stretches_[step].start = before.end == stretches_[step].end ? before.start : before.end;
    }
  }

  /// `during` may shorten the table's first and last periods. Any other is kept if it starts within it.
  void choose_span() {
    Period& span = made_.span.whole;
    span = {stretches_[0].start, stretches_.back().end};
    if (adds_steps_ && length_.months > 0) {
      const Date date = date_of(span.start);
      origin_ = *day_of({date.year, date.month - (date.month - 1) % length_.months, 1});
    }
    if (adds_steps_ && options_.period == TimeKey("week"))
      origin_ = std::floor(span.start) - (weekday_of(span.start) + (options_.weeks == "mmwr" ? 1 : 0)) % 7;
    if (options_.during.empty()) return;
    const Period all =
        std::exchange(span, span_for(options_.during, made_.span.form, read_.weeks.value_or(Weeks::kIso)));
    const Period asked = span;
    for (const Period& stretch : stretches_) {
      if (stretch.start > all.start && stretch.start < span.start && span.start < stretch.end) span.start = stretch.end;
      if (stretch.end < all.end && stretch.start < span.end && span.end < stretch.end) span.end = stretch.end;
    }
    const auto is_kept = [&](const Period& stretch) { return stretch.start < span.end && stretch.end > span.start; };
    if (span.start >= span.end || std::ranges::none_of(stretches_, is_kept)) {
      throw bad_input("during", fmt::format("no period of {} starts within `during`", table_),
                      fmt::format("Its times run from {}.", text(all)));
    }
    if (span.start != asked.start || span.end != asked.end) {
      call_.warn("during",
                 fmt::format("`during` cuts through a period, so those that start within it are kept: {}", text(span)));
    }
    for (const Period& stretch : {stretches_[0], stretches_.back()}) {
      const Period part{std::max(stretch.start, span.start), std::min(stretch.end, span.end)};
      if (part.start >= part.end || (part.start == stretch.start && part.end == stretch.end)) continue;
      call_.warn("during", fmt::format("`during` keeps only {} of the period {}, with its whole count\n"
                                       "That is right only if no cases were recorded in the rest of it.",
                                       text(part), text(stretch)));
    }
    if (adds_steps_) origin_ = span.start;
  }

  /// For each period, whether it is one with the period before, because a running total covers both.
  std::vector<bool> joined(const std::vector<Period>& periods) const {
    std::vector<bool> joins(periods.size());
    for (const Period& stretch : stretches_) {
      const double slack = 1e-6 * (stretch.end - stretch.start);
      for (auto next = std::ranges::upper_bound(periods, stretch.start + slack, {}, &Period::start);
           next != periods.end() && next->start < stretch.end - slack; ++next) {
        if (next == periods.begin()) continue;
        joins[static_cast<std::size_t>(next - periods.begin())] = true;
        if (is_cumulative()) continue;
        throw bad_input("during", fmt::format("the row of {} for {} lies in two periods", table_, text(stretch)),
                        "Start `during` where one of the table's own periods starts.");
      }
    }
    return joins;
  }

  void fill_periods() {
    const std::vector<Period> grid = periods_in(made_.span.whole, origin_, length_);
    const std::vector<bool> joins = joined(grid);
    std::vector<std::string> long_periods;
    std::vector<std::string> lacking;
    made_.period_of_step.assign(times_.size(), -1);
    std::size_t step = 0;
    while (stretches_[step].end <= made_.span.whole.start) ++step;
    for (std::size_t first = 0, next = 1; first < grid.size(); first = next++) {
      while (next < grid.size() && joins[next]) ++next;
      const Period period{grid[first].start, grid[next - 1].end};
      const double length = period.end - period.start;
      if (next > first + 1) long_periods.push_back(text(period));
      double covered = 0;
      std::uint32_t steps = 0;
      for (; step < stretches_.size() && stretches_[step].start < period.end - 1e-6 * stretch_.mean(); ++step) {
        made_.period_of_step[step] = static_cast<std::int32_t>(made_.periods.size());
        if (steps > 0 && stretches_[step].start == stretches_[step - 1].start) continue;
        covered += std::min(stretches_[step].end, period.end) - std::max(stretches_[step].start, period.start);
        ++steps;
      }
      const bool whole = options_.gaps == "zero" || covered > length * (1 - 1e-6);
      if (!whole) lacking.push_back(lacking.size() < 4 ? text(period) : "");
      (whole || steps > 0 ? made_.periods : made_.span.gaps).push_back(period);
      made_.coverage.resize(made_.periods.size(), {steps, whole});
    }
    if (!long_periods.empty()) {
      call_.warn("cumulative", fmt::format("{} lacks the totals of some periods, which are joined to the next that has "
                                           "one: {}",
                                           table_, listed(long_periods, 4)));
    }
    if (lacking.empty() || options_.gaps) return;
    call_.warn("time",
               fmt::format("{} has no row for {}{}: {}\nWhat it lacks is unknown, not zero. If it lists only the "
                           R"(times with cases, set gaps = "zero".)",
                           table_, lacking.size() > made_.span.gaps.size() ? "all or part of " : "",
                           counted(static_cast<double>(lacking.size()), "period"), listed(lacking, 4)));
  }

  const TimeTexts& written_;
  const PeriodOptions& options_;
  const std::string& table_;
  Call call_;
  ReadTimes read_;
  bool dates_;
  std::optional<PeriodLength> given_;
  std::vector<double> times_;  // of each step
  PeriodLength stretch_;       // that a step covers
  PeriodLength length_;        // of a period
  bool adds_steps_ = false;
  double origin_ = 0;
  std::vector<Period> stretches_;
  Timeline made_;
};

}  // namespace

Timeline make_timeline(const TimeTexts& written, const PeriodOptions& options, const std::string& table,
                       const Call& call) {
  if (written.texts.empty()) throw bad_input("time", table + " has no rows with a time", "Check the table.");
  return TimelineMaker(written, options, table, call).make();
}

}  // namespace stipple
