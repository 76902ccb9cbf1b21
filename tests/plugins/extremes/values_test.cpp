// What particular extreme values must give.
#include <numbers>
#include <numeric>

#include <stipple/kit/random/censored.hpp>

#include "tests/support/layers.hpp"
#include "tests/support/project.hpp"

namespace stipple::test {
namespace {

/// The step `counts`: three unit squares with these counts.
std::string counts_in(const Project& project, const std::string& a, const std::string& b, const std::string& c) {
  project.write("squares.geojson", three_squares());
  project.write("counts.csv", fmt::format("id,n\na,{}\nb,{}\nc,{}\n", a, b, c));
  return R"(counts = { use = "read.regions", path = "squares.geojson", crs = "planar", id = "id", table = "counts.csv", count = "n" }
)";
}

std::string cox_step(const std::string& model) {
  return "s = { use = \"reconstruction.cox\", regions = \"counts\", effort = 0.1, map_draws = 2, model = " + model +
         " }";
}

TEST(HugeCounts, GiveThePoissonRateAndItsError) {
  const Project project;
  const Results results =
      project.evaluate(counts_in(project, "900000000000000", "900000030000000", "899999970000000") +
                       R"(fit = { use = "estimator.counts", regions = "counts", model = { use = "model.poisson" } })");
  const double error = 1 / std::sqrt(27e14);
  EXPECT_NEAR(results.fitted("fit", "intercept")[0], std::log(9e14), error / 100);
  EXPECT_NEAR(results.fitted("fit", "intercept", "std_error")[0], error, error / 100);
  EXPECT_EQ(results.warnings, "");
}

TEST(HugeCounts, AreRefusedWherePointsWouldBeDrawn) {
  const Project project;
  const std::string counts = counts_in(project, "1000000000000000", "7", "2");
  EXPECT_THAT(project.refusal(counts + R"(fit = { use = "estimator.counts", regions = "counts", )" +
                              R"(model = { use = "model.strauss", radius = 0.1 } })"),
              says({"limit of 5,000,000"}));
  EXPECT_THAT(project.refusal(counts + R"(fit = { use = "estimator.counts", regions = "counts", )" +
                              R"(model = { use = "model.thomas" } })"),
              says({"limit of 500,000,000 for a cluster model"}));
  EXPECT_THAT(project.refusal(counts + R"(fit = { use = "estimator.abc", regions = "counts", )" +
                              R"(model = { use = "model.poisson" }, priors = { intercept = [0, 40] } })"),
              says({"limit of 20,000,000"}));
  // The model lacks its values, which the chain would have noticed first.
  EXPECT_THAT(project.refusal(counts + cox_step(R"({ use = "model.lgcp" })")), says({"limit of 500,000,000", "'a'"}));
}

// At this size the law is normal to about 1e-7, and runs of values are summed to about 1e-6.
TEST(HugeCounts, InIntervalsHaveTheNormalLaw) {
  const double sd = 1e7;
  const double log_mean = std::log(sd * sd);
  const double mean = std::exp(log_mean);
  const auto density = [](double z) { return std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi); };
  const auto below = [](double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; };
  for (const auto& [from, to] :
       {std::pair(-1.0, 2.0), std::pair(3.0, 50.0), std::pair(-0.5, 50.0), std::pair(-9.0, -4.0)}) {
    const CensoredLaw law = censored_law({std::round(mean + from * sd), std::round(mean + to * sd), log_mean}, 0);
    const double mass = below(to) - below(from);
    const double shift = (density(from) - density(to)) / mass;
    EXPECT_NEAR(law.log_probability, std::log(mass), 1e-4) << from;
    EXPECT_NEAR((law.mean - mean) / sd, shift, 1e-4) << from;
    EXPECT_NEAR(law.variance / mean, 1 + (from * density(from) - to * density(to)) / mass - shift * shift, 1e-4)
        << from;
  }
}

TEST(ExtremeClusters, FarNarrowerThanACellAreRefused) {
  const Project project;
  EXPECT_THAT(project.refusal(counts_in(project, "4", "9", "2") +
                              cox_step(R"({ use = "model.thomas", kappa = 3, mu = 2, sigma = 1e-7 })")),
              says({"spread by 1e-07", "wider clusters"}));
}

TEST(ExtremeClusters, NarrowerThanACellFillTheirCells) {
  const Project project;
  const Results results =
      project.evaluate(counts_in(project, "0", "30", "0") +
                       cox_step(R"({ use = "model.matern_cluster", kappa = 1, mu = 10, radius = 1e-4 })"));
  EXPECT_THAT(results.warnings, says({"detail finer than the cells"}));
  const Points points = results.points("s");
  ASSERT_EQ(points.size(), 30U);
  // With about one parent, most pairs are siblings. Of uniform points, one pair in a thousand would be this close.
  int close = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) close += distance(points[i], points[j]) < 0.02 ? 1 : 0;
  }
  EXPECT_GT(close, 50);
}

