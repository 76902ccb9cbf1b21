// `stipple init` on tables as health offices publish them.
#include <regex>

#include "tests/support/count_tables.hpp"

namespace stipple::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// The pipeline for three squares and this table, or the message.
std::string draft(const Project& project, const std::string& table) {
  project.write("r.geojson", three_squares()).write("t.csv", table);
  const Outcome outcome = project.stipple({"init", "r.geojson", "--table", "t.csv"});
  return outcome.status == 0 ? project.read("r.toml") : outcome.error;
}

TEST(Init, WritesAPipelineThatRunsAndNeverReplacesOne) {
  const Project project;
  project.write("r.geojson", three_squares())
      .write("t.csv", "Area;Year;Cases\nA;2020;4\nC;2020;<5\nZ;2020;1\nTotal;2020;9\n");
  const Outcome drafted = project.stipple({"init", "r.geojson", "--table", "t.csv"});
  ASSERT_EQ(drafted.status, 0) << drafted.error;
  EXPECT_THAT(project.read("r.toml"), says({"key = \"Area\"", "\ncount = \"Cases\"", "totals = \"skip\"",
                                            "unmatched = \"skip\"  # check this: no region matches 1 row",
                                            "missing = \"zero\"  # check this"}));
  EXPECT_EQ(project.stipple({"run", "r.toml"}).status, 0);
  EXPECT_THAT(project.read("out/r/points.csv"), testing::AllOf(HasSubstr(",a\n"), Not(HasSubstr(",b\n"))));
  EXPECT_THAT(project.stipple({"init", "r.geojson"}).error, HasSubstr("exists already"));
}

TEST(Init, FindsTheCountsInALayer) {
  const Project project;
  ASSERT_EQ(project.stipple({"init", "data/nc_counties.geojson", "-o", "p.toml"}).status, 0);
  EXPECT_THAT(project.stipple({"run", "p.toml"}).out, says({"100 regions", "667 cases placed"}));
}

TEST(Init, TakesDatesForPeriodsAndStarsForSmallCounts) {
  const Project project;
  const std::string pipeline =
      draft(project,
            "id,MMWR week,Date,Rate per 1000,Cases\n"
            "a,40,2023-10-07,,*\na,41,2023-10-14,7,7\nb,40,2023-10-07,0,0\nb,41,2023-10-14,5,5\n"
            "c,40,2023-10-07,9,9\nc,41,2023-10-14,6,6\n");
  EXPECT_THAT(pipeline, says({"\ncount = \"Cases\"", R"(time = "Date")", R"({ "*" = "1-4" }  # check this)"}));
  EXPECT_THAT(pipeline, testing::AllOf(Not(HasSubstr("count = \"MMWR")), Not(HasSubstr("Rate per"))));
  const std::vector<std::string> days = project.evaluate(pipeline).texts("points", "time");
  EXPECT_EQ(std::ranges::count_if(days, [](const std::string& day) { return day >= "2023-10-14"; }), 18);
}

TEST(Init, CountsNoCaseTwiceWhereAClassHoldsTheOthers) {
  const Project project;
  const std::string table =
      "id,sex,deaths\na,F,1\na,M,2\na,Total,3\nb,F,0\nb,M,4\nb,Total,4\nc,F,1\nc,M,1\nc,Total,2\n";
  EXPECT_EQ(project.evaluate(draft(project, table)).points("points").size(), 9U);
}

TEST(Init, AddsUpRowsThatNothingTellsApartAndAdmitsADoubtfulColumn) {
  const Project project;
  const std::string pipeline = draft(project, "id,Einwohner,Faelle\na,10,1\na,10,2\nb,20,3\nc,30,4\n");
  EXPECT_THAT(pipeline, says({"duplicates = \"sum\"", "\"Einwohner\"  # check this", "# count = \"Faelle\""}));
}

TEST(Init, OffersAFitThatRunsOnceItsCommentSignsAreRemoved) {
  const Project project;
  const std::string pipeline =
      draft(project, "id,Population,Case rate,% poor,Cases\na,1000,1,0,10\nb,2000,2,1,40\nc,500,4,2,20\n");
  const std::size_t start = pipeline.find("# [people]");
  const Results results = project.evaluate(pipeline.substr(0, start - 1) +
                                           std::regex_replace(pipeline.substr(start - 1), std::regex("\n# ?"), "\n"));
  // The rate is 0.01 and doubles with each unit. The tolerance is that of the search.
  EXPECT_THAT(results.numbers("fit", "estimate"),
              ElementsAre(DoubleNear(std::log(0.01), 1e-5), DoubleNear(std::log(2), 1e-5)));
  EXPECT_EQ(results.warnings, "");
}

