#include <stipple/wrapper/random.hpp>

#include "plugins/measures/matching/few_sites.hpp"
#include "plugins/measures/matching/matching.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/project.hpp"

namespace stipple::test {
namespace {

/// Cancels cycles of the full exchange graph until none shortens the matching: slow, and plainly optimal.
double by_cycle_cancelling(const std::vector<Point>& a, std::vector<Point> b) {
  const std::size_t n = a.size();
  while (true) {
    std::vector<double> saving(n);
    std::vector<std::size_t> from(n);
    std::size_t changed = n;
    for (std::size_t round = 0; round < n && (round == 0 || changed < n); ++round) {
      changed = n;
      for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = 0; j < n; ++j) {
          const double through = saving[i] + distance(a[i], b[j]) - distance(a[j], b[j]);
          if (through < saving[j] - 1e-12) std::tie(saving[j], from[j], changed) = std::tuple(through, i, j);
        }
      }
    }
    if (changed == n) break;
    for (std::size_t i = 0; i < n; ++i) changed = from[changed];
    const std::vector<Point> before = b;
    std::size_t at = changed;
    do {
      b[from[at]] = before[at];
      at = from[at];
    } while (at != changed);
  }
  double sum = 0;
  for (std::size_t i = 0; i < n; ++i) sum += distance(a[i], b[i]);
  return sum;
}

TEST(EarthMovers, EqualsBruteForceOnEvenShiftedAndTiedPatterns) {
  Random random(1);
  for (const std::size_t n : {1U, 2U, 5U, 17U, 40U, 75U}) {
    for (const double shift : {0.0, 0.5, 10.0}) {
      for (const double steps : {1e9, 4.0}) {
        const auto draw = [&] { return std::floor(random.uniform() * steps) / steps; };
        std::vector<Point> a(n);
        std::vector<Point> b(n);
        for (Point& p : a) p = {draw(), draw()};
        for (Point& p : b) p = {shift + draw() * draw(), draw()};
        EXPECT_NEAR(least_matching_cost(a, b, [] {}), by_cycle_cancelling(a, b), 1e-9)
            << n << " points, shift " << shift;
      }
    }
  }
}

TEST(EarthMovers, EqualsBruteForceWherePointsAreStackedOnFewSites) {
  Random random(2);
  for (const std::size_t sites : {1U, 2U, 5U, 12U}) {
    for (const double steps : {1e9, 5.0}) {
      const auto draw = [&] { return std::floor(random.uniform() * steps) / steps; };
      std::vector<Point> a(100);
      std::vector<Point> b(100);
      for (std::size_t i = 0; i < a.size(); ++i) a[i] = i < sites ? Point{draw(), draw()} : a[random.below(i)];
      for (Point& p : b) p = {draw() * draw(), draw()};
      const double expected = by_cycle_cancelling(a, b);
      EXPECT_NEAR(matching_cost_on_few_sites(a, b, [] {}).value_or(-1), expected, 1e-9) << sites << " sites";
      EXPECT_NEAR(least_matching_cost(b, a, [] {}), expected, 1e-9) << sites << " sites";
    }
  }
}

TEST(EarthMovers, OfAShiftIsItsLength) {
  const Results results = Project().evaluate(kSquare + R"(
[a]
use = "sampler.binomial"
domain = "square"
n = 1500
[b]
use = "points.transform"
points = "a"
x = "x + 0.03"
y = "y + 0.04"
domain = { use = "domain.rectangle", x = [0, 2], y = [0, 2] }
[emd]
use = "measure.emd"
points = "a"
reference = "b"
)");
  EXPECT_NEAR(results.numbers("emd", "mean")[0], 0.05, 1e-12);
}

TEST(EarthMovers, RefusesPatternsOfDifferentSizes) {
  EXPECT_THAT(Project().refusal(kSquare + R"(
[emd]
use = "measure.emd"
points = { use = "sampler.binomial", domain = "square", n = 3 }
reference = { use = "sampler.binomial", domain = "square", n = 4 }
)"),
              testing::HasSubstr("3 and 4 points"));
}

}  // namespace
}  // namespace stipple::test
