#include <fmt/core.h>

#include <numbers>

#include <stipple/wrapper/moments.hpp>
#include <stipple/wrapper/parameters.hpp>

#include "tests/support/laws.hpp"
#include "tests/support/windows.hpp"

namespace stipple::test {
namespace {

using std::numbers::pi;
using testing::HasSubstr;

std::string simulation(const std::string& model, const std::string& domain, int repeats) {
  return fmt::format(R"(
[model]
use = {}
[drawn]
use = "sampler.exact"
model = "model"
domain = "{}"
repeat = {}
)",
                     model, domain, repeats);
}

/// The unbiased estimate of K from the points in a box, given their true intensity.
template <class Intensity>
double unbiased_k(const Points& points, const Box& box, double r, Intensity intensity) {
  double sum = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i && covers(box, points[i]); ++j) {
      const Point gap = points[i] - points[j];
      if (dot(gap, gap) > r * r || !covers(box, points[j])) continue;
      const double overlap = (width(box) - std::abs(gap.x)) * (height(box) - std::abs(gap.y));
      sum += 2 / (overlap * intensity(points[i]) * intensity(points[j]));
    }
  }
  return sum;
}

/// Each has the intensity 60. The wide clusters are drawn through their members, the narrow through their parents.
const char* const kFamilies[] = {
    "\"model.thomas\"\nkappa = 10\nsigma = 0.02",
    "\"model.thomas\"\nkappa = 4\nsigma = 0.3",
    "\"model.matern_cluster\"\nkappa = 10\nradius = 0.08",
    "\"model.shot_noise\"\nkappa = 10\nsigma = 0.02\nshape = 2",
    "\"model.shot_noise\"\nkappa = 10\nsigma = 0.2\nshape = 0.7",
    "\"model.lgcp\"\nvariance = 1\nscale = 0.25",
    "\"model.lgcp\"\nvariance = 0.8\nscale = 0.15\npower = 1.9",
    "\"model.dpp_gaussian\"\nsigma = 0.07",
};

class FamilyWithMoments : public testing::TestWithParam<const char*> {
 protected:
  static std::string model() { return std::string(GetParam()) + "\nintensity = 60"; }
};

TEST_P(FamilyWithMoments, SimulatesItsIntensityAndK) {
  const Results results = Project().evaluate(kSquare + simulation(model(), "square", 1000));
  std::vector<double> counts;
  for (const Value& pattern : results.all("drawn")) counts.push_back(static_cast<double>(Points(pattern).size()));
  EXPECT_TRUE(has_mean(counts, 60));
  for (const double r : {0.05, 0.12, 0.3}) {
    std::vector<double> estimates;
    for (const Value& pattern : results.all("drawn")) {
      estimates.push_back(unbiased_k(Points(pattern), {0, 0, 1, 1}, r, [](Point /*at*/) { return 60; }));
    }
    EXPECT_TRUE(has_mean(estimates, Moments(results.one("model")).k({&r, 1})[0])) << "at " << r;
  }
}

TEST_P(FamilyWithMoments, FollowsATrendInAPolygonAndKeepsItsK) {
  const Project project;
  const std::string trend = "\ncovariates = [\"halves\", \"north\"]\ncoefficients = [-0.7, -1]";
  const Results results =
      project.evaluate(ell_and_halves(project) + "[north]\nuse = \"field.formula\"\nformula = \"y\"" +
                       simulation(model() + trend, "ell", 800));
  const auto intensity = [](Point p) { return 60 * std::exp((p.x < 0.5 ? 0 : -0.7) - p.y); };
  const double r = 0.1;
  std::vector<std::vector<double>> quarters(4);
  std::vector<double> estimates;
  for (const Value& pattern : results.all("drawn")) {
    const Points points(pattern);
    for (std::vector<double>& counts : quarters) counts.push_back(0);
    for (std::size_t i = 0; i < points.size(); ++i) {
      ++quarters[(points[i].x < 0.5 ? 0U : 1U) + (points[i].y < 0.5 ? 0U : 2U)].back();
    }
    estimates.push_back(unbiased_k(points, {0, 0, 1, 0.5}, r, intensity));
  }
  const double lower_left = 30 * (1 - std::exp(-0.5));
  EXPECT_TRUE(has_mean(quarters[0], lower_left));
  EXPECT_TRUE(has_mean(quarters[1], lower_left * std::exp(-0.7)));
  EXPECT_TRUE(has_mean(quarters[2], lower_left * std::exp(-0.5)));
  EXPECT_TRUE(has_mean(quarters[3], 0));
  EXPECT_TRUE(has_mean(estimates, Moments(results.one("model")).k({&r, 1})[0]));
}

