// Counts with periods and points with times.
#include <ctime>

#include <stipple/kit/time/calendar.hpp>
#include <stipple/kit/time/timed_values.hpp>
#include <stipple/kit/time/written_time.hpp>

#include "tests/support/count_tables.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/properties.hpp"

namespace stipple::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsNan;
using testing::Not;

/// The C library's calendar is the twin of ours.
std::string formatted(double day, const char* format) {
  const auto seconds = static_cast<std::time_t>(day * 86400);
  std::tm parts{};
  std::string text(80, '\0');
  text.resize(std::strftime(text.data(), text.size(), format, gmtime_r(&seconds, &parts)));
  return text;
}

TEST(Calendar, AgreesWithTheCLibraryInEverySpelling) {
  EXPECT_TRUE(holds_always([] {
    const double day = any_int(-25000, 45000);
    RC_ASSERT(time_text(day, STIPPLE_DRAFT_DATES) == formatted(day, "%F"));
    for (const char* format : {"%F", "%Y/%m/%d", "%e %B %Y", "%d-%b-%Y", "%B %e, %Y", "%d%b%Y", "%a, %d %b %Y",
                               "%G-W%V-%u", "%FT17:00:00+0000", "%Y/%m/%d 00:00:00", "%b %e, %Y 5:30 PM"}) {
      const WrittenTime time = parse_time(formatted(day, format)).value();
      RC_ASSERT(day_of({time.parts[0], time.parts[1], time.parts[2]}).value() == day);
    }
    const auto week_of = [](double when, Weeks weeks) {
      return day_of_week(std::stoi(formatted(when, "%G")), std::stoi(formatted(when, "%V")), weeks).value();
    };
    RC_ASSERT(week_of(day, Weeks::kIso) == day + 1 - std::stoi(formatted(day, "%u")));
    // An MMWR week belongs to the year of its Wednesday.
    const double sunday = day - std::stoi(formatted(day, "%w"));
    const int week = (std::stoi(formatted(sunday + 3, "%j")) + 6) / 7;
    RC_ASSERT(day_of_week(std::stoi(formatted(sunday + 3, "%Y")), week, Weeks::kMmwr).value() == sunday);
  }));
}

TEST(Calendar, EveryTimeLiesInThePeriodOfItsIndex) {
  EXPECT_TRUE(holds_always([] {
    const PeriodLength length = *rc::gen::element(PeriodLength{7}, PeriodLength{0, 1}, PeriodLength{0, 12});
    const double origin = any_int(0, 20000);
    const double time = any_int(-80000, 160000) / 4.0;
    const double index = length.index(origin, time);
    RC_ASSERT(length.after(origin, index) <= time && time < length.after(origin, index + 1));
  }));
  EXPECT_EQ(PeriodLength{0.1}.index(0, 0.3), 3);
  EXPECT_EQ(PeriodLength{0.1}.after(0, 3), 0.3);
}

class TimedCounts : public JoinedTable {
 protected:
  TimedCounts() { project.write("r.geojson", squares_called({"a"})); }

  static std::string table_of(const std::vector<std::string>& times, const std::string& title = "t") {
    std::string table = "id;" + title + ";n\n";
    for (const std::string& time : times) table += "a;" + time + ";1\n";
    return table;
  }
  /// As "2021-03-01 to 2021-03-07".
  std::vector<std::string> periods(const std::string& table, const std::string& keys) const {
    const Periods found(read(table, "count = 'n'\n" + keys).one("r"));
    std::vector<std::string> texts;
    for (const Period& period : found.all()) texts.push_back(period_text(period, found.span().form));
    return texts;
  }
  std::string first(const std::vector<std::string>& times, const std::string& keys = "") const {
    return periods(table_of(times), "time = 't'\n" + keys).at(0);
  }
  std::string doubt(const std::vector<std::string>& times, const std::string& keys = "") const {
    return refusal(table_of(times), "count = 'n'\ntime = 't'\n" + keys);
  }
};

