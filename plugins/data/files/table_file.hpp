// From a file of any format to a sheet.
#pragma once

#include "plugins/data/tables/sheet.hpp"

namespace stipple {

std::string file_name(const std::string& path);
/// A text table, a workbook or a zip file of those, not a GIS file.
bool is_table_file(const std::string& path);

/// Of several sheets or zipped tables, it takes the one that the user named, or else the only one with the columns.
Sheet read_sheet(const std::string& path, const SheetOptions& options, const Wanted& wanted, const Call& call);
/// What `sheet` can name, but for hidden sheets and descriptions.
std::vector<std::string> sheet_names(const std::string& path, const Call& call);

}  // namespace stipple
