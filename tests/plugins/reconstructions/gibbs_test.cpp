#include <fmt/core.h>

#include "tests/support/gibbs_models.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/project.hpp"

namespace stipple::test {
namespace {

using testing::HasSubstr;

std::string rebuild(const std::string& sampler_keys, int k, const std::string& keys = "") {
  return fmt::format(R"(
[original]
use = "sampler.metropolis"
model = "model"
domain = "square"
{}
[counts]
use = "regions.count"
points = "original"
regions = {{ use = "regions.grid", domain = "square", k = {} }}
[rebuilt]
use = "reconstruction.gibbs"
regions = "counts"
model = "model"
{}
[again]
use = "regions.count"
points = "rebuilt"
regions = "counts"
[original_spacing]
use = "measure.describe"
points = "original"
[rebuilt_spacing]
use = "measure.describe"
points = "rebuilt"
)",
                     sampler_keys, k, keys);
}

double close_pairs_across_borders(const Points& points, double radius, double k) {
  const auto cell = [k](Point p) { return std::floor(p.x * k) * k + std::floor(p.y * k); };
  double pairs = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j)
      pairs += cell(points[i]) != cell(points[j]) && distance(points[i], points[j]) <= radius ? 1 : 0;
  }
  return pairs;
}

class Rebuilding : public testing::TestWithParam<GibbsCase> {};

// A draw given the counts of a draw has the model's own law. The offset jumps 12-fold within cells.
TEST_P(Rebuilding, WithTheTrueModelKeepsTheCountsAndTheLaw) {
  const Results results =
      Project().evaluate(kSquare + GetParam().step(25) +
                         "offset = { use = \"field.formula\", formula = \"abs(x - 0.5) < 0.0625 ? 12 : 1\" }\n" +
                         rebuild("repeat = 120", 4));
  EXPECT_EQ(results.numbers("again", "count"), results.numbers("counts", "count"));
  std::array<std::vector<double>, 3> changes;
  for (std::size_t cell = 0; cell < 120; ++cell) {
    const Points a = results.points("original", cell);
    const Points b = results.points("rebuilt", cell);
    const auto in_the_stripe = [](const Points& points) {
      return static_cast<double>(
          std::count_if(points.x().begin(), points.x().end(), [](double x) { return std::abs(x - 0.5) < 0.0625; }));
    };
    changes[0].push_back(close_pairs_across_borders(b, 0.0625, 4) - close_pairs_across_borders(a, 0.0625, 4));
    changes[1].push_back(close_pairs_across_borders(b, 0.125, 1000) - close_pairs_across_borders(a, 0.125, 1000));
    changes[2].push_back(in_the_stripe(b) - in_the_stripe(a));
  }
  for (const std::vector<double>& change : changes) EXPECT_TRUE(has_mean(change, 0));
}

INSTANTIATE_TEST_SUITE_P(WithDensity, Rebuilding, testing::ValuesIn(kModelsWithDensity),
                         testing::PrintToStringParamName());

TEST(RebuildingInTiles, KeepsTheLawAndDoesNotDependOnThreads) {
  const std::string pipeline = kSquare +
                               GibbsCase{"geyer", "radius = 0.004\nsaturation = 2\ninteraction = 0.5"}.step(9000) +
                               rebuild("steps = 3000000", 5, "steps = 1500000");
  const Results one = Project().evaluate(pipeline, 1);
  const Results three = Project().evaluate(pipeline, 3);
  const double n = one.numbers("rebuilt_spacing", "n")[0];
  ASSERT_GT(n, 20000) << "too few for tiles";
  EXPECT_EQ(one.numbers("rebuilt", "x"), three.numbers("rebuilt", "x"));
  EXPECT_EQ(one.numbers("again", "count"), one.numbers("counts", "count"));
  // A nearest distance has a spread of about half its mean, and each is shared by up to two points of a pattern.
  const double expected = one.numbers("original_spacing", "nearest_mean")[0];
  const double error = expected / std::sqrt(n);
  EXPECT_TRUE(within_errors(one.numbers("rebuilt_spacing", "nearest_mean")[0], expected, error));
  EXPECT_FALSE(within_errors(0.5 / std::sqrt(n), expected, error)) << "uniform points would pass";
}

std::string hard_core_in(const std::string& regions, double radius) {
  return regions + fmt::format(R"(
[cases]
use = "reconstruction.gibbs"
regions = "counties"
model = {{ use = "model.hardcore", radius = {} }}
[again]
use = "regions.count"
points = "cases"
regions = "counties"
[spacing]
use = "measure.describe"
points = "cases"
)",
                               radius);
}

TEST(RebuildingAHardCore, WorksInDegreesAndNamesTheRegionThatIsTooFull) {
  const std::string counties =
      R"(counties = { use = "read.regions", path = "data/nc_counties.geojson", id = "name", count = "deaths74" })";
  const Project project;
  const Results results = project.evaluate(hard_core_in(counties, 4000));
  EXPECT_GT(results.numbers("spacing", "nearest_min")[0], 4000);
  EXPECT_EQ(results.numbers("again", "count"), results.numbers("counties", "count"));
  EXPECT_THAT(project.refusal(hard_core_in(counties, 7500)),
              testing::AllOf(HasSubstr("found no room"), HasSubstr("'Mecklenburg'")));
  EXPECT_THAT(project.refusal(hard_core_in(counties, 12000)),
              testing::AllOf(HasSubstr("cannot fit"), HasSubstr("'Mecklenburg'")));
}

}  // namespace
}  // namespace stipple::test
