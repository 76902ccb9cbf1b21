#include <fmt/core.h>

#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/calendar.hpp>
#include <stipple/kit/time/timed_values.hpp>

namespace stipple {
namespace {

/// The marks, with these times in place of any that they have.
ColumnSet with_time_mark(ColumnSet marks, std::vector<double> times, std::uint32_t form) {
  const Shared<ColumnSet> old(make_value<ColumnSet>(std::move(marks)));
  ColumnSet made;
  for (const Column& mark : old->view()) {
    if (std::string_view(mark.name) != kTimeMark) made.borrow(mark, times.size(), old);
  }
  if (form == STIPPLE_DRAFT_NUMBERS) return std::move(made.numbers(kTimeMark, std::move(times)));
  std::unordered_map<double, std::int32_t> known;
  std::vector<std::string> labels;
  std::vector<std::int32_t> codes;
  codes.reserve(times.size());
  for (const double time : times) {
    const auto [entry, added] = known.try_emplace(form == STIPPLE_DRAFT_DATES ? std::floor(time) : time,
                                                  static_cast<std::int32_t>(labels.size()));
    if (added) labels.push_back(time_text(time, form));
    codes.push_back(entry->second);
  }
  return std::move(made.codes(kTimeMark, std::move(codes), std::move(labels)));
}

}  // namespace

Value make_timed_points(Pattern pattern, TimeSpan span, std::vector<double> times) {
  pattern.marks = with_time_mark(std::move(pattern.marks), times, span.form);
  return make_value<TimedPointsValue>(std::move(pattern), std::move(span), std::move(times));
}

Value make_points_from(Pattern pattern, const Points& source, std::span<const std::size_t> rows) {
  if (!source.offers(Times::id)) return make_points(std::move(pattern));
  const Times times(source);
  return make_value<TimedPointsValue>(std::move(pattern), times.span(), ColumnSet::gather(times.all().data(), rows));
}

double draw_time(const Period& period, std::uint32_t form, Random& random) {
  double time = period.start + random.uniform() * (period.end - period.start);
  if (form == STIPPLE_DRAFT_DATES_AND_HOURS) time = std::max(std::floor(time * 86400) / 86400, period.start);
  return time < period.end ? time : period.start;
}

Value make_timed_regions(Partition partition, Counts counts, ColumnSet attributes, TimeSpan span,
                         std::vector<Period> periods) {
  std::vector<double> starts(counts.least.size());
  for (std::size_t i = 0; i < starts.size(); ++i) starts[i] = periods[i % periods.size()].start;
  counts.marks = with_time_mark(std::move(counts.marks), std::move(starts), span.form);
  return make_value<TimedRegionsValue>(std::move(partition), std::move(counts), std::move(attributes), std::move(span),
                                       std::move(periods));
}

Regions with_gaps_as_counts(const Regions& regions) {
  if (!regions.offers(Periods::id)) return regions;
  const Periods known(regions);
  TimeSpan span = known.span();
  if (span.gaps.empty()) return regions;
  std::vector<Period> periods;
  std::ranges::merge(known.all(), std::exchange(span.gaps, {}), std::back_inserter(periods), {}, &Period::start,
                     &Period::start);
  const stipple_counts& given = regions.counts();
  Counts counts;
  std::vector<std::size_t> rows;
  for (std::size_t first = 0; first < given.count; first += known.all().size()) {
    std::size_t next = 0;
    for (const Period& period : periods) {
      const bool observed = next < known.all().size() && known.all()[next].start == period.start;
      rows.push_back(first);
      counts.regions.push_back(given.regions[first]);
      counts.least.push_back(observed ? given.least[first + next] : 0);
      counts.most.push_back(observed ? given.most[first + next++] : kInfinity);
    }
  }
  counts.marks.pick(given.marks, rows, regions);
  ColumnSet attributes;
  attributes.borrow(regions.attributes(), regions);
  return Regions(make_timed_regions(regions.partition(), std::move(counts), std::move(attributes), std::move(span),
                                    std::move(periods)));
}

std::vector<bool> in_open_periods(const Regions& regions) {
  const stipple_counts& counts = regions.counts();
  std::vector<bool> open(counts.count, regions.offers(Periods::id));
  if (!regions.offers(Periods::id)) return open;
  const std::size_t periods = Periods(regions).all().size();
  for (std::size_t i = 0; i < counts.count; ++i) open[i % periods] = open[i % periods] && counts.most[i] == kInfinity;
  for (std::size_t i = periods; i < counts.count; ++i) open[i] = open[i % periods];
  return open;
}

void warn_if_periods_are_added(const Call& call, const Regions& regions, const char* key) {
  if (!regions.offers(Periods::id)) return;
  const Periods periods(regions);
  if (periods.all().size() < 2) return;
  const TimeSpan span = periods.span();
  call.warn(key, fmt::format("this step has no use for time, so it adds up the {} from {}{}\n"
                             "To use only some of them, set `during` where the data is read.",
                             counted(static_cast<double>(periods.all().size()), "period"),
                             period_text(span.whole, span.form), span.gaps.empty() ? "" : " that have counts"));
}

std::string period_text(const Period& period, std::uint32_t form) {
  const std::string first = time_text(period.start, form);
  if (form == STIPPLE_DRAFT_NUMBERS)
    return period.end == std::floor(period.start) + 1 && period.start == std::floor(period.start)
               ? first
               : first + " to just before " + exact_text(period.end);
  const std::string last = time_text(form == STIPPLE_DRAFT_DATES ? std::ceil(period.end) - 1 : period.end, form);
  return first == last ? first : first + " to " + last;
}

}  // namespace stipple