TEST_F(TimedCounts, EachFormGivesItsPeriod) {
  EXPECT_EQ(first({"2021-03-08", "2021-03-01"}), "2021-03-01 to 2021-03-07");
  EXPECT_EQ(first({"3/12/21", "3/13/21"}), "2021-03-12");
  EXPECT_EQ(first({"12.03.2021", "13.03.2021"}), "2021-03-12");
  EXPECT_EQ(first({"20210331", "20210401"}), "2021-03-31");
  EXPECT_EQ(first({"2021-03-01T17:05:00Z", "2021-03-02T09:00:00Z"}), "2021-03-01");
  EXPECT_EQ(first({"2021-03-01 06:00", "2021-03-01 12:00"}), "2021-03-01T06:00:00 to 2021-03-01T12:00:00");
  EXPECT_EQ(first({"2020-W53", "2021-KW01"}), "2020-12-28 to 2021-01-03");
  EXPECT_EQ(first({"2020-52", "2020-53"}), "2020-12-21 to 2020-12-27");
  EXPECT_EQ(first({"2015W01"}, "weeks = 'mmwr'"), "2015-01-04 to 2015-01-10");
  EXPECT_EQ(first({"2021 Week 09 ending March 06, 2021"}), "2021-02-28 to 2021-03-06");
  for (const char* month :
       {"2020-02", "2020M02", "02/2020", "Feb., 2020", "2020/Fev", "Feb-20", "Feb., 2020 (provisional)"})
    EXPECT_EQ(first({month}), "2020-02-01 to 2020-02-29") << month;
  EXPECT_EQ(first({"2020-01-01", "2020-02-01"}), "2020-01-01 to 2020-01-31");
  EXPECT_EQ(first({"Week 3", "Week 4"}), "3");
  EXPECT_EQ(first({"2021-S01"}), "2021-01-04 to 2021-01-10");
  EXPECT_EQ(first({"2020-Q2"}), "2020-04-01 to 2020-06-30");
  EXPECT_EQ(first({"2019", "2020"}), "2019");
  EXPECT_EQ(first({"2019", "2020"}, "period = 'year'"), "2019-01-01 to 2019-12-31");
  EXPECT_EQ(first({"0,5", "1"}), "0.5 to just before 1");
  EXPECT_EQ(first({"2020.10", "2020.9"}, "period = 'week'"), "2020-02-24 to 2020-03-01");
  EXPECT_EQ(first({"202012", "202101"}, "period = 'month'"), "2020-12-01 to 2020-12-31");
}

TEST_F(TimedCounts, SeveralColumnsGiveOneTime) {
  EXPECT_THAT(periods("id,week,year,n\na,53,2020,1\n", "time = ['week', 'year']"),
              ElementsAre("2020-12-28 to 2021-01-03"));
  EXPECT_THAT(periods("id,MMWR year,MMWR week,n\na,2014,53,1\n", "time = ['MMWR year', 'MMWR week']"),
              ElementsAre("2014-12-28 to 2015-01-03"));
  EXPECT_THAT(periods("id,year,month,n\na,2021,März,1\n", "time = ['year', 'month']"),
              ElementsAre("2021-03-01 to 2021-03-31"));
  EXPECT_THAT(periods("id,day,month,year,n\na,4,3,2021,1\n", "time = ['day', 'month', 'year']"),
              ElementsAre("2021-03-04"));
  EXPECT_THAT(periods("id,dd,mm,yyyy,n\na,1,3,2021,1\n", "time = ['dd', 'mm', 'yyyy']"), ElementsAre("2021-03-01"));
  EXPECT_THAT(periods("id,year,month,week,n\na,2021,1,2,1\n", "time = ['year', 'month', 'week']"),
              ElementsAre("2021-01-11 to 2021-01-17"));
  EXPECT_THAT(refusal("id,p,q,year,n\na,1,3,2021,1\n", "count = 'n'\ntime = ['p', 'q', 'year']"),
              says({"which column is the day"}));
  EXPECT_THAT(refusal("id,year,p,n\na,2021,3,1\n", "count = 'n'\ntime = ['year', 'p']"), says({"'p'", "period = "}));
}

