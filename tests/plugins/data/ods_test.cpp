// OpenDocument spreadsheets.
#include "tests/support/gis_files.hpp"

namespace stipple::test {
namespace {

using testing::ElementsAre;

std::string cell(const std::string& attributes, const std::string& content = "") {
  return "<table:table-cell " + attributes + ">" + content + "</table:table-cell>";
}
std::string text(const std::string& content) {
  return cell("office:value-type='string'", "<text:p>" + content + "</text:p>");
}
std::string number(const std::string& value, const std::string& attributes = "",
                   const std::string& content = "<text:p>9,9</text:p>") {
  return cell("office:value-type='float' office:value='" + value + "' " + attributes, content);
}
std::string row(const std::string& cells, int repeats = 1) {
  return fmt::format("<table:table-row table:number-rows-repeated='{}'>{}</table:table-row>", repeats, cells);
}
std::string table(const std::string& rows, const std::string& attributes = "table:name='Data'") {
  return "<table:table " + attributes + ">" + rows + "</table:table>";
}

class Ods : public testing::Test {
 protected:
  void write(const std::string& tables, const std::string& writer = "LibreOffice/7.4") const {
    project.write("content.xml",
                  "<office:document-content><style:style style:name='h'><style:table-properties table:display='false'/>"
                  "</style:style><office:spreadsheet>" +
                      tables + "</office:spreadsheet></office:document-content>");
    project.write("meta.xml", "<meta:generator>" + writer + "</meta:generator>");
    shell(project, "zip -q t.ods content.xml meta.xml");
  }
  Results read(const std::string& rows, const std::string& keys = "") const {
    write(table(row(text("v") + text("w")) + rows));
    return project.evaluate(step + keys);
  }

  const std::string step = "[t]\nuse = 'read.table'\npath = 't.ods'\n";
  Project project;
};

TEST_F(Ods, RepeatsItsCellsAndEndsAtItsLastValue) {
  const std::string blank = cell("table:number-columns-repeated='16382'");
  const Results results = read(row(number("2", "table:number-columns-repeated='2'") + blank, 2) + row(blank, 70000) +
                               row(cell("") + number("3")) + row(blank, 978571));
  EXPECT_THAT(results.texts("t", "v"), ElementsAre("2", "2", ""));
  EXPECT_THAT(results.numbers("t", "w"), ElementsAre(2, 2, 3));
  write(table(row(text("v")) + row(number("1", "table:number-columns-repeated='16384'"), 1048575)));
  EXPECT_THAT(project.refusal(step), says({"repeated cells", "limit"}));
}

TEST_F(Ods, LeavesOutCommentsAndWhatAMergedCellCovers) {
  const std::string comment = "<office:annotation><dc:date>2020</dc:date><text:p>5 late</text:p></office:annotation>";
  const Results results =
      read(row(cell("office:value-type='string'", comment + "\n <text:p>a</text:p>\n") + number("1", "", comment)) +
           row(text("b") + cell("", comment)) +
           row(text("c") + "<table:covered-table-cell office:value-type='float' office:value='8'/>") +
           row(cell("", "<draw:frame><text:p>logo</text:p></draw:frame><text:p>d</text:p>") + number("4")));
  EXPECT_THAT(results.texts("t", "v"), ElementsAre("a", "b", "c", "d"));
  EXPECT_THAT(results.texts("t", "w"), ElementsAre("1", "", "", "4"));
}

TEST_F(Ods, GivesEachKindOfValue) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {text("a<text:s text:c='2'/><text:span>b</text:span>c<text:tab/>d</text:p><text:p>e"), "a  bc\td\ne"},
      {text("<text:ruby><text:ruby-base>京</text:ruby-base><text:ruby-text>きょう</text:ruby-text></text:ruby>"), "京"},
      {cell("office:value-type='date' office:date-value='2020-01-06T00:00:00'", "<text:p>6.1.</text:p>"), "2020-01-06"},
      {cell("office:value-type='date' office:date-value='2020-01-06T12:00:00.00'"), "2020-01-06 12:00:00"},
      {cell("office:value-type='time' office:time-value='PT36H05M00S'"), "36:05:00"},
      {cell("office:value-type='percentage' office:value='0.07'", "<text:p>7%</text:p>"), "0.07"},
      {cell("office:value-type='boolean' office:boolean-value='true'", "<text:p>WAHR</text:p>"), "TRUE"},
      {number("0", "table:formula='of:=1/0' calcext:value-type='error'", "<text:p>#DIV/0!</text:p>"), "#DIV/0!"},
      {cell("office:value-type='string' office:string-value='kept'", "<text:p>shown</text:p>"), "kept"}};
  std::string rows;
  std::vector<std::string> expected;
  for (const auto& [written, value] : cases) {
    rows += row(written + number("1"));
    expected.push_back(value);
  }
  EXPECT_EQ(read(rows).texts("t", "v"), expected);
  EXPECT_THAT(read(row(number("1.234")) + row(text("1.234")), "decimal = ','").numbers("t", "v"),
              ElementsAre(1.234, 1234));
}

TEST_F(Ods, HasItsOpenFormulasWorkedOutOrMarked) {
  const std::string unknown = "table:formula='of:=[$Other.A1]'";
  Results results =
      read(row(number("7") + cell("table:formula='of:=[.A2]/2'")) + row(number("1") + number("0", unknown)));
  EXPECT_THAT(results.numbers("t", "w"), ElementsAre(3.5, 0));
  EXPECT_EQ(results.warnings, "");
  EXPECT_THAT(read(row(number("7") + cell(unknown))).warnings, says({"cell B2", "never calculated"}));
  write(table(row(text("v") + text("w")) + row(number("7") + number("0", unknown))), "ODFPY/1.4");
  EXPECT_THAT(project.evaluate(step).texts("t", "w"), ElementsAre(says({"formula"})));
}

TEST_F(Ods, PassesOverAHiddenSheet) {
  write(table(row(text("v")) + row(number("1")), "table:name='Old' table:style-name='h'") +
        table(row(text("v")) + row(number("2"))));
  EXPECT_THAT(project.evaluate(step).numbers("t", "v"), ElementsAre(2));
  EXPECT_THAT(project.evaluate(step + "sheet = 'Old'").numbers("t", "v"), ElementsAre(1));
}

}  // namespace
}  // namespace stipple::test
