#include "plugins/data/workbooks/tab_builder.hpp"

#include <fmt/core.h>

#include <cmath>
#include <unordered_map>

#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/argument.hpp>

#include "plugins/data/tables/numbers.hpp"

namespace stipple {
namespace {

constexpr std::string_view kNoResult = "#formula without a saved result";

/// The values of a sheet's cells, with each open formula worked out once.
class Calculation {
 public:
  Calculation(const Cells& cells, const std::map<CellPlace, OpenFormula>& formulas, const Pulse& pulse)
      : cells_(cells), formulas_(formulas), pulse_(pulse), most_lookups_(10000000 + 100 * cells.size()) {
    for (std::size_t row = 0; row < cells.rows(); ++row) rows_[cells.number(row)] = row;
  }

  std::optional<double> at(CellPlace place) {
    if (++lookups_ % 65536 == 0) pulse_();
    if (lookups_ > most_lookups_) return kUnknown;
    if (const auto formula = formulas_.find(place); formula != formulas_.end()) {
      // A formula that leads back to itself finds this NaN.
      const auto [result, fresh] = results_.try_emplace(place, kUnknown);
      if (!fresh || depth_ == 32) return result->second;
      ++depth_;
      result->second = evaluate_formula(formula->second.text, [this](CellPlace other) { return at(other); });
      --depth_;
      return result->second;
    }
    const auto row = rows_.find(place.row);
    const std::string_view text = row == rows_.end() ? "" : cells_.at(row->second, place.column - 1);
    if (text.empty()) return std::nullopt;
    return cells_.is_stored_number(row->second, place.column - 1) ? parse_number(text, '.').value_or(kUnknown)
                                                                  : kUnknown;
  }

 private:
  static constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

  const Cells& cells_;
  const std::map<CellPlace, OpenFormula>& formulas_;
  const Pulse& pulse_;
  std::unordered_map<std::size_t, std::size_t> rows_;
  std::map<CellPlace, double> results_;
  std::size_t lookups_ = 0;
  std::size_t most_lookups_;  // ranges can make the work the square of the sheet's size
  int depth_ = 0;
};

}  // namespace

void TabBuilder::add(CellPlace place, std::string_view text, bool stored_number) {
  text = trimmed(text);
  if (text.empty()) return;
  if (place.row != row_) cells_.end_row(std::exchange(row_, place.row));
  if (place.column <= cells_.open_width()) throw damaged_workbook(name_, "its cells are out of order");
  constexpr auto kCure = "Delete what you do not need, or save it as CSV.";
  require_at_most(static_cast<double>(place.column), kMostColumns, name_, "columns", kCure);
  require_at_most(static_cast<double>(cells_.size()), kMostTableCells, name_, "cells or more", kCure);
  require_at_most(static_cast<double>(cells_.bytes()), kMostFileBytes, name_, "bytes of text or more", kCure);
  while (cells_.open_width() + 1 < place.column) cells_.add("");
  cells_.add(text, stored_number);
}

void TabBuilder::add_number(CellPlace place, double number, NumberKind kind) {
  if (!std::isfinite(number)) return add_text(place, "#NUM!");
  const std::optional<std::string> time = time_text(number, kind);
  time ? add_text(place, *time) : add(place, exact_text(number), true);
}

void TabBuilder::add_formula(CellPlace place, OpenFormula formula) {
  add_text(place, kNoResult);
  formulas_[place] = std::move(formula);
}

TabContent TabBuilder::finish(const Pulse& pulse) {
  cells_.end_row(row_);
  if (formulas_.empty()) return {std::move(cells_)};
  Calculation calculation(cells_, formulas_, pulse);
  TabBuilder filled(name_);
  std::vector<std::string> lacking;
  std::vector<std::string> doubtful;
  for (std::size_t row = 0; row < cells_.rows(); ++row) {
    if (row % 4096 == 0) pulse();
    for (std::size_t column = 0; column < cells_.width(row); ++column) {
      const CellPlace place{cells_.number(row), column + 1};
      const auto formula = formulas_.find(place);
      if (formula == formulas_.end()) {
        filled.add(place, cells_.at(row, column), cells_.is_stored_number(row, column));
      } else if (const double result = calculation.at(place).value_or(0); !std::isnan(result)) {
        filled.add_number(place, result, formula->second.kind);
      } else if (const std::optional<std::string>& saved = formula->second.placeholder; saved && calculated_) {
        if (!saved->empty()) filled.add_number(place, 0, formula->second.kind);
        doubtful.push_back(cell_name(place));
      } else {
        filled.add_text(place, kNoResult);
        lacking.push_back(cell_name(place));
      }
    }
  }
  filled.cells_.end_row(filled.row_);
  TabContent content{std::move(filled.cells_)};
  for (const auto* places : {&lacking, &doubtful}) {
    if (places->empty()) continue;
    content.warnings.push_back(fmt::format(
        "{}, cell {}: {}\nOpen the file in a spreadsheet, have it calculate all formulas, and save it.", name_,
        listed(*places, 4),
        places == &lacking ? "the formula was never calculated, so the cell has no value"
                           : "the formula's saved result is 0 or empty, but it may never have been calculated"));
  }
  return content;
}

}  // namespace stipple
