// Tables as offices publish them: their quirks, and choosing and reshaping their rows.
#include "tests/support/count_tables.hpp"

namespace stipple::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsNan;
using testing::Not;

using Quirks = JoinedTable;
using Choosing = JoinedTable;
using Merging = JoinedTable;
using Covariates = JoinedTable;

TEST_F(Quirks, ASecondHeaderRowAndTheCensusPrefix) {
  project.write("r.geojson", squares_called({"09001", "09003"}));
  const std::string table =
      "GEO_ID,B1E,B1M,\nGeography,Estimate!!Total,Margin of Error!!Total,\n0500000US09001,40,7,\n0500000US09003,9,2,\n";
  const Results results = read(table, "key = 'GEO_ID'\ncount = 'B1E'");
  EXPECT_THAT(results.numbers("r", "count"), ElementsAre(40, 9));
  EXPECT_THAT(results.warnings, says({"lines 1 to 2", "census's prefix"}));
  EXPECT_THAT(counts(table, "key = 'GEO_ID'\ncount = 'Estimate!!Total'"), ElementsAre(40, 9));
  EXPECT_THAT(project.evaluate("t = { use = 'read.table', path = 't.csv' }").numbers("t", "B1M"), ElementsAre(7, 2));
  EXPECT_THAT(refusal("id,n\n0500000US09001,4\n8600000US09003,5\n", "count = 'n'"), says({"levels 050 and 860"}));

  project.write("r.geojson", squares_called({"0500000US09001", "0500000US09003"}));
  EXPECT_THAT(counts("id,n\n9003,5\n9001,4\n", "count = 'n'"), ElementsAre(4, 5));
}

TEST_F(Quirks, AFirstRowOfSymbolsIsNoHeader) {
  EXPECT_THAT(refusal("id,n\nz,Suppressed\na,Suppressed\nb,12\nc,14\n", "count = 'n'"), says({"'z' (line 2)"}));
  EXPECT_THAT(refusal("id,n\n,26\na,0\nb,12\nc,14\n", "count = 'n'"), says({"'' (line 2)"}));
  project.write("t.csv", "town,n\nYork,many\nLeeds,2\nHull,3\n");
  EXPECT_THAT(project.evaluate("t = { use = 'read.table', path = 't.csv' }").texts("t", "town"),
              ElementsAre("York", "Leeds", "Hull"));
}

TEST_F(Quirks, AHeaderOverSeveralRows) {
  const std::string rows = "a;1;2\nb;3;4\nc;5;6\n";
  for (const char* header : {"id;Year\n;2019;2020\n", ";Year;\n;2019;2020\n", "Deaths\n\n;2019;2020\n",
                             "id;2019;2020\n;Number;Number\n", ";Cases;Cases\nid;2019;2020\n"}) {
    EXPECT_THAT(counts(header + rows, "count = '2020'"), ElementsAre(2, 4, 6)) << header;
    EXPECT_THAT(counts(header + rows, "wide = 'time'"), ElementsAre(1, 2, 3, 4, 5, 6)) << header;
  }
  EXPECT_THAT(counts("id;Year\n;2020\na;1\nb;3\nc;5\n", "count = '2020'"), ElementsAre(1, 3, 5));
  for (const char* header : {"id,2019,,2020,\n,F,M,F,M\n", ",2019,,2020,\nid,F,M,F,M\n"}) {
    const std::string table = std::string(header) + "a,1,2,3,4\nb,5,6,7,8\nc,0,0,9,0\n";
    EXPECT_THAT(counts(table, "count = '2020 F'"), ElementsAre(3, 7, 9)) << header;
    EXPECT_THAT(counts(table, "wide = 'time'\ncount = 'M'"), ElementsAre(2, 4, 6, 8, 0, 0)) << header;
    EXPECT_THAT(refusal(table, "count = '2020'"), says({"2 columns", "2020 F, 2020 M"})) << header;
  }
}

TEST_F(Quirks, TheNumbersOfRowsAreNoKeys) {
  project.write("r.geojson", squares_called({"1", "2", "3"}));
  EXPECT_THAT(refusal("\"\",county,n\n1,Oak,30\n2,Elm,2\n3,Ash,7\n", "count = 'n'"), says({"no column 'id'"}));
  EXPECT_THAT(read(",n\n3,30\n1,2\n2,7\n", "count = 'n'").warnings, says({"keys from column 1"}));
}

