#pragma once

#include <string>
#include <string_view>

namespace stipple {

/// As UTF-8, with U+FFFD for a zero and for half of a surrogate pair.
std::string from_utf16(std::u16string_view units);

}  // namespace stipple
