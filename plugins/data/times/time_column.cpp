#include "plugins/data/times/time_column.hpp"

#include <fmt/core.h>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/written_time.hpp>

#include "plugins/data/tables/numbers.hpp"
#include "plugins/data/tables/titles.hpp"

namespace stipple {
namespace {

using Form = WrittenTime::Form;

std::string word_of(const std::optional<TimeKey>& period) {
  return period && period->index() == 1 ? std::get<std::string>(*period) : "";
}

std::optional<int> whole_number(std::string_view text, int least, int most) {
  const double number = parse_number(text, '.').value_or(kMissing);
  const bool fits = number >= least && number <= most && number == std::floor(number);
  return fits ? std::optional(static_cast<int>(number)) : std::nullopt;
}

std::optional<int> year_in(std::string_view text) { return whole_number(text, 1800, 2199); }

/// What stands between a year and the number in a second column, so that the two read as one time.
std::string joint_for(const Sheet& sheet, std::size_t column, const std::optional<TimeKey>& period) {
  const std::string& title = sheet.header()[column];
  const std::string word = word_of(period);
  if (names_a_week(title)) return "-W";
  if (names_a_month(title)) return "M";
  if (names_a_quarter(title)) return "-Q";
  if (!names_a_day(title) && (word == "week" || word == "month" || word == "quarter"))
    return word == "week" ? "-W" : word == "month" ? "M" : "-Q";
  throw bad_input("time",
                  fmt::format("{}: it is not clear what the numbers in '{}' count", sheet.name(), excerpt(title)),
                  names_a_day(title) ? "Beside a year and a day, name the column of months too."
                                     : R"(Say so with period = "week", "month" or "quarter".)");
}

/// Numbers that spell a date, a month or a week, such as 20210331, 202113 or 2021.13.
std::optional<WrittenTime> spelt_by_number(std::string_view text) {
  const std::size_t point = text.find('.');
  if (const std::optional<int> year = whole_number(text, 1000, 9999); year && text.size() == 4)
    return WrittenTime{Form::kYear, {*year, 1}};
  if (point == std::string_view::npos && text.size() != 6 && text.size() != 8) return std::nullopt;
  const bool year_last = point <= 2;
  const std::optional<int> year =
      year_in(year_last ? text.substr(point + 1) : text.substr(0, std::min<std::size_t>(point, 4)));
  if (!year || (point != std::string_view::npos && point > 4)) return std::nullopt;
  const std::string_view rest = year_last ? text.substr(0, point) : text.substr(point == 4 ? 5 : 4);
  if (point == std::string_view::npos && rest.size() == 4) {
    const Date date{*year, whole_number(rest.substr(0, 2), 1, 12).value_or(0),
                    whole_number(rest.substr(2), 1, 31).value_or(0)};
    return day_of(date) ? std::optional(WrittenTime{Form::kDay, {date.year, date.month, date.day}}) : std::nullopt;
  }
  const std::optional<int> number = rest.size() <= 2 ? whole_number(rest, 1, 53) : std::nullopt;
  return number ? std::optional(WrittenTime{Form::kYearAndNumber, {*year, *number}}) : std::nullopt;
}

class TimeReader {
 public:
  TimeReader(const TimeTexts& written, const TimeOptions& options, const std::optional<TimeKey>& period)
      : written_(written), options_(options), period_(period) {}

  ReadTimes read() {
    for (const std::string& text : written_.texts) {
      std::optional<double> number = parse_number(text, written_.decimal);
      if (!number) number = number_within_year(text);
      if (!number) break;
      read_.starts.push_back(*number + 0.0);
    }
    const bool numbers = read_.starts.size() == written_.texts.size();
    if (numbers && !numbers_spell_times()) return std::move(read_);
    for (std::size_t i = 0; i < written_.texts.size() && !numbers; ++i) times_.push_back(parse(i));
    order_days();
    settle_years_and_numbers();
    read_.starts.clear();
    read_.form = STIPPLE_DRAFT_DATES;
    for (std::size_t i = 0; i < times_.size(); ++i) {
      if (times_[i].form != times_[0].form) {
        throw fault("time", i, fmt::format("is another kind of time than '{}'", excerpt(written_.texts[0])),
                    "If such rows are totals or do not belong, leave them out with `where`.");
      }
      read_.starts.push_back(start_of(i) + times_[i].clock.value_or(0));
      if (times_[i].clock.value_or(0) > 0) read_.form = STIPPLE_DRAFT_DATES_AND_HOURS;
    }
    return std::move(read_);
  }