TEST(ExtremeClusters, FarWiderThanTheMapGiveAFlatRiskAtTheRateOfTheCounts) {
  const Project project;
  const Results results = project.evaluate(counts_in(project, "4", "9", "2") +
                                           cox_step(R"({ use = "model.thomas", kappa = 3, mu = 2, sigma = 500 })"));
  EXPECT_THAT(results.warnings, says({"taken as 1 everywhere"}));
  EXPECT_EQ(results.points("s").size(), 15U);
  for (const auto& [map, expected] : {std::pair("s.risk", 1), std::pair("s.intensity", 5)}) {
    const std::vector<double> values = results.numbers(map);
    EXPECT_NEAR(*std::min_element(values.begin(), values.end()), expected, 1e-6);
    EXPECT_NEAR(*std::max_element(values.begin(), values.end()), expected, 1e-6);
  }
}

TEST(ExtremeOffsets, CountAsZeroOrAreRefused) {
  const Project project;
  const auto pipeline = [&](const std::string& offset) {
    return counts_in(project, "12", "0", "0") +
           cox_step(R"({ use = "model.thomas", kappa = 3, mu = 2, sigma = 0.2, offset = "f" })") +
           "\nf = { use = 'field.formula', formula = '" + offset + "' }";
  };
  const std::vector<double> x = project.evaluate(pipeline("x < 0.5 ? 1 : 1e-310")).numbers("s", "x");
  EXPECT_THAT(x, testing::AllOf(testing::SizeIs(12), testing::Each(testing::Lt(0.5))));
  EXPECT_THAT(project.refusal(pipeline("1e308")), says({"offset reaches 1e+308"}));
}

TEST(ExtremeLengths, ThatWouldOverflowAreRefused) {
  for (const char* step :
       {R"(use = "model.multiscale", radii = [0.1, 1.5e308])", R"(use = "model.strauss", radius = 1e308)",
        R"(use = "summary.k", r_max = 1e308)", R"(use = "model.thomas", sigma = 1e-200)"}) {
    EXPECT_THAT(Project().refusal(fmt::format("s = {{ {} }}", step)), says({"to compute with"})) << step;
  }
}

TEST(ExtremeLengths, WithinTheLimitActAsAnyThatSpanTheDomain) {
  const auto run = [](const char* length) {
    return Project().evaluate(kSquare + fmt::format(R"(
[p]
use = "sampler.metropolis"
domain = "square"
model = {{ use = "model.multiscale", intensity = 40, radii = [0.02, {0}], interactions = [-2, -0.2] }}
steps = 5000
[i]
use = "estimator.intensity"
points = "p"
bandwidth = {0}
resolution = 2
)",
                                                    length));
  };
  const Results far = run("1e100");
  const std::vector<double> x = far.numbers("p", "x");
  EXPECT_EQ(x, run("5").numbers("p", "x"));
  EXPECT_THAT(far.numbers("i"), testing::Each(testing::DoubleNear(static_cast<double>(x.size()), 1e-9)));
}

// One step could never reach the limit, so the refusal comes before the chain runs.
TEST(ExtremeIntensities, AreRefusedAtOnceUnlessRepulsionKeepsThePointsFew) {
  const auto refusal = [](const std::string& keys) {
    return Project().refusal(kSquare + R"([p]
use = "sampler.metropolis"
domain = "square"
steps = 1
model = { intensity = 1e10, )" +
                             keys + " }");
  };
  for (const char* keys : {R"(use = "model.poisson")", R"(use = "model.strauss", radius = 1e-5, interaction = -1)",
                           R"(use = "model.geyer", radius = 0.1, saturation = 2, interaction = -0.5)",
                           R"(use = "model.area_interaction", radius = 0.1, interaction = 1)"}) {
    EXPECT_THAT(refusal(keys), says({"1e+10 points, past the limit of 20,000,000"})) << keys;
  }
  for (const char* keys :
       {R"(use = "model.hardcore", radius = 0.01)", R"(use = "model.strauss", radius = 0.1, interaction = -0.01)"}) {
    EXPECT_EQ(refusal(keys), "") << keys;
  }
}

TEST(Formulas, GiveTheSameWithConstantsAsWithVariables) {
  const auto at_49 = [](const std::string& formula) {
    return Project()
        .evaluate(R"(f = { use = "field.formula", domain = { use = "domain.rectangle", x = [48.5, 49.5] }, )"
                  "resolution = 1, formula = \"" +
                  formula + "\" }")
        .numbers("f")[0];
  };
  EXPECT_EQ(at_49("0.25 && 2"), 1);
  EXPECT_EQ(at_49("0 || -0.75"), 1);
  EXPECT_EQ(at_49("1e10 && 1 / 3"), 1);
  EXPECT_EQ(at_49("(0.5 || 0) ? x : 0"), 49);
  EXPECT_EQ(at_49("0.5 && 0"), 0);
  EXPECT_EQ(at_49("floor(x / 49)"), 1);
  EXPECT_EQ(at_49("x / 49 == 1"), 1);
  EXPECT_EQ(at_49("(x - 49) * 1e308"), 0);
}

TEST(CrossedRepeats, AreRefusedBeforeAnyIsListed) {
  const Outcome outcome = Project().run(kSquare + R"(
[a]
use = "sampler.binomial"
domain = "square"
n = 1
repeat = 9000000
[b]
use = "points.thin"
points = "a"
keep = 0.5
repeat = 9000000
)");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.error, says({"81,000,000,000,000 cells"}));
  EXPECT_LT(outcome.peak_megabytes, 500);  // their labels alone take 700
}

}  // namespace
}  // namespace stipple::test
