// The XML parts of a zipped workbook, by Expat.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace stipple {

/// Hands a part of the file, such as "xl/workbook.xml", to a receiver in blocks. Returns false if there is none.
using Parts = std::function<bool(const std::string&, const std::function<void(std::string_view)>&)>;

/// Names are without their prefix.
struct XmlElement {
  std::string_view name;
  const char** attributes;

  /// Empty if there is no such attribute.
  std::string_view operator[](std::string_view wanted) const;
  /// Whether any attribute of that name has the value.
  bool has(std::string_view wanted, std::string_view value) const;
  bool is_true(std::string_view wanted) const { return has(wanted, "1") || has(wanted, "true"); }
};

/// Each is also given the text since the tag before.
struct XmlHandlers {
  std::function<void(const XmlElement&, const std::string& text)> begin = nullptr;
  std::function<void(std::string_view name, const std::string& text)> end = nullptr;
};

/// Returns false if there is no such part. Throws bad input if it is no XML; `name` is the file's.
bool read_xml(const Parts& parts, const std::string& part, const std::string& name, const XmlHandlers& handlers);

/// The whole text as a number of digits alone.
std::optional<std::size_t> index_of(std::string_view text);

}  // namespace stipple
