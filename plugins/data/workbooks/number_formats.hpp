// Dates, times and durations in workbooks. Excel stores them as numbers of days, which only their format tells apart.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace stipple {

enum class NumberKind { kPlain, kDate, kDateFrom1904, kTime, kTimeFrom1904, kDuration };

/// The number formats of an .xlsx or .xls: those that are built in, and those that the file defines.
class NumberFormats {
 public:
  void define(std::size_t id, std::string_view code);
  NumberKind kind(std::size_t id, bool from_1904) const;

 private:
  std::map<std::size_t, NumberKind> defined_;
};

/// As in "2020-01-06", "2020-01-06 12:00:00" or "36:00:00". Nothing if the number is plain, or beyond the calendar.
std::optional<std::string> time_text(double days, NumberKind kind);

/// The same forms for a date, a time or a duration of ISO 8601, such as "2020-01-06T12:00:00" or "PT36H".
std::string time_text(std::string_view iso);

}  // namespace stipple
