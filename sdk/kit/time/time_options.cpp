#include <fmt/core.h>

#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/time_options.hpp>
#include <stipple/kit/time/written_time.hpp>

namespace stipple {
namespace {

using Form = WrittenTime::Form;

std::optional<double> number_in(const TimeKey& key) {
  const std::string* text = std::get_if<std::string>(&key);
  if (text == nullptr) return std::get<double>(key);
  double number = 0;
  const auto [end, error] = std::from_chars(text->data(), text->data() + text->size(), number);
  const bool whole = error == std::errc() && end == text->data() + text->size() && std::isfinite(number);
  return whole ? std::optional(number) : std::nullopt;
}

/// All of the day, the week or the month that is named. A time of day has no length.
std::optional<Period> period_of(const WrittenTime& time, Weeks weeks) {
  const auto [year, second, third] = time.parts;
  std::optional<double> start;
  PeriodLength length;
  if (time.form == Form::kDay) {
    start = day_of({year, second, third});
    if (start && time.clock) return Period{*start + *time.clock, *start + *time.clock};
    length.units = 1;
  } else if (time.form == Form::kWeek) {
    start = day_of_week(year, second, weeks);
    length.units = 7;
  } else if (time.form == Form::kMonth || time.form == Form::kYearAndNumber || time.form == Form::kQuarter) {
    length.months = time.form == Form::kQuarter ? 3 : 1;
    start = day_of({year, (second - 1) * length.months + 1, 1});
  }
  return start ? std::optional(Period{*start, length.after(*start, 1)}) : std::nullopt;
}

Period period_named(const TimeKey& key, Weeks weeks) {
  const std::optional<double> number = number_in(key);
  const std::string text = number ? exact_text(*number) : std::get<std::string>(key);
  const std::optional<WrittenTime> time = parse_time(text);
  if (const std::optional<Period> period = time ? period_of(*time, weeks) : std::nullopt) return *period;
  throw bad_input("during", fmt::format("'{}' is not a date that can be read only one way", excerpt(text)),
                  R"(Write both ends as dates, as in during = ["2021-01-04", "2021-12-31"], or both as numbers.)");
}

}  // namespace

TimeSpan span_of(const std::vector<TimeKey>& during, Weeks weeks) {
  if (during.size() != 2) {
    throw bad_input("during", "`during` has " + counted(static_cast<double>(during.size()), "item"),
                    R"(Give the first and the last time, as in ["2021-01-04", "2021-12-31"] or [0, 364].)");
  }
  TimeSpan span;
  const std::optional<double> first = number_in(during[0]);
  const std::optional<double> last = number_in(during[1]);
  if (first && last) {
    span.whole = {*first, *last};
  } else {
    span.whole = {period_named(during[0], weeks).start, period_named(during[1], weeks).end};
    const bool days = span.whole.start == std::floor(span.whole.start) && span.whole.end == std::floor(span.whole.end);
    span.form = days ? STIPPLE_DRAFT_DATES : STIPPLE_DRAFT_DATES_AND_HOURS;
  }
  if (span.whole.start < span.whole.end && std::isfinite(span.whole.end - span.whole.start)) return span;
  throw bad_input("during", "`during` is no span of time that can be measured",
                  "Give the earlier time first. Dates include both days, and numbers exclude the end.");
}

Period span_for(const std::vector<TimeKey>& during, std::uint32_t form, Weeks weeks) {
  const TimeSpan span = span_of(during, weeks);
  if (span.has_dates() == (form != STIPPLE_DRAFT_NUMBERS)) return span.whole;
  if (span.has_dates()) {
    throw bad_input("during", "`during` has dates, but the times are plain numbers",
                    "Give two numbers. The end is not included.");
  }
  const auto new_year = [](double year) {
    if (year >= 1000 && year <= 9999 && year == std::floor(year)) return *day_of({static_cast<int>(year), 1, 1});
    throw bad_input("during", "`during` has numbers, but the times are dates",
                    R"(Give the first and the last day, as in ["2021-01-04", "2021-12-31"].)");
  };
  return {new_year(span.whole.start), new_year(span.whole.end)};
}

PeriodLength period_length(const TimeKey& period, bool dates) {
  if (const double* number = std::get_if<double>(&period)) return {*number};
  const auto& word = std::get<std::string>(period);
  if (!dates) {
    throw bad_input("period", fmt::format("a period of a {} needs dates, but the times are plain numbers", word),
                    "Give its length as a number, in the unit of the times.");
  }
  if (word == "day" || word == "week") return {word == "day" ? 1.0 : 7.0};
  if (word == "month" || word == "quarter" || word == "year") return {0, word == "month" ? 1 : word == "year" ? 12 : 3};
  throw bad_input("period", fmt::format("there is no period '{}'", excerpt(word)),
                  R"(Give a number, or "day", "week", "month", "quarter" or "year".)");
}

std::vector<Period> periods_in(const Period& span, double origin, const PeriodLength& length) {
  blaming("period", [&] {
    require_at_most(std::ceil((span.end - span.start) / length.mean()), kMostPeriods, "the span of time", "periods",
                    "Set a longer `period` or a shorter `during`, and check the first and the last time.");
  });
  std::vector<Period> periods;
  double index = length.index(origin, span.start);
  for (double start = span.start; start < span.end; start = periods.back().end) {
    const double end = length.after(origin, ++index);
    if (!(end > start)) {
      throw bad_input("period", "the periods are too short to be told apart at these times", "Set a longer `period`.");
    }
    periods.push_back({start, end > span.end - 1e-7 * length.mean() ? span.end : end});
  }
  return periods;
}

}  // namespace stipple
