// The old workbooks of Excel, written here byte by byte from [MS-XLS] and [MS-CFB].
#include "plugins/data/workbooks/xls.hpp"

#include <bit>

#include "tests/fuzz/targets.hpp"
#include "tests/support/gis_files.hpp"
#include "tests/support/properties.hpp"

namespace stipple::test {
namespace {

using testing::ElementsAre;

/// Little-endian.
std::string bytes(std::size_t size, std::initializer_list<std::uint64_t> values) {
  std::string out;
  for (const std::uint64_t value : values) {
    for (std::size_t i = 0; i < size; ++i) out += static_cast<char>(value >> (8 * i));
  }
  return out;
}
std::string real(double number) { return bytes(8, {std::bit_cast<std::uint64_t>(number)}); }
std::string record(std::uint64_t type, const std::string& body) { return bytes(2, {type, body.size()}) + body; }
std::string begin(std::uint64_t kind, std::uint64_t version = 0x600) {
  return record(0x809, bytes(2, {version, kind, 0, 0}));
}
const std::string kEnd = record(0xA, "");
const std::string kBySpreadsheet = record(0x1C1, bytes(4, {0x1C1, 80000}));

std::string text(const std::string& content) { return bytes(2, {content.size()}) + '\0' + content; }
std::string label(std::size_t row, std::size_t column, const std::string& content) {
  return record(0x204, bytes(2, {row, column, 0}) + text(content));
}
/// Style 1 is a date, and 2 a duration.
std::string number(std::size_t row, std::size_t column, double value, std::size_t style = 0) {
  return record(0x203, bytes(2, {row, column, style}) + real(value));
}
/// It asks to be calculated when it is opened.
std::string formula(std::size_t row, const std::string& result, std::size_t style = 0) {
  return record(0x6, bytes(2, {row, 0, style}) + result + bytes(2, {2, 0, 0, 3}) + "\x1E\x01" + '\0');
}
std::string special(std::uint64_t kind, std::uint64_t value = 0) { return bytes(2, {kind, value, 0, 0xFFFF}); }

/// The records of a workbook with one sheet.
std::string workbook(const std::string& cells, const std::string& settings = "") {
  const auto globals = [&](std::size_t sheet_at) {
    return begin(5) + settings + record(0x41E, bytes(2, {164}) + text("[h]:mm")) + record(0xE0, bytes(2, {0, 0})) +
           record(0xE0, bytes(2, {0, 14})) + record(0xE0, bytes(2, {0, 164})) +
           record(0x85, bytes(4, {sheet_at}) + bytes(1, {0, 0, 4, 0}) + "Data") + kEnd;
  };
  return globals(globals(0).size()) + begin(0x10) + cells + kEnd;
}

/// A compound file with one stream in ten sectors, after a sector of links, one of names and one of small links.
std::string compound(std::string stream, bool small = false, const std::string& name = "Workbook") {
  constexpr std::uint64_t kLast = 0xFFFFFFFE;
  constexpr std::uint64_t kNone = 0xFFFFFFFF;
  const std::size_t size = small ? stream.size() : 5120;
  stream.resize(5120);
  const auto entry = [&](const std::string& title, std::uint64_t type, std::uint64_t child, std::uint64_t start,
                         std::uint64_t length) {
    std::string wide = as_utf16(title).substr(2);
    wide.resize(64);
    return wide + bytes(2, {2 * title.size() + 2}) + bytes(1, {type, 1}) + bytes(4, {kNone, kNone, child}) +
           std::string(36, '\0') + bytes(4, {start, length, 0});
  };
  std::string file = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1" + std::string(16, '\0') +
                     bytes(2, {0x3E, 3, 0xFFFE, 9, 6, 0, 0, 0}) + bytes(4, {0, 1, 1, 0, 4096, 2, 1, kLast, 0, 0});
  file.resize(512, '\xFF');
  file += bytes(4, {0xFFFFFFFD, kLast, kLast, 4, 5, 6, 7, 8, 9, 10, 11, 12, kLast});
  file.resize(1024, '\xFF');
  file += entry("Root Entry", 5, 1, small ? 3 : kLast, small ? 5120 : 0) + entry(name, 2, kNone, small ? 0 : 3, size);
  file.resize(1536);
  for (std::uint64_t next = 1; next < 80; ++next) file += bytes(4, {next});
  file += bytes(4, {kLast});
  file.resize(2048, '\xFF');
  return file + stream;
}

class Xls : public testing::Test {
 protected:
  Results read(const std::string& file, const std::string& keys = "") const {
    return project.write("t.xls", file).evaluate("[t]\nuse = 'read.table'\npath = 't.xls'\n" + keys);
  }
  std::vector<std::string> column(const std::string& cells, const std::string& settings = "") const {
    return read(compound(workbook(label(0, 0, "v") + cells, settings))).texts("t", "v");
  }
  std::string refusal(const std::string& file) const {
    return project.write("t.xls", file).refusal("t = { use = 'read.table', path = 't.xls' }");
  }

