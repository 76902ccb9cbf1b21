#include <fmt/core.h>

#include <complex>
#include <numbers>

#include "tests/support/laws.hpp"
#include "tests/support/windows.hpp"

namespace stipple::test {
namespace {

using std::numbers::pi;
using testing::ElementsAre;
using testing::HasSubstr;
using Complex = std::complex<double>;

double taper_by_definition(double share, double taper) {
  const double u = std::min(share, 1 - share) / taper;
  return u < 1 ? u - std::sin(2 * pi * u) / (2 * pi) : 1;
}

/// J by sums: over the points, and by the midpoint rule over the boxes that make up the window.
Complex direct_transform(const Points& points, const std::vector<Box>& window, double taper, Point w) {
  const Box box = points.domain().bounds();
  const auto h = [&](Point p) {
    return Point{taper_by_definition((p.x - box.x0) / width(box), taper),
                 taper_by_definition((p.y - box.y0) / height(box), taper)};
  };
  Complex sum;
  for (std::size_t i = 0; i < points.size(); ++i)
    sum += std::polar(h(points[i]).x * h(points[i]).y, -dot(w, points[i]));
  constexpr int kSteps = 1000;
  double squared = 0;
  for (const Box& part : window) {
    Complex across;
    Complex up;
    Point squares{};
    for (int step = 0; step < kSteps; ++step) {
      const Point p{part.x0 + width(part) * (step + 0.5) / kSteps, part.y0 + height(part) * (step + 0.5) / kSteps};
      across += std::polar(h(p).x, -w.x * p.x);
      up += std::polar(h(p).y, -w.y * p.y);
      squares = squares + Point{h(p).x * h(p).x, h(p).y * h(p).y};
    }
    const double cell = width(part) * height(part) / (kSteps * kSteps);
    sum -= static_cast<double>(points.size()) / points.domain().measure() * cell * across * up;
    squared += cell * squares.x * squares.y;
  }
  return sum / (2 * pi * std::sqrt(squared));
}

void expect_direct_sums(const Results& results, const std::vector<Box>& window, double taper, double tolerance) {
  const std::vector<double> wx = results.numbers("spectrum", "wx");
  const std::vector<double> wy = results.numbers("spectrum", "wy");
  const std::vector<double> values = results.numbers("spectrum");
  const Points points = results.points("drawn");
  const double level = std::sqrt(static_cast<double>(points.size()) / points.domain().measure()) / (2 * pi);
  for (std::size_t i = 0; i < values.size(); ++i) {
    ASSERT_NEAR(std::sqrt(values[i]), std::abs(direct_transform(points, window, taper, {wx[i], wy[i]})),
                tolerance * level)
        << "at " << wx[i] << ", " << wy[i] << " with the taper " << taper;
  }
}

const std::string kSpectrum = R"(
[drawn]
use = "sampler.binomial"
domain = "window"
n = 200
[spectrum]
use = "estimator.spectrum"
points = "drawn"
)";

TEST(Spectrum, EqualsTheDirectSumWithAnyTaper) {
  for (const double taper : {0.0, 0.025, 0.25, 0.5}) {
    const Results results = Project().evaluate("window = { use = \"domain.rectangle\", x = [-3, 5], y = [100, 103] }" +
                                               kSpectrum + fmt::format("max_frequency = 9\ntaper = {}", taper));
    ASSERT_EQ(results.numbers("spectrum").size(), 23 * 9 - 1);
    expect_direct_sums(results, {{-3, 100, 5, 103}}, taper, 1e-6);
  }
}

TEST(Spectrum, EqualsTheDirectSumInAPolygon) {
  const Project project;
  const Results results = project.evaluate(ell_and_halves(project) + R"(
[drawn]
use = "sampler.binomial"
domain = "ell"
n = 200
[spectrum]
use = "estimator.spectrum"
points = "drawn"
max_frequency = 40
)");
  // Both sides integrate the window numerically, the product on 256 squares a side.
  expect_direct_sums(results, {{0, 0, 0.5, 1}, {0.5, 0, 1, 0.5}}, 0.025, 2e-3);
}

TEST(Spectrum, SmoothsAndAveragesOverRingsAsDefined) {
  const std::string pipeline =
      "window = { use = \"domain.rectangle\", x = [0, 2] }" + kSpectrum + "max_frequency = 26\n";
  const Results raw = Project().evaluate(pipeline);
  const std::vector<double> smoothed = Project().evaluate(pipeline + "bandwidth = 14").numbers("spectrum");
  const std::vector<double> wx = raw.numbers("spectrum", "wx");
  const std::vector<double> wy = raw.numbers("spectrum", "wy");
  const std::vector<double> values = raw.numbers("spectrum");
  Spread second_ring;
  for (std::size_t i = 0; i < values.size(); ++i) {
    double sum = 0;
    double total = 0;
    for (std::size_t j = 0; j < values.size(); ++j) {
      const double weight = std::exp(-squared_distance({wx[i], wy[i]}, {wx[j], wy[j]}) / (2 * 14 * 14));
      sum += weight * values[j];
      total += weight;
    }
    ASSERT_NEAR(smoothed[i], sum / total, 1e-9);
    if (std::lround(std::hypot(wx[i], wy[i]) / (2 * pi)) == 2) second_ring.add(values[i]);
  }
  EXPECT_NEAR(raw.numbers("spectrum.radial")[1], second_ring.mean(), 1e-9);
}

TEST(Spectrum, OfAnInhomogeneousPoissonPatternIsFlatOnceItsTrendIsTakenOut) {
  const Project project;
  const Results results = project.evaluate(kSquare + ell_and_halves(project) + R"(
[model]
use = "model.poisson"
intensity = 500
covariates = ["halves"]
coefficients = [1]
[spectrum]
use = "estimator.spectrum"
points = { use = "sampler.exact", model = "model", domain = "square" }
max_frequency = 130
model = "model"
)");
  // Each value is exponential about the level, and half of them repeat the others. The step alone would put one at 70
  // times the level.
  const std::vector<double> values = results.numbers("spectrum");
  const double level = results.numbers("spectrum.radial", "poisson")[0];
  EXPECT_TRUE(
      within_errors(spread_of(values).mean() / level, 1, 1.1 / std::sqrt(static_cast<double>(values.size()) / 2)));
  EXPECT_LT(*std::max_element(values.begin(), values.end()),
            level * std::log(static_cast<double>(values.size()) / kTail));
}

/// Three patterns of one model, and their graph.
std::string independent_types(const std::string& model, const std::string& domain, int repeats) {
  std::string steps = fmt::format("[model]\nuse = {}\nrepeat = {}\n", model, repeats);
  for (const char* type : {"a", "b", "c"}) {
    steps += fmt::format("[{}]\nuse = \"sampler.exact\"\ndomain = \"{}\"\nmodel = \"model\"\n", type, domain);
  }
  return steps + R"(
[graph]
use = "estimator.coherence"
points = { use = "points.merge", points = ["a", "b", "c"] }
mark = "type"
)";
}

