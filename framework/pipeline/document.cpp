#include "framework/pipeline/document.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <fstream>

#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/argument.hpp>

namespace stipple::host {
namespace {

// toml++ recurses once for each part of a dotted key, so a line of many thousand dots would overflow the stack.
constexpr std::size_t kMostDots = 2000;
constexpr std::size_t kLongestFile = 16U << 20U;

/// With `numbered`, places get a line number.
Node convert(const toml::node& source, const std::string& name, bool numbered) {
  Node node;
  node.place = numbered ? fmt::format("{}:{}", name, source.source().begin.line) : name;
  if (const auto* table = source.as_table()) {
    std::vector<std::pair<const toml::key*, const toml::node*>> entries;
    for (const auto& [key, value] : *table) entries.emplace_back(&key, &value);
    std::stable_sort(entries.begin(), entries.end(),
                     [](const auto& a, const auto& b) { return a.first->source().begin < b.first->source().begin; });
    for (const auto& [key, value] : entries) node.items.emplace_back(convert(*value, name, numbered)).key = key->str();
  } else if (const auto* array = source.as_array()) {
    node.kind = Node::Kind::kList;
    for (const toml::node& item : *array) node.items.push_back(convert(item, name, numbered));
  } else if (const auto* text = source.as_string()) {
    node.kind = Node::Kind::kText;
    node.text = text->get();
  } else if (const auto* integer = source.as_integer()) {
    node.kind = Node::Kind::kInteger;
    node.number = static_cast<double>(integer->get());
  } else if (const auto* number = source.as_floating_point()) {
    node.kind = Node::Kind::kNumber;
    node.number = number->get();
  } else if (const auto* boolean = source.as_boolean()) {
    node.kind = Node::Kind::kBoolean;
    node.number = boolean->get() ? 1 : 0;
  } else {
    node.kind = Node::Kind::kDate;
  }
  return node;
}

Node parse(std::string_view text, const std::string& name, bool numbered) {
  std::size_t line = 1;
  std::size_t dots = 0;
  for (const char c : text) {
    if (c == '\n') ++line;
    dots = c == '\n' || c == ',' ? 0 : dots + (c == '.' ? 1 : 0);
    if (dots > kMostDots) {
      throw mistake(fmt::format("{}:{}", name, line),
                    fmt::format("a key or value passes the limit of {} dots", kMostDots),
                    "Check that this file is a pipeline.");
    }
  }
  try {
    return convert(toml::parse(text), name, numbered);
  } catch (const toml::parse_error& error) {
    throw mistake(numbered ? fmt::format("{}:{}", name, error.source().begin.line) : name,
                  fmt::format("this is not valid TOML: {}", error.description()),
                  "Text needs quotes, as in use = \"kind.name\", and paths take / and not \\.");
  }
}

void erase_key(Node& table, std::string_view key) {
  std::erase_if(table.items, [&](const Node& item) { return item.key == key; });
}

Node* find_key(Node& table, std::string_view key) { return const_cast<Node*>(table.find(key)); }

}  // namespace

const Node* Node::find(std::string_view name) const {
  const auto found = std::find_if(items.begin(), items.end(), [&](const Node& item) { return item.key == name; });
  return found == items.end() ? nullptr : &*found;
}

std::string Node::label() const {
  std::vector<std::string> parts;
  for (const Node& item : items) parts.push_back(kind == Kind::kTable ? item.key + "=" + item.label() : item.label());
  switch (kind) {
    case Kind::kBoolean:
      return number != 0 ? "true" : "false";
    case Kind::kInteger:
    case Kind::kNumber:
      return exact_text(number);
    case Kind::kText:
      return text;
    case Kind::kDate:
      return "a date";
    case Kind::kList:
      return "[" + listed(parts, parts.size()) + "]";
    case Kind::kTable:
      break;
  }
  return listed(parts, parts.size());
}

Error mistake(const std::string& place, const std::string& cause, const std::string& cure) {
  return bad_input("", place + ": " + cause, cure);
}

Node parse_document(std::string_view text, const std::string& name) { return parse(text, name, true); }

Node read_document(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string text;
  for (std::string block(1U << 16U, '\0'); file && text.size() <= kLongestFile;) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    text.append(block, 0, static_cast<std::size_t>(file.gcount()));
  }
  if (text.size() > kLongestFile) {
    throw mistake(path, "the file passes the limit of 16 MB", "Check that it is a pipeline.");
  }
  if (!file.eof()) throw mistake(path, "this file cannot be read", "Check the name of the pipeline file.");
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
    throw mistake(path, "the file is in UTF-16", "Save it as UTF-8.");
  }
  return parse_document(text, path);
}

Node parse_value(std::string_view text, const std::string& place) {
  Node table = parse(fmt::format("value = {}", text), place, false);
  if (table.items.size() != 1) throw mistake(place, "this is more than one value", "Give one.");
  return std::move(table.items[0]);
}

void apply_override(Node& document, const std::string& assignment) {
  const std::string place = "--set " + assignment;
  const std::size_t equals = assignment.find('=');
  std::vector<std::string> path;
  for (std::size_t start = 0; equals != std::string::npos && start <= equals && path.size() <= kMostDots;) {
    const std::size_t end = std::min(assignment.find('.', start), equals);
    path.emplace_back(trimmed(std::string_view(assignment).substr(start, end - start)));
    start = end + 1;
  }
  if (path.size() < 2 || path.size() > kMostDots)
    throw mistake(place, "this sets nothing", "Write --set step.key=value.");
  if (path[0] != "pipeline" && document.find(path[0]) == nullptr) {
    std::vector<std::string> steps;
    for (const Node& step : document.items) steps.push_back(step.key);
    throw mistake(place, fmt::format("there is no step '{}'", path[0]), choose_from(path[0], steps, "steps"));
  }

  const std::string typed(trimmed(std::string_view(assignment).substr(equals + 1)));
  Node value{Node::Kind::kText, "", place, 0, typed, false, {}};
  try {
    value = parse_value(typed, place);
    if (value.kind != Node::Kind::kText) std::tie(value.text, value.may_be_text) = std::pair(typed, true);
  } catch (const Error&) {
    if (typed.starts_with('[') || typed.starts_with('{')) throw;
  }
  value.key = path.back();

  Node* table = &document;
  for (const std::string& key : std::span(path).first(path.size() - 1)) {
    // A sweep replaces a single value, and a single value a sweep.
    if (key == "sweep") erase_key(*table, value.key);
    if (table->find(key) == nullptr) table->items.push_back({Node::Kind::kTable, key, place, 0, "", false, {}});
    table = find_key(*table, key);
    if (table->kind != Node::Kind::kTable) {
      throw mistake(place, fmt::format("'{}' has no keys of its own", key), "Set the key in the step that it names.");
    }
  }
  if (Node* sweep = find_key(*table, "sweep")) erase_key(*sweep, value.key);
  if (Node* old = find_key(*table, value.key)) {
    *old = std::move(value);
  } else {
    table->items.push_back(std::move(value));
  }
}

}  // namespace stipple::host
