// Values as a pipeline has them, for drafts and for advice.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

namespace stipple {

inline std::string toml_text(std::string_view text) {
  std::string out = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') out += '\\';
    out += static_cast<unsigned char>(c) < ' ' || c == '\x7F' ? fmt::format("\\u{:04X}", c) : std::string(1, c);
  }
  return out + '"';
}

/// In quotes only if it needs them.
inline std::string toml_key(std::string_view key) {
  const auto is_plain = [](char c) {
    return c == '_' || (c >= '0' && c <= '9') || ((c | ' ') >= 'a' && (c | ' ') <= 'z');
  };
  return !key.empty() && std::all_of(key.begin(), key.end(), is_plain) ? std::string(key) : toml_text(key);
}

/// One text, or a list of several.
inline std::string toml_texts(const std::vector<std::string>& texts) {
  std::string out;
  for (const std::string& text : texts) out += (out.empty() ? "" : ", ") + toml_text(text);
  return texts.size() == 1 ? out : "[" + out + "]";
}

/// One entry of a table such as `where` or `merge`.
struct TomlEntry {
  std::string key;
  std::vector<std::string> values;
};

/// `name = { key = "value", ... }`.
inline std::string toml_table(std::string_view name, const std::vector<TomlEntry>& entries) {
  std::string out;
  for (const auto& [key, values] : entries)
    out += (out.empty() ? "" : ", ") + toml_key(key) + " = " + toml_texts(values);
  return fmt::format("{} = {{ {} }}", name, out);
}

}  // namespace stipple
