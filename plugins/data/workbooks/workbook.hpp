// What the readers of .xlsx, .ods and .xls have in common.
#pragma once

#include <functional>

#include <stipple/wrapper/error.hpp>

#include "plugins/data/tables/cells.hpp"

namespace stipple {

/// Formulas give their result, dates the form 2020-01-06 12:00:00, and times and durations the form 36:00:00.
struct TabContent {
  Cells cells;
  std::vector<std::string> warnings = {};
  /// Pipelines rely on it that a text such as 1.234 in an .ods or .xls is read without `decimal`.
  bool assumes_point = true;
};

/// One sheet of a workbook. `read` throws bad input if it is damaged, and may be called once.
struct Tab {
  std::string name;
  bool hidden = false;
  std::function<TabContent()> read;
};

inline constexpr double kMostTabs = 1000;

inline Error damaged_workbook(const std::string& name, const std::string& reason) {
  return bad_input("", name + " is damaged: " + reason, "Open it in a spreadsheet and save it again.");
}

inline Error locked_workbook(const std::string& name) {
  return bad_input("", name + " has a password", "Save it without one.");
}

}  // namespace stipple
