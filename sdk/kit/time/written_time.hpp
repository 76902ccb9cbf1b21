// Dates, weeks and months as people write them.
#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace stipple {

/// What one text says. Some forms have a meaning only beside the other texts of their column.
struct WrittenTime {
  enum class Form {
    kDay,            // year, month, day: 2021-03-31, 31 March 2021
    kUnorderedDay,   // as written: 3/4/21, 03.04.2021
    kWeek,           // year, week: 2021-W13
    kWeekEnding,     // year, month, day: week ending April 3, 2021
    kMonth,          // year, month: March 2021, 2021M03
    kQuarter,        // year, quarter: 2021-Q1
    kYear,           // year. A text never gives this: 2021 is a number
    kYearAndNumber,  // year, and a month or a week: 2021-03
  };
  Form form;
  std::array<int, 3> parts{};
  std::optional<double> clock = {};  // the fraction of the day, as written. A time zone is passed over
};

/// Nothing for a plain number, or for any other text. Whether the calendar has the day is left to the caller. Months
/// may be named in English, French, German, Spanish, Portuguese, Italian or Dutch.
std::optional<WrittenTime> parse_time(std::string_view text);

/// The number of a month, a week or a quarter that has no year: "March", "Week 13", "Q1".
std::optional<int> number_within_year(std::string_view text);

/// Without the remark in "2022 (provisional)", "2019 [YR2019]" or "2021*".
std::string_view without_remark(std::string_view text);

/// 1 to 12 for a month's name or its first three letters or more.
std::optional<int> month_called(std::string_view name);

/// A year of two digits lies between 1969 and 2068, as in POSIX.
inline int full_year(int year) { return year >= 100 ? year : year + (year < 69 ? 2000 : 1900); }

}  // namespace stipple