/// In how many repeats any pair passes the level that is reported for chance.
double false_alarms(const Results& results) {
  const std::vector<double> partial = results.numbers("graph", "partial");
  const std::vector<double> chance = results.numbers("graph", "chance");
  double alarms = 0;
  for (std::size_t i = 0; i < partial.size(); i += 3) {
    alarms += std::max({partial[i], partial[i + 1], partial[i + 2]}) > chance[i] ? 1 : 0;
  }
  return alarms;
}

TEST(Coherence, OfIndependentTypesPassesTheChanceLevelAtMostOneTimeInTwenty) {
  const Project project;
  const double most = 0.05 * 150 + kStandardErrors * std::sqrt(0.05 * 0.95 * 150);
  for (const char* model :
       {"\"model.poisson\"\nintensity = 300", "\"model.thomas\"\nkappa = 15\nmu = 20\nsigma = 0.08"}) {
    for (const char* domain : {"square", "ell"}) {
      for (const char* isotropic : {"false", "true"}) {
        const Results results =
            project.evaluate(kSquare + ell_and_halves(project) + independent_types(model, domain, 150) +
                             "max_frequency = 110\nisotropic = " + isotropic);
        EXPECT_LE(false_alarms(results), most) << model << " in " << domain << ", isotropic " << isotropic;
      }
    }
  }
}

