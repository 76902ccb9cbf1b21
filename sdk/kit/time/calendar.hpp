// Dates as days from 1 January 1970, in the Gregorian calendar, and the lengths of periods.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace stipple {

struct Date {
  int year;
  int month;
  int day;
};

/// Nothing if the calendar has no such day in the years 1 to 9999.
std::optional<double> day_of(Date date);
/// The day in which a time lies.
Date date_of(double time);
/// 0 for Monday, 6 for Sunday.
int weekday_of(double time);

/// An ISO week starts on a Monday, and a week of the US Morbidity and Mortality Weekly Report on a Sunday. In both,
/// week 1 is the first with four days in the year.
enum class Weeks { kIso, kMmwr };
/// The first day of a week. Nothing if the year has no such week.
std::optional<double> day_of_week(int year, int week, Weeks weeks);

/// A plain number, "2021-03-31" or "2021-03-31T14:05:09", by the `form` of a stipple_draft_span.
std::string time_text(double time, std::uint32_t form);

/// The length of a period: a number of days or of plain units, or else of calendar months.
struct PeriodLength {
  double units = 0;
  int months = 0;

  double mean() const { return months > 0 ? months * 365.2425 / 12 : units; }
  /// The start of the period that lies `count` periods after `origin`. A month after 31 January is February's last day.
  double after(double origin, double count) const;
  /// The number of the period that holds `time`, where period 0 starts at `origin`. A time that falls short of a
  /// period by rounding alone, as 0.3 does of 3 * 0.1, is in it.
  double index(double origin, double time) const;
};

}  // namespace stipple
