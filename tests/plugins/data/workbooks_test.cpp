// Workbooks in the form of .xlsx, and what all workbooks share.
#include "plugins/data/workbooks/cell_formula.hpp"
#include "plugins/data/workbooks/number_formats.hpp"
#include "tests/support/gis_files.hpp"
#include "tests/support/properties.hpp"

namespace stipple::test {
namespace {

using testing::ElementsAre;

std::string text(const std::string& content) { return "<c t='inlineStr'><is><t>" + content + "</t></is></c>"; }
std::string number(const std::string& content, int style = 0) {
  return fmt::format("<c s='{}'><v>{}</v></c>", style, content);
}
std::string row(const std::string& cells) { return "<row>" + cells + "</row>"; }

struct Tab {
  std::string name;
  std::string rows;
  std::string state = "visible";
};

class Workbooks : public testing::Test {
 protected:
  Workbooks() { project.write("r.geojson", three_squares()); }

  /// Style 1 is a date, 2 a date of the user's design, 3 a number of days, 4 a time and 5 a duration.
  void write_xlsx(const std::vector<Tab>& tabs, const std::string& strings = "",
                  const std::string& settings = "") const {
    std::string sheets;
    std::string relations =
        "<Relationship Id='t' Type='x/sharedStrings' Target='/xl/strings.xml'/>"
        "<Relationship Id='s' Type='x/styles' Target='styles.xml'/>";
    for (const Tab& tab : tabs) {
      sheets += fmt::format("<sheet name='{0}' state='{1}' r:id='{0}'/>", tab.name, tab.state);
      relations += fmt::format("<Relationship Id='{0}' Type='x/worksheet' Target='sheets/{0}.xml'/>", tab.name);
      project.write("xl/sheets/" + tab.name + ".xml",
                    "<x:worksheet><x:sheetData>" + tab.rows + "</x:sheetData></x:worksheet>");
    }
    project.write("xl/workbook.xml", "<workbook>" + settings + "<sheets>" + sheets + "</sheets></workbook>")
        .write("xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>")
        .write("xl/strings.xml", "<sst>" + strings + "</sst>")
        .write(
            "xl/styles.xml",
            R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-407]d\.\ mmm"/>)"
            R"(<numFmt numFmtId="165" formatCode="[Red]0 &quot;days&quot;"/></numFmts>)"
            R"(<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/>)"
            R"(<xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="20"/><xf numFmtId="46"/></cellXfs></styleSheet>)");
    shell(project, "rm -f t.xlsx; zip -qr t.xlsx xl");
  }

  static std::string counts_in(const std::string& file) {
    return regions_in("r.geojson", "crs = 'planar'\nid = 'id'\ncount = 'n'\ntable = '" + file + "'");
  }
  std::vector<std::string> column(const std::string& title, const std::string& keys = "") const {
    return project.evaluate("[t]\nuse = 'read.table'\npath = 't.xlsx'\n" + keys).texts("t", title);
  }

