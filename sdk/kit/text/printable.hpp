// Users' text, made safe for a terminal.
#pragma once

#include <string>
#include <string_view>

namespace stipple {

/// With a space for each line break or other control character of ASCII. Those beyond ASCII, and the marks that turn
/// the direction of writing, are spelt out, as in <U+202E>. A byte that is not UTF-8 becomes U+FFFD.
std::string one_line(std::string_view text);

/// The same for each line of a message. A line break within a quoted name is the name's, and so becomes a space.
std::string printable_message(std::string_view message);

/// At most `bytes` of UTF-8, cut between letters.
std::string_view first_bytes(std::string_view text, std::size_t bytes);

}  // namespace stipple