TEST_F(TimedCounts, AKeySettlesWhatIsInDoubt) {
  EXPECT_THAT(doubt({"01/02/2021", "01/03/2021"}), says({"line 2", "date_order = "}));
  EXPECT_EQ(first({"01/02/2021", "01/03/2021"}, "date_order = 'dmy'"), "2021-02-01 to 2021-02-28");
  EXPECT_EQ(first({"01/02/2021", "01/03/2021"}, "date_order = 'mdy'"), "2021-01-02");
  EXPECT_THAT(doubt({"21/03/14", "21/03/15"}), says({"year first or last"}));
  EXPECT_THAT(doubt({"13/01/2021", "01/14/2021"}), says({"line 3", "same order"}));
  EXPECT_THAT(doubt({"2021-02-30"}), says({"line 2", "calendar"}));
  EXPECT_THAT(doubt({"2014-W53"}), says({"no ISO week", "mmwr"}));
  EXPECT_THAT(doubt({"202052", "202101"}), says({"period = "}));
  EXPECT_THAT(doubt({"2020.1", "2020.10"}), says({"period = "}));
  EXPECT_THAT(doubt({"2018-19", "2019-20"}), says({"season"}));
  EXPECT_THAT(doubt({"2020-01", "2020"}), says({"line 3", "another kind"}));
  EXPECT_THAT(doubt({"2020", "soon"}), says({"line 3", "not a time"}));
  EXPECT_THAT(doubt({"0", "2", "5"}), says({"not evenly spaced"}));
  EXPECT_THAT(doubt({"2021-W01", "2021-W02"}, "period = 'month'"), says({"cannot be divided"}));

  const std::vector<std::string> saturdays{"2021-03-06", "2021-03-13"};
  EXPECT_THAT(read(table_of(saturdays), "count = 'n'\ntime = 't'").warnings, says({"first day", "dates_are"}));
  EXPECT_EQ(first(saturdays, "dates_are = 'end'"), "2021-02-28 to 2021-03-06");
  EXPECT_EQ(periods(table_of(saturdays, "week_ending"), "time = 'week_ending'").at(0), "2021-02-28 to 2021-03-06");
  EXPECT_EQ(first({"2021-02-28", "2021-03-31"}), "2021-02-01 to 2021-02-28");
  EXPECT_EQ(first({"7", "14"}, "dates_are = 'end'"), "0 to just before 7");
}

TEST_F(TimedCounts, APeriodWithoutRowsIsUnknown) {
  project.write("t.csv", "id,t,n\na,2021-W01,3\na,2021-W02,0\na,2021-W04,5\n");
  const std::string pipeline = step("count = 'n'\ntime = 't'\nsave = 'r.csv'\n");
  const Outcome outcome =
      project.run(pipeline +
                  "[p]\nuse = 'reconstruction.binomial'\nregions = 'r'\n"
                  "[back]\nuse = 'regions.count'\npoints = 'p'\nregions = 'r'\nperiod = 14\nsave = 'back.csv'");
  EXPECT_THAT(outcome.error, says({"2021-01-18 to 2021-01-24", "unknown, not zero"}));
  EXPECT_THAT(project.read("out/r.csv"), says({"a,0,1,,2021-01-11,a\na,,1,0+,2021-01-18,a\na,5,"}));
  EXPECT_THAT(project.read("out/back.csv"), says({"a,3,1,,2021-01-04,a\na,,1,5+,2021-01-18"}));
  EXPECT_THAT(project.evaluate(pipeline + "missing = 'zero'").numbers("r", "count"), ElementsAre(3, 0, 5));
  EXPECT_THAT(project.evaluate(pipeline + "gaps = 'zero'").numbers("r", "count"), ElementsAre(3, 0, 0, 5));
  EXPECT_EQ(Periods(read("id,1,2,3\na,1,:,2\n", "wide = 'time'").one("r")).span().gaps.size(), 1U);
}

