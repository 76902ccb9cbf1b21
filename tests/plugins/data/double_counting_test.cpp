// Nothing is counted twice in silence, and an ordinary table gets no such warning.
#include <stipple/kit/random/distributions.hpp>

#include "tests/support/count_tables.hpp"

namespace stipple::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

using DoubleCounting = JoinedTable;

TEST_F(DoubleCounting, RunningTotals) {
  const std::string table =
      "id,day,n\na,3/9/21,1\na,3/10/21,4\na,3/13/21,6\nb,3/9/21,0\nb,3/10/21,2\nb,3/13/21,9\n"
      "c,3/9/21,5\nc,3/10/21,5\nc,3/13/21,7\n";
  EXPECT_THAT(refusal(table, "count = 'n'"),
              AllOf(HasSubstr(R"(time = "day" and cumulative = true)"), Not(HasSubstr("sum")), Not(HasSubstr("`by`"))));
  for (const char* keys : {"by = 'day'", "duplicates = 'sum'", "time = 'day'"}) {
    EXPECT_THAT(read(table, "count = 'n'\n" + std::string(keys)).warnings, HasSubstr("cumulative = true")) << keys;
    EXPECT_THAT(read(table, "count = 'n'\ncumulative = false\n" + std::string(keys)).warnings,
                Not(HasSubstr("running")))
        << keys;
  }
  EXPECT_THAT(read("id,2001,2002,2003\na,1,4,6\nb,0,2,9\nc,5,5,7\n", "wide = 'time'").warnings,
              HasSubstr("cumulative = true"));
  EXPECT_THAT(read("id,year,week,n\na,2020,53,1\na,2021,1,4\na,2021,2,6\nb,2020,53,0\nb,2021,1,2\nb,2021,2,9\nc,2021,1,"
                   "1\nc,2021,2,7\n",
                   "count = 'n'\nby = ['year', 'week']")
                  .warnings,
              HasSubstr(R"(time = ["year", "week"])"));
}

TEST_F(DoubleCounting, ATotalUnderACodeThatIsNearlyTheSum) {
  const std::string table = "id,sex,n\na,1,30\na,2,25\na,9,56\nb,1,14\nb,2,11\nb,9,25\nc,1,40\nc,2,52\nc,9,95\n";
  for (const char* keys : {"by = 'sex'", "duplicates = 'sum'", "by = 'sex'\ntotals = 'skip'"})
    EXPECT_THAT(read(table, "count = 'n'\n" + std::string(keys)).warnings, says({"twice", R"(where = { sex = "9" })"}))
        << keys;
  EXPECT_THAT(refusal(table, "count = 'n'"),
              AllOf(HasSubstr(R"(where = { sex = "9" })"), Not(HasSubstr("duplicates ="))));
  EXPECT_THAT(counts(table, "count = 'n'\nwhere = { sex = 9 }"), ElementsAre(56, 25, 95));
  // Rounded to fives, so that it may be below the sum.
  EXPECT_THAT(
      read("id,sex,n\na,F,3000\na,M,2505\na,T,5500\nb,F,1400\nb,M,1100\nb,T,2505\nc,F,4000\nc,M,5205\nc,T,9200\n",
           "count = 'n'\nby = 'sex'")
          .warnings,
      HasSubstr("'sex' is 'T'"));
}

TEST_F(DoubleCounting, ATotalThatIsLabelledInAnotherColumn) {
  const std::string table =
      "Notes,id,year,n\n,a,2019,1\n,a,2020,<5\nTotal,a,,4\n,b,2019,9\n,b,2020,2\nTotal,b,,11\n"
      ",c,2019,3\n,c,2020,0\nTotal,c,,3\n";
  EXPECT_THAT(read(table, "count = 'n'\nby = 'year'").warnings, says({"'Notes' is 'Total'", "twice"}));
  EXPECT_THAT(refusal(table, "count = 'n'\ntime = 'year'"), says({"line 4", "totals = \"skip\""}));
  for (const char* keys : {"by = 'year'", "time = 'year'"}) {
    const Results results = read(table, "count = 'n'\ntotals = 'skip'\n" + std::string(keys));
    EXPECT_THAT(results.numbers("r", "count"), ElementsAre(1, testing::IsNan(), 9, 2, 3, 0)) << keys;
    EXPECT_EQ(results.warnings, "") << keys;
  }
}

