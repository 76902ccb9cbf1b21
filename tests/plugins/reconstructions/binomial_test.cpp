// Placement keeps every count, and follows its weight in any coordinate system.
#include <numbers>

#include <stipple/kit/gis/gis.hpp>

#include "tests/support/laws.hpp"
#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

using testing::ElementsAre;

constexpr double kRadians = std::numbers::pi / 180;
const std::string kPlacement = "[p]\nuse = \"reconstruction.binomial\"\nregions = \"r\"\n";
const std::string kRegions = "[r]\nuse = \"read.regions\"\npath = \"r.geojson\"\ncount = \"n\"\n";
const std::string kPlanar = kRegions + "crs = \"planar\"\n";
const std::string kJoined = kPlanar + "id = \"id\"\ntable = \"t.csv\"\n";
const std::string kByRaster = kPlacement + "weight = { use = \"read.field\", path = \"w.tif\" }\n";

std::string by_formula(const std::string& formula) {
  return kPlacement + R"(weight = { use = "field.formula", formula = ")" + formula + "\" }\n";
}

/// How many points, as they would be written, fall in each class.
template <class Classify>
std::vector<double> classed(const Results& results, std::size_t classes, Classify classify) {
  const std::vector<double> x = results.numbers("p", "x");
  const std::vector<double> y = results.numbers("p", "y");
  std::vector<double> counts(classes);
  for (std::size_t i = 0; i < x.size(); ++i) ++counts.at(static_cast<std::size_t>(classify(x[i], y[i])));
  return counts;
}

void write_raster(const Project& project, const char* crs, const Lattice& lattice, const std::vector<double>& values) {
  const auto writer = gis().write_raster(project.path("w.tif"), crs == nullptr ? "" : gis().parse_crs(crs), lattice, 1);
  writer->add_band("", values.data());
  writer->finish();
}

Point mercator(double longitude, double latitude) {
  return 6378137 * Point{longitude * kRadians, std::asinh(std::tan(latitude * kRadians))};
}

TEST(Placement, KeepsTheCountOfEveryRealCounty) {
  const Results results = Project().evaluate(R"(
r = { use = "read.regions", path = "data/nc_counties.geojson", count = "births74" }
again = { use = "regions.count", points = "p", regions = "r" }
)" + kPlacement,
                                             2);
  EXPECT_EQ(results.numbers("again", "count"), results.numbers("r", "count"));
}

TEST(Placement, FillsSliversFarIslandsAndOverlapsButNoHole) {
  const Project project;
  const auto ring = [](double a, double b) { return std::vector<Point>{{a, a}, {b, a}, {b, b}, {a, b}}; };
  project.write("r.geojson", layer_of({polygon_feature(R"("id":"a")", {ring(0, 3), ring(1, 2)}),
                                       box_feature(R"("id":"a")", {1e9, 0, 1e9 + 2, 1}),
                                       polygon_feature(R"("id":"b")", {{{0, -1}, {1e6, -1e6}, {1e6, -1e6 + 1e-6}}}),
                                       box_feature(R"("id":"c")", {0, 0, 1, 1})}));
  const Results results = project.write("t.csv", "id,n\na,20000\nb,7\nc,0\n").evaluate(kJoined + kPlacement);
  const std::vector<double> counts = classed(results, 4, [](double x, double y) {
    return y < 0 ? 3 : x > 3 ? 2 : x > 1 && x < 2 && y > 1 && y < 2 ? 1 : 0;
  });
  EXPECT_TRUE(follows_weights({counts[0], counts[1], counts[2]}, {8, 0, 2}));
  EXPECT_EQ(counts[3], 7);
}

TEST(Placement, InDegreesIsUniformOnTheEarthAndStaysWithinStraightEdges) {
  const Project project;
  project.write("r.geojson", layer_of({box_feature(R"("n":50000)", {160, 20, 180, 80}),
                                       box_feature(R"("n":50000)", {-180, 20, -160, 80})}));
  const std::vector<double> counts = classed(
      project.evaluate(kRegions + "crs = \"+proj=longlat +R=6371000\"\n" + kPlacement), 4, [](double x, double y) {
        return std::abs(x) >= 160 && std::abs(x) <= 180 && y >= 20 && y <= 80 ? (y - 20) / 20 : 3;
      });
  const auto band = [](double south) { return std::sin((south + 20) * kRadians) - std::sin(south * kRadians); };
  EXPECT_TRUE(follows_weights(counts, {band(20), band(40), band(60), 0}));
}