TEST_F(TimedCounts, DuringKeepsOrShortens) {
  const std::string table = table_of({"2021-03-01", "2021-03-08", "2021-03-15"});
  EXPECT_THAT(periods(table, "time = 't'\nduring = [2021-03-08, 2021-03-17]"),
              ElementsAre("2021-03-08 to 2021-03-14", "2021-03-15 to 2021-03-17"));
  const std::string cut = "time = 't'\nduring = ['2021-03-03', '2021-03-10']";
  EXPECT_THAT(periods(table, cut), ElementsAre("2021-03-03 to 2021-03-07", "2021-03-08 to 2021-03-14"));
  EXPECT_THAT(read(table, "count = 'n'\n" + cut).warnings, says({"cuts through"}));
  EXPECT_THAT(periods(table_of({"1", "2", "3"}), "time = 't'\nduring = [2, 3]"), ElementsAre("2"));
  EXPECT_THAT(doubt({"1", "2"}, "during = [5, 9]"), says({"1 to just before 3"}));
  EXPECT_THAT(doubt({"1", "2"}, "during = ['2021-01-01', '2021-02-01']"), says({"plain numbers"}));
  EXPECT_THAT(doubt({"1", "2"}, "during = [0, 1e300]"), says({"limit"}));
}

TEST_F(TimedCounts, ALongerPeriodAddsUpRows) {
  const std::string table = "id,t,n\na,2021-01-30,1\na,2021-01-31,2\na,2021-02-01,4\na,2021-02-03,8\n";
  const std::string keys = "time = 't'\nperiod = 'month'\n";
  EXPECT_THAT(periods(table, keys), ElementsAre("2021-01-30 to 2021-01-31", "2021-02-01 to 2021-02-03"));
  EXPECT_THAT(read(table, "count = 'n'\n" + keys).texts("r", "interval"), ElementsAre("", "12+"));
  EXPECT_THAT(counts(table, "count = 'n'\ngaps = 'zero'\n" + keys), ElementsAre(3, 12));
}

TEST_F(TimedCounts, NoRowsAreAddedOrSqueezedInSilence) {
  EXPECT_THAT(doubt({"2021-03-01 08:00", "2021-03-01 17:00", "2021-03-02 08:00"}), says({"line 2 and line 3"}));
  EXPECT_THAT(doubt({"2021-01-01", "2021-02-01", "2021-03-01"}, "period = 30"), says({"cannot be divided"}));
  const std::string keys = "count = 'n'\ntime = 't'\nperiod = 'week'\n";
  EXPECT_THAT(counts(table_of({"2021-03-01", "2021-03-07", "2021-03-15"}), keys), ElementsAre(1, 1, 1));
  EXPECT_THAT(read(table_of({"2021-03-01", "2021-03-08", "2021-03-11"}), keys).warnings, says({"lie in one period"}));
  EXPECT_THAT(read(table_of({"2021-03-01", "2021-03-08"}), keys + "during = [2021-03-07, 2021-03-14]").warnings,
              says({"keeps only 2021-03-07 of", "whole count"}));
}

TEST_F(TimedCounts, AWeekThatLacksADayHasALeastCount) {
  const Results results =
      read(table_of({"2021-03-06", "2021-03-07", "2021-03-08", "2021-03-10"}),
           "count = 'n'\ntime = 't'\nperiod = 'week'\n[p]\nuse = 'reconstruction.binomial'\nregions = 'r'\n"
           "[fit]\nuse = 'estimator.counts'\nregions = 'r'\nmodel = { use = 'model.poisson' }");
  EXPECT_THAT(results.texts("r", "time"), ElementsAre("2021-03-06", "2021-03-08"));
  EXPECT_EQ(results.points("p").size(), 4U);
  EXPECT_NEAR(results.fitted("fit", "intercept").at(0), std::log(2), 1e-5);
  EXPECT_THAT(results.warnings, says({"only those cases are placed", "the fit leaves out the periods"}));
}

