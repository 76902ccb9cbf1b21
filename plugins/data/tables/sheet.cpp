#include "plugins/data/tables/sheet.hpp"

#include <fmt/core.h>

#include <numeric>

#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/tables/delimited.hpp"
#include "plugins/data/tables/folding.hpp"
#include "plugins/data/tables/header.hpp"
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
  sheet.has_types_ = true;
  sheet.lay_out(wanted);
  return sheet;
}

Sheet Sheet::of_layer(const Layer& layer, const std::string& name, const SheetOptions& options, const Call& call) {
  Sheet sheet({}, name, options, call, "feature");
  for (const Feature& feature : layer.features) {
    sheet.pulse(sheet.rows());
    for (std::size_t i = 0; i < feature.cells.size(); ++i) {
      sheet.cells_.add(trimmed(feature.cells[i]), !layer.text_columns[i]);
    }
    sheet.rows_.push_back(sheet.rows());
    sheet.cells_.end_row(sheet.rows(), true);
  }
  sheet.header_ = layer.columns;
  sheet.point_is_usual_ = sheet.has_types_ = true;
  return sheet;
}

void Sheet::lay_out(const Wanted& wanted) {
  if (cells_.rows() == 0) throw bad_input("", fmt::format("{} is empty", name_), "It needs a header and rows.");
  const bool keep_packed =
      (wanted.columns.empty() && !wanted.allows_numbers) || std::ranges::any_of(wanted.columns, is_packed_title);
  if (std::optional<Cells> split = unpacked(cells_, keep_packed)) {
    call_.warn("", fmt::format("{}: split the first column, '{}', into its parts", name_, excerpt(cells_.at(0, 0))));
    cells_ = std::move(*split);
    has_flags_ = true;
  }
  const std::size_t main = has_flags_ ? 0 : find_header(cells_, wanted);
  Header header = read_header(cells_, main, wanted);
  header_ = std::move(header.titles);
  other_titles_ = std::move(header.other_titles);
  if (std::ranges::all_of(header_, is_figure) && count_titles(cells_, main, wanted) == 0 && !wanted.allows_numbers) {
    throw bad_input(
        "",
        fmt::format("{}, {} {}: there are numbers where the header should be", name_, row_word_, cells_.number(main)),
        "Add a first row that names the columns.");
  }
  if (header.bottom > header.top) {
    call_.warn("", fmt::format("{}: read {}s {} to {} together as the header", name_, row_word_,
                               cells_.number(header.top), cells_.number(header.bottom)));
  }
  std::size_t key = key_column(cells_, main, wanted);
  for (std::size_t i = 0; i < header_.size() && !wanted.columns.empty() && header.bottom > header.top; ++i) {
    if (folded_title(header_[i]) == folded_title(wanted.columns[0])) key = i;
  }
  const std::size_t end = find_footnotes(cells_, header.bottom, key, wanted);
  rows_.resize(end - header.bottom - 1);
  std::iota(rows_.begin(), rows_.end(), header.bottom + 1);
  require_at_most(static_cast<double>(rows()) * static_cast<double>(header_.size()), kMostTableCells, name_, "cells",
                  "Delete the columns that you do not need.");

  const std::size_t others = header.top + cells_.rows() - end;
  if (others > 0) call_.tally("rows of titles and notes passed over", static_cast<double>(others));
  warn_of_data_passed_over(header.top, end, key, wanted);
}

void Sheet::warn_of_data_passed_over(std::size_t top, std::size_t end, std::size_t key, const Wanted& wanted) const {
  const auto warn = [&](std::size_t row, const char* fate) {
    call_.warn("", fmt::format("{}, {} {}: the row that begins '{}' has a number, but {}\n"
                               "If it is data, move it among the other rows.",
                               name_, row_word_, cells_.number(row), excerpt(cells_.at(row, 0)), fate));
  };
  // Wanted columns vouch for the header, so only a key makes a row above it suspect. Nothing vouches for a footnote.
  for (std::size_t row = 0; row < top; ++row) {
    const bool keyed = wanted.is_data && wanted.is_data(cells_.at(row, key)) && cells_.width(row) > 1;
    if (!has_figure(cells_, row) || !(keyed || wanted.columns.empty())) continue;
    warn(row, "stands above the header and was taken for a note");
    break;
  }
  for (std::size_t row = end; row < cells_.rows(); ++row) {
    const bool rest_of_note = row > end && cells_.width(row) == 1 && header_.size() > 1;
    const bool prose = row > end && cells_.width(row) > 1 && is_words(cells_.at(row, cells_.width(row) - 1));
    if (has_figure(cells_, row) && !rest_of_note && !prose) return warn(row, "was taken for a note");
  }
}

