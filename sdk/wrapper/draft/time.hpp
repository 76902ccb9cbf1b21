// Points with times and counts with periods: reading them, and building them. A draft, as abi/draft/time.h is.
#pragma once

#include <stipple/abi/draft/time.h>
#include <stipple/wrapper/points.hpp>
#include <stipple/wrapper/regions.hpp>

namespace stipple {

using Period = stipple_draft_period;

/// The name of the mark that shows a time.
inline constexpr const char* kTimeMark = "time";

/// The owning form of stipple_draft_span.
struct TimeSpan {
  std::uint32_t form = STIPPLE_DRAFT_NUMBERS;
  Period whole{};
  std::vector<Period> gaps = {};

  static TimeSpan of(const stipple_draft_span& raw) {
    return {raw.form, raw.whole, {raw.gaps, raw.gaps + raw.gap_count}};
  }
  stipple_draft_span view() const { return {form, whole, gaps.data(), gaps.size()}; }
  bool has_dates() const { return form != STIPPLE_DRAFT_NUMBERS; }
};

class Times : public Handle<stipple_draft_times_api> {
 public:
  static constexpr auto id = STIPPLE_DRAFT_TIMES;
  explicit Times(Value value) : Handle(std::move(value), id), facts_(api().describe(raw())) {}

  TimeSpan span() const { return TimeSpan::of(facts_.span); }
  std::span<const double> all() const { return {facts_.times, facts_.count}; }

  template <class T>
  static const stipple_draft_times_api* api_of() {
    static constexpr stipple_draft_times_api api{
        [](const stipple_value* self) noexcept { return unbox<T>(self).times(); }};
    return &api;
  }

 private:
  stipple_draft_times facts_;
};

class Periods : public Handle<stipple_draft_periods_api> {
 public:
  static constexpr auto id = STIPPLE_DRAFT_PERIODS;
  explicit Periods(Value value) : Handle(std::move(value), id), facts_(api().describe(raw())) {}

  TimeSpan span() const { return TimeSpan::of(facts_.span); }
  std::span<const Period> all() const { return {facts_.periods, facts_.count}; }
  const Period& of_count(std::size_t index) const { return facts_.periods[index % facts_.count]; }

  template <class T>
  static const stipple_draft_periods_api* api_of() {
    static constexpr stipple_draft_periods_api api{
        [](const stipple_value* self) noexcept { return unbox<T>(self).periods(); }};
    return &api;
  }

 private:
  stipple_draft_periods facts_;
};

/// The pattern has the mark `time` already. The kit's `make_timed_points` adds it.
class TimedPointsValue : public PointsValue {
 public:
  using Offers = Interfaces<Points, Table, Times>;
  TimedPointsValue(Pattern pattern, TimeSpan span, std::vector<double> times)
      : PointsValue(std::move(pattern)), span_(std::move(span)), times_(std::move(times)) {}

  stipple_draft_times times() const { return {span_.view(), times_.data(), times_.size()}; }

 private:
  TimeSpan span_;
  std::vector<double> times_;
};

/// The counts have the mark `time` already. The kit's `make_timed_regions` adds it.
class TimedRegionsValue : public RegionsValue {
 public:
  using Offers = Interfaces<Regions, Domain, Table, Periods>;
  TimedRegionsValue(Partition partition, Counts counts, ColumnSet attributes, TimeSpan span,
                    std::vector<Period> periods)
      : RegionsValue(std::move(partition), std::move(counts), std::move(attributes)),
        span_(std::move(span)),
        periods_(std::move(periods)) {}

  stipple_draft_periods periods() const { return {span_.view(), periods_.data(), periods_.size()}; }

 private:
  TimeSpan span_;
  std::vector<Period> periods_;
};

template <>
inline constexpr const char* kCodec<TimedPointsValue> = "codec.timed_points";
template <>
inline constexpr const char* kCodec<TimedRegionsValue> = "codec.timed_regions";

}  // namespace stipple
