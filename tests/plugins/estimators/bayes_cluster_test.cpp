#include <fmt/core.h>

#include <array>
#include <bit>
#include <numbers>

#include "tests/support/laws.hpp"
#include "tests/support/windows.hpp"

namespace stipple::test {
namespace {

using testing::HasSubstr;

constexpr std::array<Point, 4> kPoints{{{0.06, 0.3}, {0.15, 0.36}, {0.45, 0.42}, {0.9, 0.08}}};

/// A kernel of some size: its density, its mass in a box, and the grid on which its parent is integrated.
struct Kernel {
  bool disc;
  double size;

  double reach() const { return disc ? size : 6 * size; }
  double step() const { return size / (disc ? 20 : 2); }
  double density(double squared) const {
    if (disc) return squared <= size * size ? 1 / (std::numbers::pi * size * size) : 0;
    return std::exp(-squared / (2 * size * size)) / (2 * std::numbers::pi * size * size);
  }
  double mass(const Box& box, Point c) const {
    const auto cdf = [&](double gap) { return std::erfc(-gap / (size * std::numbers::sqrt2)) / 2; };
    if (!disc) return (cdf(box.x1 - c.x) - cdf(box.x0 - c.x)) * (cdf(box.y1 - c.y) - cdf(box.y0 - c.y));
    const double left = std::max(box.x0 - c.x, -size);
    const double strip = (std::min(box.x1 - c.x, size) - left) / 40;
    double area = 0;
    for (int i = 0; i < 40 && strip > 0; ++i) {
      const double half = std::sqrt(size * size - std::pow(left + (i + 0.5) * strip, 2));
      area += strip * std::max(0.0, std::min(box.y1 - c.y, half) - std::max(box.y0 - c.y, -half));
    }
    return area * density(0);
  }
};

/// The posterior of the four points, with no parents in it: the likelihood is a sum over the ways to split the points
/// into broods, and each brood's parent is integrated over a grid. The kernel's size runs from its own to 4 times that.
class ExactPosterior {
 public:
  ExactPosterior(const std::vector<Box>& window, Kernel smallest, double shape) : shape_(shape) {
    for (int i = 0; i < 12; ++i) {
      const Kernel kernel{smallest.disc, smallest.size * std::pow(4, (i + 0.5) / 12)};
      std::vector<Site> sites;
      const int steps = static_cast<int>((1 + 2 * kernel.reach()) / kernel.step()) + 1;
      for (int cell = 0; cell < steps * steps; ++cell) {
        const int row = cell / steps;
        const Point c{kernel.step() * (cell % steps + 0.5) - kernel.reach(),
                      kernel.step() * (row + 0.5) - kernel.reach()};
        Site& site = sites.emplace_back();
        for (const Box& box : window) site.mass += kernel.mass(box, c);
        for (unsigned k = 0; k < 4; ++k) {
          const double density = kernel.density(squared_distance(c, kPoints[k]));
          for (unsigned set = 0; set < 1U << k; ++set) site.products[set | 1U << k] = site.products[set] * density;
        }
      }
      for (int j = 0; j < 25; ++j) add(sites, kernel, std::exp(-5 + 0.4 * j));
    }
  }
  /// Of the logarithms of kappa, mu and the size.
  double mean(std::size_t parameter) const { return sums_[parameter] / total_; }

 private:
  struct Site {
    double mass = 0;
    std::array<double, 16> products{1};  // of the kernel at each set of the points
  };

  void add(const std::vector<Site>& sites, const Kernel& kernel, double mu) {
    std::array<double, 16> broods{};  // by the set of their points; the first holds the rate of broods that are seen
    const double cell = kernel.step() * kernel.step();
    for (const Site& site : sites) {
      // E[(mu w)^n exp(-mu w mass)] for a parent's weight w.
      const double seen = mu * site.mass;
      std::array<double, 5> factors{std::isinf(shape_) ? std::exp(-seen) : std::pow(1 + seen / shape_, -shape_)};
      for (unsigned n = 0; n < 4; ++n) factors[n + 1] = factors[n] * mu * (1 + n / shape_) / (1 + seen / shape_);
      broods[0] += cell * (1 - factors[0]);
      for (unsigned set = 1; set < 16; ++set) {
        broods[set] += cell * site.products[set] * factors[static_cast<std::size_t>(std::popcount(set))];
      }
    }
    for (int i = 0; i < 20; ++i) {
      const double kappa = std::pow(10, (i + 0.5) / 20);
      std::array<double, 16> splits{1};
      for (unsigned set = 1; set < 16; ++set) {
        for (unsigned brood = set; brood > 0; brood = (brood - 1) & set) {
          if ((brood & set & (~set + 1)) != 0) splits[set] += kappa * broods[brood] * splits[set ^ brood];
        }
      }
      const double likelihood = std::exp(-kappa * broods[0]) * splits[15];
      total_ += likelihood;
      sums_[0] += likelihood * std::log(kappa);
      sums_[1] += likelihood * std::log(mu);
      sums_[2] += likelihood * std::log(kernel.size);
    }
  }

