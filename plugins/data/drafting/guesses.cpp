#include "plugins/data/drafting/guesses.hpp"

#include "plugins/data/counts/row_structure.hpp"
#include "plugins/data/tables/titles.hpp"

namespace stipple {
namespace {

constexpr std::size_t kMostSymbols = 4;
constexpr double kMostCases = 2e7;

bool has_one_number_each(const RegionRows& rows, std::size_t column) {
  std::unordered_map<std::size_t, std::string_view> cells;
  for (std::size_t row = 0; row < rows.sheet.rows(); ++row) {
    rows.sheet.pulse(row);
    const std::string_view cell = rows.sheet.cell(row, column);
    if (rows.regions[row] && (!number_in(cell) || cells.try_emplace(*rows.regions[row], cell).first->second != cell))
      return false;
  }
  return true;
}

std::optional<std::size_t> attribute(const RegionRows& rows, std::size_t count, bool (*suits)(std::string_view)) {
  for (std::size_t column = 0; column < rows.sheet.header().size(); ++column) {
    if (column != count && column != rows.id && suits(rows.sheet.header()[column]) && has_one_number_each(rows, column))
      return column;
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> number_in(std::string_view cell) {
  cell = without_flag(cell);
  const std::optional<double> number = parse_number(cell, '.');
  return number ? number : parse_number(cell, ',');
}

std::optional<GuessedCount> as_counts(const RegionRows& rows, const std::vector<std::size_t>& columns) {
  GuessedCount found{columns};
  for (std::size_t row = 0; row < rows.sheet.rows(); ++row) {
    rows.sheet.pulse(row);
    for (const std::size_t column : std::span(columns).first(rows.regions[row] ? columns.size() : 0)) {
      const std::string_view cell = rows.sheet.cell(row, column);
      const double number = number_in(cell).value_or(-1);
      if (is_code(cell)) return std::nullopt;
      if (number >= 0) {
        found.total += number;
        found.fractional = found.fractional || number != std::round(number);
        number > 0 ? void(found.least = std::min(found.least, number)) : void(found.zeros = true);
      } else if (number_in(cell).value_or(-9) > -9) {
        found.negatives = true;
      } else if (is_missing_mark(cell)) {
        found.gaps = true;
      } else if (!parse_interval(cell) && !is_unavailable(cell) && std::ranges::count(found.symbols, cell) == 0) {
        if (found.symbols.size() == kMostSymbols) return std::nullopt;
        found.symbols.emplace_back(cell);
      }
    }
  }
  return found;
}

std::vector<GuessedCount> guess_counts(const RegionRows& rows) {
  std::vector<CountEntry> entries;
  for (std::uint32_t row = 0; row < rows.sheet.rows(); ++row) {
    if (rows.regions[row]) entries.push_back({static_cast<std::uint32_t>(*rows.regions[row]), 0, 0, row, {}});
  }
  const RowStructure structure(rows.sheet, entries, {});
  std::vector<GuessedCount> found;
  for (std::size_t column = 0; column < rows.sheet.header().size(); ++column) {
    const std::string& title = rows.sheet.header()[column];
    const std::vector<std::string> titles = rows.sheet.titles_of(column);
    const bool named = names_a_count(title);
    const bool other = names_an_id(title) || names_geometry(title) || names_a_stratum(title) || names_a_rate(title);
    if (column == rows.id || (other && !named) || std::ranges::any_of(titles, names_an_uncertainty)) continue;
    std::optional<GuessedCount> counts = as_counts(rows, {column});
    if (!counts || counts->total == 0 || counts->total > (named ? kInfinity : kMostCases)) continue;
    counts->merit = (named ? 8 : 0) - (names_a_population(title) ? 3 : 0) -
                    (counts->fractional || counts->negatives ? 2 : 0) -
                    (structure.repeats() && structure.holds_classes(column) ? 4 : 0);
    found.push_back(*counts);
  }
  std::stable_sort(found.begin(), found.end(), [](const auto& a, const auto& b) { return a.merit > b.merit; });
  return found;
}

std::optional<std::size_t> guess_population(const RegionRows& rows, std::size_t count) {
  return attribute(rows, count, names_a_population);
}

std::optional<std::size_t> guess_covariate(const RegionRows& rows, std::size_t count) {
  return attribute(rows, count,
                   [](std::string_view title) { return names_a_rate(title) && !names_a_rate_of_cases(title); });
}

}  // namespace stipple
