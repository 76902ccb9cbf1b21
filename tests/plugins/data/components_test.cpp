// The components that read and reshape regions, points, fields and tables.
#include <numbers>

#include <stipple/wrapper/field.hpp>

#include "tests/support/laws.hpp"
#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

using testing::DoubleNear;
using testing::Each;
using testing::ElementsAre;
using testing::IsNan;
using testing::Pointwise;

const std::string kRegions = "[r]\nuse = \"read.regions\"\npath = \"r.geojson\"\ncrs = \"planar\"\nid = \"id\"\n";
const std::string kCounts = kRegions + "table = \"t.csv\"\ncount = \"n\"\n";
const std::string kPoints = "[p]\nuse = \"read.points\"\npath = \"p.csv\"\n";
const std::string kInSquare = kSquare + kPoints + "domain = \"square\"\n";

Results with_counts(const std::string& table, const std::string& keys) {
  return Project().write("r.geojson", three_squares()).write("t.csv", table).evaluate(kCounts + keys);
}

TEST(ReadRegions, JoinsByKeyNotByOrder) {
  const Results results = with_counts("n,area\n30,c\n10,a\n0,b\n", "key = \"area\"");
  EXPECT_THAT(results.texts("r", "region"), ElementsAre("a", "b", "c"));
  EXPECT_THAT(results.numbers("r", "count"), ElementsAre(10, 0, 30));
  EXPECT_THAT(results.numbers("r", "area"), Each(1));
}

TEST(ReadRegions, TreatsGapsStraysAndRepeatsAsTold) {
  EXPECT_THAT(with_counts("id,n\na,1\nb,NA\n", "missing = \"zero\"").numbers("r", "count"), ElementsAre(1, 0, 0));
  EXPECT_THAT(with_counts("id,n\na,1\nb,\n", "missing = \"unknown\"").numbers("r", "count"),
              ElementsAre(1, IsNan(), IsNan()));
  EXPECT_THAT(with_counts("id,n\na,1\nb,2\nc,3\nz,9\n", "unmatched = \"skip\"").warnings,
              says({"'z' (line 5)", "9 cases left out"}));
  const std::string twice = "id,n\na,1\nb,2\nc,3\nb,2\n";
  EXPECT_THAT(with_counts(twice, "duplicates = \"sum\"").numbers("r", "count"), ElementsAre(1, 4, 3));
  EXPECT_THAT(with_counts(twice, "duplicates = \"same\"").numbers("r", "count"), ElementsAre(1, 2, 3));
  EXPECT_THAT([&] { with_counts(twice, ""); },
              testing::ThrowsMessage<Error>(says({"line 3 and line 5", "No column tells"})));
}

TEST(ReadRegions, RoundsWithoutBiasAndKeepsTheTotalWithinOne) {
  const std::vector<double> counts =
      with_counts("id,n\na,0.3\nb,5.9\nc,2.45\n", "fractional = \"round\"\nrepeat = 600").numbers("r", "count");
  const std::vector<double> given{0.3, 5.9, 2.45};
  std::vector<double> raised(3);
  for (std::size_t i = 0; i < counts.size(); ++i) {
    ASSERT_LT(std::abs(counts[i] - given[i % 3]), 1);
    raised[i % 3] += counts[i] - std::floor(given[i % 3]);
    if (i % 3 == 2) {
      ASSERT_THAT(counts[i - 2] + counts[i - 1] + counts[i], testing::AnyOf(8, 9));
    }
  }
  for (std::size_t i = 0; i < 3; ++i) EXPECT_TRUE(has_share(raised[i], 600, given[i] - std::floor(given[i])));
}

TEST(ReadRegions, MergesFeaturesWithOneIdAndRepairsWithAWarning) {
  const Project project;
  project.write("r.geojson", layer_of({box_feature(R"("id":7)", {0, 0, 2, 1}), box_feature(R"("id":7)", {1, 0, 3, 1}),
                                       polygon_feature(R"("id":8)", {{{0, 0}, {2, 2}, {2, 0}, {0, 2}}})}));
  const Results results = project.evaluate(kRegions);
  EXPECT_THAT(results.numbers("r", "area"), ElementsAre(3, 2));
  EXPECT_THAT(results.warnings, says({"repaired", "1 region", ": 8"}));
}

