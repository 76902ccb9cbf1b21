// From the times of a table of counts to its periods.
#pragma once

#include "plugins/data/times/time_column.hpp"

namespace stipple {

struct PeriodOptions : TimeOptions {
  std::optional<TimeKey> period = {};
  std::optional<std::string> dates_are = {};
  std::optional<std::string> gaps = {};
  std::optional<bool> cumulative = {};
  std::string corrections = "error";

  static void declare(OptionList<PeriodOptions>& list) {
    list.include<TimeOptions>();
    list.add("period", &PeriodOptions::period,
             R"(The length of a period: a number, "day", "week", "month", "quarter" or "year". By default the spacing )"
             "of the times. A longer one adds up the rows in it.")
        .positive();
    list.add("dates_are", &PeriodOptions::dates_are,
             "Whether a time is the start of its period or its last day. By default the start, unless the title says "
             "\"ending\" or the dates end months.")
        .choices({"start", "end"});
    list.add("gaps", &PeriodOptions::gaps,
             "What a period with no row at all means. By default unknown, with a warning.")
        .choices({"unknown", "zero"});
    list.add("cumulative", &PeriodOptions::cumulative,
             "Whether the counts are running totals. The first then counts for the first period.");
    list.add("corrections", &PeriodOptions::corrections,
             "With \"earlier\", a fall in a running total, or a negative count, is taken off the periods before it.")
        .choices({"error", "earlier"})
        .fallback("error");
  }
};

/// The table's different times are its steps, numbered in order. Several may lie in one period.
struct Timeline {
  struct Coverage {
    std::uint32_t steps = 0;  // for which a region should have a row; 0 if it need not have any
    bool whole = true;        // false if part of the period has no rows at all
  };

  TimeSpan span;
  std::vector<Period> periods;
  std::vector<Coverage> coverage;           // of each period
  std::vector<std::uint32_t> step_of_text;  // for each text that was read
  std::vector<double> steps;
  std::vector<std::string> step_names;       // as the table has them
  std::vector<std::int32_t> period_of_step;  // or -1 outside `during`
};

/// Warns of gaps, and of dates that may be the ends of their periods.
Timeline make_timeline(const TimeTexts& written, const PeriodOptions& options, const std::string& table,
                       const Call& call);

}  // namespace stipple
