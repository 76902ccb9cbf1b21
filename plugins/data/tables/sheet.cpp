#include "plugins/data/tables/sheet.hpp"

#include <fmt/core.h>

#include <numeric>

#include <stipple/kit/file_limits.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/tables/delimited.hpp"
#include "plugins/data/tables/folding.hpp"
#include "plugins/data/tables/numbers.hpp"

namespace stipple {

Sheet::Sheet(Cells cells, std::string name, const SheetOptions& options, const Call& call, const char* row_word)
    : cells_(std::move(cells)), name_(std::move(name)), options_(options), call_(call), row_word_(row_word) {}

Sheet Sheet::of_text(std::string_view text, const std::string& name, const SheetOptions& options, const Wanted& wanted,
                     const Call& call) {
  Delimited parsed = parse_delimited(text, name, wanted.columns, [&] { call.progress(0); });
  Sheet sheet(std::move(parsed.cells), name, options, call, "line");
  sheet.point_is_usual_ = parsed.separator == ',';
  sheet.lay_out(wanted);
  sheet.check_rows(parsed.separator);
  return sheet;
}

Sheet Sheet::of_cells(Cells cells, const std::string& name, const SheetOptions& options, const Wanted& wanted,
                      const Call& call) {
  Sheet sheet(std::move(cells), name, options, call, "row");
  sheet.lay_out(wanted);
  return sheet;
}

Sheet Sheet::of_layer(const Layer& layer, const std::string& name, const SheetOptions& options, const Call& call) {
  Sheet sheet({}, name, options, call, "feature");
  for (const Feature& feature : layer.features) {
    sheet.pulse(sheet.end_);
    for (std::size_t i = 0; i < feature.cells.size(); ++i) {
      sheet.cells_.add(trimmed(feature.cells[i]), !layer.text_columns[i]);
    }
    sheet.cells_.end_row(++sheet.end_, true);
  }
  sheet.header_ = layer.columns;
  sheet.point_is_usual_ = true;
  return sheet;
}

void Sheet::lay_out(const Wanted& wanted) {
  if (cells_.rows() == 0) throw bad_input("", fmt::format("{} is empty", name_), "It needs a header and rows.");
  const std::size_t header = find_header(cells_, wanted);
  for (std::size_t i = 0; i < cells_.width(header); ++i) header_.emplace_back(cells_.at(header, i));
  if (std::all_of(header_.begin(), header_.end(), is_figure) && count_titles(cells_, header, wanted) == 0) {
    throw bad_input(
        "",
        fmt::format("{}, {} {}: there are numbers where the header should be", name_, row_word_, cells_.number(header)),
        "Add a first row that names the columns.");
  }
  first_ = header + 1;
  end_ = find_footnotes(cells_, header, wanted);
  require_at_most(static_cast<double>(rows()) * static_cast<double>(header_.size()), kMostTableCells, name_, "cells",
                  "Delete the columns that you do not need.");

  const std::size_t others = cells_.rows() - rows() - 1;
  if (others > 0) call_.tally("rows of titles and notes passed over", static_cast<double>(others));
  // The wanted columns vouch for the header. Nothing vouches for a footnote.
  for (std::size_t row = wanted.columns.empty() ? 0 : end_; row < cells_.rows(); ++row) {
    if ((row >= header && row < end_) || !has_figure(cells_, row)) continue;
    return call_.warn("", fmt::format("{}, {} {}: the row that begins '{}' has a number, but was taken for a note\n"
                                      "If it is data, move it among the other rows.",
                                      name_, row_word_, cells_.number(row), excerpt(cells_.at(row, 0))));
  }
}

void Sheet::check_rows(char separator) const {
  bool warned = false;
  for (std::size_t row = 0; row < rows(); ++row) {
    pulse(row);
    const std::size_t width = cells_.width(first_ + row);
    if (width > header_.size()) {
      throw bad_input(
          "",
          fmt::format("{}, {}: the row has {} cells, but the header has {}", name_, where(row), width, header_.size()),
          fmt::format("Name every column, and put quotes round a cell that contains '{}'.", separator));
    }
    // Two ditto marks, or two lone quotes, make one cell of all the rows between them.
    const bool one_line = row + 1 < rows() && cells_.number(first_ + row + 1) == cells_.number(first_ + row) + 1;
    for (std::size_t column = 0; column < width && !one_line && !warned; ++column) {
      const std::string_view text = cell(row, column);
      const auto separators = static_cast<std::size_t>(std::count(text.begin(), text.end(), separator));
      const bool rows_within = text.find('\n') != std::string_view::npos || text.ends_with(separator);
      warned = rows_within && separators > 0 && separators + 1 >= header_.size();
      if (!warned) continue;
      call_.warn("", fmt::format("{}, {}: the quoted cell '{}' seems to hold further rows\n"
                                 "If it does, remove the quotation marks before and after them.",
                                 name_, where(row), excerpt(text)));
    }
  }
}

std::string Sheet::where(std::size_t row) const { return fmt::format("{} {}", row_word_, cells_.number(first_ + row)); }

std::size_t Sheet::column(const std::string& title, const char* key) const {
  const std::string loose = folded_title(title);
  std::vector<std::size_t> found;
  for (const bool exactly : {true, false}) {
    for (std::size_t i = 0; i < header_.size(); ++i) {
      if (exactly ? header_[i] == title : folded_title(header_[i]) == loose) found.push_back(i);
    }
    if (found.size() == 1) return found[0];
    if (found.size() > 1) {
      throw bad_input(key, fmt::format("{} has {} columns called '{}'", name_, found.size(), title),
                      "Rename all but one.");
    }
  }
  std::vector<std::string> titles;
  for (const std::string& other : header_) {
    if (!other.empty()) titles.push_back(excerpt(other));
  }
  throw bad_input(key, fmt::format("{} has no column '{}'", name_, title), choose_from(title, titles, "columns"));
}

Sheet::Clues Sheet::clues(std::size_t column) const {
  Clues found;
  std::optional<std::size_t> padded_row;
  bool unmarked = false;
  for (std::size_t row = 0; row < rows(); ++row) {
    pulse(row);
    const std::string_view text = cell(row, column);
    if (cells_.is_stored_number(first_ + row, column)) continue;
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
  const bool stored = decimal != '.' && cells_.is_stored_number(first_ + row, column);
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

void Sheet::add_column(ColumnSet& to, const std::string& title, std::size_t column,
                       std::span<const std::size_t> rows) const {
  const auto text_of = [&](std::size_t row) { return row < this->rows() ? cell(row, column) : std::string_view(); };
  std::size_t seen = 0;
  const bool numeric = std::all_of(rows.begin(), rows.end(), [&](std::size_t row) {
    pulse(seen++);
    const std::string_view text = text_of(row);
    return is_missing_mark(text) || (!is_code(text) && (parse_number(text, '.') || parse_number(text, ',')));
  });
  const char decimal = numeric ? decimal_mark(column) : '.';
  std::vector<double> values;
  for (const std::size_t row : numeric ? rows : rows.first(0)) {
    pulse(seen++);
    const bool missing = is_missing_mark(text_of(row));
    const std::optional<double> found = missing ? kMissing : number(row, column, decimal);
    if (!found) break;
    values.push_back(*found);
  }
  if (values.size() == rows.size()) {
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

std::vector<std::size_t> Sheet::all_rows() const {
  std::vector<std::size_t> all(rows());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

bool Sheet::skips_total(std::size_t row, const std::string& reason) const {
  if (options_.totals != "error") return options_.totals == "skip";
  throw bad_input("totals", fmt::format("{}, {}: this row looks like a total: {}", name_, where(row), reason),
                  R"(Set totals = "skip" to leave out such rows, or "keep" if they are data like the others.)");
}

void Sheet::settle_last_total(const std::vector<std::size_t>& summed) {
  if (rows() < 2 || options_.totals == "keep") return;
  const std::size_t last = rows() - 1;
  const auto is_label = [&](std::size_t column) {
    bool label = is_total_label(cell(last, column));
    for (std::size_t row = 0; row < last && label; ++row) label = cell(row, column) != cell(last, column);
    return label;
  };
  const auto is_sum = [&](std::size_t column) {
    const char decimal = decimal_mark(column);
    double sum = 0;
    double largest = 0;
    for (std::size_t row = 0; row < last; ++row) {
      pulse(row);
      const double value = number(row, column, decimal).value_or(0);
      sum += value;
      largest = std::max(largest, std::abs(value));
    }
    // A sum that does not stand out from its terms may be met by chance, as on a lattice.
    return std::abs(sum) > 2 * largest && std::abs(number(last, column, decimal).value_or(0) / sum - 1) < 1e-6;
  };
  std::string reason;
  for (std::size_t column = 0; column < header_.size() && reason.empty(); ++column) {
    if (is_label(column)) reason = fmt::format("it says '{}'", excerpt(cell(last, column)));
  }
  if (reason.empty() && !summed.empty() && std::all_of(summed.begin(), summed.end(), is_sum)) {
    reason = "it holds the sums of the rows above";
  }
  if (reason.empty() || !skips_total(last, reason)) return;
  --end_;
  call_.tally("rows of totals skipped", 1);
}

}  // namespace stipple
