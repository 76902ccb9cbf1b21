// The arithmetic of formulas that a program has written into a workbook without working them out. muParser has no
// ranges of cells, and gives a sign another precedence.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace stipple {

/// Both count from 1.
struct CellPlace {
  std::size_t row = 0;
  std::size_t column = 0;

  bool operator==(const CellPlace&) const = default;
  bool operator<(const CellPlace& other) const { return row != other.row ? row < other.row : column < other.column; }
};

/// "B7".
std::string cell_name(CellPlace place);
/// Takes a name such as "B7" or "$B$7" off the front of `text`.
std::optional<CellPlace> take_cell_name(std::string_view& text);

/// The number in a cell: nothing if the cell is empty, and NaN if it holds anything else.
using CellLookup = std::function<std::optional<double>(CellPlace)>;

/// Works out numbers, cells and ranges of the same sheet, + - * / and comparisons, SUM, MIN, MAX, AVERAGE, COUNT, ABS,
/// SQRT and IF, as Excel or OpenDocument writes them. Gives NaN for any other formula, and for one that meets a NaN.
double evaluate_formula(std::string_view formula, const CellLookup& lookup);

}  // namespace stipple