TEST_F(DoubleCounting, ClassesThatHoldOthers) {
  std::string table = "id,age,n\n";
  for (const char* id : {"a", "b", "c"})
    table += fmt::format("{0},Total,100\n{0},0-14,10\n{0},15-64,20\n{0},<65,30\n{0},65+,70\n", id);
  EXPECT_THAT(read(table, "count = 'n'\nby = 'age'\ntotals = 'skip'").warnings, says({"add up to 130", "only to 100"}));
}

TEST_F(DoubleCounting, ClassesWhoseNamesOrSumsShowThatTheyOverlap) {
  const auto table = [](const char* rows) {
    std::string text = "id,kind,class,n\n";
    for (const auto& [id, n] : {std::pair("a", 10), std::pair("b", 17), std::pair("c", 31)})
      text += fmt::format(fmt::runtime(rows), id, n, 2 * n, 3 * n, 7 * n);
    return text;
  };
  for (const char* rows :
       {"{0},x,Y_LT20,{3}\n{0},x,Y15-19,{1}\n{0},x,Y_GE20,{4}\n", "{0},x,C,{3}\n{0},x,C50,{1}\n{0},x,I,{4}\n",
        "{0},age,old,{1}\n{0},age,young,{2}\n{0},sex,F,{2}\n{0},sex,M,{1}\n"}) {
    EXPECT_THAT(read(table(rows), "count = 'n'\nby = 'class'").warnings, says({"counted twice", "do not overlap"}))
        << rows;
    EXPECT_THAT(refusal(table(rows), "count = 'n'"), Not(HasSubstr("duplicates ="))) << rows;
  }
}

TEST_F(DoubleCounting, ATotalWithATimeOfItsOwn) {
  const std::string table = "id,month,n\na,0,30\na,1,9\na,2,5\na,3,12\na,4,4\nb,0,21\nb,1,2\nb,2,9\nb,3,3\nb,4,7\n";
  EXPECT_THAT(read(table, "count = 'n'\ntime = 'month'\nmissing = 'zero'").warnings, HasSubstr("'month' is '0'"));
  EXPECT_THAT(counts("id,t,type,n\na,1,day,4\na,2,day,3\na,3,Total,7\n",
                     "count = 'n'\ntime = 't'\ntotals = 'skip'\nmissing = 'zero'"),
              ElementsAre(4, 3, 0, 0, 0, 0));
}

TEST_F(DoubleCounting, ALabelThatOnlySoundsLikeATotalLosesNoRow) {
  const Results results = read("id,code,name,n\na,1,Total hip replacement,40\na,2,Revision,3\n",
                               "count = 'n'\nby = 'code'\ntotals = 'skip'\nmissing = 'zero'");
  EXPECT_THAT(results.numbers("r", "count"), ElementsAre(40, 3, 0, 0));
  EXPECT_EQ(results.warnings, "");
}

TEST_F(DoubleCounting, TotalsThatStartAgainOrMove) {
  EXPECT_THAT(read("id,1,2,3,4,5,6\na,50,60,70,2,5,9\nb,70,90,95,0,8,9\nc,1,2,3,0,1,2\n", "wide = 'time'").warnings,
              HasSubstr("running totals"));
  EXPECT_THAT(read("id,t,cases_7d\na,1,9\na,2,8\n", "count = 'cases_7d'\ntime = 't'\nmissing = 'zero'").warnings,
              HasSubstr("several periods"));
  EXPECT_EQ(read("id,2019,2020,2021\na,500,512,590\nb,300,310,333\nc,90,95,99\n", "wide = 'time'").warnings, "");
}

TEST_F(DoubleCounting, DifferentQuantitiesAreNotOfferedForAdding) {
  EXPECT_THAT(refusal("id,indicator,n\na,births,9\na,deaths,2\nb,births,7\nb,deaths,8\nc,births,1\nc,deaths,3\n",
                      "count = 'n'"),
              AllOf(HasSubstr("where = { indicator = "), Not(HasSubstr("sum")), Not(HasSubstr("`by`"))));
}

