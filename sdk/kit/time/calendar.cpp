#include <fmt/core.h>

#include <chrono>

#include <stipple/abi/draft/time.h>
#include <stipple/kit/time/calendar.hpp>
#include <stipple/wrapper/argument.hpp>

namespace stipple {
namespace {

namespace chrono = std::chrono;

double number_of(chrono::year_month_day date) {
  return static_cast<double>(chrono::sys_days(date).time_since_epoch().count());
}

chrono::year_month_day calendar_day(double time) {
  // Well within the years that the library holds.
  return chrono::sys_days(chrono::days(static_cast<int>(std::clamp(std::floor(time), -4e6, 4e6))));
}

double first_week(int year, Weeks weeks) {
  const double fourth = number_of(chrono::year(year) / 1 / 4);
  return fourth - (weekday_of(fourth) + (weeks == Weeks::kMmwr ? 1 : 0)) % 7;
}

}  // namespace

std::optional<double> day_of(Date date) {
  if (date.year < 1 || date.year > 9999 || date.month < 1 || date.month > 12 || date.day < 1 || date.day > 31)
    return std::nullopt;
  const chrono::year_month_day day = chrono::year(date.year) / date.month / date.day;
  return day.ok() ? std::optional(number_of(day)) : std::nullopt;
}

Date date_of(double time) {
  const chrono::year_month_day date = calendar_day(time);
  return {static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day()))};
}

int weekday_of(double time) { return static_cast<int>(chrono::weekday(calendar_day(time)).iso_encoding()) - 1; }

std::optional<double> day_of_week(int year, int week, Weeks weeks) {
  if (year < 1 || year > 9999 || week < 1) return std::nullopt;
  const double day = first_week(year, weeks) + 7.0 * (week - 1);
  return day < first_week(year + 1, weeks) ? std::optional(day) : std::nullopt;
}

std::string time_text(double time, std::uint32_t form) {
  if (form == STIPPLE_DRAFT_NUMBERS) return exact_text(time);
  // A second is no exact fraction of a day.
  const double second = std::floor(time * 86400 + 1e-4);
  const double day = std::floor(form == STIPPLE_DRAFT_DATES ? time : second / 86400);
  const Date date = date_of(day);
  std::string text = fmt::format("{:04}-{:02}-{:02}", date.year, date.month, date.day);
  if (form == STIPPLE_DRAFT_DATES) return text;
  const auto clock = static_cast<int>(second - day * 86400);
  return text + fmt::format("T{:02}:{:02}:{:02}", clock / 3600, clock / 60 % 60, clock % 60);
}

double PeriodLength::after(double origin, double count) const {
  if (months == 0) {
    // So that periods of 0.1 start at 0.3, and not at 0.30000000000000004.
    const double start = origin + count * units;
    const double short_start = std::round(start * 1e6) / 1e6;
    return std::abs(short_start - start) < 1e-9 * units ? short_start : start;
  }
  const auto ahead = static_cast<int>(std::clamp(count * months, -2e5, 2e5));
  const chrono::year_month_day date = calendar_day(origin) + chrono::months(ahead);
  const chrono::year_month_day last = date.year() / date.month() / chrono::last;
  return number_of(date.ok() ? date : last) + (origin - std::floor(origin));
}

double PeriodLength::index(double origin, double time) const {
  if (months == 0) return std::floor((time - origin) / units + 1e-7);
  const double guess = std::floor((time - origin) / mean());
  if (after(origin, guess) > time) return guess - 1;
  return after(origin, guess + 1) <= time ? guess + 1 : guess;
}

}  // namespace stipple
