// The report as headless Chromium draws it.
#include <unistd.h>

#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

/// The page once it is drawn, without its scripts. Anything on the console fails the test.
std::string drawn_report(const Project& project) {
  std::vector<std::string> command{"chromium",
                                   "--headless",
                                   "--disable-gpu",
                                   "--disable-quic",
                                   "--no-first-run",
                                   "--disable-background-networking",
                                   "--disable-component-update",
                                   "--disable-sync",
                                   "--user-data-dir=" + project.path("profile"),
                                   "--enable-logging=stderr",
                                   "--virtual-time-budget=5000",
                                   "--window-size=1200,1500",
                                   "--dump-dom"};
  if (geteuid() == 0) command.emplace_back("--no-sandbox");  // as root it refuses to start with one
  command.push_back("file://" + project.path("out/report.html"));
  const Outcome outcome = project.execute(command);
  EXPECT_EQ(outcome.status, 0) << "Is chromium on the PATH?\n" << outcome.error;
  EXPECT_THAT(outcome.error, testing::Not(testing::HasSubstr("CONSOLE")));
  std::string page = outcome.out;
  for (std::size_t at = 0; (at = page.find("<script", at)) != std::string::npos;)
    page.erase(at, page.find("</script>", at) - at);
  EXPECT_NE(page.find("data-drawn="), std::string::npos);
  return page;
}

/// How many paths each mark of this name has.
std::vector<int> paths_of(const std::string& page, const std::string& mark) {
  const std::string start = "role-mark " + mark + "\"";
  std::vector<int> counts;
  for (std::size_t at = 0; (at = page.find(start, at)) != std::string::npos;) {
    counts.push_back(0);
    for (const std::size_t end = page.find("</g>", at); (at = page.find("<path", at + 1)) < end;) ++counts.back();
  }
  return counts;
}

bool has(const std::string& page, const std::string& text) { return page.find(text) != std::string::npos; }

TEST(Report, MapsCountsBesidePointsAndSaysWhatHappened) {
  const Project project;
  project.write("t.csv", project.read("data/ny_county_cases.csv") + "</script><img src=x>,5\n");
  ASSERT_EQ(project
                .run(R"(
r = { use = "read.regions", path = "data/ny_counties.geojson", id = "county", table = "t.csv", count = "cases", unmatched = "skip" }
p = { use = "reconstruction.binomial", regions = "r", repeat = 2 }
)")
                .status,
            0);
  const std::string page = drawn_report(project);
  EXPECT_THAT(paths_of(page, "outlines"), testing::Contains(8));
  EXPECT_THAT(paths_of(page, "points"), testing::ElementsAre(592));
  for (const char* text : {"597 cases were read", "5 of them were left out", "592 cases were placed",
                           "simulated, not addresses", "&lt;/script&gt;&lt;img src=x&gt;"}) {
    EXPECT_TRUE(has(page, text)) << text;
  }
}

TEST(Report, ChartsSweepsWithTheirSpreadAndSamplesLargePatterns) {
  const Project project;
  ASSERT_EQ(project
                .run(R"(
large = { use = "sampler.binomial", domain = "square", n = 1000000 }
p = { use = "sampler.binomial", domain = "square", sweep.n = [10, 20, 40], repeat = 5 }
d = { use = "measure.describe", points = "p" }
chart = { use = "table.chart", tables = ["d"], x = "p.n", y = { mean = "d.nearest_mean", least = "d.nearest_min" } }
)" + kSquare)
                .status,
            0);
  EXPECT_LT(project.read("out/report.html").size(), 2000000);
  const std::string page = drawn_report(project);
  EXPECT_THAT(paths_of(page, "curve"), testing::AllOf(testing::SizeIs(testing::Ge(2)), testing::Each(1)));
  EXPECT_THAT(paths_of(page, "spread"), testing::Contains(1));
  EXPECT_THAT(paths_of(page, "points"), testing::Contains(5000));
  EXPECT_TRUE(has(page, "A sample of 5,000 of the 1,000,000 points"));
}

}  // namespace
}  // namespace stipple::test
