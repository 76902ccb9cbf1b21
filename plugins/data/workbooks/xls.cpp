#include "plugins/data/workbooks/xls.hpp"

#include <algorithm>
#include <bit>
#include <memory>
#include <variant>

#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/text/encoding.hpp>

#include "plugins/data/workbooks/compound_file.hpp"
#include "plugins/data/workbooks/tab_builder.hpp"
#include "plugins/data/workbooks/utf16.hpp"

namespace stipple {
namespace {

/// The types of records, as [MS-XLS] names them.
enum Type : std::uint16_t {
  kFormula = 0x6,
  kEof = 0xA,
  kDate1904 = 0x22,
  kFilePass = 0x2F,
  kContinue = 0x3C,
  kCodePage = 0x42,
  kBoundSheet = 0x85,
  kMulRk = 0xBD,
  kRichLabel = 0xD6,
  kXf = 0xE0,
  kSst = 0xFC,
  kLabelSst = 0xFD,
  kRecalcId = 0x1C1,
  kNumber = 0x203,
  kLabel = 0x204,
  kBoolErr = 0x205,
  kString = 0x207,
  kRk = 0x27E,
  kFormat = 0x41E,
  kBof = 0x809,
};

/// What the sheets share.
struct Book {
  std::string name;
  Pulse pulse;
  std::string stream = {};
  bool unicode = true;  // from Excel 97 on; before, text is in the code page
  std::string code_page = "CP1252";
  Cells strings = {};  // one a row
  NumberFormats formats = {};
  std::vector<std::size_t> styles = {};  // the format of each
  bool from_1904 = false;
  bool by_spreadsheet = false;  // it names the version of the program that has calculated it
};

/// Reads the stream's records, each together with the Continue records that follow it.
class Records {
 public:
  Records(const Book& book, std::size_t start) : book_(book), next_(start) {}

  std::uint64_t next() {
    if (++count_ % 4096 == 0) book_.pulse();
    const std::uint64_t type = little_endian(book_.stream, next_, 2);
    if (next_ + 4 > book_.stream.size()) throw damaged_workbook(book_.name, "it is cut short");
    body_ = std::string_view(book_.stream).substr(next_ + 4, little_endian(book_.stream, next_ + 2, 2));
    next_ += 4 + body_.size();
    return type;
  }

  std::size_t left() const { return body_.size(); }
  bool has_more() const { return !body_.empty() || little_endian(book_.stream, next_, 2) == kContinue; }

  std::uint64_t number(std::size_t size) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < size; ++i) {
      while (body_.empty()) go_on();
      if (i < 8) value |= little_endian(body_, 0, 1) << (8 * i);
      body_.remove_prefix(1);
    }
    return value;
  }
  void skip(std::size_t size) { number(size); }

  /// A text whose length takes `length_size` bytes.
  std::string text(std::size_t length_size) {
    const std::size_t length = number(length_size);
    if (!book_.unicode) return old_text(length);
    if (length == 0 && !has_more()) return {};
    std::uint64_t flags = number(1);
    const std::size_t runs = (flags & 8U) != 0 ? number(2) : 0;
    const std::size_t pronunciation = (flags & 4U) != 0 ? number(4) : 0;
    std::u16string units;
    while (units.size() < length) {
      if (body_.empty()) flags = number(1);  // each record says anew whether its letters take one byte or two
      units += static_cast<char16_t>(number(1 + (flags & 1U)));
    }
    skip(4 * runs + pronunciation);
    return from_utf16(units);
  }

 private:
  void go_on() {
    if (next() != kContinue) throw damaged_workbook(book_.name, "a record is cut short");
  }

  std::string old_text(std::size_t length) {
    std::string bytes;
    while (bytes.size() < length) bytes += static_cast<char>(number(1));
    std::erase(bytes, '\0');
    if (census_of(bytes).strays == 0) return bytes;  // other code pages hardly ever pass for UTF-8
    return mended_utf8(to_utf8(bytes, book_.code_page).value_or(bytes));
  }

  const Book& book_;
  std::size_t next_;
  std::string_view body_;
  std::size_t count_ = 0;
};