TEST_F(TimedCounts, YearsAboveTheirPartsAreOneTime) {
  const auto times = [&](const std::string& header) {
    return read(header + "a,4,3,2,1\n", "wide = 'time'").texts("r", "time");
  };
  EXPECT_THAT(times(",2020,,2021,\nid,Q3,Q4,Q1,Q2\n"),
              ElementsAre("2020-07-01", "2020-10-01", "2021-01-01", "2021-04-01"));
  for (const char* header : {",2020,,2021,\nid,11,12,1,2\n", "id,2020,,2021,\n,Nov,Dec,Jan,Feb\n",
                             "id,n_Nov_2020,n_Dec_2020,n_Jan_2021,n_Feb_2021\n"})
    EXPECT_THAT(times(header), ElementsAre("2020-11-01", "2020-12-01", "2021-01-01", "2021-02-01")) << header;
  EXPECT_THAT(times("id,2020,,2021,\n,52,53,1,2\n"),
              ElementsAre("2020-12-21", "2020-12-28", "2021-01-04", "2021-01-11"));
  EXPECT_THAT(times("id,2021W01,2020W99,2020W53,2020W52*\n"), ElementsAre("2020-12-21", "2020-12-28", "2021-01-04"));
  EXPECT_THAT(read("id,W51,W52,W1,W2\na,4,3,2,1\n", "wide = 'time'").warnings, says({"another year"}));
}

TEST_F(JoinedTable, ACorrectionThatWouldLoseCasesIsNeitherAdvisedNorSilent) {
  const std::string keys = "wide = 'time'\ncumulative = true\n";
  EXPECT_THAT(refusal("id,1,2,3,4\na,50,60,2,5\nb,70,90,0,8\nc,1,2,2,3\n", keys),
              testing::AllOf(HasSubstr("start again"), Not(HasSubstr("corrections ="))));
  const std::string glitch = "id,1,2,3,4\na,50,60,0,65\nb,1,2,3,4\nc,1,2,3,4\n";
  for (const char* during : {"during = [1, 3]", "during = [4, 5]"})
    EXPECT_THAT(read(glitch, keys + "corrections = 'earlier'\n" + during).warnings, says({"from 60 to 0"})) << during;
  EXPECT_THAT(refusal("id,sex,t,n\na,F,1,30\na,M,1,30\na,F,2,40\n",
                      "count = 'n'\ntime = 't'\ncumulative = true\nduplicates = 'sum'"),
              says({"fewer running totals", "`by`"}));
}

TEST_F(JoinedTable, WideTablesGiveTheCountsOfLongOnes) {
  const std::vector<double> expected{1, 2, 3, 4, 5, 0};
  const Results by_period =
      read("id,pop,code3,1/13/21,1/14/21,Total\nc,9,7,5,0,5\na,9,7,1,2,3\nb,9,7,3,4,7\n", "wide = 'time'");
  EXPECT_EQ(by_period.numbers("r", "count"), expected);
  EXPECT_THAT(by_period.warnings, says({"pop, code3, Total"}));
  const Results by_region = read("day,b,a,c,sum\n2021-01-14,4,2,0,6\n2021-01-13,3,1,5,9\nTotal,7,3,5,15\n",
                                 "wide = 'regions'\ntime = 'day'\ntotals = 'skip'");
  EXPECT_EQ(by_region.numbers("r", "count"), expected);
  EXPECT_EQ(by_region.texts("r", "time"), by_period.texts("r", "time"));
  EXPECT_THAT(by_region.warnings, says({"no region: sum"}));
  const std::string two_sets = "id,pop_1,pop_2,cases_1,cases_2\na,9,9,1,2\nb,9,9,3,4\nc,9,9,5,0\n";
  EXPECT_THAT(refusal(two_sets, "wide = 'time'"), says({R"(["cases", "pop"])"}));
  EXPECT_EQ(counts(two_sets, "wide = 'time'\ncount = 'cases'"), expected);
  EXPECT_THAT(read("id,1,2\na,1,2\nb,3,4\nc,5,0\n", "wide = 'time'\ncount = 'cases'").warnings, says({"not used"}));
  EXPECT_THAT(refusal("day,a,b,c\n1,1,2,3\n2,4,5,6\n", "count = '2'"), says({R"(wide = "regions")"}));
}

