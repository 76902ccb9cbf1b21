#include "plugins/data/counts/count_cells.hpp"

#include <fmt/core.h>

#include <map>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/written_time.hpp>

#include "plugins/data/tables/folding.hpp"
#include "plugins/data/tables/toml_text.hpp"

namespace stipple {
namespace {

/// Titles belong together if they have the same words round a time of the same form.
struct TitledTime {
  std::string stem;
  std::optional<WrittenTime::Form> form;  // none for a number
  std::string time;
};

std::optional<TitledTime> as_time(std::string stem, std::string_view text) {
  std::erase_if(stem, [](char c) { return c == '-' || c == '.' || c == ':'; });
  const std::optional<WrittenTime> time = parse_time(text);
  // Eurostat's week 99 holds the cases of no known week.
  if (time && time->form == WrittenTime::Form::kWeek && time->parts[1] > 53) return std::nullopt;
  if (time) return TitledTime{std::move(stem), time->form, std::string(text)};
  if (!parse_number(text, '.') && !number_within_year(text)) return std::nullopt;
  return TitledTime{std::move(stem), std::nullopt, std::string(text)};
}

std::optional<TitledTime> time_in(std::string_view title) {
  title = without_remark(title);
  if (std::optional<TitledTime> whole = as_time("", title)) return whole;
  for (std::size_t at = 0; (at = title.find_first_of("_ ", at + 1)) != std::string_view::npos;) {
    if (parse_time(title.substr(at + 1))) return as_time(folded_title(title.substr(0, at)), title.substr(at + 1));
  }
  const std::size_t first = title.find_first_of("0123456789");
  if (first == std::string_view::npos) return std::nullopt;
  const std::size_t end = title.find_last_of("0123456789") + 1;
  return as_time(folded_title(std::string(title.substr(0, first)) += title.substr(end)),
                 title.substr(first, end - first));
}

/// A year in one row of the header and a part of it in another are one time.
std::optional<TitledTime> time_in(const std::vector<std::string>& titles) {
  const auto is_year = [](const std::string& title) { return title.size() == 4 && parse_number(title, '.') >= 1000; };
  const auto year = std::ranges::find_if(titles, is_year);
  for (std::size_t i = 0; i < titles.size() && year != titles.end(); ++i) {
    const bool numbered = titles[i].size() <= 2 && parse_number(titles[i], '.');
    if (numbered || number_within_year(titles[i])) return as_time("", *year + "-" + titles[i]);
  }
  for (const std::string& title : titles) {
    if (std::optional<TitledTime> time = time_in(title)) return time;
  }
  return std::nullopt;
}

/// Weeks 27 to 52 and then 1 to 26 are a season, which sorting would turn round.
void warn_if_out_of_order(const Sheet& sheet, const TimeTexts& times, const Call& call) {
  std::vector<double> numbers;
  for (const std::string& text : times.texts)
    numbers.push_back(parse_number(text, '.').value_or(number_within_year(text).value_or(0)));
  if (std::ranges::is_sorted(numbers) || std::ranges::is_sorted(numbers, std::greater())) return;
  call.warn("wide",
            fmt::format("{}: the periods are put in the order of their numbers, which is not that of the columns\n"
                        "If they run into another year, put the year in their titles.",
                        sheet.name()));
}

void list_other_columns(const Sheet& sheet, const CountCells& cells, const std::vector<std::size_t>& used,
                        const Call& call) {
  std::vector<bool> taken(sheet.header().size());
  for (const auto* columns : {&cells.columns, &used}) {
    for (const std::size_t column : *columns) taken[column] = true;
  }
  std::vector<std::string> others;
  for (std::size_t column = 0; column < taken.size(); ++column) {
    if (!taken[column] && !sheet.header()[column].empty()) others.push_back(excerpt(sheet.header()[column]));
  }
  call.tally("columns of counts", static_cast<double>(cells.columns.size()));
  if (others.empty()) return;
  call.warn("wide", fmt::format("{}: took no counts from {} whose title is no {}: {}", sheet.name(),
                                counted(static_cast<double>(others.size()), "column"),
                                cells.column_times ? "time like the others" : "region", listed(others, 30)));
}

}  // namespace

PeriodColumns find_period_columns(const Sheet& sheet, const std::vector<std::size_t>& others,
                                  const std::optional<std::string>& stem) {
  using Family = std::pair<std::string, std::optional<WrittenTime::Form>>;
  std::map<Family, PeriodColumns> families;
  for (std::size_t column = 0; column < sheet.header().size(); ++column) {
    if (std::ranges::count(others, column) > 0) continue;
    const std::optional<TitledTime> time = time_in(sheet.titles_of(column));
    if (!time) continue;
    PeriodColumns& family = families[{time->stem, time->form}];
    family.columns.push_back(column);
    family.times.texts.push_back(time->time);
  }
  const std::string wanted = folded_title(stem.value_or(""));
  const bool named = stem || (!families.empty() && families.begin()->first.first.empty());
  PeriodColumns best;
  std::vector<std::string> stems;
  std::size_t rivals = 0;
  for (auto& [family, members] : families) {
    if (named ? family.first != wanted : members.columns.size() < 2) continue;
    ++rivals;
    if (members.columns.size() <= best.columns.size()) continue;
    best = members;
    best.times.title = family.first;
  }
  if (best.columns.empty() || (!named && rivals > 1)) {
    best = {};
    for (const auto& [family, members] : families) {
      if (members.columns.size() > 1) best.stems.push_back(family.first);
    }
    return best;
  }
  for (const std::string& title : sheet.titles_of(best.columns[0])) best.times.title += " " + title;
  best.times.place = [&sheet, columns = best.columns](std::size_t i) {
    return fmt::format("{}, the title of column {}", sheet.name(), columns[i] + 1);
  };
  return best;
}

CountCells cells_by_period(const Sheet& sheet, const std::vector<std::size_t>& used,
                           const std::optional<std::string>& stem, const Call& call) {
  PeriodColumns found = find_period_columns(sheet, used, stem);
  if (found.columns.empty() && found.stems == std::vector<std::string>{""}) {
    call.warn("count", "`count` is not used, since the titles of the periods are times alone");
    found = find_period_columns(sheet, used, std::nullopt);
  }
  if (found.columns.empty()) {
    throw bad_input(
        stem ? "count" : "wide", fmt::format("it is not clear which columns of {} are periods", sheet.name()),
        found.stems.empty() ? "Their titles must be times, such as 2021-03-31, 2021-W13 or cases_2021. They are: " +
                                  listed(sheet.header(), 12) + "."
                            : "Give as `count` the word that their titles share: " + toml_texts(found.stems) + ".");
  }
  warn_if_out_of_order(sheet, found.times, call);
  CountCells cells{std::move(found.columns), {}, {}, {}, std::move(found.times)};
  list_other_columns(sheet, cells, used, call);
  return cells;
}

CountCells cells_by_region(const Sheet& sheet, const std::vector<std::size_t>& used, const KeyMatcher& matcher,
                           const Call& call) {
  std::vector<std::string_view> titles(sheet.header().begin(), sheet.header().end());
  for (const std::size_t column : used) titles[column] = {};
  const std::vector<KeyMatch> matches = matcher.match(titles);
  matcher.account_for(titles, matches, sheet.name(), call);
  CountCells cells{{}, RowRegions(sheet.rows(), 0)};
  for (std::size_t column = 0; column < titles.size(); ++column) {
    if (!matches[column].id()) continue;
    cells.columns.push_back(column);
    cells.column_ids.push_back(*matches[column].id());
  }
  if (cells.columns.empty()) {
    throw bad_input(
        "wide",
        fmt::format("no column of {} is called like a region, such as {}", sheet.name(), excerpt(matcher.ids().at(0))),
        "Check `id`, or find the id within a title with `key_pattern`. The titles are: " + listed(sheet.header(), 12) +
            ".");
  }
  list_other_columns(sheet, cells, used, call);
  return cells;
}

Symbols::Symbols(const std::optional<Map<std::string>>& given) {
  for (const auto& [symbol, meaning] : given.value_or(Map<std::string>())) {
    std::optional<Interval> count = meaning == "unknown" ? Interval{0, kInfinity} : parse_interval(meaning);
    if (!count) count = parse_interval(meaning + "-" + meaning);
    if (!count) {
      throw bad_input("symbols", fmt::format("the symbol '{}' stands for '{}', which is no count", symbol, meaning),
                      R"(Write a whole number, an interval such as "<5", "1-9" or "10+", or "unknown".)");
    }
    meanings_.emplace_back(symbol, *count);
  }
}

std::optional<Interval> Symbols::find(std::string_view cell, std::optional<double> number) const {
  for (const auto& [symbol, meaning] : meanings_) {
    if (cell == symbol || (number && number == parse_number(symbol, '.'))) return meaning;
  }
  return std::nullopt;
}

char CountParser::decimal(std::size_t column) {
  if (decimals_[column] == 0) decimals_[column] = sheet_.decimal_mark(column);
  return decimals_[column];
}

double CountParser::plain_count(std::size_t row, std::size_t column) {
  const std::optional<double> number = sheet_.number(row, column, decimal(column));
  return std::max(0.0,
                  number ? *number : parse_number(without_flag(sheet_.cell(row, column)), decimal(column)).value_or(0));
}

Interval CountParser::count(std::size_t row, std::size_t column, const std::string& region) {
  const std::string_view text = sheet_.cell(row, column);
  std::optional<double> number = sheet_.number(row, column, decimal(column));
  if (const std::optional<Interval> meaning = symbols_.find(text, number)) return *meaning;
  if (is_missing_mark(text)) return {kMissing, kMissing};
  const std::string_view bare = number ? text : without_flag(text);
  if (bare.size() < text.size()) {
    number = parse_number(bare, decimal(column));
    if (const std::optional<Interval> meaning = symbols_.find(bare, number)) return *meaning;
    if (number) flags_.emplace(trimmed(text.substr(bare.size())));
    flagged_ += number ? 1 : 0;
  }
  if (bare == ":") {
    ++unavailable_;
    return {0, kInfinity};
  }
  const std::optional<Interval> count = number ? Interval{*number + 0.0, *number + 0.0} : parse_interval(text);
  // Beyond this, sums of counts would not be exact.
  constexpr double kLargest = 1e15;
  const bool large = count && std::max(std::abs(count->least), std::isinf(count->most) ? 0 : count->most) > kLargest;
  if (count && (count->least >= 0 || allows_negative_) && !large) return *count;
  throw no_count(row, column, region, large ? Interval{kInfinity, kInfinity} : count);
}

Error CountParser::no_count(std::size_t row, std::size_t column, const std::string& region,
                            std::optional<Interval> count) const {
  const std::string_view text = sheet_.cell(row, column);
  const char* fault = !count ? "not a number" : count->least < 0 ? "negative" : "past the limit of 1e15";
  std::string cure =
      "Correct the cell. A suppressed count is written as an interval such as <5, 1-9 or 10+, and an "
      "unknown one is left empty. If it is a symbol, say what it stands for with `symbols`.";
  if (text.size() == 10 && text[4] == '-' && text[7] == '-') {
    cure = "Spreadsheets turn an interval such as 1-9 into a date. Format the column as text, and type it again.";
  } else if (text.size() > 3 && text[0] == '#' && text[1] != '#') {
    cure = "Open the file in a spreadsheet, mend or calculate the formula there, and save it again.";
  } else if (!has_digit(text)) {
    cure = R"(Look up in the table's notes what it stands for, and say so with `symbols`: an interval such as "1-9" )"
           R"(for a suppressed count, "0" for no cases, or "unknown".)";
  } else if (count && count->least < 0 && count->least > -9) {
    cure += R"( If it corrects the periods before it, name the `time` and set corrections = "earlier".)";
  }
  return bad_input(
      "count",
      fmt::format("{}, {}: the count of '{}' in the column '{}' is '{}', which is {}", sheet_.name(), sheet_.where(row),
                  excerpt(region), excerpt(sheet_.header()[column]), excerpt(text), fault),
      cure);
}

void CountParser::account(const Call& call) const {
  if (flagged_ > 0) {
    call.warn("count", fmt::format("{}: passed over the flag after {}: {}\nThe table's notes say what the flags mean.",
                                   sheet_.name(), counted(flagged_, "count"), listed({flags_.begin(), flags_.end()})));
  }
  if (unavailable_ > 0)
    call.warn("count", fmt::format("{}: took ':' as unknown, in {}", sheet_.name(), counted(unavailable_, "cell")));
}

}  // namespace stipple
