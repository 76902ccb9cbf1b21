// OpenDocument spreadsheets (ODF 1.3, part 3). GDAL's reader of them does not tell numbers from text, puts comments
// among the values, and refuses the empty rows with which spreadsheets end a sheet.
#pragma once

#include <stipple/kit/pulse.hpp>

#include "plugins/data/workbooks/workbook.hpp"
#include "plugins/data/workbooks/xml.hpp"

namespace stipple {

/// Throws bad input if the file is damaged. `name` is the file's.
std::vector<Tab> ods_tabs(const Parts& parts, const std::string& name, const Pulse& pulse = no_pulse);

}  // namespace stipple