 private:
  Error fault(const char* key, std::size_t index, const std::string& cause, const std::string& cure) const {
    return bad_input(key, fmt::format("{}: '{}' {}", written_.place(index), excerpt(written_.texts[index]), cause),
                     cure);
  }

  WrittenTime parse(std::size_t index) const {
    const std::string& text = written_.texts[index];
    if (const std::optional<WrittenTime> time = parse_time(text)) return *time;
    if (index < read_.starts.size()) parse(read_.starts.size());
    if (parse_number(text, written_.decimal)) return {Form::kYear, {}};
    throw fault("time", index, "is not a time",
                "Write a date such as 2021-03-31, a week such as 2021-W13, a month such as 2021-03, or a plain number. "
                "To leave out such rows, give `where` their text after !=.");
  }

  /// Years are plain numbers, unless another key speaks of the calendar. 202113 and 2021.13 could be either.
  bool numbers_spell_times() {
    for (const std::string& text : written_.texts) {
      const std::optional<WrittenTime> time = spelt_by_number(text);
      if (!time || (!times_.empty() && time->form != times_[0].form)) return false;
      times_.push_back(*time);
    }
    if (times_.empty()) return false;
    if (times_[0].form == Form::kDay || !word_of(period_).empty()) return true;
    if (times_[0].form == Form::kYear) return !options_.during.empty() && span_of(options_.during).has_dates();
    if (period_) return false;
    if (names_a_week(written_.title) || names_a_month(written_.title)) return true;
    const auto is_decimal_year = [](const std::string& text) {
      return text.size() >= 6 && text[4] == '.' && (text.size() == 6 || (text[5] != '0' && text[6] != '0'));
    };
    const auto doubtful = std::ranges::find_if_not(written_.texts, is_decimal_year);
    if (doubtful == written_.texts.end()) return false;
    throw fault("period", static_cast<std::size_t>(doubtful - written_.texts.begin()),
                "could be a week or a month of a year, or a plain number",
                R"(Set period = "week" or "month". For plain numbers, give the period's length as a number.)");
  }

  static Date ordered(const WrittenTime& time, std::string_view order) {
    const auto part = [&](char letter) { return time.parts[order[0] == letter ? 0 : order[1] == letter ? 1 : 2]; };
    return {full_year(part('y')), part('m'), part('d')};
  }

  /// The days that the unordered dates cover if they have this order, or the index of the first that then is no date.
  std::variant<double, std::size_t> days_covered(std::string_view order) const {
    double first = kInfinity;
    double last = -kInfinity;
    for (std::size_t i = 0; i < times_.size(); ++i) {
      if (times_[i].form != Form::kUnorderedDay) continue;
      const std::optional<double> day = day_of(ordered(times_[i], order));
      if (!day) return i;
      first = std::min(first, *day);
      last = std::max(last, *day);
    }
    return last - first;
  }

  std::string only_order(std::size_t example) const {
    const auto day_first = days_covered("dmy");
    const auto month_first = days_covered("mdy");
    const auto year_first = days_covered("ymd");
    if (day_first.index() == 1 && month_first.index() == 1) {
      if (year_first.index() == 0) return "ymd";
      const std::size_t a = std::get<1>(day_first);
      const std::size_t b = std::get<1>(month_first);
      if (a == b) throw fault("time", a, "is no day of the calendar", "Correct the cell.");
      throw fault(
          "time", std::max(a, b),
          fmt::format("and '{}' cannot have day and month in the same order", excerpt(written_.texts[std::min(a, b)])),
          "Write all dates in one way.");
    }
    const auto differs = [](const WrittenTime& t) { return t.form == Form::kUnorderedDay && t.parts[0] != t.parts[1]; };
    const auto swapped = std::ranges::find_if(times_, differs);
    if (day_first.index() == month_first.index() && swapped != times_.end()) {
      throw fault("date_order", static_cast<std::size_t>(swapped - times_.begin()),
                  "could have the day or the month first",
                  R"(Set date_order = "dmy" for the day, or "mdy" for the month.)");
    }
    const char* order = day_first.index() == 0 ? "dmy" : "mdy";
    // With the year last, 21/03/01 to 21/03/31 would be thirty years.
    if (year_first.index() == 1 || std::get<0>(year_first) >= std::get<0>(days_covered(order))) return order;
    throw fault("date_order", example, "could have the year first or last",
                fmt::format(R"(Set date_order = "ymd" for first, or "{}" for last.)", order));
  }

