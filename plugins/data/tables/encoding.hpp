#pragma once

#include <string>
#include <string_view>

namespace stipple {

bool is_utf8(std::string_view bytes);

struct Decoded {
  std::string text;     // UTF-8, without a byte-order mark
  std::string guessed;  // the code page, if it had to be guessed
};

/// `encoding` may be empty. Throws bad input if the bytes are not text in it; `name` is the file's.
Decoded decode(std::string bytes, const std::string& encoding, const std::string& name);

}  // namespace stipple