TEST(Placement, WeighsEachPartOfACellByItsArea) {
  const Project project;
  project.write("r.geojson", layer_of({box_feature(R"("n":40000)", {0.99, 0.98, 1.03, 1.01})}));
  write_raster(project, nullptr, {2, 2, {0, 2}, {1, 0}, {0, -1}}, {5, kMissing, 1, 2});
  const auto quarter = [](double x, double y) { return (y < 1 ? 2 : 0) + (x < 1 ? 0 : 1); };
  EXPECT_TRUE(follows_weights(classed(project.evaluate(kPlanar + kByRaster), 4, quarter), {5 * 1, 0, 1 * 2, 2 * 6}));
}

TEST(Placement, FollowsARotatedRaster) {
  const Project project;
  project.write("r.geojson", layer_of({box_feature(R"("n":40000)", {-1, -1, 1, 1})}));
  write_raster(project, nullptr, {2, 2, {-4, 0}, {2, 2}, {2, -2}}, {1, 2, 3, 0});
  const auto cell = [](double x, double y) { return (x + y > 0 ? 1 : 0) + (x - y > 0 ? 2 : 0); };
  EXPECT_TRUE(follows_weights(classed(project.evaluate(kPlanar + kByRaster), 4, cell), {1, 2, 3, 0}));
}

TEST(Placement, FollowsWeightsInDegreesForProjectedRegions) {
  const Project project;
  const Point low = mercator(10, 50);
  const Point middle = mercator(10.5, 51);
  const Point high = mercator(11, 52);
  project.write("r.geojson", layer_of({box_feature(R"("n":40000)", {low.x, low.y, high.x, high.y})}, 3857));
  write_raster(project, "EPSG:4326", {2, 2, {9.5, 53}, {1, 0}, {0, -2}}, {1, 2, 3, 0});
  project.write("w.geojson",
                layer_of({box_feature(R"("w":1)", {9.5, 51, 10.5, 53}), box_feature(R"("w":2)", {10.5, 51, 11.5, 53}),
                          box_feature(R"("w":3)", {9.5, 49, 10.5, 51})}));
  const auto cell = [&](double x, double y) { return (y < middle.y ? 2 : 0) + (x < middle.x ? 0 : 1); };
  const std::vector<double> weights{high.y - middle.y, 2 * (high.y - middle.y), 3 * (middle.y - low.y), 0};
  EXPECT_TRUE(follows_weights(classed(project.evaluate(kRegions + kByRaster), 4, cell), weights));
  const std::string by_regions =
      R"(weight = { use = "field.regions", column = "w", per_area = false, regions = { use = "read.regions", path = "w.geojson" } })";
  EXPECT_TRUE(follows_weights(classed(project.evaluate(kRegions + kPlacement + by_regions), 4, cell), weights));
}

TEST(Placement, FollowsAProjectedRasterForRegionsInDegrees) {
  const Project project;
  project.write("r.geojson", layer_of({box_feature(R"("n":40000)", {10, -1, 13, 1})}));
  write_raster(project, "EPSG:3857", {2, 2, mercator(11, 0) + Point{-1e6, 1e6}, {1e6, 0}, {0, -1e6}}, {1, 2, 0, 3});
  const auto cell = [](double x, double y) { return (y < 0 ? 2 : 0) + (x < 11 ? 0 : 1); };
  EXPECT_TRUE(follows_weights(classed(project.evaluate(kRegions + kByRaster), 4, cell), {1, 4, 0, 6}));
}

TEST(Placement, FollowsThePeopleOfFinerRegions) {
  const Project project;
  project.write("r.geojson", layer_of({box_feature(R"("n":40000)", {0, 0, 4, 1})}));
  project.write("w.geojson", layer_of({box_feature(R"("w":10)", {0, 0, 1, 1}), box_feature(R"("w":60)", {1, 0, 3, 2}),
                                       box_feature(R"("w":0)", {3, 0, 4, 1})}));
  const Results results = project.evaluate(
      kPlanar + kPlacement +
      R"(weight = { use = "field.regions", column = "w", regions = { use = "read.regions", path = "w.geojson", crs = "planar" } })");
  EXPECT_TRUE(follows_weights(classed(results, 4, [](double x, double /*y*/) { return x; }), {10, 15, 15, 0}));
}

TEST(Placement, FollowsAFormulaInTheFilesCoordinates) {
  const Project project;
  project.write("r.geojson", layer_of({box_feature(R"("n":40000)", {10, 40, 14, 41})}));
  const Results results = project.evaluate(kRegions + by_formula("exp(-x)"));
  EXPECT_TRUE(follows_weights(classed(results, 4, [](double x, double /*y*/) { return x - 10; }),
                              {1, std::exp(-1), std::exp(-2), std::exp(-3)}));
  EXPECT_EQ(results.warnings, "");
}

