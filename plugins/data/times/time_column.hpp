// From the cells of a table to times.
#pragma once

#include <stipple/kit/time/time_options.hpp>

#include "plugins/data/tables/sheet.hpp"

namespace stipple {

struct TimeOptions {
  std::vector<std::string> time = {};
  std::vector<TimeKey> during = {};
  std::optional<std::string> date_order = {};
  std::optional<std::string> weeks = {};

  static void declare(OptionList<TimeOptions>& list) {
    list.add("time", &TimeOptions::time,
             R"(The column of dates, weeks, months or plain numbers; or several, such as ["year", "week"].)");
    list.add("during", &TimeOptions::during,
             "The first and the last time that was observed, or that is to be kept. Dates include both days, and "
             "numbers exclude the end.");
    list.add("date_order", &TimeOptions::date_order, "The order of day, month and year, where 03/04/21 leaves doubt.")
        .choices({"dmy", "mdy", "ymd"});
    list.add("weeks", &TimeOptions::weeks,
             "How weeks are numbered: ISO weeks start on a Monday, and those of the MMWR on a Sunday. By default ISO, "
             "unless the column's title says MMWR.")
        .choices({"iso", "mmwr"});
  }
};

/// The different texts that give times.
struct TimeTexts {
  std::vector<std::string> texts;
  std::function<std::string(std::size_t)> place;  // of each, as in "t.csv, line 4"
  std::string title = {};                         // of their columns
  char decimal = '.';
  std::vector<std::int32_t> of_row = {};  // or -1 for a row that was not asked for
};

/// Of the chosen rows. Several columns, such as year and week, are put together. `period` may say what the second
/// holds.
TimeTexts time_texts(const Sheet& sheet, const std::vector<std::size_t>& columns, const std::vector<bool>& chosen,
                     const std::optional<TimeKey>& period);

struct ReadTimes {
  std::vector<double> starts;  // of each text
  std::uint32_t form = STIPPLE_DRAFT_NUMBERS;
  std::optional<PeriodLength> unit = {};  // if the texts name weeks, months, quarters or years
  std::optional<Weeks> weeks = {};        // if they number weeks
  bool used_order = false;
};

/// All texts have one form. Throws bad input that names the key to set if they could be read in two ways.
ReadTimes read_times(const TimeTexts& written, const TimeOptions& options, const std::optional<TimeKey>& period);

/// Says how weeks were numbered, and warns of keys that had no effect.
void account_for_times(const ReadTimes& times, const TimeTexts& written, const TimeOptions& options, const Call& call);

}  // namespace stipple
