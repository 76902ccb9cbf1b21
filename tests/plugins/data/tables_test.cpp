// Tables as people and spreadsheets write them.
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/tables/delimited.hpp"
#include "plugins/data/tables/encoding.hpp"
#include "plugins/data/tables/keys.hpp"
#include "plugins/data/tables/numbers.hpp"
#include "plugins/data/tables/sheet.hpp"
#include "tests/support/layers.hpp"
#include "tests/support/properties.hpp"

namespace stipple::test {
namespace {

using testing::ElementsAre;

std::string any_text(const std::string& letters, int most) {
  std::string text;
  for (int left = any_int(0, most); left > 0; --left) text += *rc::gen::elementOf(letters);
  return text;
}

TEST(Delimited, ReadsBackAnyQuotedTable) {
  EXPECT_TRUE(holds_always([] {
    const char separator = *rc::gen::element(',', ';', '\t', '|');
    const std::string line_end = *rc::gen::element<std::string>("\n", "\r\n", "\r");
    const auto width = static_cast<std::size_t>(any_int(2, 5));
    std::vector<std::string> cells(width * static_cast<std::size_t>(any_int(1, 6)));
    std::string text;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i] = "a" + any_text("b1 ,;\t|\"\n", 8) + "z";
      text += '"';
      for (const char c : cells[i]) text.append(c == '"' ? 2 : 1, c);
      text += '"' + ((i + 1) % width == 0 ? line_end : std::string(1, separator));
    }
    const Delimited parsed = parse_delimited(text, "t.csv");
    RC_ASSERT(parsed.separator == separator);
    RC_ASSERT(parsed.cells.rows() * width == cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i)
      RC_ASSERT(std::string(parsed.cells.at(i / width, i % width)) == cells[i]);
  }));
}

TEST(Delimited, AnyTextIsReadOrRefusedAsBadInput) {
  EXPECT_TRUE(holds_always(
      [] {
        try {
          const Sheet sheet = Sheet::of_text(any_text("n1.,;\"\n\r -", 40), "t.csv", {}, {"n"});
          ColumnSet columns;
          for (std::size_t i = 0; i < sheet.header().size(); ++i) sheet.add_column(columns, "c", i, sheet.all_rows());
          RC_ASSERT(columns.view().row_count == sheet.rows());
        } catch (const Error& error) {
          RC_ASSERT(error.status() == STIPPLE_BAD_INPUT);
          RC_ASSERT(std::string(error.what()).starts_with("t.csv"));
        }
      },
      2000));
}

TEST(Numbers, ReadBackExactlyWithEitherMark) {
  EXPECT_TRUE(holds_always([] {
    const double number = std::ldexp(any_int(-1000000000, 1000000000) / 7.0, any_int(-200, 200));
    std::string text = exact_text(number);
    RC_ASSERT(parse_number(text, '.').value_or(kMissing) == number);
    std::replace(text.begin(), text.end(), '.', ',');
    RC_ASSERT(parse_number(text, ',').value_or(kMissing) == number);
    const double whole = any_int(-1000000000, 1000000000);
    RC_ASSERT(parse_number(readable(whole), '.').value_or(kMissing) == whole);
  }));
}

TEST(Numbers, AreStrict) {
  for (const char* text :
       {"", "-", ".", "1,5", "12,34,567", "0,123", "1.2.3", "5 cases", "inf", "nan", "0x10", "1e999", "5%"}) {
    EXPECT_FALSE(parse_number(text, '.')) << text;
  }
  EXPECT_EQ(parse_number("1\u00A0234,5", ','), 1234.5);
  EXPECT_EQ(parse_number("\u22121'200", '.'), -1200);
}

TEST(Numbers, IntervalsHaveTheirEnds) {
  const std::vector<std::tuple<const char*, double, double>> cases{
      {"<5", 0, 4}, {"<= 5", 0, 5}, {"1-9", 1, 9}, {"1 \u2013 9", 1, 9}, {"10+", 10, kInfinity}, {">9", 10, kInfinity}};
  for (const auto& [text, least, most] : cases) {
    const Interval found = parse_interval(text).value_or(Interval{-1, -1});
    EXPECT_EQ(std::pair(found.least, found.most), std::pair(least, most)) << text;
  }
  for (const char* text : {"<0", "9-1", "-5", "+", "1-", "<1.5", "2020-01-06"})
    EXPECT_FALSE(parse_interval(text)) << text;
}