/// Against the midpoint rule on the pair correlation, whose error with these steps is below 1e-6.
void expect_integrals_agree(const std::string& family, double reach) {
  const Moments model(Project().evaluate("[model]\nuse = " + family).one("model"));
  constexpr std::size_t kSteps = 40000;
  const auto radius = [&](double step) { return reach * std::pow(step / kSteps, 3); };
  std::vector<double> r;
  for (std::size_t i = 0; i < kSteps; ++i) r.push_back(radius(static_cast<double>(i) + 0.5));
  const std::vector<double> g = model.pair_correlation(r);
  const auto integral = [&](std::size_t steps, double frequency) {
    double sum = 0;
    for (std::size_t i = 0; i < steps; ++i) {
      const double ring = 2 * pi * r[i] * (radius(static_cast<double>(i + 1)) - radius(static_cast<double>(i)));
      sum += ring * (g[i] - 1) * ::j0(frequency * r[i]);
    }
    return sum;
  };
  for (const std::size_t steps : {kSteps / 10, kSteps / 5, kSteps / 3, kSteps}) {
    const double at = radius(static_cast<double>(steps));
    EXPECT_NEAR((model.k({&at, 1})[0] - pi * at * at) / integral(steps, 0), 1, 1e-5) << family << " at " << at;
  }
  for (const double frequency : {0.0, 0.5, 7.0, 40.0, 200.0}) {
    const double direct = 60 * (1 + 60 * integral(kSteps, frequency)) / (4 * pi * pi);
    EXPECT_NEAR(model.spectral_density({&frequency, 1})[0] / direct, 1, 1e-5) << family << " at " << frequency;
  }
}

TEST_P(FamilyWithMoments, HasTheKAndSpectrumOfItsPairCorrelation) { expect_integrals_agree(model(), 6); }

INSTANTIATE_TEST_SUITE_P(Models, FamilyWithMoments, testing::ValuesIn(kFamilies));

TEST(LogGaussianModel, HasTheKAndSpectrumOfItsPairCorrelationForRoughAndSmoothFields) {
  expect_integrals_agree("\"model.lgcp\"\nintensity = 60\nvariance = 3\nscale = 0.02\npower = 0.5", 14);
  expect_integrals_agree("\"model.lgcp\"\nintensity = 60\nvariance = 3\nscale = 0.1\npower = 2", 1);
}

TEST(ClusterModels, GiveAnEmptyWindowAsOftenAsTheirLawSays) {
  // A disc of radius 10 all but always covers the unit square or misses it, so the chance is that no parent within
  // reach has an offspring there. The rim, where a disc covers a part, adds under 0.002.
  const Results results = Project().evaluate(
      kSquare + simulation("\"model.matern_cluster\"\nkappa = 0.004\nmu = 300\nradius = 10", "square", 5000));
  const auto& all = results.all("drawn");
  const auto empty = std::count_if(all.begin(), all.end(), [](const Value& v) { return Points(v).size() == 0; });
  EXPECT_TRUE(has_share(static_cast<double>(empty), 5000, std::exp(-0.4 * pi * (1 - std::exp(-3 / pi)))));
}

TEST(ClusterModels, DeriveTheThirdOfKappaMuAndTheIntensity) {
  const Parameters model(Project().evaluate("[m]\nuse = \"model.thomas\"\nintensity = 60\nmu = 4\nsigma = 1").one("m"));
  const auto equal = [](std::vector<double> expected) {
    return testing::Pointwise(testing::DoubleNear(1e-9), expected);
  };
  EXPECT_THAT(model.values(), equal({std::log(60), 15, 4, 1}));
  EXPECT_THAT(Parameters(model.with(std::vector<double>{std::log(60), 20, 4, 1})).values(),
              equal({std::log(60), 20, 3, 1}));
  EXPECT_THAT(Parameters(model.with(std::vector<double>{kMissing, 20, 4, 1})).values(),
              equal({std::log(80), 20, 4, 1}));
}

