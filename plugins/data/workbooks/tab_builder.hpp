#pragma once

#include <map>

#include <stipple/kit/pulse.hpp>

#include "plugins/data/workbooks/cell_formula.hpp"
#include "plugins/data/workbooks/number_formats.hpp"
#include "plugins/data/workbooks/workbook.hpp"

namespace stipple {

/// A formula whose result the file lacks, or may lack.
struct OpenFormula {
  std::string text;  // empty if it cannot be had
  NumberKind kind = NumberKind::kPlain;
  /// What stands for the result: "0" or "", which programs write until a spreadsheet has done the calculation.
  std::optional<std::string> placeholder = {};
};

/// Gathers the cells of a sheet, which come row by row and from the left. Throws bad input past the limits of a table.
class TabBuilder {
 public:
  /// `name` is the file's.
  explicit TabBuilder(std::string name) : name_(std::move(name)) {}

  void add_text(CellPlace place, std::string_view text) { add(place, text, false); }
  void add_number(CellPlace place, double number, NumberKind kind = NumberKind::kPlain);
  void add_formula(CellPlace place, OpenFormula formula);
  /// Says that some formula has a true result. The placeholders of the others may then be results too.
  void note_calculated() { calculated_ = true; }

  /// Works out the open formulas. Those that it cannot become a text that is no number, with a warning.
  TabContent finish(const Pulse& pulse);

 private:
  void add(CellPlace place, std::string_view text, bool stored_number);

  std::string name_;
  Cells cells_;
  std::size_t row_ = 0;
  std::map<CellPlace, OpenFormula> formulas_;
  bool calculated_ = false;
};

}  // namespace stipple