TEST(ReadRegions, KeepsTextThatLooksLikeADateOrATime) {
  const Project project;
  project.write("r.geojson", layer_of({box_feature(R"("id":"12:30","day":"2020-01-06","n":1)", {0, 0, 1, 1})}));
  const Results results = project.evaluate(kRegions + "count = \"n\"\nby = \"day\"");
  EXPECT_THAT(results.texts("r", "region"), ElementsAre("12:30"));
  EXPECT_THAT(results.texts("r", "day"), ElementsAre("2020-01-06"));
}

/// Of the part of WGS 84's ellipsoid between two parallels, per degree of longitude (Snyder 1987, equation 3-12).
double band_area(double south, double north) {
  const double e = std::sqrt(0.00669437999014);
  const auto q = [e](double latitude) {
    const double s = std::sin(latitude * std::numbers::pi / 180);
    return (1 - e * e) * (s / (1 - e * e * s * s) + std::atanh(e * s) / e);
  };
  return 6378137.0 * 6378137.0 * (q(north) - q(south)) * std::numbers::pi / 360;
}

TEST(ReadRegions, GivesSquareMetresForDegreesAnywhereOnTheEarth) {
  const std::vector<std::vector<Box>> layers{{{10, 50, 12, 53}},
                                             {{178, -20, 180, -16}, {-180, -20, -179, -16}},
                                             {{170, 0, 200, 10}},
                                             {{-180, -90, 180, -70}},
                                             {{-170, -50, -10, 60}, {10, -50, 170, 60}}};
  for (const std::vector<Box>& boxes : layers) {
    std::vector<std::string> features;
    for (const Box& box : boxes) features.push_back(box_feature("", box));
    const std::vector<double> areas = Project()
                                          .write("r.geojson", layer_of(features))
                                          .evaluate(R"(r = { use = "read.regions", path = "r.geojson" })")
                                          .numbers("r", "area");
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      // Outlines follow their curves to 1e-8 of the layer's extent.
      EXPECT_NEAR(areas[i] / (width(boxes[i]) * band_area(boxes[i].y0, boxes[i].y1)), 1, 1e-6) << boxes[i].x0;
    }
  }
}

TEST(ReadRegions, RefusesNumbersThatCannotBeDegrees) {
  EXPECT_THAT(Project()
                  .write("r.geojson", layer_of({box_feature("", {4e5, 4e6, 5e5, 5e6})}))
                  .refusal(R"(r = { use = "read.regions", path = "r.geojson" })"),
              says({"longitude and latitude", "crs = \"planar\""}));
}

TEST(ReadDomain, UnitesPolygons) {
  const Results results = Project()
                              .write("r.geojson", three_squares())
                              .evaluate(R"(d = { use = "read.domain", path = "r.geojson", crs = "planar" })");
  EXPECT_EQ(Domain(results.one("d")).measure(), 3);
  EXPECT_EQ(Domain(results.one("d")).edge_distance({1, 0.5}), 0.5);
}

TEST(ReadPoints, IncludesTheEdgeAndDropsOrSnapsOnlyWhenTold) {
  const Project project;
  project.write("p.csv", "x,y,kind\n1,1,oak\n1.01,0.5,ash\n0,0.25,elm\n");
  EXPECT_THAT(project.refusal(kInSquare), says({"1 point outside", "p.csv, line 3", "outside = \"drop\""}));
  const Results dropped = project.evaluate(kInSquare + "outside = \"drop\"\nmarks = \"kind\"");
  EXPECT_THAT(dropped.texts("p", "kind"), ElementsAre("oak", "elm"));
  EXPECT_THAT(dropped.warnings, says({"left out 1 point"}));
  EXPECT_THAT(project.evaluate(kInSquare + "snap = 0.02").numbers("p", "x"), ElementsAre(1, 1, 0));
  EXPECT_THAT(project.evaluate(kPoints).warnings, says({"bounding rectangle"}));
}

TEST(ReadPoints, TakesNoTotalOrGapForAPoint) {
  EXPECT_THAT(Project().write("p.csv", "id,x,y\n1,0.1,0.2\n2,0.3,0.1\nTotal,0.4,0.3\n").refusal(kInSquare),
              says({"line 4", "total"}));
  EXPECT_THAT(Project().write("p.csv", "x,y\n0.1,NA\n").refusal(kInSquare), says({"line 2", "no point"}));
  EXPECT_THAT(Project().write("p.csv", "x,y\n").evaluate(kInSquare).warnings, says({"no rows"}));
}