TEST(Sheets, GiveTheSameNumbersInEveryDialect) {
  for (const char* text :
       {"id,n\na,1200.5\nb,3", "id;n\r\na;1.200,5\r\n\r\nb;3\r\n;\r\n", "sep=|\nid|n\na|1 200.5\nb|3\n",
        "Cases, by area\n\n ID \t N \na\t1,200.5\nb\t3\nSource: a register\n", "id,n,\n\"a\",\"1,200.5\",\nb,3,\n"}) {
    const Sheet sheet = Sheet::of_text(text, "t.csv", {}, {"id", "n"});
    EXPECT_THAT(sheet.numbers(sheet.column("n", ""), ""), ElementsAre(1200.5, 3)) << text;
  }
}

TEST(Sheets, RefuseWhatIsInDoubt) {
  const auto refusal = [](const char* text, const SheetOptions& options = {}) -> std::string {
    try {
      const Sheet sheet = Sheet::of_text(text, "t.csv", options, {"n"});
      return exact_text(sheet.numbers(sheet.column("n", ""), "").at(0));
    } catch (const Error& error) {
      return error.what();
    }
  };
  EXPECT_THAT(refusal("id;n\na;1.200\n"), says({"line 2", "1.2 or 1200", "decimal"}));
  EXPECT_EQ(refusal("id;n\na;1.200\n", {{}, {}, ","}), "1200");
  EXPECT_EQ(refusal("rate;n\n0,5;1.200\n"), "1200");
  EXPECT_THAT(refusal("id,n\na,1,200\n"), says({"line 2", "3 cells"}));
  EXPECT_THAT(refusal("id,n\n\"a\nb\",1\n\"c,2\n"), says({"line 4", "quotation mark"}));
  EXPECT_THAT(refusal("n,n\n1,2\n"), says({"2 columns called 'n'"}));
}

TEST(Encodings, AreFoundOrNamed) {
  using namespace std::string_literals;
  EXPECT_EQ(decode("\xEF\xBB\xBFZ\xC3\xBC", "", "t").text, "Zü");
  EXPECT_EQ(decode("\xFF\xFEZ\0\xFC\0"s, "", "t").text, "Zü");
  EXPECT_EQ(decode("\0Z\0\xFC"s, "", "t").text, "Zü");
  EXPECT_EQ(decode("Z\xFCrich", "", "t").text, "Zürich");
  EXPECT_EQ(decode("Z\xFCrich", "", "t").guessed, "WINDOWS-1252");
  EXPECT_EQ(decode("\xA3", "windows-1250", "t").text, "Ł");
  EXPECT_THROW(decode("PK\3\4\0\0"s, "", "t"), Error);
}

TEST(Keys, SurviveASpreadsheetUnlessTheyCouldMeanTwoRegions) {
  const KeyIndex index({"01001", "Ashe", "7", "007"});
  for (const char* key : {"01001", "1001", "1001.0", "'01001", "=\"01001\""}) EXPECT_EQ(index.find(key), 0) << key;
  EXPECT_EQ(index.find("ASHE"), 1);
  EXPECT_EQ(index.find("007"), 3);
  for (const char* key : {"07", "1001.5", "", "Ash"}) EXPECT_FALSE(index.find(key)) << key;
}

TEST(ReadTable, KeepsCodesAsTextAndWarnsOfAGuessedEncoding) {
  const Results results = Project()
                              .write("t.csv", "code,n,name\n007,1.5,Z\xFCrich\n12,NA,\n")
                              .evaluate(R"(t = { use = "read.table", path = "t.csv" })");
  EXPECT_THAT(results.texts("t", "code"), ElementsAre("007", "12"));
  EXPECT_THAT(results.numbers("t", "n"), ElementsAre(1.5, testing::IsNan()));
  EXPECT_THAT(results.texts("t", "name"), ElementsAre("Zürich", ""));
  EXPECT_THAT(results.warnings, says({"WINDOWS-1252"}));
}

}  // namespace
}  // namespace stipple::test