TEST(MaternHardcore, HasItsIntensityItsCoreAndItsPairsJustBeyond) {
  const Results results =
      Project().evaluate(kSquare + simulation("\"model.matern_hardcore\"\nkappa = 150\nradius = 0.07", "square", 1500));
  const double disc = pi * 0.07 * 0.07;
  const double intensity = (1 - std::exp(-150 * disc)) / disc;
  double k = 0;  // from the product density of Stoyan and Stoyan (1985)
  for (int step = 0; step < 300; ++step) {
    const double r = 0.07 + (step + 0.5) * 1e-4;
    const double z = r / 0.14;
    const double both = 2 * disc - 2 * 0.07 * 0.07 * (std::acos(z) - z * std::sqrt(1 - z * z));
    const double density =
        2 * (both * (1 - std::exp(-150 * disc)) - disc * (1 - std::exp(-150 * both))) / (disc * both * (both - disc));
    k += 2 * pi * r * 1e-4 * density / (intensity * intensity);
  }
  std::vector<double> counts;
  std::vector<double> estimates;
  for (const Value& pattern : results.all("drawn")) {
    const auto flat = [&](Point /*at*/) { return intensity; };
    ASSERT_EQ(unbiased_k(Points(pattern), {0, 0, 1, 1}, 0.07, flat), 0);
    counts.push_back(static_cast<double>(Points(pattern).size()));
    estimates.push_back(unbiased_k(Points(pattern), {0, 0, 1, 1}, 0.1, flat));
  }
  EXPECT_TRUE(has_mean(counts, intensity));
  EXPECT_TRUE(has_mean(estimates, k));
}

TEST(ModelsWithoutADensity, RefuseParametersForWhichTheyDoNotExist) {
  const Project project;
  const auto refusal = [&](const std::string& model, const std::string& domain = "square") {
    return project.refusal(
        kSquare + ell_and_halves(project) +
        "[streets]\nuse = \"read.domain\"\npath = \"data/chicago_streets.geojson\"\ncrs = \"planar\"" +
        simulation(model, domain, 1));
  };
  const std::string rising = "\ncovariates = [\"halves\"]\ncoefficients = [1]";
  EXPECT_THAT(refusal("\"model.dpp_gaussian\"\nintensity = 100\nsigma = 0.06"), HasSubstr("`sigma` to 0.05639"));
  EXPECT_THAT(refusal("\"model.dpp_gaussian\"\nintensity = 100\nsigma = 0.05" + rising), HasSubstr("reaches 271.8"));
  EXPECT_THAT(refusal("\"model.dpp_gaussian\"\nintensity = 1e5\nsigma = 0.001"), HasSubstr("limit of 6,000"));
  EXPECT_THAT(refusal("\"model.matern_hardcore\"\nintensity = 200\nradius = 0.05"), HasSubstr("stays below 127.3"));
  EXPECT_THAT(refusal("\"model.matern_hardcore\"\nkappa = 200\nradius = 0.05" + rising), HasSubstr("by up to 2.718"));
  EXPECT_THAT(refusal("\"model.thomas\"\nkappa = 2\nmu = 3\nintensity = 7\nsigma = 1"), HasSubstr("two of the three"));
  EXPECT_THAT(refusal("\"model.thomas\"\nkappa = 1e9\nmu = 1e3\nsigma = 1"), HasSubstr("past the limit"));
  EXPECT_THAT(refusal("\"model.thomas\"\nkappa = 2\nsigma = 1"), HasSubstr("no value for 'intercept', 'mu'"));
  EXPECT_THAT(refusal("\"model.thomas\"\nkappa = 1\nmu = 1\nsigma = 1", "streets"), HasSubstr("is a network"));
  EXPECT_THAT(refusal("\"model.lgcp\"\nintensity = 1\nvariance = 1\nscale = 1\npower = 3"), HasSubstr("power"));
}

TEST(LogGaussianModel, WarnsOfAGridThatIsTooCoarse) {
  const std::string model = "\"model.lgcp\"\nintensity = 9\nvariance = 1\nscale = 0.1";
  EXPECT_EQ(Project().evaluate(kSquare + simulation(model, "square", 1)).warnings, "");
  EXPECT_THAT(Project().evaluate(kSquare + simulation(model + "\nresolution = 8", "square", 1)).warnings,
              HasSubstr("Raise `resolution`"));
}

}  // namespace
}  // namespace stipple::test
