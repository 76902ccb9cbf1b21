// A pipeline file as a tree in file order, where every value knows its place.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <stipple/wrapper/error.hpp>

namespace stipple::host {

struct Node {
  enum class Kind { kBoolean, kInteger, kNumber, kText, kDate, kList, kTable };

  Kind kind = Kind::kTable;
  std::string key;    // within a table
  std::string place;  // "cases.toml:9", or the --set that it came from
  double number = 0;
  std::string text;
  bool may_be_text = false;  // a date, or typed on the command line, where text has no quotes; `text` has it
  std::vector<Node> items;

  const Node* find(std::string_view name) const;
  /// Compact, and text without its quotes.
  std::string label() const;
};

/// Bad input at a place, which may go on to name a step.
Error mistake(const std::string& place, const std::string& cause, const std::string& cure);

/// `name` is the file's, for messages.
Node parse_document(std::string_view text, const std::string& name);
Node read_document(const std::string& path);
/// One TOML value, such as an option's default.
Node parse_value(std::string_view text, const std::string& place);

/// Applies "step.key=value" from the command line.
void apply_override(Node& document, const std::string& assignment);

}  // namespace stipple::host
