#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <memory>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/printable.hpp>

namespace stipple {
namespace {

constexpr std::size_t kBlock = 1U << 20U;

/// The length of the letter beyond ASCII that `bytes` start with, or 0 (The Unicode Standard, table 3-7).
std::size_t letter_length(std::string_view bytes) {
  const auto at = [&](std::size_t i) { return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0; };
  const int lead = at(0);
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
  if (at(1) < (lead == 0xE0 ? 0xA0 : (lead == 0xF0 ? 0x90 : 0x80))) return 0;
  if (at(1) > (lead == 0xED ? 0x9F : (lead == 0xF4 ? 0x8F : 0xBF))) return 0;
  for (std::size_t i = 2; i < length; ++i) {
    if (at(i) < 0x80 || at(i) > 0xBF) return 0;
  }
  return length;
}

using Converter = std::unique_ptr<void, int (*)(iconv_t)>;

Converter converter_from(const std::string& encoding) {
  // After a slash, iconv would take orders, such as to drop what it cannot read.
  const bool plain = !encoding.empty() && encoding.find('/') == std::string::npos;
  iconv_t opened = plain ? iconv_open("UTF-8", encoding.c_str()) : nullptr;
  return {reinterpret_cast<std::intptr_t>(opened) == -1 ? nullptr : opened, &iconv_close};
}

}  // namespace

Utf8Census census_of(std::string_view bytes, const Pulse& pulse) {
  Utf8Census census;
  for (std::size_t at = 0; at < bytes.size(); pulse()) {
    for (const std::size_t end = std::min(bytes.size(), at + kBlock); at < end; ++at) {
      if (!is_foreign(bytes[at])) continue;
      if (const std::size_t length = letter_length(bytes.substr(at)); length > 0) {
        ++census.letters;
        at += length - 1;
      } else if (census.strays++ == 0) {
        census.first_stray = at;
      }
    }
  }
  return census;
}

std::string mended_utf8(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t length = is_foreign(bytes[0]) ? letter_length(bytes) : 1;
    text += length > 0 ? bytes.substr(0, length) : "\uFFFD";
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

std::string wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4) return {};
  if (bytes[1] == 0 && bytes[3] == 0) return "UTF-16LE";
  return bytes[0] == 0 && bytes[2] == 0 ? "UTF-16BE" : "";
}

bool has_lone_accents(std::string_view bytes) {
  std::size_t foreign = 0;
  std::size_t in_runs = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (!is_foreign(bytes[i])) continue;
    ++foreign;
    in_runs += i > 0 && is_foreign(bytes[i - 1]) ? 1U : 0U;
  }
  return 3 * in_runs <= foreign;
}

bool is_encoding(const std::string& name) { return converter_from(name) != nullptr; }

std::optional<std::string> to_utf8(std::string_view bytes, const std::string& encoding, const Pulse& pulse) {
  const Converter converter = converter_from(encoding);
  if (!converter) return std::nullopt;
  std::string text;
  std::string block(std::min(kBlock, 4 * bytes.size() + 64), '\0');
  char* from = const_cast<char*>(bytes.data());  // iconv does not write there
  std::size_t left = bytes.size();
  // The last round, without input, releases a letter that was held back in case an accent followed.
  for (bool last = false; !last; pulse()) {
    last = left == 0;
    char* to = block.data();
    std::size_t room = block.size();
    if (iconv(converter.get(), last ? nullptr : &from, &left, &to, &room) == SIZE_MAX && errno != E2BIG) {
      return std::nullopt;
    }
    text.append(block.data(), to);
  }
  return text;
}

std::size_t line_at(std::string_view text, std::size_t offset) {
  std::size_t line = 1;
  for (std::size_t i = 0; i < offset; ++i) {
    line += text[i] == '\n' || (text[i] == '\r' && text.substr(i + 1, 1) != "\n") ? 1U : 0U;
  }
  return line;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  return one_line(first_bytes(text, kLongest)) + (text.size() > kLongest ? "..." : "");
}

}  // namespace stipple