TEST_F(Quirks, ALooseKeyGivesWayToAnExactOne) {
  project.write("r.geojson", squares_called({"01001"}));
  for (const char* rows : {"01001 (town),1\n01001 (country),2\n", "0500000US01001,3\n"})
    EXPECT_THAT(counts("id,n\n01001,3\n" + std::string(rows), "count = 'n'\nunmatched = 'skip'"), ElementsAre(3))
        << rows;
  EXPECT_THAT(refusal("id,n\n01001a,3\n01001b,1\n", "count = 'n'\nkey_pattern = '(\\d+)'"),
              says({"keys differ", "'01001b'"}));
  EXPECT_THAT(read("id,n\n01001,3\n", "count = 'n'\nkey_pattern = '(\\d+)'").warnings, "");
  EXPECT_THAT(read("id,n\n100102,3\n1000102,1\n", "count = 'n'\nkey_pattern = '(\\d{4})'\nunmatched = 'skip'").warnings,
              says({"lost a zero"}));
}

TEST_F(Quirks, PackedKeysFlagsAndColons) {
  const std::string table =
      "unit,sex,geo\\TIME_PERIOD\t2020 \nNR,F,a\t7 bp\nNR,F,b\t: c\nNR,F,c\t1200 \nRT,F,a\t0.5 \n";
  const Results results =
      read(table, "key = 'geo'\ncount = '2020'\nwhere = { unit = 'NR' }\nby = 'sex'\nmissing = 'zero'");
  EXPECT_THAT(results.numbers("r", "count"), ElementsAre(7, IsNan(), 1200));
  EXPECT_THAT(results.warnings, says({"split the first column", "flag after 1 count: bp", "':' as unknown"}));
  EXPECT_THAT(counts("id,n\na,3 [p]\nb,4*\nc,5 (e)\n", "count = 'n'"), ElementsAre(3, 4, 5));
  for (const char* cell : {"5 k", "5 m", "5 bn", "5 per", "5 cases", "5 (%)", "5p", "5 (12)x"})
    EXPECT_THAT(refusal(fmt::format("id,n\na,{}\nb,1\nc,1\n", cell), "count = 'n'"), HasSubstr("not a number")) << cell;
}

TEST_F(Quirks, ACodeAndANameInOneCell) {
  project.write("r.geojson", squares_called({"110001", "110002"}));
  for (const char* form : {"{} São Tomé", "{} - Oak Hill", "{}:Oak", "Oak Hill ({})", "[{}] Oak", "{}-Oak"}) {
    const auto key = [&](const char* code) { return fmt::format(fmt::runtime(form), code); };
    EXPECT_THAT(counts("id;n\n" + key("110002") + ";2\n" + key("110001") + ";1\n", "count = 'n'"), ElementsAre(1, 2))
        << form;
  }
  EXPECT_THAT(refusal("id;n\n110001;1\n110002;2\n110002 of unknown age;3\n", "count = 'n'"),
              says({"matches no region"}));
  project.write("r.geojson", squares_called({"1100015", "1100023"}));
  const std::string table = "id;n\n110001 Oak;1\n110002 Elm;2\n";
  EXPECT_THAT(refusal(table, "count = 'n'"), says({"id_pattern = '^(.{6})'"}));
  EXPECT_THAT(counts(table, "count = 'n'\nid_pattern = '^(.{6})'"), ElementsAre(1, 2));
}

TEST_F(Quirks, ALostAccentMatchesOnlyIfItCanMeanOneRegion) {
  project.write("r.geojson", squares_called({"Lodz", "Córdoba"}));
  const Results results = read("id,n\nŁódź,1\nCORDOBA,2\n", "count = 'n'");
  EXPECT_THAT(results.numbers("r", "count"), ElementsAre(1, 2));
  EXPECT_THAT(results.warnings, says({"'CORDOBA' as 'Córdoba'"}));
  EXPECT_THAT(counts("id,n\nLodz,1\nCórdoba,2\nCordoba,9\n", "count = 'n'\nunmatched = 'skip'"), ElementsAre(1, 2));
  project.write("r.geojson", squares_called({"Peña", "Pená"}));
  EXPECT_THAT(refusal("id,n\nPena,1\n", "count = 'n'\nmissing = 'zero'"), says({"matches no region"}));
}

