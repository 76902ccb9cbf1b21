#include "plugins/data/workbooks/number_formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>

#include <stipple/kit/text/wording.hpp>

namespace stipple {
namespace {

constexpr double kLastDay = 2958465;  // 9999-12-31

NumberKind kind_of_code(const std::string& code) {
  std::string letters;  // without literal text, colours and conditions
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"' || code[at] == '[') {
      const std::size_t end = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
      // [h], [mm] and [s] count on past the day, the hour or the minute.
      if (code[at] == '[' && end > at + 1 && code.find_first_not_of("hms", at + 1) == end) return NumberKind::kDuration;
      at = end;
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      letters += code[at];
    }
  }
  const auto has = [&](const char* any) { return letters.find_first_of(any) != std::string::npos; };
  if (has("#?") || letters.starts_with("0") || letters.starts_with("standard") || !has("ymdhs")) {
    return NumberKind::kPlain;
  }
  return has("yd") || !has("hs") ? NumberKind::kDate : NumberKind::kTime;
}

/// ECMA-376, part 1, section 18.8.30. Those from 27 to 36 and from 50 on are East Asian and Thai.
NumberKind built_in_kind(std::size_t id) {
  const auto within = [id](std::size_t first, std::size_t last) { return id >= first && id <= last; };
  if (id == 46 || id == 79) return NumberKind::kDuration;
  if (within(18, 21) || within(32, 33) || within(45, 47) || within(75, 76) || id == 78 || id == 80) {
    return NumberKind::kTime;
  }
  return within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81) ? NumberKind::kDate : NumberKind::kPlain;
}

std::string clock_text(double seconds) {
  const std::int64_t milliseconds = std::llround(std::abs(seconds) * 1000);
  const std::int64_t whole = milliseconds / 1000;
  std::string text = fmt::format("{}{:02}:{:02}:{:02}", seconds < 0 && milliseconds > 0 ? "-" : "", whole / 3600,
                                 whole / 60 % 60, whole % 60);
  return milliseconds % 1000 == 0 ? text : fmt::format("{}.{:03}", text, milliseconds % 1000);
}

std::string date_text(double serial, bool from_1904) {
  namespace time = std::chrono;
  const std::int64_t seconds = std::llround(serial * 86400);
  const std::int64_t days = seconds / 86400;
  // Excel counts a 29th of February in 1900.
  const time::sys_days zero = from_1904 ? time::year(1904) / 1 / 1 : time::year(1899) / 12 / (days < 60 ? 31 : 30);
  const time::year_month_day date(zero + time::days(days));
  return fmt::format("{:04}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()),
                     seconds % 86400 == 0 ? "" : " " + clock_text(static_cast<double>(seconds % 86400)));
}

/// Of what follows the P. Years and months have no fixed length, and count only if there are none.
std::optional<double> seconds_in(std::string_view duration) {
  double seconds = 0;
  bool clock = false;
  const char* const end = duration.data() + duration.size();
  for (const char* at = duration.data(); at < end; ++at) {
    if (*at == 'T') {
      clock = true;
      continue;
    }
    double amount = 0;
    const auto [unit, error] = std::from_chars(at, end, amount, std::chars_format::fixed);
    if (error != std::errc() || unit == end) return std::nullopt;
    const double length = !clock ? (*unit == 'D' ? 86400 : 0) : (*unit == 'H' ? 3600 : (*unit == 'M' ? 60 : 1));
    if (length == 0 && amount != 0) return std::nullopt;
    seconds += amount * length;
    at = unit;
  }
  return std::abs(seconds) <= 86400 * kLastDay ? std::optional(seconds) : std::nullopt;
}

}  // namespace

void NumberFormats::define(std::size_t id, std::string_view code) { defined_[id] = kind_of_code(lower_case(code)); }

NumberKind NumberFormats::kind(std::size_t id, bool from_1904) const {
  const auto found = defined_.find(id);
  const NumberKind kind = found == defined_.end() ? built_in_kind(id) : found->second;
  if (from_1904 && kind == NumberKind::kDate) return NumberKind::kDateFrom1904;
  return from_1904 && kind == NumberKind::kTime ? NumberKind::kTimeFrom1904 : kind;
}

std::optional<std::string> time_text(double days, NumberKind kind) {
  if (kind == NumberKind::kPlain || !(std::abs(days) < kLastDay + 1)) return std::nullopt;
  // A format of the time alone is also put on whole dates, and on sums of hours. None of those dates is before 1903.
  const bool time = kind == NumberKind::kTime || kind == NumberKind::kTimeFrom1904;
  if (kind == NumberKind::kDuration || (time && days < 1000)) return clock_text(days * 86400);
  if (days < 0) return std::nullopt;
  return date_text(days, kind == NumberKind::kDateFrom1904 || kind == NumberKind::kTimeFrom1904);
}

std::string time_text(std::string_view iso) {
  if (iso.starts_with("P") || iso.starts_with("-P")) {
    const std::optional<double> seconds = seconds_in(iso.substr(iso.find('P') + 1));
    return seconds ? clock_text(iso[0] == '-' ? -*seconds : *seconds) : std::string(iso);
  }
  if (iso.size() <= 10 || iso[10] != 'T') return std::string(iso);
  const std::string_view clock = iso.substr(11, 8);
  const bool midnight = clock.find_first_not_of("0:Z") == std::string_view::npos;
  return fmt::format("{}{}{}", iso.substr(0, 10), midnight ? "" : " ", midnight ? "" : clock);
}

}  // namespace stipple