TEST(Placement, FindsAPeakThatTheGridMissedAndSaysSo) {
  const Project project;
  project.write("r.geojson", layer_of({box_feature(R"("n":20000)", {0, 0, 1, 1})}));
  // A square of side 1/32 between the probes holds as much weight as all the rest. About 20 proposals fall in it.
  const Results results = project.evaluate(kPlanar + kPlacement + R"toml([p.weight]
use = "field.formula"
formula = "1 + 1022 * (abs(x - 0.521) < 1 / 64) * (abs(y - 0.604) < 1 / 64)"
resolution = 8)toml");
  const auto in_peak = [](double x, double y) { return 64 * std::max(std::abs(x - 0.521), std::abs(y - 0.604)) < 1; };
  EXPECT_TRUE(follows_weights(classed(results, 2, in_peak), {1, 1}));
  EXPECT_THAT(results.warnings, says({"finer than the grid"}));
}

TEST(Placement, RefusesBadWeightsAndFallsBackOnlyWhenTold) {
  const Project project;
  project.write("r.geojson", three_squares()).write("t.csv", "id,n\na,1\nb,2\nc,3\n");
  EXPECT_THAT(project.refusal(kJoined + by_formula("1 - x")), says({"not negative"}));
  EXPECT_THAT(project.refusal(kJoined + by_formula("sqrt(1 - x)")), says({"has no value at"}));
  const Results results = project.evaluate(kJoined + by_formula("x < 1") + "no_weight = \"uniform\"");
  EXPECT_THAT(classed(results, 3, [](double x, double /*y*/) { return x; }), ElementsAre(1, 2, 3));
  EXPECT_THAT(results.warnings, says({"'b' (2 cases), 'c' (3 cases)", "uniformly"}));
}

TEST(Placement, CarriesTheColumnsThatSplitACountAsMarks) {
  const Project project;
  project.write("r.geojson", three_squares()).write("t.csv", "id,week,sex,n\nc,10,f,1\na,10,m,2\na,9,f,1\nb,9,f,0\n");
  const Results results = project.evaluate(kJoined + "by = [\"week\", \"sex\"]\n" + kPlacement);
  EXPECT_THAT(results.texts("p", "region"), ElementsAre("a", "a", "a", "c"));
  EXPECT_THAT(results.numbers("p", "week"), ElementsAre(9, 10, 10, 10));
  EXPECT_THAT(results.texts("p", "sex"), ElementsAre("f", "m", "m", "f"));
  EXPECT_THAT(results.warnings, says({"lacks rows for 5 combinations"}));
}

TEST(Placement, DrawsAnUnknownCountAtTheRatePerUnitOfWeight) {
  const Project project;
  project.write("r.geojson", three_squares()).write("t.csv", "id,n\na,4\nb,\nc,20\n");
  // The weights of the squares are 1/2, 3/2 and 5/2, so the rate is 8 and the mean of b is 12.
  const Results results = project.evaluate(kJoined + "missing = \"unknown\"\n" + by_formula("x") + "repeat = 2000");
  std::vector<double> drawn;
  for (const Value& pattern : results.all("p")) drawn.push_back(static_cast<double>(Points(pattern).size()) - 24);
  EXPECT_TRUE(has_mean(drawn, 12));
  for (double& count : drawn) count = (count - 12) * (count - 12);
  EXPECT_TRUE(has_mean(drawn, 12));
  EXPECT_THAT(project.write("t.csv", "id,n\na,1+\nb,2+\nc,3+\n").refusal(kJoined + kPlacement), says({"upper limit"}));
}

TEST(Samplers, BinomialDrawsItsNumberInProportionToTheWeight) {
  const Results results = Project().evaluate(kSquare + R"([p]
use = "sampler.binomial"
domain = "square"
n = 70000
weight = { use = "field.formula", formula = "x * y" })");
  EXPECT_EQ(results.points("p").size(), 70000);
  EXPECT_TRUE(follows_weights(
      classed(results, 4, [](double x, double y) { return (x < 0.5 ? 0 : 1) + (y < 0.5 ? 0 : 2); }), {1, 3, 3, 9}));
}

TEST(Samplers, ExactPoissonHasTheIntegralOfItsTrendAsMeanAndVariance) {
  const Results results = Project().evaluate(R"(
slope = { use = "field.formula", formula = "x" }
model = { use = "model.poisson", intensity = 20, covariates = ["slope"], coefficients = [2] }
p = { use = "sampler.exact", model = "model", domain = "square", repeat = 2000 }
)" + kSquare);
  const double mean = 10 * std::expm1(2);
  std::vector<double> sizes;
  for (const Value& pattern : results.all("p")) sizes.push_back(static_cast<double>(Points(pattern).size()));
  EXPECT_TRUE(has_mean(sizes, mean));
  for (double& size : sizes) size = (size - mean) * (size - mean);
  EXPECT_TRUE(has_mean(sizes, mean));
  EXPECT_TRUE(follows_weights(classed(results, 2, [](double x, double /*y*/) { return 2 * x; }), {1, std::numbers::e}));
}

}  // namespace
}  // namespace stipple::test