TEST_F(Quirks, ANoteMayWrapOntoAKey) {
  const std::string clean = "id,n\na,1\nb,2\nc,3\n";
  for (const char* note : {"Note: the count was revised for\nb\n", "Source: a register, of\n2020\n",
                           "* provisional in\na, and in no other district\nof the region\n"}) {
    const Results results = read(clean + note, "count = 'n'");
    EXPECT_THAT(results.numbers("r", "count"), ElementsAre(1, 2, 3)) << note;
    EXPECT_EQ(results.warnings, "") << note;
  }
  EXPECT_THAT(read("id,n\na,1\nb,2\nNote: withheld\nc,Not Available\n",
                   "count = 'n'\nunmatched = 'skip'\nsymbols = { 'Not Available' = '1-9' }")
                  .texts("r", "interval"),
              ElementsAre("", "", "1-9"));
  EXPECT_THAT(refusal("id,n\na,1\nb,2\nc\nSource: us\n", "count = 'n'"), says({"no count", "c (line 4)"}));
}

TEST_F(Quirks, CodesThatLookLikeNumbersStayApart) {
  EXPECT_THAT(
      read("id,week,n\na,2020.1,1\na,2020.10,2\n", "count = 'n'\nby = 'week'\nmissing = 'zero'").texts("r", "week"),
      ElementsAre("2020.1", "2020.10", "2020.1", "2020.1"));
  const auto marks = [&](const std::string& cells) {
    project.write("p.csv", "x,y,m\n" + cells);
    return project.evaluate("p = { use = 'read.points', path = 'p.csv', marks = 'm' }").texts("p", "m");
  };
  EXPECT_THAT(marks("0,0,250.00\n1,1,250\n"), ElementsAre("250.00", "250"));
  EXPECT_THAT(marks("0,0,008.45\n1,1,401.9\n"), ElementsAre("008.45", "401.9"));
  EXPECT_THAT(marks("0,0,1.50\n1,1,2.25\n"), ElementsAre("1.5", "2.25"));
  project.write("p.geojson", layer_of({feature_of(R"("m":"1.50")", "Point", "[0,0]"),
                                       feature_of(R"("m":"2.25")", "Point", "[1,1]")}));
  EXPECT_THAT(project.evaluate("p = { use = 'read.points', path = 'p.geojson', marks = 'm' }").texts("p", "m"),
              ElementsAre("1.50", "2.25"));
}

TEST_F(Choosing, ByValuesListsAndBounds) {
  project.write("r.geojson", squares_called({"a"}));
  const std::string table =
      "id,age,year,date,n\na,<5,1,2020-01-31,1\na,5-29,2,2020-02-01,2\na,30-64,3,2020-02-02,4\n"
      "a,65+,4,2021-01-01,8\na,Not stated,5,2021-01-02,16\n";
  const auto sum = [&](const std::string& where) {
    return counts(table, "count = 'n'\nduplicates = 'sum'\nwhere = { " + where + " }").at(0);
  };
  for (const auto& [where, expected] :
       std::vector<std::pair<const char*, double>>{{"age = '<5'", 1},
                                                   {"age = ['5-29', 'NOT STATED']", 18},
                                                   {"age = '>=30'", 12},
                                                   {"age = '!=Not stated'", 15},
                                                   {"year = 2", 2},
                                                   {"year = '02'", 2},
                                                   {"year = ['>1', '<=3']", 6},
                                                   {"year = ['<2', '>=5']", 17},
                                                   {"year = ['>=3', '<=3']", 4},
                                                   {"year = ['>1', '!=3'], age = '<65'", 2},
                                                   {"date = '>=2020-02-02'", 28},
                                                   {"date = 2020-02-01", 2}}) {
    EXPECT_EQ(sum(where), expected) << where;
  }
  const std::string keys = "count = 'n'\nduplicates = 'sum'\nwhere = ";
  EXPECT_THAT(read(table, keys + "{ age = '>=30' }").warnings, says({"'Not stated'", "cannot be compared"}));
  EXPECT_THAT(read(table, keys + "{ year = [1, 9] }").warnings, says({"'year' as 9"}));
  EXPECT_THAT(refusal(table, keys + "{ age = '>=40' }"), says({"line 4", "'30-64'", "both sides"}));
  EXPECT_THAT(refusal(table, keys + "{ age = '5-30' }"), says({"5-30", "<5, 5-29, 30-64"}));
  EXPECT_THAT(refusal(table, keys + "{ yaer = 1 }"), says({"no column 'yaer'", "year"}));
  EXPECT_THAT(refusal(table, keys + "{ year = 1, age = '65+' }"), says({"together"}));
}

