// Tables as people and spreadsheets write them.
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/counts/keys.hpp"
#include "plugins/data/tables/delimited.hpp"
#include "plugins/data/tables/encoding.hpp"
#include "plugins/data/tables/numbers.hpp"
#include "plugins/data/tables/sheet.hpp"
#include "tests/support/gis_files.hpp"
#include "tests/support/lone_call.hpp"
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
          const LoneCall call;
          const Sheet sheet = Sheet::of_text(any_text("n1.,;\"\n\r -", 40), "t.csv", {}, {{"n"}}, call.get());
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
    const LoneCall call;
    const Sheet sheet = Sheet::of_text(text, "t.csv", {}, {{"id", "n"}}, call.get());
    EXPECT_THAT(sheet.numbers(sheet.column("n", ""), ""), ElementsAre(1200.5, 3)) << text;
  }
}

TEST(Sheets, RefuseWhatIsInDoubt) {
  const auto refusal = [](const char* text, const SheetOptions& options = {}) -> std::string {
    try {
      const LoneCall call;
      const Sheet sheet = Sheet::of_text(text, "t.csv", options, {{"n"}}, call.get());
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
  EXPECT_THAT(refusal("id,n\na,2.000\nb,153\n"), says({"line 2", "2 or 2000", "decimal"}));
  EXPECT_EQ(refusal("id,n\na,2.000\nb,153.000\n"), "2");
  EXPECT_THAT(refusal("version;n\n1.5;2,000\nbeta;3\n"), says({"line 2", "2000 or 2", "decimal"}));
  EXPECT_THAT(refusal("id;n\na;0.5\nb;1,5\n"), says({"line 3", "decimal mark is '.'"}));
  EXPECT_THAT(refusal("1,2\n3,4\n"), says({"line 1", "where the header should be"}));
  EXPECT_THAT(refusal("sep=\xC3\xA9\nn\n1\n"), says({"line 1", "no separator"}));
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

TEST(Encodings, GiveWayToUnicodeButNotToAStrayByte) {
  EXPECT_EQ(decode("Zürich", "windows-1250", "t").text, "Zürich");
  EXPECT_EQ(decode(as_utf16("Z\xFC"), "windows-1250", "t").text, "Zü");
  EXPECT_THAT([] { decode("id\rZürich\rGen\xE8ve\rMalmö", "", "t"); },
              testing::ThrowsMessage<Error>(says({"line 3", "not in UTF-8"})));
  for (const char* name : {"klingon", "ascii//IGNORE"}) {
    EXPECT_THAT([&] { decode("Z\xFC", name, "t"); }, testing::ThrowsMessage<Error>(says({"no encoding"})));
  }
}

TEST(Encodings, AreGuessedFromTheWordsWhereverTheyStand) {
  std::string digits;
  for (int i = 0; i < 200000; ++i) digits += "12,345\n";
  const std::string bytes =
      "\xCC\xEE\xF1\xEA\xEE\xE2\xF1\xEA\xE0\xFF \xEE\xE1\xEB\xE0\xF1\xF2\xFC,1\n"
      "\xD2\xE2\xE5\xF0\xF1\xEA\xE0\xFF \xEE\xE1\xEB\xE0\xF1\xF2\xFC,2\n";
  EXPECT_EQ(decode(digits + bytes, "", "t").text.substr(digits.size()), "Московская область,1\nТверская область,2\n");
}

TEST(Encodings, CountStraysWhereIconvFindsThem) {
  EXPECT_TRUE(holds_always(
      [] {
        const std::string bytes = any_text("a\x80\x8F\x90\x9F\xA0\xBF\xC0\xC2\xE0\xE1\xED\xF0\xF1", 5);
        RC_ASSERT((census_of(bytes).strays == 0) == to_utf8(bytes, "UTF-8").has_value());
        RC_ASSERT(to_utf8(mended_utf8(bytes), "UTF-8").has_value());
      },
      5000));
}

TEST(Keys, SurviveASpreadsheetUnlessTheyCouldMeanTwoRegions) {
  const KeyIndex index({"01001", "Ashe", "7", "007"});
  for (const char* key : {"01001", "1001", "1001.0", "'01001", "=\"01001\""}) EXPECT_EQ(index.find(key), 0) << key;
  EXPECT_EQ(index.find("ASHE"), 1);
  EXPECT_EQ(index.find("007"), 3);
  for (const char* key : {"07", "1001.5", "", "Ash"}) EXPECT_FALSE(index.find(key)) << key;
}

TEST(Keys, SurviveAnyWritingOfANumberThatKeepsItsDigits) {
  const KeyIndex index({"36007", "100000", "1000", "1", "360070000000", "360070001001"});
  for (const char* key : {"36,007", "36.007", "36\u00A0007", "3.6007E+04", "36007.000", "３６００７"}) {
    EXPECT_EQ(index.find(key), 0) << key;
  }
  EXPECT_EQ(index.find("1e+05"), 1);
  EXPECT_EQ(index.find("3.60070001001E+11"), 5);
  for (const char* key : {"3.6007E+11", "1E5", "1.000"}) EXPECT_FALSE(index.find(key)) << key;
}

TEST(Keys, MatchInAnyUnicodeFormAndLetterCase) {
  const KeyIndex index({"Malm\u00F6", "Co\u0302te d'Or", "Αθήνα", "\uC11C\uC6B8"});
  EXPECT_EQ(index.find("Malmo\u0308"), 0);
  EXPECT_EQ(index.find("C\u00D4TE\u00A0 D\u2019OR"), 1);
  EXPECT_EQ(index.find("ΑΘΉΝΑ"), 2);
  EXPECT_EQ(index.find("\u1109\u1165\u110B\u116E\u11AF"), 3);
  EXPECT_FALSE(index.find("Malmo"));
}

const std::string kJoined = regions_in("r.geojson", "crs = 'planar'\nid = 'id'\ntable = 't.csv'\ncount = 'n cases'");

class CountTables : public testing::Test {
 protected:
  CountTables() { project.write("r.geojson", three_squares()); }
  Results read(const std::string& table, const std::string& keys = "") const {
    return project.write("t.csv", table).evaluate(kJoined + keys);
  }
  std::string refusal(const std::string& table, const std::string& keys = "") const {
    return project.write("t.csv", table).refusal(kJoined + keys);
  }

  Project project;
};

TEST_F(CountTables, GiveTheCleanResultInEveryOrdinaryForm) {
  const std::string clean = "id,n cases\na,3\nb,0\nc,1200\n";
  for (const std::string& table : std::vector<std::string>{
           "\xEF\xBB\xBF" + clean, as_utf16("id\tn cases\r\na\t3\r\nb\t0\r\nc\t1200\r\n"),
           "id,n cases\ra,3\r\nb,0\nc,1200", "id;n cases\na;3,0\nb;0\nc;1.200\n",
           "id,n cases\na,3.0\nb,0\nc,\"1,200\"\n", "id;n cases\na;3\nb;0\nc;1'200\n",
           "\"sep=;\"\nid;n cases\na;3\nb;0\nc;1 200\n", "\"Cases\" by area, 2020\nExported:,2021,,by us\n\n" + clean,
           "Cases, all\nBy area, 2020\nid;n cases\na;3,0\nb;0,0\nc;1200,0\nDraft, not final\nSource: us, them\n",
           "\n,,\n,id,n cases\n,a,3\n,,\n\n,b,0\n,c,1200\n,,\n",
           clean + "Counts under 5, if there are any, are hidden\n* provisional\n",
           clean + "\nFootnotes\nConfidential\n", clean + "Источник: Росстат\n注：暫定値\n",
           " ID ,\"N\nCases\"\na,3\nb,0\nc,1200\n", "Ｉｄ,N_CASES\u200B\nC,1200\nA,3\nB,0\n"}) {
    const Results results = read(table);
    EXPECT_THAT(results.numbers("r", "count"), ElementsAre(3, 0, 1200)) << table;
    EXPECT_EQ(results.warnings, "") << table;
  }
}

TEST_F(CountTables, LoseNoCasesToAFootnoteInSilence) {
  const std::string clean = "id,n cases\na,3\nb,0\nc,1\n";
  EXPECT_THAT(read(clean + "Source: a register, 2020\n").warnings, says({"line 5", "taken for a note"}));
  EXPECT_THAT(read(clean + "1,These are not the final counts.\n").warnings, says({"line 5", "taken for a note"}));
  for (const char* row : {"Not assigned,7\n", "Not assigned,*\n", "Not assigned,<5\n", "\nNot assigned,NA\n"}) {
    EXPECT_THAT(refusal(clean + row), says({"'Not assigned'", "unmatched"})) << row;
  }
  project.write("r.geojson", layer_of({box_feature(R"("id":"a")", {0, 0, 1, 1}),
                                       box_feature(R"("id":"East: docks")", {1, 0, 2, 1})}));
  EXPECT_THAT(read("id,n cases\na,1\nEast: docks,2\n").numbers("r", "count"), ElementsAre(1, 2));
}

TEST_F(CountTables, NameTheLineAndTheKeyForWhatIsAmbiguous) {
  EXPECT_THAT(refusal("id,n cases\na,3\nb,0\nc,\"1,200\"\n"), says({"line 4", "decimal = "}));
  EXPECT_THAT(refusal("id,n cases\na,3\nb,0\nc,1\nA,2\n"), says({"line 2 and line 5", "duplicates = "}));
  EXPECT_THAT(refusal("id,n cases\nx,3\n", "unmatched = 'skip'\nmissing = 'zero'"), says({"No row matches"}));
  EXPECT_THAT(refusal("id,n cases\na,2020-01-09\n"), says({"line 2", "into a date"}));
  EXPECT_THAT(refusal("id,n cases\na,1e300\n"), says({"line 2", "limit"}));
  project.write("r.geojson",
                layer_of({box_feature(R"("id":"07")", {0, 0, 1, 1}), box_feature(R"("id":"007")", {1, 0, 2, 1})}));
  EXPECT_THAT(refusal("id,n cases\n7,1\n", "unmatched = 'skip'"), says({"line 2", "'07' or '007'"}));
}

TEST_F(CountTables, CountNoTotalTwice) {
  const std::string below = "id,n cases\na,3\nb,0\nc,1\nTotal:,4\n";
  EXPECT_THAT(refusal(below), says({"line 5", "totals = \"skip\"", "unmatched"}));
  EXPECT_EQ(read(below, "totals = 'skip'").warnings, "");

  const std::string within =
      "id,sex,n cases\na,f,1\na,m,2\na,Total,3\nb,f,4\nb,m,1\nb,Total,5\nc,f,2\nc,m,7\nc,Total,9\n";
  for (const char* keys : {"by = 'sex'", "duplicates = 'sum'"})
    EXPECT_THAT(refusal(within, keys), says({"line 4", "totals = "}));
  EXPECT_THAT(read(within, "duplicates = 'sum'\ntotals = 'skip'").numbers("r", "count"), ElementsAre(3, 5, 9));
  EXPECT_THAT(read(within, "by = 'sex'\ntotals = 'keep'").warnings, says({"the sum of the others", "a (line 4)"}));

  const std::string throughout = "id,sex,n cases\na,Total,3\nb,Total,5\nc,Total,9\nz,Total,2\n";
  EXPECT_THAT(read(throughout, "by = 'sex'\ntotals = 'skip'\nunmatched = 'skip'").warnings, says({"2 cases left out"}));
}

TEST_F(CountTables, TakeOneMarkInTwoWritingsAsOne) {
  EXPECT_THAT(refusal("id,week,n cases\na,1,3\na,1.0,3\nb,1,0\nc,1,0\n", "by = 'week'"), says({"line 2 and line 3"}));
}

TEST(PointTables, TakeNoRowOfSumsForAPoint) {
  const Project project;
  const std::string points = "[p]\nuse = 'read.points'\npath = 'p.csv'\n";
  project.write("p.csv", "x,y\n3,4\n4,5\n5,3\n12,12\n");
  EXPECT_THAT(project.refusal(points), says({"line 5", "sums", "totals = "}));
  EXPECT_EQ(project.evaluate(points + "totals = 'skip'").points("p").size(), 3);
  EXPECT_EQ(project.evaluate(points + "totals = 'keep'").points("p").size(), 4);
  project.write("p.csv", "x,y,by\n3,4,total station\n4,5,total station\n");
  EXPECT_EQ(project.evaluate(points).points("p").size(), 2);
  project.write("p.csv", "x,y,kind\n0,0,oak\n1,1,\"\n2,2,\"\n3,3,elm\n");
  EXPECT_THAT(project.evaluate(points).warnings, says({"line 3", "further rows"}));
  project.write("p.csv", "tree,x,y\nt1,0,0\nt2,1,1\nt3,,\n");
  EXPECT_THAT(project.refusal(points), says({"line 4", "no point"}));
}

TEST(ReadTable, FindsTheHeaderAndTheLastRowByTheirShape) {
  const Project project;
  const std::string clean = "town,n,m\nYork,1,2\nNew York,,\n";
  const std::string step = "t = { use = 'read.table', path = 't.tab' }";
  for (const std::string& table :
       {clean, "Cases\n\n" + clean, "Exported:,today\nAuthor,us\n\n" + clean, "Place,Cases,\n" + clean,
        clean + "\nProvisional\n", clean + "These counts are not final\n"}) {
    const Results results = project.write("t.tab", table).evaluate(step);
    EXPECT_THAT(results.texts("t", "town"), ElementsAre("York", "New York")) << table;
  }
  EXPECT_THAT(project.write("t.tab", ",a,b\nx,u,v\ny,u,w\n").evaluate(step).texts("t", "column_1"),
              ElementsAre("x", "y"));
  EXPECT_THAT(project.write("t.tab", "a,b\nx,1,2\ny,3,4\n").refusal(step), says({"line 2", "3 cells"}));
  EXPECT_THAT(project.write("t.tab", clean + "Total,1,2\n").refusal(step), says({"line 4", "totals = "}));
  EXPECT_THAT(project.write("t.tab", "n,n\n1,2\n").refusal(step), says({"several columns called 'n'"}));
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