/// Thirty bits of a whole number or of a double, which may count hundredths.
double unpacked(std::uint64_t rk) {
  const double number =
      (rk & 2U) != 0 ? static_cast<std::int32_t>(rk) >> 2 : std::bit_cast<double>((rk & ~3ULL) << 32U);
  return (rk & 1U) != 0 ? number / 100 : number;
}

std::string error_text(std::uint64_t code) {
  static const std::map<std::uint64_t, const char*> kErrors{{0x00, "#NULL!"}, {0x07, "#DIV/0!"}, {0x0F, "#VALUE!"},
                                                            {0x17, "#REF!"},  {0x1D, "#NAME?"},  {0x24, "#NUM!"},
                                                            {0x2A, "#N/A"}};
  return kErrors.contains(code) ? kErrors.at(code) : "#ERROR!";
}

class SheetReader {
 public:
  SheetReader(const Book& book, std::size_t start) : book_(book), records_(book, start), tab_(book.name) {}

  TabContent read() {
    if (records_.next() != kBof) throw damaged_workbook(book_.name, "a sheet is missing");
    // A chart on the sheet has a beginning, cells and an end of its own.
    for (int depth = 1; depth > 0;) {
      const std::uint64_t type = records_.next();
      depth += type == kBof ? 1 : (type == kEof ? -1 : 0);
      if (depth == 1) read_record(type);
    }
    // Libraries write cells in the order in which they were set, and the last value of a cell counts.
    std::stable_sort(cells_.begin(), cells_.end(), [](const Cell& a, const Cell& b) { return a.place < b.place; });
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      if (i + 1 == cells_.size() || cells_[i + 1].place != cells_[i].place) add(cells_[i]);
    }
    return tab_.finish(book_.pulse);
  }

 private:
  struct SharedText {
    std::size_t index;
  };
  struct NoResult {
    std::string_view placeholder;
  };
  using Content = std::variant<double, std::string, SharedText, NoResult>;
  struct Cell {
    CellPlace place;
    std::size_t style;
    Content content;
  };

  void read_record(std::uint64_t type) {
    // The text that a formula gives follows it.
    if (type == kString && std::exchange(text_follows_, false)) cells_.back().content = records_.text(2);
    if (type != kNumber && type != kRk && type != kMulRk && type != kLabel && type != kRichLabel && type != kLabelSst &&
        type != kBoolErr && type != kFormula) {
      return;
    }
    text_follows_ = false;
    CellPlace place{records_.number(2) + 1, records_.number(2) + 1};
    do {
      const std::size_t style = records_.number(2);
      cells_.push_back({place, style, content_of(type)});
      ++place.column;
    } while (type == kMulRk && records_.left() >= 6);
  }

  Content content_of(std::uint64_t type) {
    if (type == kNumber) return std::bit_cast<double>(records_.number(8));
    if (type == kRk || type == kMulRk) return unpacked(records_.number(4));
    if (type == kLabelSst) return SharedText{records_.number(4)};
    if (type == kFormula) return result_of_formula();
    if (type != kBoolErr) return records_.text(2);
    const std::uint64_t value = records_.number(1);
    return records_.number(1) != 0 ? error_text(value) : (value != 0 ? "TRUE" : "FALSE");
  }

  /// A double, unless its last two bytes are all ones (section 2.5.133).
  Content result_of_formula() {
    const std::uint64_t result = records_.number(8);
    const bool wants_calculation = (records_.number(2) & 3U) != 0;
    const bool number = result >> 48U != 0xFFFF;
    const std::uint64_t kind = result & 0xFFU;
    const std::uint64_t value = (result >> 16U) & 0xFFU;
    // Libraries, which cannot calculate, store a 0 or an empty text.
    if (!book_.by_spreadsheet && result == 0 && wants_calculation) return NoResult{"0"};
    if (!book_.by_spreadsheet && !number && kind == 3) return NoResult{""};
    tab_.note_calculated();
    if (number) return std::bit_cast<double>(result);
    text_follows_ = kind == 0;
    if (kind == 1) return value != 0 ? "TRUE" : "FALSE";
    return kind == 2 ? error_text(value) : "";
  }

  void add(const Cell& cell) {
    const std::size_t format = cell.style < book_.styles.size() ? book_.styles[cell.style] : 0;
    const NumberKind kind = book_.formats.kind(format, book_.from_1904);
    if (const auto* number = std::get_if<double>(&cell.content)) return tab_.add_number(cell.place, *number, kind);
    if (const auto* text = std::get_if<std::string>(&cell.content)) return tab_.add_text(cell.place, *text);
    if (const auto* open = std::get_if<NoResult>(&cell.content)) {
      return tab_.add_formula(cell.place, {"", kind, std::string(open->placeholder)});
    }
    const std::size_t index = std::get<SharedText>(cell.content).index;
    if (index >= book_.strings.rows()) throw damaged_workbook(book_.name, "a cell refers to a text that is missing");
    tab_.add_text(cell.place, book_.strings.at(index, 0));
  }

  const Book& book_;
  Records records_;
  TabBuilder tab_;
  std::vector<Cell> cells_;
  bool text_follows_ = false;
};

