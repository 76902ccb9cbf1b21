#include "tests/support/laws.hpp"
#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

std::string study(const std::string& truth, const std::string& family, int k, int repeats, double effort) {
  return fmt::format(R"(
square = {{ use = "domain.rectangle" }}
z = {{ use = "field.formula", formula = "x > 0.5 ? 3 : 2", resolution = 16 }}
original = {{ use = "sampler.exact", model = {{ use = {} }}, domain = "square", repeat = {} }}
counts = {{ use = "regions.count", points = "original", regions = {{ use = "regions.grid", domain = "square", k = {} }} }}
fit = {{ use = "estimator.counts", regions = "counts", model = {{ use = {} }}, effort = {} }}
)",
                     truth, repeats, k, family, effort);
}

/// Errors in units of the reported standard error are standard normal if the fit is unbiased and its intervals right.
void expect_calibrated(const Results& results, const std::string& parameter, double truth, bool positive) {
  const std::vector<double> values = results.fitted("fit", parameter);
  const std::vector<double> errors = results.fitted("fit", parameter, "std_error");
  double sum = 0;
  double squares = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double score = (positive ? std::log(values[i] / truth) * values[i] : values[i] - truth) / errors[i];
    sum += score;
    squares += score * score;
  }
  const auto count = static_cast<double>(values.size());
  EXPECT_TRUE(within_errors(sum, 0, std::sqrt(count))) << parameter;
  EXPECT_GT(chi_square_upper_tail(squares, count), kTail) << parameter << ": the intervals are too narrow";
  EXPECT_LT(chi_square_upper_tail(squares, count), 1 - kTail) << parameter << ": the intervals are too wide";
}

TEST(CoxCounts, FindsAFieldAndACovariate) {
  const Results results = Project().evaluate(
      study(R"("model.lgcp", intensity = 100, variance = 1, scale = 0.08, covariates = ["z"], coefficients = [0.8])",
            R"("model.lgcp", covariates = ["z"])", 16, 12, 0.3));
  expect_calibrated(results, "intercept", std::log(100.0), false);
  expect_calibrated(results, "z", 0.8, false);
  expect_calibrated(results, "variance", 1, true);
  expect_calibrated(results, "scale", 0.08, true);
}

TEST(CoxCounts, FindsClustersSmallerThanTheRegions) {
  const Results results = Project().evaluate(
      study(R"("model.thomas", kappa = 40, mu = 10, sigma = 0.03)", R"("model.thomas")", 14, 12, 0.3));
  expect_calibrated(results, "intercept", std::log(400.0), false);
  expect_calibrated(results, "kappa", 40, true);
  expect_calibrated(results, "mu", 10, true);
  expect_calibrated(results, "sigma", 0.03, true);
}

TEST(CoxCounts, FindsACovariateAmongClusters) {
  const Results results = Project().evaluate(
      study(R"("model.thomas", kappa = 40, mu = 1, sigma = 0.04, covariates = ["z"], coefficients = [0.8])",
            R"("model.thomas", covariates = ["z"])", 14, 6, 0.2));
  expect_calibrated(results, "z", 0.8, false);
  expect_calibrated(results, "intercept", std::log(40.0), false);
}

TEST(CoxCounts, SaysThatIndependentPointsHaveNoScale) {
  const Results results = Project().evaluate(study(R"("model.poisson", intensity = 200)", R"("model.lgcp")", 6, 1, 1));
  EXPECT_THAT(results.warnings, says({"cannot identify", "'scale'"}));
  EXPECT_TRUE(std::isnan(results.fitted("fit", "scale", "std_error")[0]));
}

TEST(CoxCounts, WarnsOfShortChainsAndIgnoresThreads) {
  const std::string pipeline =
      study(R"("model.thomas", kappa = 30, mu = 5, sigma = 0.1)", R"("model.thomas")", 4, 1, 0.03);
  const Results results = Project().evaluate(pipeline);
  EXPECT_THAT(results.warnings, says({"have not settled", "R-hat"}));
  EXPECT_EQ(results.numbers("fit", "estimate"), Project().evaluate(pipeline, 3).numbers("fit", "estimate"));
}

}  // namespace
}  // namespace stipple::test