  Project project;
};

TEST_F(Xls, GivesItsCellsInAnyOrderAndContainer) {
  const std::string packed = bytes(2, {0}) + bytes(4, {(1234U << 2U) | 3U}) + bytes(2, {0}) + bytes(4, {0xFFFFFFF6});
  const std::string cells = number(2, 1, 9) + number(2, 1, 7) +
                            record(0x27E, bytes(2, {2, 0, 0}) + bytes(4, {0x3FF80000})) +
                            record(0xBD, bytes(2, {1, 0}) + packed + bytes(2, {1})) + label(0, 0, "a") +
                            label(0, 1, "b") + begin(0x20) + number(1, 0, 99) + kEnd;  // a chart
  for (const std::string& file :
       {compound(workbook(cells)), compound(workbook(cells), true), begin(0x10) + cells + kEnd}) {
    const Results results = read(file);
    EXPECT_THAT(results.numbers("t", "a"), ElementsAre(12.34, 1.5));
    EXPECT_THAT(results.numbers("t", "b"), ElementsAre(-3, 7));
  }
}

TEST_F(Xls, GivesTheSavedResultsOfFormulas) {
  EXPECT_THAT(column(formula(1, real(50)) + formula(2, real(0)) + formula(3, special(0)) + record(0x207, text("ab")) +
                         formula(4, special(1, 1)) + formula(5, special(2, 7)) + formula(6, real(43836), 1),
                     kBySpreadsheet),
              ElementsAre("50", "0", "ab", "TRUE", "#DIV/0!", "2020-01-06"));
  EXPECT_THAT(column(formula(1, real(0)), kBySpreadsheet), ElementsAre("0"));
}

TEST_F(Xls, TakesNoPlaceholderOfALibraryForAResult) {
  for (const std::string& result : {real(0), special(3)}) {
    const Results results = read(compound(workbook(label(0, 0, "v") + formula(1, result) + number(2, 0, 1))));
    EXPECT_THAT(results.texts("t", "v"), ElementsAre(says({"formula"}), "1"));
    EXPECT_THAT(results.warnings, says({"cell A2", "never calculated"}));
  }
}

TEST_F(Xls, TellsNumbersDatesDurationsAndTextApart) {
  EXPECT_THAT(column(number(1, 0, 42374.5, 1) + number(2, 0, 1.5, 2), record(0x22, bytes(2, {1}))),
              ElementsAre("2020-01-06 12:00:00", "36:00:00"));
  const std::string file = compound(workbook(label(0, 0, "v") + number(1, 0, 1.234) + label(2, 0, "1.234")));
  EXPECT_THAT(read(file, "decimal = ','").numbers("t", "v"), ElementsAre(1.234, 1234));
  EXPECT_THAT(read(file).numbers("t", "v"), ElementsAre(1.234, 1.234));
  EXPECT_THAT(read(file).warnings, says({"row 3", "decimal = "}));
}

TEST_F(Xls, OfExcel95HasItsTextInACodePage) {
  const auto globals = [](std::size_t sheet_at) {
    return begin(5, 0x500) + record(0x42, bytes(2, {1251})) +
           record(0x85, bytes(4, {sheet_at}) + bytes(1, {0, 0, 1}) + "S") + kEnd;
  };
  const std::string stream = globals(globals(0).size()) + begin(0x10, 0x500) +
                             record(0x204, bytes(2, {0, 0, 0, 1}) + "v") +
                             record(0x204, bytes(2, {1, 0, 0, 3}) + "\xD3\xF4\xE0") + kEnd;
  EXPECT_THAT(read(compound(stream, false, "Book")).texts("t", "v"), ElementsAre("Уфа"));
}

TEST_F(Xls, ThatCannotBeReadSaysWhy) {
  const std::string file = compound(workbook(label(0, 0, "v") + number(1, 0, 1)));
  EXPECT_THAT(refusal(file.substr(0, 3000)), says({"t.xls is damaged", "cut short"}));
  EXPECT_THAT(refusal(begin(0x10) + label(0, 0, "v") + number(1, 0, 1)), says({"cut short"}));
  EXPECT_THAT(refusal(std::string(file).replace(512 + 4 * 12, 4, bytes(4, {3}))), says({"loop"}));
  EXPECT_THAT(refusal(compound(workbook("", record(0x2F, "key")))), says({"password"}));
  EXPECT_THAT(refusal(compound("", false, "EncryptionInfo")), says({"password"}));
  EXPECT_THAT(refusal(compound("", false, "WordDocument")), says({"no workbook"}));
  EXPECT_THAT(refusal(record(0x9, bytes(2, {2, 0x10})) + kEnd), says({"Excel 4 or earlier"}));
}

TEST(XlsTexts, AreWholeWhereverTheirRecordsAreCut) {
  EXPECT_TRUE(holds_always([] {
    std::vector<std::string> parts{bytes(4, {5, 5})};
    std::vector<std::string> expected;
    std::string cells;
    for (std::size_t row = 0; row < 5; ++row) {
      const auto length = static_cast<std::size_t>(any_int(1, 9));
      bool wide = any_int(0, 2) == 1;
      const bool rich = any_int(0, 2) == 1;
      if (any_int(0, 3) == 0) parts.emplace_back();
      parts.back() += bytes(2, {length}) + bytes(1, {(wide ? 1U : 0U) | (rich ? 12U : 0U)});
      if (rich) parts.back() += bytes(2, {1}) + bytes(4, {3});
      expected.emplace_back();
      for (std::size_t i = 0; i < length; ++i) {
        if (any_int(0, 4) == 0) parts.push_back(bytes(1, {(wide = any_int(0, 2) == 1) ? 1U : 0U}));
        parts.back() += wide ? bytes(2, {0x436}) : "\xE9";
        expected.back() += wide ? "ж" : "é";
      }
      for (int i = 0; rich && i < 7; ++i) (any_int(0, 4) == 0 ? parts.emplace_back() : parts.back()) += 'x';
      cells += record(0xFD, bytes(2, {row, 0, 0}) + bytes(4, {row}));
    }
    std::string table;
    for (const std::string& part : parts) table += record(table.empty() ? 0xFC : 0x3C, part);
    const Cells found = xls_tabs(workbook(cells, table), "t.xls").at(0).read().cells;
    for (std::size_t row = 0; row < 5; ++row) RC_ASSERT(found.at(row, 0) == expected[row]);
  }));
}

TEST(XlsFiles, WithAnyBytesChangedAreReadOrRefused) {
  const std::string stream =
      workbook(label(0, 0, "v") + number(1, 0, 5, 1) + formula(2, special(0)) + record(0x207, text("a")));
  EXPECT_TRUE(holds_always(
      [&] {
        std::string file = compound(stream, any_int(0, 2) == 1);
        for (int i = any_int(1, 20); i > 0; --i) {
          file[static_cast<std::size_t>(any_int(8, 2048 + static_cast<int>(stream.size())))] =
              static_cast<char>(any_int(0, 256));
        }
        fuzz::old_workbook(file);  // which throws if it does neither
      },
      1000));
}

}  // namespace
}  // namespace stipple::test