  const std::string counts = row(text("id") + text("n")) + row(text("a") + number("3")) + row(text("b") + number("0")) +
                             row(text("c") + number("1200"));
  Project project;
};

TEST_F(Workbooks, OfAnotherProgramGiveTheCleanResult) {
  project.write("t.csv", "ID,N,day\na,3,2020-01-06\nb,0,2020-01-13\nc,1200,2020-01-20\n");
  shell(project,
        "for to in t.xlsx t.ods; do ogr2ogr -oo AUTODETECT_TYPE=YES $to t.csv; done; cp t.xlsx x.csv; cp t.csv c.xls");
  for (const char* file : {"t.xlsx", "t.ods", "x.csv", "c.xls"}) {
    const Results results = project.evaluate(counts_in(file) + "by = 'day'\nmissing = 'zero'");
    EXPECT_THAT(results.numbers("r", "count"), ElementsAre(3, 0, 1200)) << file;
    EXPECT_THAT(results.texts("r", "day"), ElementsAre("2020-01-06", "2020-01-13", "2020-01-20")) << file;
    EXPECT_EQ(results.warnings, "") << file;
  }
}

TEST_F(Workbooks, HaveTitlesGapsAndFootnotesAndKeepTheNumbersOfTheirRows) {
  const std::string table =
      "<row r='2'>" + text("Cases") + "</row><row r='4'><c r='B4'/>" + text("id") + text("n") +
      "</row><row r='20000'><c r='C20000' t='s'><v>0</v></c><c r='D20000'><f>1+2</f><v>3</v></c></row>";
  const std::string strings = "<si><r><t>a</t></r><rPh><t>ei</t></rPh></si>";
  write_xlsx({{"Data", table + row(text("Source: a register"))}}, strings);
  EXPECT_THAT(project.evaluate(counts_in("t.xlsx") + "missing = 'zero'").numbers("r", "count"), ElementsAre(3, 0, 0));
  for (const std::string cell : {"<c t='e'><v>#DIV/0!</v></c>", "<c><f>N(1)</f></c>", "<c><f>N(1)</f><v/></c>"}) {
    write_xlsx({{"Data", table + row("<c r='B1'/>" + text("b") + cell)}}, strings);
    EXPECT_THAT(project.refusal(counts_in("t.xlsx") + "missing = 'zero'"), says({"row 20001", "not a number"})) << cell;
  }
}

TEST_F(Workbooks, TellStoredNumbersFromTypedOnes) {
  write_xlsx({{"Data", row(text("v")) + row(number("1.234")) + row(text("0,5")) + row(text("1.234")) +
                           row(number("0.28000000000000003"))}});
  EXPECT_THAT(column("v"), ElementsAre("1.234", "0.5", "1234", "0.28"));
  write_xlsx({{"Data", row(text("v")) + row(number("1.234")) + row(text("1.200"))}});
  EXPECT_THAT(project.refusal("t = { use = 'read.table', path = 't.xlsx' }"), says({"row 3", "decimal = "}));
  EXPECT_THAT(column("v", "decimal = ','"), ElementsAre("1.234", "1200"));
}

TEST_F(Workbooks, GiveTheSameDatesInBothSystems) {
  for (const auto& [serial, settings] : {std::pair("43836", ""), std::pair("42374", "<workbookPr date1904='1'/>")}) {
    write_xlsx({{"Data", row(text("v")) + row(number(serial, 1)) + row(number(serial + std::string(".5"), 2)) +
                             row(number("7", 3)) + row(number("0.75", 4))}},
               "", settings);
    EXPECT_THAT(column("v"), ElementsAre("2020-01-06", "2020-01-06 12:00:00", "7", "18:00:00"));
  }
}

TEST_F(Workbooks, GiveTheOnlySheetWithTheColumnsOrAskForOne) {
  write_xlsx({{"Notes", row(text("Read me"))}, {"Old", counts, "hidden"}, {"Data", counts}, {"Blank", ""}});
  EXPECT_THAT(project.evaluate(counts_in("t.xlsx")).numbers("r", "count"), ElementsAre(3, 0, 1200));
  EXPECT_THAT(column("n"), ElementsAre("3", "0", "1200"));
  write_xlsx({{"Y2019", counts}, {"Y2020", row(text("id") + text("n")) + row(text("b") + number("5"))}});
  EXPECT_THAT(project.refusal(counts_in("t.xlsx")), says({"Y2019, Y2020", "sheet = "}));
  EXPECT_THAT(project.refusal(counts_in("t.xlsx") + "sheet = 'Y2021'"), says({"no sheet 'Y2021'", "Y2019, Y2020"}));
  EXPECT_THAT(column("n", "sheet = 'y2020'"), ElementsAre("5"));
}

TEST_F(Workbooks, ThatAreDamagedOrAreNoneSaySo) {
  write_xlsx({{"Data", counts}});
  project.write("cut.xlsx", project.read("t.xlsx").substr(0, 500));
  EXPECT_THAT(project.refusal(counts_in("cut.xlsx")), says({"cut.xlsx is damaged"}));
  project.write("page.xls", "<html><table><tr><td>id</td></tr></table></html>");
  EXPECT_THAT(project.refusal(counts_in("page.xls")), says({"web page"}));
  write_xlsx({{"Data", row("<c t='s'><v>7</v></c>")}});
  EXPECT_THAT(project.refusal(counts_in("t.xlsx")), says({"damaged"}));
}

TEST_F(Workbooks, CannotBringInAnotherFile) {
  write_xlsx({{"Data", counts}});
  project.write("other.txt", "b")
      .write("xl/strings.xml",
             "<!DOCTYPE sst [<!ENTITY e SYSTEM '" + project.path("other.txt") + "'>]><sst><si><t>&e;</t></si></sst>");
  shell(project, "zip -qr t.xlsx xl");
  EXPECT_THAT(project.refusal(counts_in("t.xlsx")), says({"document type"}));
}

TEST_F(Workbooks, GiveAHiddenSheetOnlyIfNoOtherHasTheColumns) {
  write_xlsx({{"Notes", row(text("Read me"))}, {"Old", counts, "hidden"}});
  const Results results = project.evaluate(counts_in("t.xlsx"));
  EXPECT_THAT(results.numbers("r", "count"), ElementsAre(3, 0, 1200));
  EXPECT_THAT(results.warnings, says({"hidden sheet 'Old'"}));
  EXPECT_EQ(project.evaluate(counts_in("t.xlsx") + "sheet = 'Old'").warnings, "");
}

TEST_F(Workbooks, GiveDurationsInHoursAndDatesInTheHeader) {
  write_xlsx({{"Data", row(number("43836", 1)) + row(number("2.25", 5)) + row(number("-0.5", 5)) +
                           row(number("1.25", 4)) + row("<c t='d'><v>2020-01-06T08:30:00Z</v></c>")}});
  EXPECT_THAT(column("2020-01-06"), ElementsAre("54:00:00", "-12:00:00", "30:00:00", "2020-01-06 08:30:00"));
}

TEST_F(Workbooks, HaveTheirEscapesUndone) {
  write_xlsx({{"Data", row(text("v")) + row("<c t='s'><v>0</v></c>") + row(text("a_x0009_b_xD83D__xde00_")) +
                           row("<c t='str'><f>A2</f><v>c_x000D_\nd</v></c>") + row(text("_x12_ _xZZZZ_ _x"))}},
             "<si><t>plot_x005F_x0041_</t></si>");
  EXPECT_THAT(column("v"), ElementsAre("plot_x0041_", "a\tb\U0001F600", "c\nd", "_x12_ _xZZZZ_ _x"));
}

std::string formula(const std::string& content, const std::string& result) {
  return "<c><f>" + content + "</f><v>" + result + "</v></c>";
}
const std::string kUncalculated = "<calcPr fullCalcOnLoad='1'/>";

TEST_F(Workbooks, ThatWereNeverCalculatedHaveTheirSumsWorkedOut) {
  const std::string rows =
      row(text("id") + text("m") + text("n")) + row(text("a") + number("2") + formula("C3+B2", "0")) +
      row(text("b") + number("5") + formula("SUM($B$2:B3)", "")) + row(text("c") + number("7") + formula("B4-C3", "0"));
  write_xlsx({{"Data", rows}}, "", kUncalculated);
  const Results results = project.evaluate(counts_in("t.xlsx"));
  EXPECT_THAT(results.numbers("r", "count"), ElementsAre(9, 7, 0));
  EXPECT_EQ(results.warnings, "");
}

TEST_F(Workbooks, TakeNoZeroForAResultThatWasNeverCalculated) {
  const auto with = [](const std::string& a, const std::string& b) {
    return std::vector<Tab>{{"Data", row(text("id") + text("n")) + row(text("a") + a) + row(text("b") + b)}};
  };
  const std::string pipeline = counts_in("t.xlsx") + "missing = 'zero'";
  const std::string zero = formula("Other!A1", "0");
  for (const std::string& second : {zero, formula("B3+1", "0"), formula("A2+1", "0")}) {
    write_xlsx(with(number("1"), second), "", kUncalculated);
    EXPECT_THAT(project.refusal(pipeline), says({"row 3", "formula"})) << second;
  }
  write_xlsx(with("<c><f t='array' ref='B2:B3'>{1;2}</f><v>0</v></c>", number("0")), "", kUncalculated);
  EXPECT_THAT(project.evaluate("t = { use = 'read.table', path = 't.xlsx' }").warnings, says({"B2, B3", "never"}));
  // Beside a true result, the zero may be one too.
  write_xlsx(with(formula("Other!A2", "4"), zero), "", kUncalculated);
  EXPECT_THAT(project.evaluate(pipeline).numbers("r", "count"), ElementsAre(4, 0, 0));
  EXPECT_THAT(project.evaluate(pipeline).warnings, says({"cell B3", "may never have been calculated"}));
  write_xlsx(with(zero, zero));
  EXPECT_THAT(project.evaluate(pipeline).numbers("r", "count"), ElementsAre(0, 0, 0));
  EXPECT_EQ(project.evaluate(pipeline).warnings, "");
}

/// Column A holds the numbers of its first three rows, and B1 a text.
double evaluated(const std::string& formula) {
  return evaluate_formula(formula, [](CellPlace place) -> std::optional<double> {
    if (place == CellPlace{1, 2}) return kMissing;
    return place.column == 1 && place.row <= 3 ? std::optional(static_cast<double>(place.row)) : std::nullopt;
  });
}

TEST(CellFormulas, GiveWhatASpreadsheetGivesOrNothing) {
  const std::map<std::string, double> known{{"A1+A2*A3-4/8", 6.5},        {"of:=SUM([.A1:.A9];[.$A$2];4)", 12},
                                            {"AVERAGE(A1:A9, C1)", 2},    {"COUNT(A1:A9)", 3},
                                            {"MIN(A2:A9)+MAX(C1:C2)", 2}, {"IF(A1>=2,1/0,-A3)", -3},
                                            {"SQRT(ABS(-A2*8))+Z9", 4},   {"SUM(A1+A2,1E2)", 103},
                                            {"IF(A1<>1;5;6)", 6}};
  for (const auto& [formula, result] : known) EXPECT_EQ(evaluated(formula), result) << formula;
  for (const char* formula : {"",         "A1+",          "-2^2",        "5%",         "A1&A2",
                              "1/0",      "B1+1",         "SUM(A1:B1)",  "MAX(A1,B1)", "A1:A2",
                              "A1>0",     "Other!A1",     "[$Other.A1]", "LOG10(A1)",  "ROUND(A1,0)",
                              "SUM(A:A)", "IF(B1>0,1,2)", "TAX",         "AB1C",       "SUM(A1 A2)",
                              "\"1\""}) {
    EXPECT_THAT(evaluated(formula), testing::IsNan()) << formula;
  }
  EXPECT_THAT(evaluated(std::string(100000, '(')), testing::IsNan());
}

TEST(CellFormulas, KeepThePrecedenceOfTheirSigns) {
  EXPECT_TRUE(holds_always([] {
    std::string formula = "0";
    double sum = 0;
    for (int terms = any_int(1, 6); terms > 0; --terms) {
      double term = any_int(0, 2) == 0 ? 1 : -1;
      formula += term > 0 ? "+1" : "-1";
      for (int factors = any_int(0, 4); factors > 0; --factors) {
        const int row = any_int(1, 4);
        const bool divides = any_int(0, 2) == 0;
        formula += fmt::format("{}{}", divides ? "/" : "*", cell_name({static_cast<std::size_t>(row), 1}));
        term = divides ? term / row : term * row;
      }
      sum += term;
    }
    RC_ASSERT(evaluated(formula) == sum);
  }));
}

TEST(NumberFormats, GiveOneDurationFromDaysAndFromIsoText) {
  NumberFormats formats;
  formats.define(200, "[Red][HH]:mm");
  formats.define(201, "[Magenta]0.0");
  EXPECT_EQ(formats.kind(200, false), NumberKind::kDuration);
  EXPECT_EQ(formats.kind(201, false), NumberKind::kPlain);
  EXPECT_TRUE(holds_always([] {
    const int days = any_int(0, 400);
    const int hours = any_int(0, 24);
    const int minutes = any_int(0, 60);
    const int seconds = any_int(0, 60);
    const std::string expected = fmt::format("{:02}:{:02}:{:02}", 24 * days + hours, minutes, seconds);
    RC_ASSERT(time_text(fmt::format("P{}DT{}H{}M{}S", days, hours, minutes, seconds)) == expected);
    RC_ASSERT(
        time_text(days + hours / 24.0 + minutes / 1440.0 + seconds / 86400.0, NumberKind::kDuration).value_or("") ==
        expected);
  }));
}

}  // namespace
}  // namespace stipple::test