  void order_days() {
    const auto first = std::ranges::find(times_, Form::kUnorderedDay, &WrittenTime::form);
    if (first == times_.end()) return;
    read_.used_order = true;
    const std::string order =
        options_.date_order ? *options_.date_order : only_order(static_cast<std::size_t>(first - times_.begin()));
    if (const auto covered = days_covered(order); covered.index() == 1) {
      throw fault("date_order", std::get<1>(covered), fmt::format("is no date in the order \"{}\"", order),
                  "Correct `date_order`, or the cell.");
    }
    for (WrittenTime& time : times_) {
      if (time.form != Form::kUnorderedDay) continue;
      const Date date = ordered(time, order);
      time = {Form::kDay, {date.year, date.month, date.day}, time.clock};
    }
  }

  /// 2021-03 is a month, as in ISO 8601, unless the key `period`, the title or a number above 12 says that it is a
  /// week.
  void settle_years_and_numbers() {
    bool weeks = word_of(period_) == "week" || options_.weeks || names_a_week(written_.title);
    bool seasons = !weeks && word_of(period_) != "month";
    for (const WrittenTime& time : times_) {
      seasons = seasons && time.form == Form::kYearAndNumber && time.parts[1] == (time.parts[0] + 1) % 100;
      weeks = weeks || (time.form == Form::kYearAndNumber && time.parts[1] > 12 && !names_a_month(written_.title));
    }
    if (seasons && (weeks || times_.size() > 1 || written_.texts[0].find('/') != std::string::npos)) {
      throw fault(
          "time", 0, "seems to be a season that runs into the next year",
          R"(Name the column in `by`, or add one with the first day of each season. For months, set period = "month".)");
    }
    for (WrittenTime& time : times_) {
      if (time.form == Form::kYearAndNumber) time.form = weeks ? Form::kWeek : Form::kMonth;
    }
  }

  double start_of(std::size_t index) {
    const Form form = times_[index].form;
    const auto [year, second, third] = times_[index].parts;
    if (form == Form::kWeek) {
      const bool mmwr =
          options_.weeks ? *options_.weeks == "mmwr" : lower_case(written_.title).find("mmwr") != std::string::npos;
      read_.weeks = mmwr ? Weeks::kMmwr : Weeks::kIso;
      read_.unit = {7};
      if (const std::optional<double> day = day_of_week(year, second, *read_.weeks)) return *day;
      const bool in_other = day_of_week(year, second, mmwr ? Weeks::kIso : Weeks::kMmwr).has_value();
      throw fault("weeks", index, fmt::format("is no {} week", mmwr ? "MMWR" : "ISO"),
                  in_other ? fmt::format(R"(Set weeks = "{}", if they are numbered so.)", mmwr ? "iso" : "mmwr")
                           : "Correct the cell, or leave out the row with `where`.");
    }
    const int months = form == Form::kMonth ? 1 : form == Form::kQuarter ? 3 : form == Form::kYear ? 12 : 0;
    if (months > 0 || form == Form::kWeekEnding) read_.unit = {months > 0 ? 0.0 : 7.0, months};
    const std::optional<double> day =
        months > 0 ? day_of({year, (second - 1) * months + 1, 1}) : day_of({year, second, third});
    if (day) return *day - (form == Form::kWeekEnding ? 6 : 0);
    throw fault("time", index, form == Form::kYear ? "is a plain number among dates" : "is not in the calendar",
                "Correct the cell, or leave out such rows with `where`.");
  }

