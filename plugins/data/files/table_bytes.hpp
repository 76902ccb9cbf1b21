// The bytes of a table or a workbook, unpacked and within the limits. All throw bad input; `name` is for messages.
#pragma once

#include <stipple/kit/pulse.hpp>

#include "plugins/data/files/zip.hpp"

namespace stipple {

/// The first 256 bytes as they are; none if the file cannot be read.
std::string head_of(const std::string& path);

/// Of a file that may be packed by gzip.
std::string bytes_of_file(const std::string& path, const std::string& name, const Pulse& pulse);
std::string bytes_of_member(ZipFile& zip, const std::string& member, const std::string& name, const Pulse& pulse);

}  // namespace stipple
