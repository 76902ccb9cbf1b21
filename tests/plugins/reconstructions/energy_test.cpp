#include <map>

#include "plugins/reconstructions/energy/search.hpp"
#include "plugins/reconstructions/energy/terms.hpp"
#include "tests/plugins/summaries/plots.hpp"
#include "tests/support/laws.hpp"

namespace stipple::test {
namespace {

using testing::HasSubstr;

struct Audit {
  static constexpr auto name = "measure.test_audit";
  static constexpr auto summary = "The running energy after a search, beside that of its result from scratch.";
  static constexpr auto manual = "";
  struct Options : SearchSpaceOptions {
    std::string preset;
    static void declare(OptionList<Options>& list) {
      list.include<SearchSpaceOptions>();
      list.add("preset", &Options::preset, "");
    }
  };
  static void results(ResultList& list) { list.main(TableValue::Offers{}, ""); }

  static Value run(const Options& options, const Call& call) {
    Random random = call.random();
    const std::unique_ptr<SearchSpace> space = make_window_space(call, options, random);
    Coordinates points = space->draw(random);
    const Points start = space->pattern(points);
    const std::vector<Term> terms = options.preset == "default" ? default_terms(call, space->setting(), start)
                                                                : preset_terms(call, space->setting(), options.preset);
    Energy energy(call, terms, start);
    const Schedule schedule{Schedule::Method::kAnneal, 3000, energy.value() / 20, 0.5, 0.1, 0};
    const Searched done = search(call, schedule, *space, energy, points, random);
    return make_row({{"running", energy.value()},
                     {"fresh", Energy(call, terms, space->pattern(points)).value()},
                     {"accepted", static_cast<double>(done.accepted)}});
  }
};
const Register<Audit> registered;

TEST(Energy, RunningEqualsRecomputedAfterThousandsOfMoves) {
  std::vector<std::string> cases{
      R"(preset = "default", keep = true, domain = { use = "domain.rectangle", x = [-1, 5], y = [-1, 4] })"};
  for (const char* preset : {"default", "E1'", "E2", "E4", "E7'"})
    cases.push_back(fmt::format("preset = \"{}\"", preset));
  for (const Plot* plot : {&kOblong, &kNotched}) {
    for (const std::string& options : cases) {
      const Results results = PlotProject().evaluate(
          plot->step + two_types(30) + R"(audit = { use = "measure.test_audit", points = "p", )" + options + " }");
      SCOPED_TRACE(plot->step + options);
      expect_close(results.numbers("audit", "running"), results.numbers("audit", "fresh"), 1e-6);
      EXPECT_THAT(results.numbers("audit", "accepted")[0], testing::AllOf(testing::Gt(100), testing::Lt(2900)));
    }
  }
}

const std::string kCells = R"(window = { use = "domain.rectangle" }
p = { use = "read.points", path = "data/cells.csv", domain = "window" }
)";

std::string rebuilt(const std::string& options) {
  return fmt::format("out = {{ use = \"reconstruction.energy\", points = \"p\"{}{} }}\n", options.empty() ? "" : ", ",
                     options);
}

int pairs_within(const Points& p, double r) {
  int count = 0;
  for (std::size_t i = 0; i < p.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) count += distance(p[i], p[j]) <= r ? 1 : 0;
  }
  return count;
}

std::map<std::string, int> tallied(const std::vector<std::string>& texts) {
  std::map<std::string, int> counts;
  for (const std::string& text : texts) ++counts[text];
  return counts;
}

TEST(Energy, LearnsRepulsionAndClusteringWithoutCopying) {
  // No two cells are within 0.08; 42 uniform points have 12 pairs within 0.07.
  const Results cells = Project().evaluate(kCells + rebuilt(""));
  EXPECT_EQ(pairs_within(cells.points("out"), 0.07), 0);
  EXPECT_EQ(cells.warnings, "");
  double nearest = 0;
  for (std::size_t i = 0; i < 42; ++i) {
    double least = kInfinity;
    for (std::size_t j = 0; j < 42; ++j)
      least = std::min(least, distance(cells.points("out")[i], cells.points("p")[j]));
    nearest += least / 42;
  }
  EXPECT_GT(nearest, 0.03) << "a uniform place is 0.065 from the nearest cell";

  // The redwoods have 50 pairs within 0.05, and as many uniform points 14.
  const Results redwood = Project().evaluate(R"(window = { use = "domain.rectangle", y = [-1, 0] }
p = { use = "read.points", path = "data/redwood.csv", domain = "window" }
)" + rebuilt(""));
  EXPECT_NEAR(pairs_within(redwood.points("out"), 0.05), pairs_within(redwood.points("p"), 0.05), 12);
}

