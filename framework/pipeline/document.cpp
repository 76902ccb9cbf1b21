#include "framework/pipeline/document.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <fstream>
#include <sstream>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/argument.hpp>

#include "framework/pipeline/spelling.hpp"

namespace stipple::host {
namespace {

constexpr std::size_t kLongestFile = 16U << 20U;

/// Plugins and the system would see only what comes before a zero, and so not what was checked.
std::string checked_text(std::string_view text, const std::string& place) {
  if (text.find('\0') == std::string_view::npos) return std::string(text);
  throw mistake(place, "a text has the character U+0000", "Remove it.");
}

/// Older editors on Windows save in the computer's code page. Only the one of western Europe can be told by sight.
std::string as_utf8(std::string toml, const std::string& name) {
  const Utf8Census census = census_of(toml);
  if (census.strays == 0) return toml;
  const std::string place = fmt::format("{}:{}", name, line_at(toml, census.first_stray));
  const std::optional<std::string> western = to_utf8(toml, "WINDOWS-1252");
  if (census.letters > 0 || !has_lone_accents(toml) || !western) {
    throw mistake(place, "a letter is not in UTF-8", "Save the file as UTF-8.");
  }
  fmt::print(stderr, "warning: {}: the file is not in UTF-8 and was read as Windows-1252\n", one_line(place));
  return plain_toml(*western, name, true);
}

/// With `numbered`, places get a line number.
Node convert(const toml::node& source, const std::string& name, bool numbered, std::size_t depth) {
  Node node;
  node.place = numbered ? fmt::format("{}:{}", name, source.source().begin.line) : name;
  if (depth > kDeepestNesting) {
    throw mistake(node.place, fmt::format("the nesting passes the limit of {} levels", kDeepestNesting),
                  "Give inline steps names of their own.");
  }
  if (const auto* table = source.as_table()) {
    std::vector<std::pair<const toml::key*, const toml::node*>> entries;
    for (const auto& [key, value] : *table) entries.emplace_back(&key, &value);
    std::stable_sort(entries.begin(), entries.end(),
                     [](const auto& a, const auto& b) { return a.first->source().begin < b.first->source().begin; });
    for (const auto& [key, value] : entries) {
      node.items.emplace_back(convert(*value, name, numbered, depth + 1)).key = checked_text(key->str(), node.place);
    }
  } else if (const auto* array = source.as_array()) {
    node.kind = Node::Kind::kList;
    for (const toml::node& item : *array) node.items.push_back(convert(item, name, numbered, depth + 1));
  } else if (const auto* text = source.as_string()) {
    node.kind = Node::Kind::kText;
    node.text = checked_text(text->get(), node.place);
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
    std::ostringstream written;
    if (const auto* date = source.as_date()) written << date->get();
    if (const auto* moment = source.as_date_time()) written << moment->get();
    if (const auto* clock = source.as_time()) written << clock->get();
    node.text = written.str();
    node.may_be_text = true;
  }
  return node;
}

/// By the words of toml++'s description.
const char* cure_for(std::string_view fault) {
  const auto says = [&](const char* words) { return fault.find(words) != std::string_view::npos; };
  if (says("cannot redefine")) return "That name is there twice. Delete one, or put # before it.";
  if (says("inline table"))
    return "All between { and } must be on one line, with commas between the keys and none at the end.";
  if (says("boolean")) return "Write true or false in small letters. Text needs quotes.";
  if (says("floating-point") || says("saw ','"))
    return "Write numbers like 0.5 and 1000, and a list in brackets, like [1, 2].";
  return "Text needs quotes, as in use = \"kind.name\", and each key a line of its own.";
}

Node parse(std::string_view toml, const std::string& name, bool numbered) {
  try {
    return convert(toml::parse(toml), name, numbered, 0);
  } catch (const toml::parse_error& error) {
    throw mistake(numbered ? fmt::format("{}:{}", name, error.source().begin.line) : name,
                  fmt::format("this is not valid TOML: {}", error.description()), cure_for(error.description()));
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
    case Kind::kDate:
      return text;
    case Kind::kList:
      return fmt::format("[{}]", fmt::join(parts, ", "));
    case Kind::kTable:
      break;
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

Error mistake(const std::string& place, const std::string& cause, const std::string& cure) {
  return bad_input("", one_line(place + ": " + cause), cure);
}

Node parse_document(std::string_view text, const std::string& name) {
  const std::string encoding = wide_encoding(text);
  const std::optional<std::string> narrow = encoding.empty() ? std::string(text) : to_utf8(text, encoding);
  if (!narrow) throw mistake(name, "the file is not text", "Check that it is a pipeline, and save it as UTF-8.");
  return parse(as_utf8(plain_toml(*narrow, name, true), name), name, true);
}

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
  try {
    return parse_document(text, path);
  } catch (const Error& error) {
    if (lower_case(path).ends_with(".toml")) throw;
    throw Error(error.status(), "",
                error.what() + std::string("\nIf this file is data and no pipeline, start with `stipple init`."));
  }
}

Node parse_value(std::string_view text, const std::string& place) {
  Node table = parse(plain_toml(fmt::format("value = {}", text), place, false), place, false);
  if (table.items.size() != 1) throw mistake(place, "this is more than one value", "Give one.");
  return std::move(table.items[0]);
}

void apply_override(Node& document, const std::string& assignment) {
  const std::string place = "--set " + excerpt(assignment);
  if (census_of(checked_text(assignment, place)).strays > 0) {
    throw mistake(place, "a letter is not in UTF-8", "Write the value in the pipeline file.");
  }
  const std::size_t equals = assignment.find('=');
  std::vector<std::string> path;
  for (std::size_t start = 0; equals != std::string::npos && start <= equals && path.size() <= kDeepestNesting;) {
    const std::size_t end = std::min(assignment.find('.', start), equals);
    path.emplace_back(trimmed(std::string_view(assignment).substr(start, end - start)));
    start = end + 1;
  }
  if (path.size() < 2 || path.size() > kDeepestNesting)
    throw mistake(place, "this sets nothing", "Write --set step.key=value.");
  if (path[0] != "pipeline" && document.find(path[0]) == nullptr) {
    std::vector<std::string> steps;
    for (const Node& step : document.items) steps.push_back(step.key);
    throw mistake(place, fmt::format("there is no step '{}'", path[0]), choose_from(path[0], steps, "steps"));
  }

  const std::string typed(trimmed(std::string_view(assignment).substr(equals + 1)));
  Node value{Node::Kind::kText, "", place, 0, typed, false, {}};
  try {
    // Unquoted, a # is a part of the text, as in 2020#1.csv.
    const bool bare = typed.find_first_of("\"'[{") != 0 && typed.find('#') != std::string::npos;
    if (!bare) value = parse_value(typed, place);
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