TEST_F(DoubleCounting, DataAboveTheHeader) {
  EXPECT_THAT(read("a,5\nid,n\nb,1\nc,2\n", "count = 'n'\nmissing = 'zero'").warnings,
              says({"line 1", "above the header"}));
  project.write("p.csv", "1,2\nx,y\n3,4\n5,7\n");
  EXPECT_THAT(project.evaluate("p = { use = 'read.points', path = 'p.csv' }").warnings,
              says({"line 1", "above the header"}));
}

TEST_F(DoubleCounting, RegionsInsideOthers) {
  // The whole is drawn a little smaller than its parts, as one that is simplified apart may be.
  project.write("r.geojson", layer_of({box_feature(R"("id":"N","level":1)", {0.01, 0.01, 1.99, 0.99}),
                                       box_feature(R"("id":"N1","level":2)", {0, 0, 1, 1}),
                                       box_feature(R"("id":"N2","level":2)", {1, 0, 2, 1})}));
  const std::string advice = R"(where = { level = "2" })";
  EXPECT_THAT(read("id,n\nN,3\nN1,1\nN2,2\n", "count = 'n'").warnings, says({"N1 in N, N2 in N", advice}));
  EXPECT_THAT(refusal("id,n\nN1,1\nN2,2\n", "count = 'n'"), AllOf(HasSubstr(advice), Not(HasSubstr("missing ="))));
  EXPECT_THAT(read("id,n\nN1,1\nN2,2\n", "count = 'n'\nmissing = 'zero'").warnings, HasSubstr(advice));
  EXPECT_EQ(read("id,n\nN,3\nN1,1\nN2,2\n", "count = 'n'\n" + advice).warnings, "");

  project.write(
      "r.geojson",
      layer_of({polygon_feature(R"("id":"ring")", {{{0, 0}, {3, 0}, {3, 3}, {0, 3}}, {{1, 1}, {1, 2}, {2, 2}, {2, 1}}}),
                box_feature(R"("id":"town")", {1, 1, 2, 2})}));
  EXPECT_EQ(read("id,n\nring,1\ntown,2\n", "count = 'n'").warnings, "");
  EXPECT_EQ(project.evaluate(regions_in("data/nc_counties.geojson")).warnings, "");
}

TEST_F(DoubleCounting, SeparateFeaturesWithOneName) {
  project.write("r.geojson",
                squares_with({R"("id":"Elm","fips":"01")", R"("id":"Oak","fips":"03")", R"("id":"Elm","fips":"51")"}));
  EXPECT_THAT(read("id,n\nElm,1\nOak,2\n", "count = 'n'").warnings,
              says({"'Elm' (features 1 and 3)", R"(id = "fips")"}));
  EXPECT_EQ(read("id,n\nElm,1\nOak,2\n", "count = 'n'\nsame_id = 'merge'").warnings, "");
  EXPECT_THAT(refusal("id,n\nElm,1\nOak,2\nElm,7\n", "count = 'n'"),
              AllOf(HasSubstr("Separate features"), Not(HasSubstr("sum"))));
}

TEST_F(DoubleCounting, OrdinaryTablesAreLeftInPeace) {
  // The hard case: one of three classes holds half of the cases. The rules allow a false warning in about 2% of tables
  // as small as these, so 200 should have about 4, and more than 14 once in 50,000 tries.
  Random random(1);
  int warned = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const double mean = trial % 2 == 0 ? 5 : 200;
    std::string table = "id,age,week,n\n";
    for (const char* id : {"a", "b", "c"}) {
      for (int cell = 0; cell < 9; ++cell)
        table +=
            fmt::format("{},{},{},{}\n", id, cell % 3, cell / 3, draw_poisson(random, cell % 3 == 0 ? 2 * mean : mean));
    }
    warned += read(table, "count = 'n'\nby = 'age'\ntime = 'week'").warnings.empty() ? 0 : 1;
  }
  EXPECT_LE(warned, 14);
}

}  // namespace
}  // namespace stipple::test