TEST_F(Choosing, SaysWhatItMayHaveLost) {
  project.write("r.geojson", squares_with({R"("id":"a","year":2020)", R"("id":"b","year":2011)"}));
  const std::string table =
      "id,sex,age,year,n\na,Male,5-14 years,2020,1\na,male,15-24 years,2020,2\nb,Male,85+ years,2020,4\n";
  const std::string keys = "count = 'n'\nduplicates = 'sum'\nwhere = ";
  EXPECT_THAT(read(table, keys + "{ sex = 'Male' }").warnings, says({"'male'", "spelt otherwise"}));
  EXPECT_THAT(read(table, keys + "{ year = 2020 }").warnings, says({"both files", "'b'"}));
  EXPECT_THAT(counts(table, keys + "{ age = '>=15' }"), ElementsAre(2, 4));
  EXPECT_THAT(refusal(table, keys + "{ sex = '>1' }"), says({"cannot be compared"}));
}

TEST_F(Choosing, ADroppedFeatureTakesItsRowsWithIt) {
  project.write("r.geojson", squares_with({R"("id":"a","state":"N","n":1)", R"("id":"b","state":"S","n":2)",
                                           R"("id":"c","state":"N","n":4)", R"("id":"d","state":"S","n":8)"}));
  const Results results = read("id,m\na,1\nb,2\nc,3\n", "count = 'm'\nwhere = { state = 'N' }");
  EXPECT_THAT(results.texts("r", "region"), ElementsAre("a", "c"));
  EXPECT_THAT(results.numbers("r", "count"), ElementsAre(1, 3));
  EXPECT_EQ(results.warnings, "");
  EXPECT_THAT(counts("a,b,c\n1,2,3\n", "wide = 'regions'\nwhere = { state = 'N' }"), ElementsAre(1, 3));
  const Results own = project.evaluate(regions_in("r.geojson", "count = 'n'\nwhere = { state = 'S' }"));
  EXPECT_THAT(own.numbers("r", "count"), ElementsAre(2, 8));
  EXPECT_EQ(own.warnings, "");
  EXPECT_THAT(refusal("id,m\na,1\nc,3\n", "count = 'm'"),
              testing::AllOf(HasSubstr(R"(where = { state = "N" })"), Not(HasSubstr("missing ="))));
  EXPECT_EQ(
      Domain(project.evaluate("d = { use = 'read.domain', path = 'r.geojson', crs = 'planar', where = { n = '>1' } }")
                 .one("d"))
          .measure(),
      3);
}

TEST_F(Choosing, AColumnThatDescribesRegionsChoosesThem) {
  const std::string table = "id,sex,area,n\na,F,east,1\na,M,east,2\nb,M,west,3\nc,F,east,4\n";
  EXPECT_THAT(read(table, "count = 'n'\nduplicates = 'sum'\nwhere = { area = 'east' }").texts("r", "region"),
              ElementsAre("a", "c"));
  EXPECT_THAT(counts(table, "count = 'n'\nmissing = 'zero'\nwhere = { sex = 'F' }"), ElementsAre(1, 0, 4));
}

TEST(ChoosingRows, OfPointsAndTables) {
  const Project project;
  project.write("p.csv", "x,y,kind\n0,0,oak\n,,elm\n2,3,oak\n");
  const Results results = project.evaluate(
      "p = { use = 'read.points', path = 'p.csv', where = { kind = 'oak' } }\n"
      "t = { use = 'read.table', path = 'p.csv', where = { kind = '!=oak' } }");
  EXPECT_THAT(results.numbers("p", "y"), ElementsAre(0, 3));
  EXPECT_THAT(results.texts("t", "kind"), ElementsAre("elm"));
}