TEST(ReadPoints, ConvertsToTheSystemOfTheDomain) {
  const Project project;
  project.write("d.geojson", layer_of({box_feature("", {0, 0, 9e6, 9e6})}, 3857)).write("p.csv", "x,y\n45,30\n");
  const Results results =
      project.evaluate(kPoints + "crs = \"EPSG:4326\"\n" + R"(domain = { use = "read.domain", path = "d.geojson" })");
  EXPECT_NEAR(results.numbers("p", "x")[0], 6378137 * std::numbers::pi / 4, 1e-6);
  EXPECT_NEAR(results.numbers("p", "y")[0], 6378137 * std::log(std::sqrt(3)), 1e-6);
}

TEST(RegionsGrid, NamesCellsFromTheLowerLeftAndClipsThem) {
  const Project project;
  project.write("d.geojson", layer_of({polygon_feature("", {{{0, 0}, {2, 0}, {0, 2}}})}));
  const std::string grid = R"(d = { use = "read.domain", path = "d.geojson", crs = "planar" })"
                           "\n[g]\nuse = \"regions.grid\"\ndomain = \"d\"\n";
  const Results results = project.evaluate(grid + "k = 2");
  EXPECT_THAT(results.texts("g", "region"), ElementsAre("1_1", "2_1", "1_2"));
  EXPECT_THAT(results.numbers("g", "area"), ElementsAre(1, 0.5, 0.5));
  EXPECT_THAT(project.evaluate(grid + "size = 1.5").numbers("g", "area"), ElementsAre(1.75, 0.125, 0.125));
  EXPECT_THAT(project.refusal(grid + "size = 1e-6"), says({"limit"}));
  EXPECT_THAT(project.refusal(grid), says({"either `k` or `size`"}));
}

TEST(RegionsCount, CountsAPointOnceOnEdgesAndInOverlaps) {
  const Project project;
  project.write("p.csv", "x,y\n0.5,0.5\n1,1\n0,0\n0.5,0.1\n1,0.1\n");
  project.write("r.geojson",
                layer_of({box_feature(R"("id":1)", {0, 0, 0.7, 0.7}), box_feature(R"("id":2)", {0.3, 0.3, 1, 1})}));
  const Results results = project.evaluate(R"(
cells = { use = "regions.count", points = "p", regions = { use = "regions.grid", domain = "square", k = 2 } }
overlapping = { use = "regions.count", points = "p", regions = "r" }
)" + kInSquare + kRegions);
  EXPECT_THAT(results.numbers("cells", "count"), ElementsAre(1, 2, 0, 2));
  EXPECT_THAT(results.numbers("overlapping", "count"), ElementsAre(3, 1));
  EXPECT_THAT(results.warnings, says({"left out 1 point in no region"}));
}

TEST(PointsThin, KeepsEachPointWithItsProbability) {
  const std::string pipeline = R"(
p = { use = "sampler.binomial", domain = "square", n = 40000 }
even = { use = "points.thin", points = "p", keep = 0.3 }
sloped = { use = "points.thin", points = "p", keep = { use = "field.formula", formula = "x" } }
)";
  const Results results = Project().evaluate(pipeline + kSquare);
  EXPECT_TRUE(has_share(static_cast<double>(results.points("even").size()), 40000, 0.3));
  EXPECT_TRUE(has_mean(results.numbers("sloped", "x"), 2.0 / 3));
  EXPECT_THAT(Project().refusal(pipeline + "[square]\nuse = \"domain.rectangle\"\nx = [0, 2]"), says({"probability"}));
}

TEST(Points, KeepTheirMarksThroughTransformMergeAndSelect) {
  const Project project;
  const Results results = project.write("p.csv", "x,y,size\n0.25,0.5,3\n0.75,0,4\n").evaluate(R"(
turned = { use = "points.transform", points = "p", x = "y", y = "1 - x" }
extra = { use = "sampler.binomial", domain = "square", n = 1 }
all = { use = "points.merge", points = ["p", "turned", "extra"] }
by_text = { use = "points.select", points = "all", mark = "type", value = "turned" }
by_number = { use = "points.select", points = "all", mark = "size", value = 4 }
)" + kInSquare + "marks = \"size\"");
  EXPECT_THAT(results.numbers("all", "size"), ElementsAre(3, 4, 3, 4, IsNan()));
  EXPECT_THAT(results.numbers("by_text", "x"), ElementsAre(0.5, 0));
  EXPECT_THAT(results.numbers("by_text", "y"), ElementsAre(0.75, 0.25));
  EXPECT_THAT(results.texts("by_number", "type"), ElementsAre("p", "turned"));
  EXPECT_THAT(project.refusal(R"(far = { use = "points.transform", points = "p", x = "x + 0.5" })"
                              "\n" +
                              kInSquare),
              says({"(1.25, 0) from (0.75, 0)"}));
}

