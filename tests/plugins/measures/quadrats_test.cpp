#include <numeric>

#include "tests/support/laws.hpp"
#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

TEST(Quadrats, EqualTheFormulasOnUnequalRegions) {
  const Project project;
  project.write("r.geojson", layer_of({box_feature(R"("n":5)", {0, 0, 1, 1}), box_feature(R"("n":1)", {1, 0, 2, 1}),
                                       polygon_feature(R"("n":2)", {{{2, 0}, {4, 0}, {2, 2}}})}));
  const Results results = project.evaluate(R"(
r = { use = "read.regions", path = "r.geojson", crs = "planar", count = "n" }
q = { use = "measure.quadrats", regions = "r", sweep.radius = [0.1, 0.6] }
)");
  // The expected counts are 2, 2 and 4.
  EXPECT_DOUBLE_EQ(results.numbers("q", "chi_square")[0], 6);
  EXPECT_DOUBLE_EQ(results.numbers("q", "dispersion")[0], 3);
  EXPECT_NEAR(results.numbers("q", "p_value")[0], std::exp(-3), 1e-14);
  EXPECT_DOUBLE_EQ(results.numbers("q", "morisita")[0], (20 * 4 + 2 * 2) / 56.0);
  // A triangle shrinks about the centre of its inscribed circle.
  const double inner = 2 * std::pow(1 - 0.1 / (2 - std::sqrt(2)), 2);
  EXPECT_NEAR(results.numbers("q", "contained_fraction")[0], (2 * 0.64 + inner) / 4, 1e-12);
  EXPECT_EQ(results.numbers("q", "contained_fraction")[1], 0);
  const std::vector<double> poisson = results.numbers("q.distribution", "poisson");
  EXPECT_NEAR(poisson[0], (2 * std::exp(-2) + std::exp(-4)) / 3, 1e-14);
  EXPECT_NEAR(std::accumulate(poisson.begin(), poisson.end(), 0.0), 1, 1e-6);
}

TEST(Quadrats, BothIndicesAverageOneForUniformPoints) {
  const Results results = Project().evaluate(R"(
p = { use = "sampler.binomial", domain = "square", n = 200, repeat = 1000 }
c = { use = "regions.count", points = "p", regions = { use = "regions.grid", domain = "square", size = 0.3 } }
q = { use = "measure.quadrats", regions = "c" }
)" + kSquare);
  EXPECT_TRUE(has_mean(results.numbers("q", "dispersion"), 1));
  EXPECT_TRUE(has_mean(results.numbers("q", "morisita"), 1));
}

TEST(Describe, GivesTheIntensityAndNearestDistances) {
  const Project project;
  const auto described = [&](const std::string& rows) {
    return project.write("p.csv", "x,y\n" + rows).evaluate(R"(
p = { use = "read.points", path = "p.csv", domain = { use = "domain.rectangle", x = [0, 10], y = [0, 5] } }
d = { use = "measure.describe", points = "p" }
)");
  };
  const Results results = described("0,0\n3,4\n4,4\n4,4\n");
  EXPECT_EQ(results.numbers("d", "intensity")[0], 4.0 / 50);
  EXPECT_DOUBLE_EQ(results.numbers("d", "nearest_mean")[0], 1.5);
  EXPECT_EQ(results.numbers("d", "nearest_min")[0], 0);
  EXPECT_TRUE(std::isnan(described("1,1\n").numbers("d", "nearest_mean")[0]));
}

}  // namespace
}  // namespace stipple::test
