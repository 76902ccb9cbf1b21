#include "plugins/data/workbooks/ods.hpp"

#include <memory>
#include <set>

#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/tables/numbers.hpp"
#include "plugins/data/workbooks/tab_builder.hpp"

namespace stipple {
namespace {

/// A few bytes can repeat a cell, or a space, any number of times. This bounds the cells and bytes that they add.
constexpr double kMostRepeated = 2e8;

/// A cell that holds something, and the equal ones to its right.
struct CellRun {
  std::size_t column = 0;
  std::size_t repeats = 1;
  std::optional<double> number = {};
  std::string text = {};
  bool shows_text = false;  // it has a paragraph
  bool has_value = false;   // in an attribute, so that the paragraphs only show it
  std::optional<OpenFormula> formula = {};
};

std::size_t repeats_of(std::string_view text) {
  return std::clamp<std::size_t>(index_of(text).value_or(1), 1, 1U << 30U);
}

/// Whether the file names its writer, and that is a library, which cannot calculate.
bool is_by_library(const Parts& parts, const std::string& name) {
  std::string writer;
  const auto end = [&](std::string_view element, const std::string& text) {
    if (element == "generator") writer = lower_case(text);
  };
  read_xml(parts, "meta.xml", name, {nullptr, end});
  for (const char* spreadsheet : {"office", "gnumeric", "calligra", "google"}) {
    if (writer.find(spreadsheet) != std::string::npos) return false;
  }
  return !writer.empty();
}

class ContentReader {
 public:
  ContentReader(const std::string& name, bool by_library, const Pulse& pulse)
      : name_(name), by_library_(by_library), pulse_(pulse) {}

  void begin(const XmlElement& element, const std::string& text) {
    if (skipped_ > 0) return void(++skipped_);
    if (cell_) return begin_within_cell(*cell_, element, text);
    if (element.name == "style") style_ = element["name"];
    if (element.name == "table-properties" && element.has("display", "false")) hidden_styles_.insert(style_);
    if (element.name == "shapes" || element.name == "dde-links" || element.name == "tracked-changes") skipped_ = 1;
    if (element.name == "table") begin_table(element);
    if (!tab_) return;
    if (element.name == "table-row") {
      row_repeats_ = repeats_of(element["number-rows-repeated"]);
      column_ = 1;
    } else if (element.name == "table-cell") {
      begin_cell(element);
    } else if (element.name == "covered-table-cell") {  // what it may hold is hidden by a merged cell
      column_ += repeats_of(element["number-columns-repeated"]);
      skipped_ = 1;
    }
  }

  void end(std::string_view element, const std::string& text) {
    if (skipped_ > 0) return void(--skipped_);
    if (cell_ && depth_in_cell_ > 0) {
      --depth_in_cell_;
      append(*cell_, text);
    } else if (cell_) {
      end_cell(std::move(*cell_));
      cell_.reset();
    } else if (element == "table-row" && tab_) {
      end_row();
    } else if (element == "table") {
      tab_.reset();
    }
  }

  std::vector<Tab> take() { return std::move(tabs_); }

 private:
  void begin_table(const XmlElement& element) {
    tab_ = std::make_shared<TabBuilder>(name_);
    row_ = 1;
    tabs_.push_back({std::string(element["name"]), hidden_styles_.contains(std::string(element["style-name"])),
                     [tab = tab_, pulse = pulse_] { return tab->finish(pulse); }});
    require_at_most(static_cast<double>(tabs_.size()), kMostTabs, name_, "sheets or more",
                    "Copy the table to a workbook of its own.");
  }

  void begin_cell(const XmlElement& element) {
    CellRun& cell = cell_.emplace(CellRun{column_, repeats_of(element["number-columns-repeated"])});
    column_ += cell.repeats;
    const std::string_view type = element["value-type"];
    // A result that is an empty text has nothing but its type.
    if (!element["formula"].empty() && (type != "string" || by_library_)) {
      cell.formula = OpenFormula{std::string(element["formula"])};
    }
    if (element.has("value-type", "error")) return;  // LibreOffice's; the paragraph names the error
    if (type == "float" || type == "percentage" || type == "currency") {
      cell.number = parse_number(element["value"], '.');
    } else if (type == "date" || type == "time") {
      cell.text = time_text(element[type == "date" ? "date-value" : "time-value"]);
    } else if (type == "boolean" && !element["boolean-value"].empty()) {
      cell.text = element.is_true("boolean-value") ? "TRUE" : "FALSE";
    } else {
      cell.text = element["string-value"];
    }
    cell.has_value = cell.number || !cell.text.empty();
  }

