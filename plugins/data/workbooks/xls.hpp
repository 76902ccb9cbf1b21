// The workbooks of Excel 5 to 2003 ([MS-XLS]). FreeXL, by which GDAL reads them, gives no results of formulas, and
// Debian has no other library for them.
#pragma once

#include <stipple/kit/pulse.hpp>

#include "plugins/data/workbooks/workbook.hpp"

namespace stipple {

/// Whether a file begins as a compound file, or as the bare records that some portals write.
bool is_xls(std::string_view head);

/// Throws bad input if the file is damaged. `name` is the file's.
std::vector<Tab> xls_tabs(std::string_view bytes, std::string name, Pulse pulse = no_pulse);

}  // namespace stipple
