#include <fmt/core.h>

#include <algorithm>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/printable.hpp>

namespace stipple {
namespace {

bool continues_letter(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; }

/// Of one letter of sound UTF-8.
unsigned code_point(std::string_view letter) {
  unsigned code = static_cast<unsigned char>(letter[0]);
  if (letter.size() > 1) code &= 0xFFU >> (letter.size() + 1);
  for (const char byte : letter.substr(1)) code = (code << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  return code;
}

/// The controls of ISO 6429, the separators of lines and paragraphs, and Unicode's property Bidi_Control.
bool steers(unsigned code) {
  return (code >= 0x80 && code <= 0x9F) || code == 0x061C || code == 0x200E || code == 0x200F ||
         (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

/// Where the name ends that a quotation mark at `at` opens; `at` if it opens none. An apostrophe follows a letter.
std::size_t end_of_quote(std::string_view text, std::size_t at) {
  const auto among = [](std::string_view signs, char c) { return signs.find(c) != std::string_view::npos; };
  if (!among("'\"`", text[at]) || (at > 0 && !among(" \n([", text[at - 1]))) return at;
  for (std::size_t end = at + 1; (end = text.find(text[at], end)) != std::string_view::npos; ++end) {
    if (end + 1 == text.size() || among(" \n,.:;?)]", text[end + 1])) return end;
  }
  return at;
}

}  // namespace

std::string one_line(std::string_view text) {
  const std::string sound = mended_utf8(text);
  std::string line;
  for (std::size_t at = 0, end = 0; at < sound.size(); at = end) {
    for (++end; end < sound.size() && continues_letter(sound[end]);) ++end;
    const std::string_view letter = std::string_view(sound).substr(at, end - at);
    const unsigned code = code_point(letter);
    if (steers(code)) {
      line += fmt::format("<U+{:04X}>", code);
    } else {
      line += code < ' ' || code == 0x7F ? " " : letter;
    }
  }
  return line;
}

std::string printable_message(std::string_view message) {
  std::string lines;
  std::size_t start = 0;
  for (std::size_t at = 0; at < message.size(); at = end_of_quote(message, at) + 1) {
    if (message[at] != '\n') continue;
    lines += one_line(message.substr(start, at - start)) + '\n';
    start = at + 1;
  }
  return lines + one_line(message.substr(start));
}

std::string_view first_bytes(std::string_view text, std::size_t bytes) {
  while (bytes > 0 && bytes < text.size() && continues_letter(text[bytes])) --bytes;
  return text.substr(0, bytes);
}

}  // namespace stipple