TEST(Energy, EveryPresetOnlyImprovesAndStopsByItself) {
  for (int i = 0; i < 16; ++i) {
    const Results results = Project().evaluate(
        kCells + rebuilt(fmt::format(R"(method = "improve", preset = "E{}{}")", 1 + i / 2, i % 2 == 0 ? "" : "'")));
    const std::vector<double> energies = results.numbers("out.trace", "energy");
    EXPECT_TRUE(std::is_sorted(energies.rbegin(), energies.rend())) << i;
    EXPECT_LT(energies.back(), energies.front() / 2) << i;
    EXPECT_EQ(results.warnings, "") << i;
  }
}

TEST(Energy, APresetIsItsWeightedSummaries) {
  const std::string nearest = R"(order = [1, 2, 3, 4, 5], correction = "none", r_max = 0.3, r_count = 64)";
  const std::vector<std::tuple<std::string, std::string, double>> terms{
      {"nearest", nearest, 1},
      {"empty_space", nearest + ", resolution = 32", 1},
      {"intensity_distribution", "r_count = 64", 10}};
  double expected = 0;
  double found = 0;
  for (const auto& [kind, options, weight] : terms) {
    const Results results =
        Project().evaluate(kCells + rebuilt(R"(preset = "E7'", steps = 0)") + curve_step(kind, options) +
                           R"(other = { use = "estimator.summary", points = "out", summary = { use = "summary.)" +
                           kind + "\", " + options + " } }");
    const std::vector<double> a = results.numbers("curve");
    const std::vector<double> b = results.numbers("other");
    for (std::size_t k = 0; k < a.size(); ++k) expected += 8 * weight * (a[k] - b[k]) * (a[k] - b[k]);
    found = results.numbers("out.trace", "energy").back();
  }
  EXPECT_NEAR(found, expected, 1e-9 * expected);
}

TEST(Energy, KeepsTheCountsOfRegionsAndTheirMarks) {
  const Results results = PlotProject().evaluate(kNotched.step + two_types(40) +
                                                 "grid = { use = \"regions.grid\", domain = \"window\", k = 4 }\n" +
                                                 rebuilt(R"(regions = "grid", steps = 4000)") + R"(
before = { use = "regions.count", points = "p", regions = "grid" }
after = { use = "regions.count", points = "out", regions = "grid" }
)");
  EXPECT_EQ(results.numbers("after", "count"), results.numbers("before", "count"));
  EXPECT_EQ(results.texts("out", "type"), results.texts("p", "type"));
  const Points out = results.points("out");
  const Partition grid = Regions(results.one("grid")).partition();
  const std::vector<std::int32_t> parts = grid.locate(out.x(), out.y());
  for (std::size_t i = 0; i < out.size(); ++i) {
    EXPECT_TRUE(kNotched.contains(out[i]));
    EXPECT_FALSE(out[i] == results.points("p")[i]);
    EXPECT_EQ(results.texts("out", "region")[i], grid.names()[static_cast<std::size_t>(parts[i])]);
  }
}

TEST(Energy, GivesTheFineStructureToCountsElsewhere) {
  const Results results = Project().evaluate(kCells + R"(
far = { use = "domain.rectangle", x = [10, 13], y = [5, 7] }
grid = { use = "regions.grid", domain = "far", k = 4 }
random = { use = "sampler.binomial", domain = "far", n = 250 }
counts = { use = "regions.count", points = "random", regions = "grid" }
after = { use = "regions.count", points = "out", regions = "grid" }
)" + rebuilt(R"(regions = "counts")"));
  EXPECT_EQ(results.numbers("after", "count"), results.numbers("counts", "count"));
  EXPECT_GT(pairs_within(results.points("random"), 0.07), 50);
  EXPECT_LE(pairs_within(results.points("out"), 0.07), 5);
}

TEST(Energy, GrowsAPlotAndHoldsIt) {
  const Results results = Project().evaluate(
      kOblong.step + two_types(30) +
      rebuilt(R"(keep = true, steps = 5000, domain = { use = "domain.rectangle", x = [0, 12], y = [0, 3] })"));
  const Points out = results.points("out");
  ASSERT_EQ(out.size(), 180U);
  for (std::size_t i = 0; i < out.size(); ++i)
    EXPECT_TRUE(i < 60 ? out[i] == results.points("p")[i] : out[i].x > 4) << i;
  EXPECT_EQ(tallied(results.texts("out", "type")), (std::map<std::string, int>{{"a", 75}, {"b", 105}}));
}

