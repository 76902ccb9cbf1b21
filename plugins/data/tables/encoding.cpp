#include "plugins/data/tables/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <uchardet.h>

#include <optional>

#include <stipple/wrapper/error.hpp>

namespace stipple {
namespace {

std::optional<std::string> convert(std::string_view bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size() + 4, '\0');
  char* from = const_cast<char*>(bytes.data());  // iconv does not write there
  char* to = text.data();
  std::size_t left = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &left, &to, &room);
  iconv_close(converter);
  if (left > 0) return std::nullopt;
  text.resize(text.size() - room);
  return text;
}

/// By its mark, or by the zero bytes that Latin letters have in UTF-16.
std::string wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() >= 4 && bytes[1] == 0 && bytes[3] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() >= 4 && bytes[0] == 0 && bytes[2] == 0)) return "UTF-16BE";
  return {};
}

std::string guess_code_page(std::string_view bytes) {
  uchardet_t detector = uchardet_new();
  uchardet_handle_data(detector, bytes.data(), std::min<std::size_t>(bytes.size(), 1U << 20U));
  uchardet_data_end(detector);
  const std::string found = uchardet_get_charset(detector);
  uchardet_delete(detector);
  // A few accents among Latin letters are too little to tell the Latin pages apart, and this one is the commonest.
  std::size_t foreign = 0;
  std::size_t in_runs = 0;
  for (std::size_t i = 1; i < bytes.size(); ++i) {
    const bool high = static_cast<unsigned char>(bytes[i]) >= 128;
    foreign += high ? 1 : 0;
    in_runs += high && static_cast<unsigned char>(bytes[i - 1]) >= 128 ? 1 : 0;
  }
  return found.empty() || found == "UTF-8" || (foreign < 200 && 3 * in_runs <= foreign) ? "WINDOWS-1252" : found;
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  return std::all_of(bytes.begin(), bytes.end(), [](char c) { return static_cast<unsigned char>(c) < 128; }) ||
         convert(bytes, "UTF-8").has_value();
}

Decoded decode(std::string bytes, const std::string& encoding, const std::string& name) {
  Decoded decoded;
  std::string source = encoding.empty() ? wide_encoding(bytes) : encoding;
  if (source.empty() && !is_utf8(bytes)) source = decoded.guessed = guess_code_page(bytes);
  std::optional<std::string> text = source.empty() ? std::move(bytes) : convert(bytes, source);
  if (!text || text->find('\0') != std::string::npos) {
    throw bad_input("encoding", fmt::format("{} is not text in {}", name, source.empty() ? "UTF-8" : source),
                    "Save it as CSV in UTF-8, or name its code page, as in encoding = \"windows-1250\".");
  }
  decoded.text = std::move(*text);
  while (decoded.text.starts_with("\xEF\xBB\xBF")) decoded.text.erase(0, 3);
  if (decoded.text.ends_with('\x1A')) decoded.text.pop_back();  // the end-of-file mark of DOS
  return decoded;
}

}  // namespace stipple
