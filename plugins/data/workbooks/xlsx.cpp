#include "plugins/data/workbooks/xlsx.hpp"

#include <charconv>
#include <filesystem>
#include <memory>

#include <stipple/kit/files/file_limits.hpp>

#include "plugins/data/tables/numbers.hpp"
#include "plugins/data/workbooks/tab_builder.hpp"
#include "plugins/data/workbooks/utf16.hpp"

namespace stipple {
namespace {

/// What the sheets share.
struct Book {
  Parts parts;
  std::string name;
  Pulse pulse;
  Cells strings = {};  // one a row
  std::vector<NumberKind> styles = {};
  bool from_1904 = false;
  bool wants_calculation = false;  // it asks the spreadsheet that opens it to work out all formulas
};

struct Relation {
  std::string type;
  std::string part;
};

/// What a part refers to, by id. The root of the file is "".
std::map<std::string, Relation> relations_of(const Book& book, const std::filesystem::path& part) {
  std::map<std::string, Relation> relations;
  const auto begin = [&](const XmlElement& element, const std::string& /*text*/) {
    if (element.name != "Relationship") return;
    const std::string_view type = element["Type"];
    relations[std::string(element["Id"])] = {
        std::string(type.substr(type.rfind('/') + 1)),
        (part.parent_path() / element["Target"]).lexically_normal().relative_path()};
  };
  read_xml(book.parts, part.parent_path() / "_rels" / (part.filename().string() + ".rels"), book.name, {begin});
  return relations;
}

/// Takes one _xHHHH_ off the front of `text`.
std::optional<char16_t> take_escape(std::string_view& text) {
  if (text.size() < 7 || !text.starts_with("_x") || text[6] != '_') return std::nullopt;
  std::uint16_t unit = 0;
  if (std::from_chars(&text[2], &text[6], unit, 16).ptr != &text[6]) return std::nullopt;
  text.remove_prefix(7);
  return unit;
}

/// _xHHHH_ stands for a unit of UTF-16, and so _x005F_ for the underscore of a text that looks like one (22.9.2.19).
std::string unescaped(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; (at = text.find("_x")) != std::string_view::npos;) {
    plain += text.substr(0, at);
    text.remove_prefix(at);
    std::u16string units;
    while (const std::optional<char16_t> unit = take_escape(text)) units += *unit;
    if (units.empty()) {
      plain += '_';
      text.remove_prefix(1);
    }
    if (units.ends_with(u'\r') && text.starts_with('\n')) units.pop_back();  // one line end
    plain += from_utf16(units);
  }
  return plain += text;
}

/// The runs of a text, without the guide to their pronunciation.
class RichText {
 public:
  void begin(std::string_view element) { phonetic_ = phonetic_ || element == "rPh"; }
  void end(std::string_view element, const std::string& text) {
    if (element == "t" && !phonetic_) text_ += unescaped(text);
    if (element == "rPh") phonetic_ = false;
  }
  std::string take() { return std::exchange(text_, {}); }

 private:
  std::string text_;
  bool phonetic_ = false;
};

class SheetReader {
 public:
  explicit SheetReader(const Book& book) : book_(book), tab_(book.name) {}

  void begin(const XmlElement& element) {
    if (element.name == "row") {
      place_ = {index_of(element["r"]).value_or(place_.row + 1), 0};
    } else if (element.name == "c") {
      std::string_view name = element["r"];
      place_.column = take_cell_name(name).value_or(CellPlace{0, place_.column + 1}).column;
      type_ = element["t"];
      const std::size_t style = index_of(element["s"]).value_or(0);
      kind_ = style < book_.styles.size() ? book_.styles[style] : NumberKind::kPlain;
      value_.reset();
      formula_.reset();
    } else if (element.name == "f" && element.has("t", "array")) {
      note_array(element["ref"]);
    }
    inline_.begin(element.name);
  }

  void end(std::string_view element, const std::string& text) {
    if (element == "v") value_ = text;
    if (element == "f") formula_ = text;
    if (element == "c") end_cell();
    inline_.end(element, text);
  }

  TabContent finish() { return tab_.finish(book_.pulse); }

 private:
  /// Only the first cell of an array formula says that it is one.
  void note_array(std::string_view range) {
    const std::optional<CellPlace> first = take_cell_name(range);
    if (range.starts_with(':')) range.remove_prefix(1);
    const std::optional<CellPlace> last = take_cell_name(range);
    if (!first || !last || !book_.wants_calculation) return;
    array_ends_.resize(std::max(array_ends_.size(), last->column + 1));
    for (std::size_t column = first->column; column <= last->column; ++column) array_ends_[column] = last->row + 1;
  }

  /// Programs that write formulas leave it to the spreadsheet to work them out. Some store no result, and some a 0.
  bool add_open_formula() {
    const bool in_array = place_.column < array_ends_.size() && place_.row < array_ends_[place_.column];
    if ((!formula_ && !in_array) || type_ == "inlineStr") return false;
    OpenFormula formula{formula_.value_or(""), kind_};
    if (value_ && (!value_->empty() || type_ == "str")) {
      const bool zero = type_ != "s" && type_ != "b" && parse_number(*value_, '.') == 0.0;
      if (!book_.wants_calculation || !(zero || value_->empty())) {
        tab_.note_calculated();
        return false;
      }
      formula.placeholder = zero ? "0" : "";
    }
    tab_.add_formula(place_, std::move(formula));
    return true;
  }

