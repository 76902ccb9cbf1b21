#include <numeric>

#include "tests/support/gibbs_models.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/project.hpp"

namespace stipple::test {
namespace {

TEST(StoyanGrabarnik, HasMeanZeroUnderTheModelAndAddsUpOverRegionsAndPoints) {
  const Results results = Project().evaluate(kSquare + kModelsWithDensity[4].step() + R"(
[points]
use = "sampler.metropolis"
model = "model"
domain = "square"
repeat = 200
[whole]
use = "measure.stoyan_grabarnik"
points = "points"
model = "model"
[parts]
use = "measure.stoyan_grabarnik"
points = "points"
model = "model"
regions = { use = "regions.grid", domain = "square", k = 3 }
)");
  EXPECT_TRUE(has_mean(results.numbers("whole"), 0));
  const std::vector<double> parts = results.numbers("parts");
  const std::vector<double> weights = results.numbers("whole.marks", "weight");
  EXPECT_NEAR(std::accumulate(parts.begin(), parts.begin() + 9, 0.0), results.numbers("whole")[0], 1e-12);
  EXPECT_NEAR(std::accumulate(weights.begin(), weights.end(), -1.0), results.numbers("whole")[0], 1e-12);
}

TEST(Rmise, OfOnePointIsTheClosedFormAndParametersAreSubtracted) {
  const Project project;
  project.write("p.csv", "x,y\n0.5,0.5\n");
  const Results results = project.evaluate(R"(
square = { use = "domain.rectangle" }
point = { use = "read.points", path = "p.csv", domain = "square" }
a = { use = "model.strauss", intensity = 10, radius = 0.25, interaction = -1 }
b = { use = "model.poisson", intensity = 7 }
rmise = { use = "measure.rmise", points = "point", model = "a", reference = "point", reference_model = "b" }
difference = { use = "measure.parameters", model = "b", reference = "a" }
)");
  const double disc = std::acos(-1) / 16;
  // The 200 by 200 nodes miss the disc's area by about 1e-4.
  EXPECT_NEAR(results.numbers("rmise")[0], std::sqrt(9 * (1 - disc) + std::pow(10 / std::exp(1) - 7, 2) * disc), 1e-3);
  EXPECT_THAT(results.numbers("difference"), testing::ElementsAre(testing::DoubleNear(std::log(0.7), 1e-12)));
}

TEST(Networks, AreCutIntoRegionsWithoutLossAndSnapNearPoints) {
  const Project project;
  project.write(
      "lines.geojson",
      R"({"type":"MultiLineString","coordinates":[[[0,0],[100,0],[100,100]],[[0,50],[100,50]],[[0,0],[0,100]]]})");
  project.write("p.csv", "x,y\n20,50.05\n100,100\n50,0\n");
  const std::string pipeline = R"(
lines = { use = "read.domain", path = "lines.geojson", crs = "planar" }
counts = { use = "regions.count", points = "points", regions = { use = "regions.grid", domain = "lines", k = 2 } }
[points]
use = "read.points"
path = "p.csv"
domain = "lines"
)";
  const Results results = project.evaluate(pipeline);
  EXPECT_THAT(results.numbers("counts", "area"), testing::Each(testing::DoubleNear(100, 1e-9)));
  EXPECT_THAT(results.numbers("counts", "count"), testing::ElementsAre(0, 1, 1, 1));
  EXPECT_EQ(results.numbers("points", "y")[0], 50);
  EXPECT_THAT(results.warnings, testing::HasSubstr("by up to 0.05"));
  EXPECT_THAT(project.refusal(pipeline + "snap = 0.01"), testing::HasSubstr("line 2"));
}

}  // namespace
}  // namespace stipple::test