TEST(Points, AreCroppedWithoutAWarning) {
  const Results results = Project().write("p.csv", "x,y\n0.25,0.5\n0.75,0.5\n").evaluate(kInSquare + R"(
[left]
use = "points.transform"
points = "p"
domain = { use = "domain.rectangle", x = [0, 0.5] }
outside = "drop")");
  EXPECT_THAT(results.numbers("left", "x"), ElementsAre(0.25));
  EXPECT_EQ(results.warnings, "");
}

TEST(Fields, HaveTheirValuesAndNoneWhereThereIsNoData) {
  const Project project;
  project.write("f.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9\n0.1 -9\n3 4\n");
  project.write("r.geojson", layer_of({box_feature(R"("id":1,"people":10)", {0, 0, 2, 1})}));
  const Results results = project.evaluate(R"toml(
raster = { use = "read.field", path = "f.asc" }
density = { use = "field.regions", regions = "r", column = "people" }
rate = { use = "field.regions", regions = "r", column = "people", per_area = false }
mixed = { use = "field.formula", formula = "-x^2 + log(exp(raster)) * (y < 1 ? 2 : 1)", fields = "raster" }
)toml" + kRegions);
  const auto values = [&](const char* name) {
    return Field(results.one(name)).at({}, std::vector{0.5, 1.5, 0.5, 2.0, 2.1}, std::vector{1.5, 1.5, 0.5, 0.0, 0.0});
  };
  const auto near = [](const std::vector<double>& expected) {
    return Pointwise(testing::NanSensitiveDoubleNear(1e-12), expected);
  };
  EXPECT_THAT(values("raster"), near({0.1, kMissing, 3, 4, kMissing}));
  EXPECT_THAT(values("density"), near({kMissing, kMissing, 5, 5, kMissing}));
  EXPECT_THAT(values("rate"), near({kMissing, kMissing, 10, 10, kMissing}));
  EXPECT_THAT(values("mixed"), near({-0.15, kMissing, 5.75, 4, kMissing}));
}

TEST(Fields, AFormulaIsCheckedBeforeItRuns) {
  const std::vector<std::pair<std::string, std::string>> cases{{"x +", "cannot be read"},
                                                               {"x = 1", "single ="},
                                                               {"1,5 * x", "comma"},
                                                               {"z", "does not know"},
                                                               {"", "cannot be read"}};
  for (const auto& [formula, message] : cases) {
    EXPECT_THAT(Project().refusal("[f]\nuse = \"field.formula\"\nformula = \"" + formula + "\""),
                says({"p.toml:3", message}));
  }
}

TEST(Tables, AreSummarisedAndChartedRowByRow) {
  const Results results = Project().evaluate(R"(
p = { use = "sampler.binomial", domain = "square", sweep.n = [1, 2, 6] }
c = { use = "regions.count", points = "p", regions = { use = "regions.grid", domain = "square", k = 1 } }
s = { use = "table.summarise", table = "c", over = "p.n", quantiles = [0.75] }
chart = { use = "table.chart", tables = ["c", "s"], x = "1 / p.n", y = { excess = "c.count - s.count_mean" } }
)" + kSquare);
  EXPECT_THAT(results.texts("s", "region"), ElementsAre("1_1"));
  EXPECT_THAT(results.numbers("s", "count_sd"), ElementsAre(DoubleNear(std::sqrt(7), 1e-12)));
  EXPECT_THAT(results.numbers("s", "count_q75"), ElementsAre(4));
  EXPECT_THAT(results.numbers("chart", "x"), ElementsAre(1, 0.5, 1.0 / 6));
  EXPECT_THAT(results.numbers("chart", "excess"), ElementsAre(-2, -1, 3));
  EXPECT_THAT(Project().refusal(R"(
g = { use = "regions.grid", domain = "square", sweep.k = [1, 2] }
s = { use = "table.summarise", table = "g", over = "g.k" }
)" + kSquare),
              says({"1 rows and another 4"}));
}

}  // namespace
}  // namespace stipple::test