  void end_cell() {
    if (add_open_formula()) return;
    if (type_ == "inlineStr") return tab_.add_text(place_, inline_.take());
    if (!value_ || value_->empty()) return;
    if (type_ == "s") {
      const std::size_t index = index_of(*value_).value_or(SIZE_MAX);
      if (index >= book_.strings.rows()) throw damaged_workbook(book_.name, "a cell refers to a text that is missing");
      return tab_.add_text(place_, book_.strings.at(index, 0));
    }
    if (type_ == "b") return tab_.add_text(place_, *value_ == "1" || *value_ == "true" ? "TRUE" : "FALSE");
    if (type_ == "d") return tab_.add_text(place_, time_text(*value_));
    const std::optional<double> number = type_.empty() || type_ == "n" ? parse_number(*value_, '.') : std::nullopt;
    number ? tab_.add_number(place_, *number, kind_) : tab_.add_text(place_, unescaped(*value_));
  }

  const Book& book_;
  TabBuilder tab_;
  CellPlace place_;
  std::string type_;
  NumberKind kind_ = NumberKind::kPlain;
  std::optional<std::string> value_;
  std::optional<std::string> formula_;
  RichText inline_;
  std::vector<std::size_t> array_ends_;  // for each column, the row after its last array formula
};

TabContent read_tab(const Book& book, const std::string& part) {
  SheetReader sheet(book);
  const XmlHandlers handlers{[&](const XmlElement& element, const std::string& /*text*/) { sheet.begin(element); },
                             [&](std::string_view element, const std::string& text) { sheet.end(element, text); }};
  if (!read_xml(book.parts, part, book.name, handlers)) throw damaged_workbook(book.name, "a sheet is missing");
  TabContent content = sheet.finish();
  content.assumes_point = false;
  return content;
}

void read_strings(const std::string& part, Book& book) {
  RichText rich;
  const auto begin = [&](const XmlElement& element, const std::string& /*text*/) { rich.begin(element.name); };
  const auto end = [&](std::string_view element, const std::string& text) {
    rich.end(element, text);
    if (element != "si") return;
    book.strings.add(rich.take());
    book.strings.end_row(0, true);
  };
  read_xml(book.parts, part, book.name, {begin, end});
}

void read_styles(const std::string& part, Book& book) {
  NumberFormats formats;
  bool of_cells = false;
  const auto begin = [&](const XmlElement& element, const std::string& /*text*/) {
    const std::size_t id = index_of(element["numFmtId"]).value_or(0);
    if (element.name == "numFmt" && book.styles.empty()) formats.define(id, element["formatCode"]);
    of_cells = of_cells || element.name == "cellXfs";
    if (element.name == "xf" && of_cells) book.styles.push_back(formats.kind(id, book.from_1904));
  };
  const auto end = [&](std::string_view element, const std::string& /*text*/) {
    if (element == "cellXfs") of_cells = false;
  };
  read_xml(book.parts, part, book.name, {begin, end});
}

}  // namespace

std::vector<Tab> xlsx_tabs(Parts parts, std::string name, Pulse pulse) {
  const auto book = std::make_shared<Book>(Book{std::move(parts), std::move(name), std::move(pulse)});
  std::string main = "xl/workbook.xml";
  for (const auto& [id, relation] : relations_of(*book, "")) {
    if (relation.type == "officeDocument") main = relation.part;
  }
  if (main.ends_with(".bin")) throw bad_input("", book->name + " is a binary workbook", "Save it as .xlsx or CSV.");
  const std::map<std::string, Relation> relations = relations_of(*book, main);
  std::vector<Tab> tabs;
  const auto begin = [&](const XmlElement& element, const std::string& /*text*/) {
    if (element.name == "workbookPr" && element.is_true("date1904")) book->from_1904 = true;
    if (element.name == "calcPr" && element.is_true("fullCalcOnLoad")) book->wants_calculation = true;
    if (element.name != "sheet") return;
    const auto relation = relations.find(std::string(element["id"]));
    if (relation == relations.end() || relation->second.type != "worksheet") return;
    tabs.push_back({unescaped(element["name"]), element.has("state", "hidden") || element.has("state", "veryHidden"),
                    [book, part = relation->second.part] { return read_tab(*book, part); }});
    require_at_most(static_cast<double>(tabs.size()), kMostTabs, book->name, "sheets or more",
                    "Copy the table to a workbook of its own.");
  };
  if (!read_xml(book->parts, main, book->name, {begin})) throw damaged_workbook(book->name, "it lists no sheets");
  for (const auto& [id, relation] : relations) {
    if (relation.type == "sharedStrings" && book->strings.rows() == 0) read_strings(relation.part, *book);
    if (relation.type == "styles" && book->styles.empty()) read_styles(relation.part, *book);
  }
  return tabs;
}

}  // namespace stipple