  void begin_within_cell(CellRun& cell, const XmlElement& element, const std::string& text) {
    if (depth_in_cell_ > 0) append(cell, text);
    // Comments, pictures and text boxes have paragraphs too, and a ruby text is a guide to the pronunciation.
    const std::string_view tag = element.name;
    const bool paragraph = depth_in_cell_ == 0 && (tag == "p" || tag == "h");
    const bool aside = tag == "annotation" || tag == "note" || tag == "frame" || tag == "ruby-text";
    if (aside || (depth_in_cell_ == 0 && !paragraph)) return void(skipped_ = 1);
    ++depth_in_cell_;
    if ((paragraph && std::exchange(cell.shows_text, true)) || tag == "line-break") append(cell, "\n");
    if (tag == "tab") append(cell, "\t");
    if (tag != "s") return;
    const std::size_t spaces = repeats_of(element["c"]);
    count_repeated(static_cast<double>(spaces));
    append(cell, std::string(spaces, ' '));
  }

  void append(CellRun& cell, std::string_view text) const {
    if (cell.has_value) return;
    cell.text += text;
    require_at_most(static_cast<double>(cell.text.size()), kMostLineBytes, name_, "bytes or more in one cell",
                    "Check the file.");
  }

  void end_cell(CellRun cell) {
    // A spreadsheet saves the text that it shows for a result, even if that is empty.
    const bool placeholder = cell.number == 0.0 && (by_library_ || !cell.shows_text);
    if (cell.formula && placeholder) {
      cell.formula->placeholder = "0";
    } else if (cell.formula && (cell.has_value || cell.shows_text)) {
      cell.formula.reset();
      tab_->note_calculated();
    }
    if (cell.formula || cell.number || !trimmed(cell.text).empty()) runs_.push_back(std::move(cell));
  }

  void end_row() {
    if (!runs_.empty()) {
      auto size = static_cast<double>(runs_.back().column);
      double written = size;
      for (const CellRun& run : runs_) {
        const auto bytes =
            static_cast<double>(1 + run.text.size() + (run.formula ? 100 + run.formula->text.size() : 0));
        size += bytes * static_cast<double>(run.repeats);
        written += bytes;
      }
      count_repeated(size * static_cast<double>(row_repeats_) - written);
    }
    for (std::size_t row = row_; row < row_ + row_repeats_ && !runs_.empty(); ++row) {
      if (row % 4096 == 0) pulse_();
      for (const CellRun& run : runs_) {
        for (std::size_t column = run.column; column < run.column + run.repeats; ++column) add({row, column}, run);
      }
    }
    row_ += row_repeats_;
    runs_.clear();
  }

  void add(CellPlace place, const CellRun& cell) {
    if (cell.formula) return tab_->add_formula(place, *cell.formula);
    cell.number ? tab_->add_number(place, *cell.number) : tab_->add_text(place, cell.text);
  }

  void count_repeated(double amount) {
    require_at_most(repeated_ += amount, kMostRepeated, name_, "repeated cells and bytes or more",
                    "Delete the rows and columns that you do not need, or save it as CSV.");
  }

  const std::string& name_;
  bool by_library_;
  const Pulse& pulse_;
  std::vector<Tab> tabs_;
  std::string style_;
  std::set<std::string> hidden_styles_;
  std::shared_ptr<TabBuilder> tab_;
  std::size_t row_ = 1;
  std::size_t row_repeats_ = 1;
  std::size_t column_ = 1;
  std::vector<CellRun> runs_;  // of the row
  std::optional<CellRun> cell_;
  int depth_in_cell_ = 0;
  int skipped_ = 0;  // the depth within an element that is passed over
  double repeated_ = 0;
};

}  // namespace

std::vector<Tab> ods_tabs(const Parts& parts, const std::string& name, const Pulse& pulse) {
  // Not as XML, since old manifests declare a document type.
  parts("META-INF/manifest.xml", [&](std::string_view block) {
    if (block.find(":encryption-data") != std::string_view::npos) throw locked_workbook(name);
  });
  ContentReader reader(name, is_by_library(parts, name), pulse);
  const XmlHandlers handlers{[&](const XmlElement& element, const std::string& text) { reader.begin(element, text); },
                             [&](std::string_view element, const std::string& text) { reader.end(element, text); }};
  if (!read_xml(parts, "content.xml", name, handlers)) throw damaged_workbook(name, "it has no content");
  return reader.take();
}

}  // namespace stipple