  double shape_;
  double total_ = 0;
  std::array<double, 3> sums_{};
};

void expect_exact_posterior(const std::string& family, Kernel smallest, double shape, const std::string& domain,
                            const std::vector<Box>& window) {
  const char* size = smallest.disc ? "radius" : "sigma";
  const Project project;
  std::string file = "x,y\n";
  for (const Point p : kPoints) file += fmt::format("{},{}\n", p.x, p.y);
  project.write("four.csv", file);
  const Results results = project.evaluate(kSquare + ell_and_halves(project) +
                                           fmt::format(R"(
[fit]
use = "estimator.bayes_cluster"
points = {{ use = "read.points", path = "four.csv", domain = "{}" }}
model = {{ use = {} }}
priors = {{ kappa = [1, 10], {} = [{}, {}] }}
steps = {}
)",
                                                       domain, family, size, smallest.size, 4 * smallest.size,
                                                       smallest.disc ? 20000 : 8000));
  const ExactPosterior exact(window, smallest, shape);
  const std::vector<double> sizes = results.numbers("fit.diagnostics", "effective_size");
  for (std::size_t i = 0; const char* parameter : {"kappa", "mu", size}) {
    Spread logs;
    for (const double draw : results.numbers("fit.samples", parameter)) logs.add(std::log(draw));
    EXPECT_GT(sizes[1 + i], 400) << parameter;  // so that a shift of a quarter of a standard deviation shows
    EXPECT_TRUE(within_errors(logs.mean(), exact.mean(i), logs.sd() / std::sqrt(sizes[1 + i]))) << parameter;
    ++i;
  }
}

TEST(BayesCluster, HasTheExactPosteriorOfFourPoints) {
  expect_exact_posterior("\"model.thomas\"", {false, 0.04}, kInfinity, "square", {{0, 0, 1, 1}});
  expect_exact_posterior("\"model.matern_cluster\"", {true, 0.1}, kInfinity, "square", {{0, 0, 1, 1}});
}

TEST(BayesCluster, HasTheExactPosteriorWithWeightedParentsInAPolygon) {
  expect_exact_posterior("\"model.shot_noise\", shape = 1.5", {false, 0.04}, 1.5, "ell",
                         {{0, 0, 0.5, 1}, {0.5, 0, 1, 0.5}});
}

TEST(BayesCluster, RecoversACoefficientAlongWithTheClusters) {
  const Project project;
  const Results results = project.evaluate(kSquare + ell_and_halves(project) + R"(
[drawn]
use = "sampler.exact"
model = { use = "model.thomas", kappa = 40, mu = 6, sigma = 0.012, covariates = ["halves"], coefficients = [0.8] }
domain = "square"
repeat = 6
[fit]
use = "estimator.bayes_cluster"
points = "drawn"
model = { use = "model.thomas", covariates = ["halves"] }
steps = 120
)");
  for (const auto& [parameter, truth] : {std::pair("halves", 0.8), {"kappa", 40}, {"mu", 6}, {"sigma", 0.012}}) {
    const double error = spread_of(results.fitted("fit", parameter, "std_error")).mean();
    EXPECT_LT(error, 0.35 * truth) << parameter;
    EXPECT_TRUE(within_errors(spread_of(results.fitted("fit", parameter)).mean(), truth, error / std::sqrt(6)))
        << parameter;
  }
}

std::string posterior_of(const std::string& data, const std::string& y) {
  return fmt::format(R"(
[fit]
use = "estimator.bayes_cluster"
points = {{ use = "read.points", path = "{}", domain = {{ use = "domain.rectangle", y = {} }} }}
model = {{ use = "model.thomas" }}
)",
                     data, y);
}

TEST(BayesCluster, FindsTheParentsOfDistinctClusters) {
  const Project project;
  const std::vector<Point> parents{{0.2, 0.3}, {0.7, 0.8}, {0.8, 0.2}};
  std::string file = "x,y\n";
  for (const Point parent : parents) {
    for (int i = 0; i < 12; ++i)
      file += fmt::format("{},{}\n", parent.x + 0.02 * std::cos(i), parent.y + 0.02 * std::sin(i));
  }
  project.write("three.csv", file);
  const Results results = project.evaluate(posterior_of("three.csv", "[0, 1]"));
  EXPECT_EQ(results.warnings, "");
  const std::vector<double> x = results.numbers("fit.parent_intensity", "x");
  const std::vector<double> y = results.numbers("fit.parent_intensity", "y");
  const std::vector<double> intensity = results.numbers("fit.parent_intensity");
  const Points drawn = results.points("fit.parents");
  for (const Point parent : parents) {
    double expected = 0;
    for (std::size_t i = 0; i < x.size(); ++i)
      expected += distance({x[i], y[i]}, parent) < 0.04 ? intensity[i] / (128 * 128) : 0;
    EXPECT_NEAR(expected, 1, 0.1);
    double nearest = kInfinity;
    for (std::size_t i = 0; i < drawn.size(); ++i) nearest = std::min(nearest, distance(drawn[i], parent));
    EXPECT_LT(nearest, 0.025);
  }
}

TEST(BayesCluster, DoesNotDependOnTheThreadsAndSaysWhenItHasNotSettled) {
  const std::string pipeline = posterior_of("data/redwood.csv", "[-1, 0]") + "steps = 40";
  const Results results = Project().evaluate(pipeline, 1);
  EXPECT_EQ(results.numbers("fit.samples", "sigma"), Project().evaluate(pipeline, 3).numbers("fit.samples", "sigma"));
  EXPECT_THAT(results.warnings, HasSubstr("after 40 sweeps the chains have not settled"));
}

TEST(BayesCluster, WarnsOfARegularPatternAndRefusesBadPriors) {
  const Project project;
  const std::string cells = posterior_of("data/cells.csv", "[0, 1]");
  EXPECT_THAT(project.evaluate(cells + "steps = 60").warnings, HasSubstr("reaches the bound of its prior"));
  EXPECT_THAT(project.refusal(cells + "priors = { sigm = [1, 2] }"), HasSubstr("Did you mean 'sigma'"));
  EXPECT_THAT(project.refusal(cells + "priors = { sigma = [0, 2] }"), HasSubstr("0 < low < high"));
  EXPECT_THAT(project.refusal(cells + "priors = { kappa = [1e9, 1e10] }"), HasSubstr("parents"));
}

}  // namespace
}  // namespace stipple::test