TEST(Energy, BeyondTheWindowFollowsAField) {
  const Results results = Project().evaluate(
      kCells +
      rebuilt(
          R"(domain = { use = "domain.rectangle", x = [0, 4], y = [0, 2] }, intensity = { use = "field.formula", formula = "x < 2 ? 42 : 21" })"));
  const std::vector<double> x = results.numbers("out", "x");
  EXPECT_NEAR(static_cast<double>(x.size()), 252, 1);
  EXPECT_TRUE(has_share(static_cast<double>(std::count_if(x.begin(), x.end(), [](double at) { return at < 2; })), 252,
                        2.0 / 3));
}

TEST(Energy, StaysOnANetwork) {
  const Results results = Project().evaluate(R"(
window = { use = "read.domain", path = "data/chicago_streets.geojson", crs = "planar" }
p = { use = "read.points", path = "data/chicago_crimes.csv", domain = "window" }
)" + rebuilt("steps = 5000"));
  const Points out = results.points("out");
  for (std::size_t i = 0; i < out.size(); ++i) EXPECT_LT(distance(out.domain().snap(out[i]), out[i]), 1e-9);
  EXPECT_LT(results.numbers("out.trace", "energy").back(), results.numbers("out.trace", "energy").front() / 4);
}

TEST(Energy, IsTheSameOnAnyThreads) {
  const std::string pipeline = kCells + rebuilt("steps = 500, repeat = 4");
  EXPECT_EQ(Project().evaluate(pipeline, 1).numbers("out", "x"), Project().evaluate(pipeline, 3).numbers("out", "x"));
}

TEST(Energy, GivesADefinedResultForDegeneratePatterns) {
  const PlotProject project;
  const std::vector<std::vector<Point>> patterns{
      {}, {{1, 1}}, {{1, 1}, {1, 1}}, {{1, 1}, {3, 2}}, {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}, {4, 0}}};
  for (const std::vector<Point>& points : patterns) {
    for (const char* options :
         {"", R"(preset = "E8'", method = "improve")", R"(preset = "E2", method = "metropolis")"}) {
      const Results results = project.evaluate(kOblong.step + project.listing(points) + rebuilt(options));
      const Points out = results.points("out");
      ASSERT_EQ(out.size(), points.size());
      for (std::size_t i = 0; i < out.size(); ++i) EXPECT_TRUE(kOblong.contains(out[i]));
      for (const double energy : results.numbers("out.trace", "energy")) EXPECT_TRUE(std::isfinite(energy));
      EXPECT_EQ(results.warnings.find("no structure") != std::string::npos, points.size() < 2);
    }
  }
}

TEST(Energy, SaysWhenItHasNotSettled) {
  EXPECT_THAT(Project().evaluate(kCells + rebuilt("steps = 10")).warnings, HasSubstr("still far"));
  EXPECT_THAT(Project().evaluate(kCells + rebuilt(R"(steps = 10, method = "improve")")).warnings,
              HasSubstr("still falling"));
  EXPECT_THAT(Project().evaluate(kCells + rebuilt(R"(steps = 100, method = "metropolis")")).warnings,
              HasSubstr("not settled"));
}

TEST(Energy, RefusesOptionsThatDisagree) {
  const auto refusal = [](const std::string& options) { return Project().refusal(kCells + rebuilt(options)); };
  const std::string wide = R"(domain = { use = "domain.rectangle", x = [0, 2] }, )";
  EXPECT_THAT(refusal("keep = true"), HasSubstr("larger `domain`"));
  EXPECT_THAT(refusal(R"(keep = true, domain = { use = "domain.rectangle", x = [0.5, 2] })"),
              HasSubstr("outside the domain"));
  EXPECT_THAT(refusal(wide + R"(preset = "E5'")"), HasSubstr("primed"));
  EXPECT_THAT(refusal(wide + R"(intensity = "kernel")"), HasSubstr("beyond the observed window"));
  EXPECT_THAT(refusal(R"(domain = { use = "domain.rectangle", x = [0, 1e5], y = [0, 1e5] })"), HasSubstr("same unit"));
  EXPECT_THAT(refusal(R"(preset = "E1", terms = [{ use = "summary.k" }])"), HasSubstr("both choose"));
  EXPECT_THAT(refusal(R"(terms = [{ use = "summary.k" }], weights = [1, 2])"), HasSubstr("2 weights for 1"));
  EXPECT_THAT(refusal(R"(terms = [{ use = "summary.k", r = [7] }])"), HasSubstr("does not exist"));
  EXPECT_THAT(refusal("strength = 3"), HasSubstr("metropolis"));
}

}  // namespace
}  // namespace stipple::test