TEST_F(Merging, TheTableCountsTheWholeOrItsParts) {
  const std::string keys = "count = 'n'\nmerge = { bc = ['b', 'c'] }\n";
  for (const char* table : {"id,n\na,1\nbc,5\n", "id,n\na,1\nb,2\nc,3\n"}) {
    const Results results = read(table, keys);
    EXPECT_THAT(results.texts("r", "region"), ElementsAre("a", "bc"));
    EXPECT_THAT(results.numbers("r", "count"), ElementsAre(1, 5));
    EXPECT_THAT(results.numbers("r", "area"), ElementsAre(1, 2));
  }
  EXPECT_THAT(counts("id,t,n\na,1,1\na,2,1\nb,1,2\nc,1,3\nbc,2,7\n", keys + "time = 't'"), ElementsAre(1, 1, 5, 7));
  EXPECT_THAT(counts("id,n\na,1\nb,2\nc1,3\nc2,4\n", "count = 'n'\nmerge = { c = ['c1', 'c2'] }"),
              ElementsAre(1, 2, 7));
  EXPECT_THAT(counts("id,n\na,1\nb,5\n", "count = 'n'\nmerge = { b = ['c'] }"), ElementsAre(1, 5));
  EXPECT_THAT(refusal("id,n\na,1\nb,2\nc,3\nbc,5\n", keys), says({"both", "line 5"}));
  EXPECT_THAT(refusal("id,n\na,1\nb,2\n", keys), says({"no count for 'c'"}));
  EXPECT_THAT(read("id,n\na,1\nb,2\n", keys + "missing = 'unknown'").texts("r", "interval"), ElementsAre("", "2+"));
  EXPECT_THAT(refusal("id,n\na,1\nc,1\nbc,5\n", "count = 'n'\nmerge = { bc = ['b', 'cc'] }"),
              says({"'cc' is neither"}));
  EXPECT_THAT(refusal("id,n\n", "merge = { x = ['a', 'b'], y = ['b', 'c'] }"), says({"listed twice"}));
}

TEST_F(Merging, TheAdviceLosesNoCases) {
  const std::string listed = refusal("id,n\na,1\nb and c,5\n", "count = 'n'");
  EXPECT_THAT(listed, testing::AllOf(HasSubstr(R"(merge = { "b and c" = ["b", "c"] })"), Not(HasSubstr("skip"))));
  project.write("r.geojson", squares_called({"Leicester", "York"}));
  const std::string table = "id,n\nLiecester,1\nYork,2\n";
  EXPECT_THAT(refusal(table, "count = 'n'"),
              testing::AllOf(HasSubstr(R"(aliases = { Liecester = "Leicester" })"), Not(HasSubstr("skip"))));
  EXPECT_THAT(counts(table, "count = 'n'\naliases = { Liecester = 'Leicester' }"), ElementsAre(1, 2));
  EXPECT_THAT(read(table, "count = 'n'\naliases = { Liecester = 'Leicester', Jorvik = 'York' }").warnings,
              says({"Jorvik", "not used"}));
  EXPECT_THAT(refusal(table, "count = 'n'\naliases = { Liecester = 'Lester' }"), says({"is no region"}));
  EXPECT_THAT(refusal("id,n\nCity of Leicester, 1\n", "key_pattern = 'of .*'"), says({"no group"}));
  EXPECT_THAT(counts("id,n\nCity of Leicester,1\nYork,2\n", "count = 'n'\nkey_pattern = 'of (.*)'"), ElementsAre(1, 2));
}

TEST_F(Merging, EqualNumbersOfThePartsAreNotThoseOfTheWhole) {
  const Results results =
      read("id,people\na,10\nb,20\nc,20\n",
           "merge = { bc = ['b', 'c'] }\n[f]\nuse = 'field.regions'\nregions = 'r'\ncolumn = 'people'");
  EXPECT_THAT(results.warnings, says({"no value of 'people'", "bc"}));
}

