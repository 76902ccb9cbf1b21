// A summary that the built-in plugins know nothing of works with the estimator, the tests and the energy.
#include <stipple/wrapper/summary.hpp>

#include "tests/plugins/summaries/plots.hpp"
#include "tests/support/laws.hpp"

namespace stipple::test {
namespace {

std::atomic<int> evaluations = 0;

struct LeftOf {
  static constexpr auto name = "summary.test_left_of";
  static constexpr auto summary = "The number of points with x at most r.";
  static constexpr auto manual = "";
  using Options = NoOptions;
  explicit LeftOf(const Options& /*options*/) {}

  static std::vector<double> curve(const CurveRequest& request) {
    ++evaluations;
    std::vector<double> counts(request.r.size());
    for (const double x : request.points.x()) {
      for (std::size_t k = 0; k < counts.size(); ++k) counts[k] += x <= request.r[k] ? 1 : 0;
    }
    return counts;
  }
};

class LeftOfTracker final : public Tracker {
 public:
  explicit LeftOfTracker(const CurveRequest& request)
      : r_(request.r), x_(request.points.x().begin(), request.points.x().end()), counts_(LeftOf::curve(request)) {}

  std::span<const double> curve() override { return counts_; }
  void attempt(std::size_t point, Point to) override {
    last_ = {point, x_[point]};
    for (std::size_t k = 0; k < r_.size(); ++k) counts_[k] += (to.x <= r_[k] ? 1 : 0) - (x_[point] <= r_[k] ? 1 : 0);
    x_[point] = to.x;
  }
  void commit() override {}
  void undo() override { attempt(last_.first, {last_.second, 0}); }

 private:
  std::vector<double> r_;
  std::vector<double> x_;
  std::vector<double> counts_;
  std::pair<std::size_t, double> last_;
};

struct FollowedLeftOf : LeftOf {
  static constexpr auto name = "summary.test_followed_left_of";
  using LeftOf::LeftOf;
  static std::unique_ptr<Tracker> track(const CurveRequest& request) {
    return std::make_unique<LeftOfTracker>(request);
  }
};

const Register<SummaryComponent<LeftOf>> plain;
const Register<SummaryComponent<FollowedLeftOf>> followed;

const std::string kLeaning = R"(window = { use = "domain.rectangle" }
p = { use = "sampler.binomial", domain = "window", n = 60, weight = { use = "field.formula", formula = "x^3" } }
)";

TEST(ThirdPartySummary, GivesTheSameReconstructionWithAndWithoutIncremental) {
  const auto run = [](const std::string& summary) {
    evaluations = 0;
    return Project().evaluate(kLeaning + "left = { use = \"summary." + summary + R"(", r_max = 1, r_count = 10 }
out = { use = "reconstruction.energy", points = "p", terms = ["left", { use = "summary.l" }], intensity = "flat", steps = 3000 }
distance = { use = "measure.summary", points = "out", reference = "p", summary = "left" }
)");
  };
  const Results recomputed = run("test_left_of");
  EXPECT_GT(evaluations, 2000);
  const Results tracked = run("test_followed_left_of");
  EXPECT_LT(evaluations, 20);
  EXPECT_EQ(tracked.numbers("out", "x"), recomputed.numbers("out", "x"));
  EXPECT_LT(tracked.numbers("distance")[0], 4) << "uniform points are at about 400";
}

TEST(ThirdPartySummary, WorksWithEveryTest) {
  const Results results = Project().evaluate(kLeaning + R"(
left = { use = "summary.test_left_of", r_max = 0.9 }
null = { use = "sampler.binomial", domain = "window", n = 60, repeat = 99 }
observed = { use = "estimator.summary", points = "p", summary = "left" }
simulated = { use = "estimator.summary", points = "null", summary = "left" }
envelope = { use = "test.envelope", observed = "observed", simulated = "simulated", over = "null.repeat" }
deviation = { use = "test.deviation", observed = "observed", simulated = "simulated", over = "null.repeat" }
)");
  EXPECT_THAT(results.numbers("envelope", "p_value"), testing::ElementsAre(0.01));
  EXPECT_THAT(results.numbers("deviation", "p_value"), testing::ElementsAre(0.01));
}

// With the one value r = 1/2, the energy is the squared change in the number of points on the left, whose law is known.
TEST(Metropolis, DrawsFromItsDensityWhateverTheProposals) {
  const PlotProject project;
  for (const char* local : {"0", "0.5"}) {
    const Results results = project.evaluate("window = { use = \"domain.rectangle\" }\n" +
                                             project.listing({{0.1, 0.2}, {0.7, 0.3}, {0.8, 0.8}, {0.9, 0.1}}) + R"(
left = { use = "summary.test_followed_left_of", r = [0.5] }
lean = { use = "field.formula", formula = "7^x" }
count = { use = "estimator.summary", points = "out", summary = "left" }
[out]
use = "reconstruction.energy"
points = "p"
terms = ["left"]
weights = [1]
intensity = "lean"
method = "metropolis"
strength = 0.4
steps = 200
repeat = 1500
local = )" + local);
    std::vector<double> counts(5);
    for (const double left : results.numbers("count")) ++counts[static_cast<std::size_t>(left)];
    std::vector<double> weights{1, 4, 6, 4, 1};
    for (std::size_t k = 0; k < 5; ++k) weights[k] *= std::exp(-0.4 * std::pow(static_cast<double>(k) - 1, 2));
    EXPECT_TRUE(follows_weights(counts, weights)) << local;
  }
}

// Every point is left of 9, so the energy is always 0.
TEST(Annealing, KeepsATrendThatNoTermHolds) {
  const Results results = Project().evaluate(R"(
window = { use = "domain.rectangle" }
p = { use = "sampler.binomial", domain = "window", n = 4 }
left = { use = "summary.test_followed_left_of", r = [9] }
lean = { use = "field.formula", formula = "9^x" }
out = { use = "reconstruction.energy", points = "p", terms = ["left"], intensity = "lean", local = 1, repeat = 200 }
)");
  const std::vector<double> x = results.numbers("out", "x");
  const auto left = std::count_if(x.begin(), x.end(), [](double at) { return at < 0.5; });
  EXPECT_TRUE(has_share(static_cast<double>(left), 800, 0.25));
}

}  // namespace
}  // namespace stipple::test
