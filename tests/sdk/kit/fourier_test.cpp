#include <numbers>

#include <stipple/kit/fields/gaussian_field.hpp>
#include <stipple/kit/numerics/convergence.hpp>
#include <stipple/kit/numerics/fourier.hpp>
#include <stipple/kit/random/distributions.hpp>
#include <stipple/kit/random/gamma.hpp>

#include "tests/support/laws.hpp"

namespace stipple::test {
namespace {

TEST(ScatteredTransform, EqualsTheDirectSumInBoxesOfAnyShapeAndPlace) {
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    const Point corner{random.uniform(-1000, 1000), random.uniform(-1000, 1000)};
    const Box box{corner.x, corner.y, corner.x + random.uniform(1, 50), corner.y + random.uniform(1, 50)};
    std::vector<double> x{box.x0, box.x1};
    std::vector<double> y{box.y1, box.y0};
    std::vector<double> weights{1, 1};
    for (std::size_t left = random.below(40); left > 0; --left) {
      x.push_back(random.uniform(box.x0, box.x1));
      y.push_back(random.uniform(box.y0, box.y1));
      weights.push_back(random.uniform(-1, 1));
    }
    const Waves waves =
        scattered_transform(box, x, y, weights, static_cast<int>(random.below(30)), static_cast<int>(random.below(9)));
    for (int k = -waves.most_y; k <= waves.most_y; ++k) {
      for (int j = -waves.most_x; j <= waves.most_x; ++j) {
        Complex sum;
        for (std::size_t i = 0; i < x.size(); ++i) {
          const double turns = j * (x[i] - box.x0) / width(box) + k * (y[i] - box.y0) / height(box);
          sum += weights[i] * std::polar(1.0, -2 * std::numbers::pi * turns);
        }
        ASSERT_LT(std::abs(waves.at(j, k) - sum), 1e-10 * static_cast<double>(x.size())) << j << ", " << k;
      }
    }
  }
}

TEST(GaussianField, HasItsCovarianceAtShortAndLongRangesUpToOppositeCorners) {
  Random random(2);
  for (const double scale : {0.5, 3.0, 12.0}) {
    const auto covariance = [&](double cells) { return 2 * std::exp(-cells / scale); };
    const GaussianField field(12, 7, covariance);
    EXPECT_LE(field.error(), GaussianField::kTolerance);
    const std::vector<Point> offsets{{0, 0}, {1, 0}, {2, 3}, {11, 0}, {0, 6}, {11, 6}};
    std::vector<std::vector<double>> products(offsets.size());
    for (int draw = 0; draw < 1200; ++draw) {
      const std::vector<double> values = field.draw(random);
      for (std::size_t i = 0; i < offsets.size(); ++i) {
        products[i].push_back(values[0] * values.at(static_cast<std::size_t>(12 * offsets[i].y + offsets[i].x)));
      }
    }
    for (std::size_t i = 0; i < offsets.size(); ++i) {
      EXPECT_TRUE(has_mean(products[i], covariance(distance({0, 0}, offsets[i])))) << scale << ", offset " << i;
    }
  }
}

TEST(Gamma, HasItsMeanAndItsLaplaceTransform) {
  Random random(3);
  for (const double shape : {0.05, 0.7, 1.0, 40.0}) {
    std::vector<double> draws;
    std::vector<double> transformed;
    for (int i = 0; i < 50000; ++i) {
      draws.push_back(draw_gamma(random, shape));
      transformed.push_back(std::exp(-3 * draws.back() / shape));
    }
    EXPECT_TRUE(has_mean(draws, shape));
    EXPECT_TRUE(has_mean(transformed, std::pow(1 + 3 / shape, -shape)));
  }
}

TEST(Convergence, FindsTheEffectiveSizeOfAnAutoregressionAndAChainThatStraysOrSticks) {
  Random random(4);
  std::vector<std::vector<double>> chains(4);
  for (std::vector<double>& chain : chains) {
    chain.push_back(0);
    while (chain.size() < 20000) chain.push_back(0.8 * chain.back() + 0.6 * draw_normal(random));
  }
  const auto judge = [&] { return convergence_of({chains.begin(), chains.end()}); };
  // The size is n (1 - 0.8) / (1 + 0.8), and its estimate from some 30 lags has an error of about 4%.
  EXPECT_NEAR(judge().effective_size / (80000.0 / 9), 1, 0.18);
  EXPECT_LT(judge().r_hat, 1.005);
  for (double& draw : chains[0]) draw += 1;
  EXPECT_GT(judge().r_hat, 1.08);
  EXPECT_LT(judge().effective_size, 100);
  for (std::vector<double>& chain : chains) chain.assign(100, 1);
  EXPECT_EQ(judge().effective_size, 0);
}

}  // namespace
}  // namespace stipple::test