TEST_F(TimedCounts, RunningTotalsGiveBackTheCountsThatMadeThem) {
  EXPECT_TRUE(holds_always(
      [&] {
        // The twin: a stack of cases, from which a correction takes the latest.
        std::vector<std::size_t> cases;
        std::vector<double> expected(static_cast<std::size_t>(any_int(1, 8)));
        std::string totals = "id,t,n\n";
        std::string changes = totals;
        for (std::size_t day = 0; day < expected.size(); ++day) {
          const int change = any_int(-std::min(3, static_cast<int>(cases.size())), 6);
          cases.resize(static_cast<std::size_t>(static_cast<int>(cases.size()) + change), day);
          totals += fmt::format("a,{},{}\n", day, cases.size());
          changes += fmt::format("a,{},{}\n", day, change);
        }
        for (const std::size_t day : cases) ++expected[day];
        const std::string keys = "count = 'n'\ntime = 't'\ncorrections = 'earlier'\n";
        RC_ASSERT(counts(totals, keys + "cumulative = true") == expected);
        RC_ASSERT(counts(changes, keys) == expected);
      },
      60));
}

TEST_F(JoinedTable, RunningTotalsLoseNoCaseWhereRowsAreMissing) {
  const std::string keys = "count = 'n'\ntime = 't'\ncumulative = true\n";
  const std::string table = "id,t,n\na,1,2\na,2,3\na,3,3\na,5,9\nb,3,4\nb,5,5\nc,1,<5\nc,2,<5\nc,3,6\nc,5,6\n";
  const Results results = read(table, keys);
  EXPECT_THAT(results.numbers("r", "count"), ElementsAre(2, 1, 0, 6, 0, 0, 4, 1, 0, 0, 6, 0));
  EXPECT_THAT(results.warnings, says({"joined to the next that has one: 4 to just before 6", "'c' at 3"}));
  EXPECT_THAT(counts(table, keys + "during = [2, 4]"), ElementsAre(1, 0, 0, 4, 0, 6));
  EXPECT_THAT(counts("id,t,n\na,1,2\na,2,3\nb,1,1\nb,2,<5\nc,1,0\nc,2,0\n", keys), ElementsAre(2, 1, 1, IsNan(), 0, 0));
  const std::string falls = "id,t,n\na,1,5\na,2,4\na,3,9\nb,3,0\nc,3,0\nz,1,2\nz,3,7\n";
  EXPECT_THAT(refusal(falls, keys + "unmatched = 'skip'"),
              says({"from 5 to 4", "'a' at 2 (line 3)", "corrections = "}));
  EXPECT_THAT(read(falls, keys + "unmatched = 'skip'\ncorrections = 'earlier'\nduring = [3, 4]").warnings,
              says({"5 cases left out"}));
  EXPECT_THAT(refusal("id,t,n\na,1,5\na,2,1\na,3,4\na,4,2\nb,1,7\nb,2,3\nc,1,0\n", keys),
              Not(HasSubstr("corrections = ")));
}

