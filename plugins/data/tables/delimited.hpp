// CSV and its kin.
#pragma once

#include "plugins/data/tables/cells.hpp"

namespace stipple {

struct Delimited {
  Cells cells;  // trimmed; rows are numbered by their first line
  char separator = ',';
};

/// Finds the separator by itself. Throws bad input for a quote that is never closed; `name` is the file's.
Delimited parse_delimited(std::string_view text, const std::string& name);

}  // namespace stipple