void Sheet::check_rows(char separator) const {
  bool warned = false;
  for (std::size_t row = 0; row < rows(); ++row) {
    pulse(row);
    const std::size_t width = cells_.width(rows_[row]);
    if (width > header_.size()) {
      throw bad_input(
          "",
          fmt::format("{}, {}: the row has {} cells, but the header has {}", name_, where(row), width, header_.size()),
          fmt::format("Name every column, and put quotes round a cell that contains '{}'.", separator));
    }
    // Two ditto marks, or two lone quotes, make one cell of all the rows between them.
    const bool one_line = row + 1 < rows() && cells_.number(rows_[row + 1]) == cells_.number(rows_[row]) + 1;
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

std::string Sheet::where(std::size_t row) const { return fmt::format("{} {}", row_word_, cells_.number(rows_[row])); }

std::vector<std::string> Sheet::titles_of(std::size_t column) const {
  std::vector<std::string> titles{header_[column]};
  if (column >= other_titles_.size()) return titles;
  std::ranges::copy_if(other_titles_[column], std::back_inserter(titles),
                       [&](const std::string& title) { return title != header_[column]; });
  return titles;
}

std::optional<std::size_t> Sheet::find(const std::string& title, const char* key) const {
  const std::string loose = folded_title(title);
  const auto is_like = [&](const std::string& other) { return folded_title(other) == loose; };
  const std::function<bool(std::size_t)> tests[] = {
      [&](std::size_t i) { return header_[i] == title; }, [&](std::size_t i) { return is_like(header_[i]); },
      [&](std::size_t i) { return std::ranges::any_of(titles_of(i), is_like); }};
  for (const auto& test : tests) {
    std::vector<std::string> found;
    std::size_t last = 0;
    for (std::size_t i = 0; i < header_.size(); ++i) {
      if (test(i)) found.push_back(excerpt(header_[last = i]));
    }
    if (found.size() == 1) return last;
    if (found.empty()) continue;
    throw bad_input(key, fmt::format("{} has {} columns called '{}'", name_, found.size(), title),
                    found[0] == found[1] ? "Rename all but one." : "Name one of them: " + listed(found) + ".");
  }
  return std::nullopt;
}

std::size_t Sheet::column(const std::string& title, const char* key) const {
  if (const std::optional<std::size_t> found = find(title, key)) return *found;
  std::vector<std::string> titles;
  for (const std::string& other : header_) {
    if (!other.empty()) titles.push_back(excerpt(other));
  }
  throw bad_input(key, fmt::format("{} has no column '{}'", name_, title), choose_from(title, titles, "columns"));
}

DistinctCells Sheet::distinct(std::size_t column) const {
  DistinctCells found;
  std::unordered_map<std::string_view, std::uint32_t> known;
  for (std::size_t row = 0; row < rows(); ++row) {
    pulse(row);
    const auto [entry, added] = known.try_emplace(cell(row, column), static_cast<std::uint32_t>(known.size()));
    found.of_row.push_back(entry->second);
    if (!added) continue;
    found.texts.push_back(entry->first);
    found.first_rows.push_back(row);
  }
  return found;
}

void Sheet::keep(const std::vector<bool>& rows) {
  std::size_t kept = 0;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (rows[row]) rows_[kept++] = rows_[row];
  }
  rows_.resize(kept);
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
  rows_.pop_back();
  call_.tally("rows of totals skipped", 1);
}

}  // namespace stipple