TEST(Coherence, SeesNoEdgeInASharedHabitatOnceThatIsAllowedFor) {
  const std::string pipeline =
      kSquare + R"toml(
[habitat]
use = "field.formula"
formula = "sin(60 * ((x - 0.5)^2 + (y - 0.5)^2))"
)toml" +
      independent_types("\"model.poisson\"\nintensity = 1500\ncovariates = [\"habitat\"]\ncoefficients = [1]", "square",
                        1);
  EXPECT_THAT(Project().evaluate(pipeline).numbers("graph", "coherence"), testing::Each(testing::Gt(0.2)));
  EXPECT_THAT(Project().evaluate(pipeline + "model = \"model\"").numbers("graph", "coherence"),
              testing::Each(testing::Lt(0.2)));
}

/// Half of the points of `b` are in `a`, and an independent half are in `c`.
const std::string kCommonCause = kSquare + R"(
[b]
use = "sampler.exact"
model = { use = "model.poisson", intensity = 3000 }
domain = "square"
[a]
use = "points.thin"
points = "b"
keep = 0.5
[c]
use = "points.thin"
points = "b"
keep = 0.5
[graph]
use = "estimator.coherence"
points = { use = "points.merge", points = ["a", "b", "c"] }
mark = "type"
)";

TEST(Coherence, FindsTheKnownValuesAndEdgesOfACommonCause) {
  for (const std::string isotropic : {"false", "true"}) {
    const Results results =
        Project().evaluate(kCommonCause + "smoothing = 200\nmax_frequency = 400\nisotropic = " + isotropic);
    EXPECT_THAT(results.texts("graph", "to"), ElementsAre("b", "c", "c"));
    EXPECT_THAT(results.numbers("graph", "edge"), ElementsAre(1, 0, 1));
    EXPECT_EQ(results.numbers("graph", "sign")[0], 1);
    // The spectral matrix is 3000 / (2 pi)^2 times the shares of points in common, at every frequency. The shares of
    // 3,000 points have errors of 0.01.
    const auto means = [&](const char* column) {
      const std::vector<double> all = results.numbers("graph.spectra", column);
      std::vector<double> found;
      for (std::size_t pair = 0; pair < 3; ++pair) {
        found.push_back(spread_of(std::span(all).subspan(pair * all.size() / 3, all.size() / 3)).mean());
      }
      return found;
    };
    EXPECT_THAT(means("coherence"), testing::Pointwise(testing::DoubleNear(0.045), {0.5, 0.25, 0.5}));
    EXPECT_THAT(means("partial"), testing::Pointwise(testing::DoubleNear(0.045), {1 / 3.0, 0.0, 1 / 3.0}));
    EXPECT_NEAR(means("real")[0] * 4 * pi * pi / 3000, 0.5, 0.06);
  }
}

TEST(Coherence, RefusesASingularMatrixAndWarnsOfTooLittleSmoothing) {
  const Project project;
  EXPECT_THAT(project.refusal(kCommonCause + "smoothing = 1"), HasSubstr("3 types is singular"));
  EXPECT_THAT(project.refusal(kCommonCause + "smoothing = 100000"), HasSubstr("no patch of 100000"));
  EXPECT_THAT(project.evaluate(kCommonCause + "smoothing = 9").warnings, HasSubstr("chance alone reaches"));
  EXPECT_THAT(project.evaluate(kCommonCause + "max_frequency = 40").warnings, HasSubstr("Raise `max_frequency`"));
  std::string copied = kCommonCause;
  copied.replace(copied.rfind("keep = 0.5"), 10, "keep = 1");
  EXPECT_THAT(project.refusal(copied), HasSubstr("the pattern of 'c' follows from"));
  EXPECT_THAT(project.refusal(kSquare + R"(
[graph]
use = "estimator.coherence"
points = { use = "read.points", path = "data/lansing.csv", domain = "square", marks = ["species"] }
mark = "specie"
)"),
              HasSubstr("Did you mean 'species'"));
}

}  // namespace
}  // namespace stipple::test