TEST(Init, FindsTheSheetOfCountsAndNamesTheUnit) {
  const Project project;
  project.write("notes.csv", "Topic,Note\nSource,Provisional\n").write("people.csv", "county,population\n36007,9\n");
  shell(project,
        "ogr2ogr -f XLSX t.xlsx notes.csv; ogr2ogr -update t.xlsx people.csv;"
        "ogr2ogr -update t.xlsx data/ny_county_cases.csv -nln Data");
  ASSERT_EQ(project.stipple({"init", "data/ny_counties.geojson", "--table", "t.xlsx", "--out", "p.toml"}).status, 0);
  EXPECT_THAT(project.read("p.toml"), says({"sheet = \"Data\"", "is the metre"}));
  EXPECT_EQ(project.evaluate(project.read("p.toml")).points("points").size(), 592U);
}

TEST(Init, DraftsARightPipelineForEachPublisher) {
  const Project project;
  const std::vector<std::tuple<const char*, const char*, double>> cases{
      {"wonder.txt", "totals = \"skip\"", 203},
      {"census.csv", "count = \"B17001_002E\"", 1515},
      {"eurostat.tsv", "where = { sex = \"T\" }", 185},
      {"rki-survstat.csv", "wide = \"time\"", 43},
      {"datasus.csv", "id_pattern = '^(.{6})'", 13},
      {"jhu.csv", "cumulative = true", 557},
      {"ons.csv", "merge = { \"E06000903, E06000904\"", 197}};
  for (const auto& [table, line, exact_cases] : cases) {
    const std::string name = table + std::string(".toml");
    const Outcome drafted = project.stipple(
        {"init", "data/publishers/regions.geojson", "--table", "data/publishers/" + std::string(table), "-o", name});
    EXPECT_THAT(drafted.out, HasSubstr(line)) << table << drafted.error;
    double sum = 0;
    for (const double count : project.evaluate(drafted.out).numbers("regions", "count"))
      sum += std::isnan(count) ? 0 : count;
    EXPECT_EQ(sum, exact_cases) << table;
  }
}

TEST(Init, ReadsAColumnForEachRegionAndKeepsOneLevel) {
  const Project project;
  project.write("r.geojson", layer_of({box_feature(R"("id":"N","level":1)", {0, 0, 2, 1}),
                                       box_feature(R"("id":"N1","level":2)", {0, 0, 1, 1}),
                                       box_feature(R"("id":"N2","level":2)", {1, 0, 2, 1})}));
  project.write("t.csv", "date,N,N1,N2\n2021-01-01,5,4,1\n2021-01-02,3,1,2\n");
  const Outcome drafted = project.stipple({"init", "r.geojson", "--table", "t.csv"});
  EXPECT_THAT(project.evaluate(drafted.out).numbers("regions", "count"), ElementsAre(4, 1, 1, 2));
}

TEST(Init, NeverJoinsOnAChanceMatch) {
  const Project project;
  std::vector<std::string> features;
  std::string table = ",place,estimate,margin\n";
  for (int i = 1; i <= 40; ++i) {
    features.push_back(fmt::format(R"("OBJECTID":{0},"STATEFP":"07","ward":{0})", i));
    table += fmt::format("{},x{},{},{}\n", i, i, i * i % 41, i % 9);
  }
  project.write("r.geojson", squares_with(features)).write("t.csv", table);
  EXPECT_THAT(project.stipple({"init", "r.geojson", "--table", "t.csv"}).error, HasSubstr("more than by chance"));
}

TEST(Init, PrefersNamesToTheNumbersOfRows) {
  const Project project;
  project
      .write("r.geojson", squares_with({R"("ID":1,"name":"Ash")", R"("ID":2,"name":"Elm")", R"("ID":3,"name":"Oak")"}))
      .write("t.csv", "ID,county,cases\n1,Oak,30\n2,Ash,2\n3,Elm,7\n");
  EXPECT_THAT(
      project.evaluate(project.stipple({"init", "r.geojson", "--table", "t.csv"}).out).numbers("regions", "count"),
      ElementsAre(2, 7, 30));
}

TEST(Init, TakesALayer) {
  const Project project;
  project.write("a.geojson", three_squares()).write("b.geojson", squares_with({R"("id":"z","cases":6)"}));
  shell(project, "ogr2ogr r.gpkg a.geojson -nln first; ogr2ogr -update r.gpkg b.geojson -nln second");
  EXPECT_THAT(project.stipple({"init", "r.gpkg"}).error, says({"first, second", "--layer"}));
  EXPECT_EQ(project.evaluate(project.stipple({"init", "r.gpkg", "--layer", "second"}).out).points("points").size(), 6U);
}

TEST(Init, RefusesATableOfRatesOrOneInPlaceOfBoundaries) {
  const Project project;
  EXPECT_THAT(draft(project, "id,year,rate\na,2020,4\nb,2020,5\nc,2020,6\n"), HasSubstr("seems to hold counts"));
  EXPECT_THAT(project.stipple({"init", "t.csv"}).error, HasSubstr("--table t.csv"));
}

}  // namespace
}  // namespace stipple::test