  const TimeTexts& written_;
  const TimeOptions& options_;
  const std::optional<TimeKey>& period_;
  std::vector<WrittenTime> times_;
  ReadTimes read_;
};

}  // namespace

TimeTexts time_texts(const Sheet& sheet, const std::vector<std::size_t>& columns, const std::vector<bool>& chosen,
                     const std::optional<TimeKey>& period) {
  if (columns.size() > 3) throw bad_input("time", "`time` names more than three columns", "Give year, month and day.");
  const auto sample = static_cast<std::size_t>(std::find(chosen.begin(), chosen.end(), true) - chosen.begin());
  std::vector<std::size_t> order = columns;
  const auto is_titled = [&](bool (*names)(std::string_view)) {
    return [&sheet, names](std::size_t column) { return names(sheet.header()[column]); };
  };
  if (order.size() == 3 && std::ranges::any_of(order, is_titled(names_a_week)))
    std::erase_if(order, is_titled(names_a_month));
  if (sample < sheet.rows()) {
    if (order.size() == 3 && !year_in(sheet.cell(sample, order[0])) &&
        std::ranges::none_of(order, is_titled(names_a_day)) && std::ranges::none_of(order, is_titled(names_a_month))) {
      throw bad_input("time", "it is not clear which column is the day and which the month",
                      "Name them in the order year, month, day.");
    }
    std::ranges::stable_sort(order, {}, [&](std::size_t column) {
      const std::string& title = sheet.header()[column];
      return year_in(sheet.cell(sample, column))        ? 0
             : order.size() < 3 || names_a_month(title) ? 1
             : names_a_day(title)                       ? 3
                                                        : 2;
    });
  }
  std::optional<std::string> joint;
  const auto text_of = [&](std::size_t row) {
    std::string text(without_remark(sheet.cell(row, order[0])));
    if (const std::optional<int> year = order.size() > 1 ? year_in(text) : std::nullopt) text = std::to_string(*year);
    for (const std::size_t column : std::span(order).subspan(1)) {
      const std::string_view cell = without_remark(sheet.cell(row, column));
      if (order.size() == 2 && parse_time(cell)) return std::string(cell);
      const std::optional<int> number = whole_number(cell, 0, 999);
      if (number && !joint) joint = order.size() == 2 ? joint_for(sheet, column, period) : "-";
      text += number ? *joint + std::to_string(*number) : " " + std::string(cell);
    }
    return text;
  };
  TimeTexts found;
  std::vector<std::size_t> first_rows;
  std::unordered_map<std::string, std::int32_t> known;
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    sheet.pulse(row);
    found.of_row.push_back(-1);
    if (!chosen[row]) continue;
    const auto [entry, added] = known.try_emplace(text_of(row), static_cast<std::int32_t>(known.size()));
    found.of_row[row] = entry->second;
    if (!added) continue;
    found.texts.push_back(entry->first);
    first_rows.push_back(row);
  }
  for (const std::size_t column : order) found.title += (found.title.empty() ? "" : " ") + sheet.header()[column];
  if (order.size() == 1 && !found.texts.empty() && is_figure(found.texts[0]))
    found.decimal = sheet.decimal_mark(order[0]);
  found.place = [&sheet, rows = std::move(first_rows)](std::size_t i) {
    return sheet.name() + ", " + sheet.where(rows[i]);
  };
  return found;
}

ReadTimes read_times(const TimeTexts& written, const TimeOptions& options, const std::optional<TimeKey>& period) {
  return TimeReader(written, options, period).read();
}

void account_for_times(const ReadTimes& times, const TimeTexts& written, const TimeOptions& options, const Call& call) {
  if (options.date_order && !times.used_order)
    call.warn("date_order", "`date_order` is not used, since no time is written like 03/04/21");
  if (options.weeks && !times.weeks) call.warn("weeks", "`weeks` is not used, since no time is the number of a week");
  if (times.unit && times.unit->months == 1) call.tally("months", static_cast<double>(times.starts.size()));
  const auto is_serial = [](double time) { return time > 20000 && time < 60000; };
  if (times.form == STIPPLE_DRAFT_NUMBERS && !times.starts.empty() && std::ranges::all_of(times.starts, is_serial)) {
    call.warn("time",
              fmt::format("times such as {} are read as plain numbers, but look like a spreadsheet's dates\nIf they "
                          "are, format the column as dates there, and save it again.",
                          excerpt(written.texts[0])));
  }
  if (!times.weeks) return;
  const bool iso = *times.weeks == Weeks::kIso;
  call.tally(iso ? "ISO weeks, from Monday" : "MMWR weeks, from Sunday", static_cast<double>(times.starts.size()));
  const std::string title = lower_case(written.title);
  if (options.weeks || !iso || (title.find("epi") == std::string::npos && title.find("semana") == std::string::npos))
    return;
  call.warn("weeks", fmt::format("'{}' is read as ISO weeks, but epidemiological weeks often start on a Sunday\n"
                                 R"(Say which with weeks = "iso" or "mmwr".)",
                                 excerpt(written.title)));
}

}  // namespace stipple
