#include "plugins/data/workbooks/utf16.hpp"

#include <unicode/unistr.h>

namespace stipple {

std::string from_utf16(std::u16string_view units) {
  std::string text;
  icu::UnicodeString(units.data(), static_cast<std::int32_t>(units.size()))
      .findAndReplace(icu::UnicodeString(u'\0'), icu::UnicodeString(u'\uFFFD'))
      .toUTF8String(text);
  return text;
}

}  // namespace stipple