std::string stream_of(std::string_view bytes, const std::string& name) {
  if (!bytes.starts_with(kCompoundSignature)) return std::string(bytes);
  const CompoundFile file(bytes, name);
  for (const char* wanted : {"workbook", "book"}) {
    if (std::optional<std::string> stream = file.stream(wanted)) return std::move(*stream);
  }
  if (file.stream("encryptioninfo")) throw locked_workbook(name);
  throw bad_input("", name + " is a document of Microsoft Office, but no workbook", "Save the table as .xlsx or CSV.");
}

std::string code_page_called(std::uint64_t number) {
  if (number == 10000 || number == 32768) return "MACINTOSH";
  const std::string name = "CP" + std::to_string(number);
  return is_encoding(name) ? name : "CP1252";
}

void read_strings(Records& records, Book& book) {
  records.skip(4);
  for (std::uint64_t count = records.number(4); count > 0 && records.has_more(); --count) {
    book.strings.add(records.text(2));
    book.strings.end_row(0, true);
  }
}

}  // namespace

bool is_xls(std::string_view head) {
  // The first record of each version, from Excel 2 on, with a length below 256.
  const std::uint64_t type = little_endian(head, 0, 2);
  const bool bare = (type == kBof || type == 0x409 || type == 0x209 || type == 0x9) && head.size() > 8 &&
                    head[2] >= 4 && head[2] <= 16 && head[2] % 2 == 0 && head[3] == 0 && head[4] <= 7;
  return bare || head.starts_with(kCompoundSignature);
}

std::vector<Tab> xls_tabs(std::string_view bytes, std::string name, Pulse pulse) {
  const auto book = std::make_shared<Book>(Book{std::move(name), std::move(pulse)});
  book->stream = stream_of(bytes, book->name);
  const auto reader_at = [&](std::size_t start) { return [book, start] { return SheetReader(*book, start).read(); }; };
  Records records(*book, 0);
  if (records.next() != kBof) {
    throw bad_input("", book->name + " is in a format of Excel 4 or earlier", "Save it as .xlsx or CSV.");
  }
  book->unicode = records.number(2) == 0x600;
  if (records.number(2) == 0x10) return {{"Sheet1", false, reader_at(0)}};  // a sheet with no workbook round it
  std::vector<Tab> tabs;
  for (std::uint64_t type = records.next(); type != kEof; type = records.next()) {
    if (type == kFilePass) throw locked_workbook(book->name);
    if (type == kCodePage) book->code_page = code_page_called(records.number(2));
    if (type == kDate1904) book->from_1904 = records.number(2) != 0;
    if (type == kRecalcId) book->by_spreadsheet = true;
    if (type == kXf) book->styles.push_back(records.number(4) >> 16U);
    if (type == kSst) read_strings(records, *book);
    if (type == kFormat) {
      const std::size_t id = records.number(2);
      book->formats.define(id, records.text(book->unicode ? 2 : 1));
    }
    if (type != kBoundSheet) continue;
    const std::size_t start = records.number(4);
    const bool hidden = (records.number(1) & 3U) != 0;
    const bool worksheet = records.number(1) == 0;
    if (worksheet) tabs.push_back({records.text(1), hidden, reader_at(start)});
    require_at_most(static_cast<double>(tabs.size()), kMostTabs, book->name, "sheets or more",
                    "Copy the table to a workbook of its own.");
  }
  return tabs;
}

}  // namespace stipple
