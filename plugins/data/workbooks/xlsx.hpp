// Excel's workbooks (ECMA-376). GDAL's reader of them does not tell numbers from text, is four years off in the date
// system of 1904, and adds the pronunciation to Japanese names.
#pragma once

#include <stipple/kit/pulse.hpp>

#include "plugins/data/workbooks/workbook.hpp"
#include "plugins/data/workbooks/xml.hpp"

namespace stipple {

/// Throws bad input if the file is damaged. `name` is the file's.
std::vector<Tab> xlsx_tabs(Parts parts, std::string name, Pulse pulse = no_pulse);

}  // namespace stipple
