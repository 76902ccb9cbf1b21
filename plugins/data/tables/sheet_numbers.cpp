// The columns of a sheet as numbers: the decimal mark, and whether they are numbers at all.
#include <fmt/core.h>

#include <set>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/tables/numbers.hpp"
#include "plugins/data/tables/sheet.hpp"
#include "plugins/data/tables/titles.hpp"

namespace stipple {

Sheet::Clues Sheet::clues(std::size_t column) const {
  Clues found;
  std::optional<std::size_t> padded_row;
  bool unmarked = false;
  for (std::size_t row = 0; row < rows(); ++row) {
    pulse(row);
    const std::string_view text = cell(row, column);
    if (cells_.is_stored_number(rows_[row], column)) continue;
    if (text.find_first_of(".,") == std::string_view::npos) {
      unmarked = unmarked || (text != "0" && parse_number(text, '.'));
      continue;
    }
    const bool as_point = parse_number(text, '.').has_value();
    const bool as_comma = parse_number(text, ',').has_value();
    if (as_point != as_comma) return {as_point ? '.' : ',', std::nullopt};
    if (!as_point) continue;
    const bool plain = point_is_usual_ && text.find(',') == std::string_view::npos;
    if (!plain && !found.doubtful_row) found.doubtful_row = row;
    if (text.ends_with('0') && !padded_row) padded_row = row;
  }
  // What pads 1.2 to 1.200 would pad 153 as well.
  if (!found.doubtful_row && unmarked) found.doubtful_row = padded_row;
  return found;
}

/// The mark on which the columns of numbers agree. Dates, versions and lists have no say.
std::optional<char> Sheet::mark_of_table() const {
  std::optional<char> agreed;
  for (std::size_t column = 0; column < header_.size(); ++column) {
    const std::optional<char> mark = clues(column).mark;
    bool numeric = mark.has_value();
    for (std::size_t row = 0; row < rows() && numeric; ++row) {
      pulse(row);
      numeric = number(row, column, *mark) || is_missing_mark(cell(row, column));
    }
    if (numeric && agreed && agreed != mark) return std::nullopt;
    if (numeric) agreed = mark;
  }
  return agreed;
}

char Sheet::decimal_mark(std::size_t column) const {
  if (options_.decimal) return options_.decimal->front();
  const Clues own = clues(column);
  if (!own.doubtful_row) return own.mark.value_or('.');
  if (!mark_of_table_) mark_of_table_.emplace(mark_of_table());
  if (*mark_of_table_) return **mark_of_table_;
  const std::string_view text = cell(*own.doubtful_row, column);
  if (assumes_point_ && text.find(',') == std::string_view::npos && !text.ends_with('0')) {
    call_.warn("decimal", fmt::format("{}, {}: the point in the text '{}' is taken as a decimal mark\n"
                                      R"(If it is, set decimal = "."; if it marks thousands, decimal = ",".)",
                                      name_, where(*own.doubtful_row), excerpt(text)));
    return '.';
  }
  throw bad_input(
      "decimal",
      fmt::format("{}, {}: '{}' in the column '{}' could be {} or {}", name_, where(*own.doubtful_row), excerpt(text),
                  excerpt(header_[column]), *parse_number(text, '.'), *parse_number(text, ',')),
      R"(For the first, set decimal = "."; for the second, decimal = ",".)");
}

std::optional<double> Sheet::number(std::size_t row, std::size_t column, char decimal) const {
  const bool stored = decimal != '.' && cells_.is_stored_number(rows_[row], column);
  return parse_number(cell(row, column), stored ? '.' : decimal);
}

std::vector<double> Sheet::numbers(std::size_t column, const char* key) const {
  const char decimal = decimal_mark(column);
  std::vector<double> values(rows());
  for (std::size_t row = 0; row < rows(); ++row) {
    pulse(row);
    const std::optional<double> found = number(row, column, decimal);
    if (!found && !is_missing_mark(cell(row, column))) {
      const bool other_mark = number(row, column, decimal == '.' ? ',' : '.').has_value();
      throw bad_input(key,
                      fmt::format("{}, {}: '{}' in the column '{}' is not a number", name_, where(row),
                                  excerpt(cell(row, column)), excerpt(header_[column])),
                      other_mark
                          ? fmt::format("The column's decimal mark is '{}'. Correct the cell, or `decimal`.", decimal)
                          : "Correct the cell.");
    }
    values[row] = found.value_or(kMissing);
  }
  return values;
}

/// A number drops the zeros at the end of its decimals, which in a code such as 250.10 or a week such as 2020.10 count.
bool Sheet::holds_codes(std::size_t column, std::span<const std::size_t> rows, char decimal, ColumnUse use) const {
  const auto each_text = [&](auto visit) {
    for (const std::size_t row : rows) {
      if (row < this->rows() && !cells_.is_stored_number(rows_[row], column)) visit(cell(row, column));
    }
  };
  const bool named = names_an_id(header_[column]);
  bool any_text = false;
  bool padded = false;
  bool all_whole = true;  // as programs write whole numbers: 3 or 3.0
  bool one_reading = false;
  std::set<std::size_t> lengths;
  each_text([&](std::string_view text) {
    if (is_missing_mark(text)) return;
    const std::size_t mark = text.find(decimal);
    const std::string_view decimals = mark == std::string_view::npos ? "" : text.substr(mark + 1);
    any_text = true;
    padded = padded || (decimals.ends_with('0') && decimals.find_first_of("eE") == std::string_view::npos);
    all_whole = all_whole && (decimals.empty() || decimals == "0");
    one_reading = one_reading || (!decimals.empty() && decimals.size() != 3);
    lengths.insert(decimals.size());
  });
  if (use == ColumnUse::kAttribute && has_types_ && any_text && named && all_whole) return true;
  // A step that needs an attribute as numbers must be able to tell the decimal mark from its text.
  if (!padded || (all_whole && !has_types_) || (use == ColumnUse::kAttribute && !one_reading)) return false;
  if (has_types_ || use == ColumnUse::kClasses) return true;

  std::unordered_map<double, std::string_view> spellings;
  std::string twins;
  each_text([&](std::string_view text) {
    const std::optional<double> number = twins.empty() ? parse_number(text, decimal) : std::nullopt;
    const std::string_view first = number ? spellings.try_emplace(*number, text).first->second : text;
    if (first != text) twins = fmt::format("'{}' and '{}'", excerpt(first), excerpt(text));
  });
  if (use != ColumnUse::kValues) return !twins.empty() || named || (use == ColumnUse::kMark && lengths.size() > 1);
  if (!named && !twins.empty()) {
    call_.warn("", fmt::format("{}: {} in the column '{}' are read as one number\n"
                               "If they are different codes, put the word 'code' in the column's title.",
                               name_, twins, excerpt(header_[column])));
  }
  return named;
}

void Sheet::add_column(ColumnSet& to, const std::string& title, std::size_t column, std::span<const std::size_t> rows,
                       ColumnUse use, const Map<double>& symbols) const {
  const auto text_of = [&](std::size_t row) { return row < this->rows() ? cell(row, column) : std::string_view(); };
  const auto bare = [&](std::string_view text) { return has_flags_ ? without_flag(text) : text; };
  const auto meaning_of = [&](std::string_view text) -> std::optional<double> {
    const auto symbol =
        std::ranges::find(symbols, text, [](const auto& entry) { return std::string_view(entry.first); });
    if (symbol != symbols.end()) return symbol->second;
    return is_missing_mark(text) || (has_flags_ && is_unavailable(text)) ? std::optional(kMissing) : std::nullopt;
  };
  std::size_t seen = 0;
  const bool numeric = std::all_of(rows.begin(), rows.end(), [&](std::size_t row) {
    pulse(seen++);
    const std::string_view text = text_of(row);
    return meaning_of(text) || (!is_code(text) && (parse_number(bare(text), '.') || parse_number(bare(text), ',')));
  });
  const char decimal = numeric ? decimal_mark(column) : '.';
  std::vector<double> values;
  bool replaced = false;
  for (const std::size_t row : numeric ? rows : rows.first(0)) {
    pulse(seen++);
    std::optional<double> found = meaning_of(text_of(row));
    replaced = replaced || (found && !is_missing_mark(text_of(row)));
    if (!found) found = has_flags_ ? parse_number(bare(text_of(row)), decimal) : number(row, column, decimal);
    if (!found) break;
    values.push_back(*found);
  }
  if (values.size() == rows.size() && (replaced || !holds_codes(column, rows, decimal, use))) {
    to.numbers(title, std::move(values));
    return;
  }
  std::unordered_map<std::string_view, std::int32_t> known{{"", -1}};
  std::vector<std::string> labels;
  std::vector<std::int32_t> codes;
  for (const std::size_t row : rows) {
    pulse(seen++);
    const auto [entry, added] = known.try_emplace(text_of(row), static_cast<std::int32_t>(labels.size()));
    if (added) labels.emplace_back(entry->first);
    codes.push_back(entry->second);
  }
  to.codes(title, std::move(codes), std::move(labels));
}

}  // namespace stipple