TEST_F(JoinedTable, CasesArePlacedUniformlyInTheirPeriodsAndCountedBack) {
  const Results results = read("id,sex,t,n\na,F,0,7000\na,F,7,3\na,M,7,2\nb,M,0,1\nc,F,14,4\n",
                               "count = 'n'\nby = 'sex'\ntime = 't'\nmissing = 'zero'\nduring = [0, 17]\n"
                               "[p]\nuse = 'reconstruction.binomial'\nregions = 'r'\n"
                               "[women]\nuse = 'points.select'\npoints = 'p'\nmark = 'sex'\nvalue = 'F'\n"
                               "[back]\nuse = 'regions.count'\npoints = 'women'\nregions = 'r'\nperiod = 7\n"
                               "[fit]\nuse = 'estimator.counts'\nregions = 'r'\nmodel = { use = 'model.poisson' }");
  EXPECT_THAT(results.numbers("back", "count"), ElementsAre(7000, 3, 0, 0, 0, 0, 0, 0, 4));
  std::vector<double> days(7);
  for (const double time : results.numbers("p", "time")) {
    EXPECT_LT(time, 17);
    if (time < 7) ++days.at(static_cast<std::size_t>(time));
  }
  EXPECT_TRUE(follows_weights(days, std::vector(7, 1.0)));
  EXPECT_NEAR(results.fitted("fit", "intercept").at(0), std::log(7010 / 3.0), 1e-5);
  EXPECT_THAT(results.warnings, says({"adds up the 3 periods"}));
}

TEST(TimedPoints, AreReadKeptAndCountedByPeriod) {
  const Project project;
  project.write("p.csv",
                "x,y,onset\n0.1,0.1,31/01/2021\n0.2,0.2,01/02/2021\n0.9,0.9,28/02/2021\n0.5,0.5,01/03/2021\n0.5,0.5,02/"
                "03/2021\n");
  const std::string points = kSquare + "[p]\nuse = 'read.points'\npath = 'p.csv'\ndomain = 'square'\ntime = 'onset'\n";
  const std::string count =
      "[c]\nuse = 'regions.count'\npoints = 'p'\nperiod = 'month'\n"
      "regions = { use = 'regions.grid', domain = 'square', k = 1 }\n";
  const Results results = project.evaluate(points + "during = ['2021-01-01', '2021-03-01']\n" + count);
  EXPECT_THAT(results.texts("p", "time"), ElementsAre("2021-01-31", "2021-02-01", "2021-02-28", "2021-03-01"));
  EXPECT_THAT(results.texts("c", "time"), ElementsAre("2021-01-01", "2021-02-01", "2021-03-01"));
  EXPECT_THAT(results.numbers("c", "count"), ElementsAre(1, 2, 1));
  EXPECT_THAT(results.warnings, says({"left out 1 row outside `during`"}));
  EXPECT_THAT(project.evaluate(points + count).warnings, says({"start on 2021-01-31"}));
  EXPECT_THAT(project.refusal(kSquare + "[p]\nuse = 'sampler.binomial'\ndomain = 'square'\nn = 3\n" + count),
              says({"no times"}));
}

TEST(TimedPoints, PatternsThatAreMergedLeaveAGapBetweenThem) {
  const std::string draw =
      "use = 'sampler.exact'\ndomain = 'square'\nmodel = { use = 'model.poisson', intensity = 20 }\n";
  const Results results =
      Project().evaluate(kSquare + "[early]\n" + draw + "during = [0, 1]\n[late]\n" + draw +
                         "during = [2, 3]\n[all]\nuse = 'points.merge'\npoints = ['late', 'early']\n"
                         "[c]\nuse = 'regions.count'\npoints = 'all'\nperiod = 1\n"
                         "regions = { use = 'regions.grid', domain = 'square', k = 1 }");
  EXPECT_THAT(results.numbers("c", "time"), ElementsAre(0, 2));
  EXPECT_THAT(results.numbers("c", "count"),
              ElementsAre(results.points("early").size(), results.points("late").size()));
}

}  // namespace
}  // namespace stipple::test