TEST_F(JoinedTable, SavedRegionsKeepTheirAttributes) {
  project.write("r.geojson",
                squares_with({R"("id":"a","area":"east","code":"36007")", R"("id":"b","area":"west","code":"36011")"}));
  project.write("t.csv", "id,sex,n,count\na,F,1,9\na,M,2,9\nb,F,3,8\nb,M,4,8\n");
  ASSERT_EQ(project.run(step("count = 'n'\nby = 'sex'\nsave = ['r.csv', 'r.geojson']")).status, 0);
  EXPECT_THAT(project.read("out/r.csv"),
              testing::StartsWith("region,count,area,sex,id,count_input,area_input,code\na,1,1,F,a,9,east,36007\n"));
  EXPECT_THAT(project.read("out/r.geojson"), says({R"("code":"36011")", R"("area_input":"west")"}));

  project.write("u.csv", "id,n,other\na,1,x\nb,2,y\n");
  const Outcome swept = project.run(regions_in(
      "r.geojson", "id = 'id'\nsweep.table = ['t.csv', 'u.csv']\ncount = 'n'\nduplicates = 'sum'\nsave = 'r.csv'"));
  EXPECT_EQ(swept.status, 0) << swept.error;
  EXPECT_THAT(swept.error, says({"different attributes"}));
}

/// The rate doubles with each unit of x, but for the third region.
std::string fit_with(const std::string& keys, const std::string& fit_keys) {
  return "count = 'n'\n" + keys +
         "\n[x1]\nuse = 'field.regions'\nregions = 'r'\ncolumn = 'x'\nper_area = false\n"
         "[fit]\nuse = 'estimator.counts'\nregions = 'r'\nmodel = { use = 'model.poisson', covariates = ['x1'] }\n" +
         fit_keys;
}

TEST_F(Covariates, CodesForNoValueAreNoNumbers) {
  // The tolerance is that of the search.
  const auto doubles = ElementsAre(DoubleNear(std::log(10), 1e-5), DoubleNear(std::log(2), 1e-5));
  const auto table = [](const char* cell) { return fmt::format("id,n,x\na,20,1\nb,40,2\nc,7,{}\n", cell); };
  EXPECT_THAT(refusal(table("-666666666"), fit_with("", "")), says({"no data", "no_data = \"drop\""}));
  for (const auto& [cell, keys] : {std::pair("-666666666", ""), std::pair("(X)", "symbols = { '(X)' = 'unknown' }"),
                                   std::pair("-99", "symbols = { '-99' = 'unknown' }"), std::pair(": c", "")}) {
    const Results results = read(table(cell), fit_with(keys, "no_data = 'drop'"));
    EXPECT_THAT(results.numbers("fit", "estimate"), doubles) << cell;
    EXPECT_THAT(results.warnings, says({"leaves out 1 region with 7 cases"})) << cell;
  }
  EXPECT_THAT(read(table("-666666666"), fit_with("where = { x = '>=0' }", "")).numbers("fit", "estimate"), doubles);
  EXPECT_THAT(read(table("-9999"), fit_with("", "")).warnings, says({"-9999 in c", "symbols"}));
  EXPECT_THAT(refusal(table("N"), fit_with("", "")), says({"'c' has 'N'", "symbols"}));
}

TEST_F(Covariates, ASymbolOfTheCountsLeavesAnOrdinaryValueAlone) {
  const Results results = read("id,n,x\na,20,-1\nb,40,-2\nc,-1,1\n", fit_with("symbols = { '-1' = '<5' }", ""));
  EXPECT_THAT(results.warnings, Not(HasSubstr("no value")));
}

TEST_F(Covariates, OneThatCoversLittleOfARegionIsWarnedOfOrLeftOut) {
  project.write("t.csv", "id,n\na,20\nb,40\nc,7\n")
      .write("x.geojson", layer_of({box_feature(R"("x":1)", {0, 0, 1, 1}), box_feature(R"("x":2)", {1, 0, 2.01, 1})}));
  const std::string pipeline = step(
      "count = 'n'\n[x1]\nuse = 'field.regions'\nregions = { use = 'read.regions', path = 'x.geojson', crs = 'planar' "
      "}\n"
      "column = 'x'\nper_area = false\n[fit]\nuse = 'estimator.counts'\nregions = 'r'\n"
      "model = { use = 'model.poisson', covariates = ['x1'] }\n");
  EXPECT_THAT(project.evaluate(pipeline).warnings, says({"more than half of the regions c"}));
  EXPECT_NEAR(project.evaluate(pipeline + "no_data = 'drop'").fitted("fit", "x1").at(0), std::log(2), 1e-5);
}

}  // namespace
}  // namespace stipple::test
