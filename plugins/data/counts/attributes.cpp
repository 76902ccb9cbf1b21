#include "plugins/data/counts/attributes.hpp"

#include <unordered_set>

#include <stipple/kit/files/file_limits.hpp>

#include "plugins/data/tables/titles.hpp"

namespace stipple {
namespace {

constexpr std::size_t kNone = SIZE_MAX;

/// The row that stands for each region, or one past the last if there is none.
std::vector<std::size_t> agreed_rows(const AttributeSource& source, std::size_t regions, std::size_t column) {
  const Sheet& sheet = source.sheet;
  const bool measured = source.parts && !names_an_id(sheet.header()[column]);
  std::vector<std::size_t> chosen(regions, kNone);
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    sheet.pulse(row);
    if (!source.regions[row]) continue;
    std::size_t& first = chosen[*source.regions[row]];
    if (first == kNone) first = row;
    if (first >= row) continue;
    const std::string_view cell = sheet.cell(row, column);
    const bool of_parts = measured && sheet.cell(first, *source.parts) != sheet.cell(row, *source.parts) &&
                          !is_code(cell) && cell != "0" && is_figure(cell);
    if (sheet.cell(first, column) != cell || of_parts) first = kNone - 1;
  }
  return chosen;
}

/// The cells that are symbols. Those were named for the counts, so one that is a number is taken as a code here only if
/// it looks like one, and lies beyond the column's other values.
Map<double> symbols_in(const Sheet& sheet, std::size_t column, const std::vector<std::size_t>& rows,
                       const Symbols& symbols) {
  Map<double> found;
  double least = kInfinity;
  double most = -kInfinity;
  for (const std::size_t row : symbols.all().empty() ? std::vector<std::size_t>() : rows) {
    if (row >= sheet.rows()) continue;
    const std::string_view cell = sheet.cell(row, column);
    const std::optional<double> number = parse_number(cell, '.');
    const std::optional<Interval> meaning = symbols.find(cell, number);
    if (!meaning) {
      least = std::fmin(least, number.value_or(kMissing));
      most = std::fmax(most, number.value_or(kMissing));
    } else if (std::ranges::none_of(found, [&](const auto& entry) { return entry.first == cell; })) {
      found.emplace_back(cell, meaning->least == meaning->most ? meaning->least : kMissing);
    }
  }
  std::erase_if(found, [&](const auto& entry) {
    const std::optional<double> number = parse_number(entry.first, '.');
    if (!number) return least > most;
    const bool beyond = (*number < 0 && *number < least) || (*number >= 99 && *number > most);
    return !beyond || (*number == -1 && least == most);
  });
  return found;
}

}  // namespace

void add_attributes(const AttributeSource& source, std::size_t regions, const Symbols& symbols, ColumnSet& attributes) {
  const Sheet& sheet = source.sheet;
  const std::unordered_set<std::size_t> passed_over(source.passed_over.begin(), source.passed_over.end());
  require_at_most(static_cast<double>(regions * (sheet.header().size() - passed_over.size())), kMostTableCells,
                  sheet.name(), "cells once it is joined to the regions", "Delete the columns that you do not need.");
  std::unordered_set<std::string> taken;
  for (const Column& column : attributes.view()) taken.insert(column.name);
  for (std::size_t column = 0; column < sheet.header().size(); ++column) {
    const std::string& title = sheet.header()[column];
    if (passed_over.contains(column) || !taken.insert(title).second) continue;
    const std::vector<std::size_t> rows = agreed_rows(source, regions, column);
    try {
      sheet.add_column(attributes, title, column, rows, ColumnUse::kAttribute,
                       symbols_in(sheet, column, rows, symbols));
    } catch (const Error& error) {
      if (error.status() != STIPPLE_BAD_INPUT) throw;
      // Numbers in doubt stop only a step that uses them, which finds them as text.
      std::vector<std::string> texts;
      for (const std::size_t row : rows) texts.emplace_back(row < sheet.rows() ? sheet.cell(row, column) : "");
      attributes.texts(title, texts);
    }
  }
}

}  // namespace stipple
