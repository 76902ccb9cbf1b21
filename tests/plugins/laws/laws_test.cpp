#include "tests/support/libraries.hpp"
#include "tests/support/verdicts.hpp"

namespace stipple::test {
namespace {

using testing::HasSubstr;

/// Verifies the lawless library, with these flaws for its components that have a choice.
Outcome verify_with(const std::vector<std::string>& gibbs, const std::vector<std::string>& cox,
                    const std::vector<std::string>& summary, const std::vector<std::string>& reconstruction) {
  const auto sweep = [](const std::vector<std::string>& flaws) {
    std::string text = "sweep.flaw = [";
    for (const std::string& flaw : flaws) text += '"' + flaw + "\",";
    return text + "]\n";
  };
  const Project project;
  project.write("p.toml", kSquare + "[gibbs]\nuse = \"lawless.gibbs\"\n" + sweep(gibbs) +
                              "[cox]\nuse = \"lawless.cox\"\n" + sweep(cox) + "[summary]\nuse = \"lawless.summary\"\n" +
                              sweep(summary) + R"(
[counts]
use = "regions.count"
points = { use = "sampler.binomial", domain = "square", n = 100 }
regions = { use = "regions.grid", domain = "square", k = 2 }
[points]
use = "reconstruction.lawless"
regions = "counts"
)" + sweep(reconstruction));
  return project.stipple({"verify-plugin", probe_library("lawless"), "--pipeline", "p.toml"});
}

std::string breaks(const std::string& law) { return "it breaks \"" + law + "\""; }

TEST(Laws, PassTheLawlessComponentsWithoutTheirFlaws) {
  const Outcome outcome = verify_with({"none"}, {"none"}, {"none"}, {"none"});
  EXPECT_THAT(verdict_on(outcome, "lawless.gibbs"), says({"passed", "order of insertion", "reach", "separation"}));
  EXPECT_THAT(verdict_on(outcome, "lawless.cox"), says({"passed", "mean count", "K of the draws", "displacements"}));
  EXPECT_THAT(verdict_on(outcome, "lawless.summary"), says({"passed", "tracker against the plain form"}));
  EXPECT_THAT(verdict_on(outcome, "reconstruction.lawless"), says({"passed", "counts"}));
}

TEST(Laws, CatchAWrongReachWrongCountsAndADriftingTracker) {
  const Outcome outcome = verify_with({"reach"}, {"intensity"}, {"drift"}, {"counts"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(verdict_on(outcome, "lawless.gibbs"), says({breaks("reach"), "radius = 0.05"}));
  EXPECT_THAT(verdict_on(outcome, "lawless.gibbs"), Not(HasSubstr(breaks("order of insertion"))));
  EXPECT_THAT(verdict_on(outcome, "lawless.cox"), HasSubstr(breaks("mean count")));
  EXPECT_THAT(verdict_on(outcome, "lawless.summary"),
              says({breaks("tracker against the plain form"), "after 250 moves"}));
  EXPECT_THAT(verdict_on(outcome, "reconstruction.lawless"), says({breaks("counts"), "the region '1_1'"}));
}

TEST(Laws, EachCanFail) {
  const Outcome outcome =
      verify_with({"order", "bound", "monotonicity", "edits"}, {"pairs", "k", "kernel", "covariance", "unseeded"},
                  {"order", "undo"}, {"outside", "region", "code"});
  const std::map<std::string, std::vector<std::string>> broken{
      {"lawless.gibbs", {"order of insertion", "bound", "monotonicity", "edits"}},
      {"lawless.cox", {"K of the draws", "K from g", "displacements", "g from the covariance"}},
      {"lawless.summary", {"order of points"}},
      {"reconstruction.lawless", {"within the domain", "regions", "columns"}},
      {"lawless.estimator", {"held parameters", "uncertainty"}},
      {"lawless.regions", {"whole counts"}},
      {"lawless.domain", {"measure", "draws"}},
      {"lawless.field", {"cuts"}}};
  for (const auto& [component, laws] : broken) {
    for (const std::string& law : laws) EXPECT_THAT(verdict_on(outcome, component), HasSubstr(breaks(law)));
  }
  EXPECT_THAT(verdict_on(outcome, "lawless.cox"), HasSubstr("under law.simulate, the same seed gave another result"));
  EXPECT_THAT(verdict_on(outcome, "lawless.summary"), says({"after the first undo", "it has no tracker"}));
}

class BuiltInLibrary : public testing::TestWithParam<std::string> {};

TEST_P(BuiltInLibrary, PassesVerifyPluginInEveryComponent) {
  const Project project;
  project.write("p.toml", read_file(source_path("tests/plugins/laws/built_in.toml")));
  const std::string library = build_path("lib/stipple/plugins/libstipple_" + GetParam() + ".so");
  const Outcome outcome = project.stipple({"verify-plugin", library, "--pipeline", "p.toml"});
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.error;
}

INSTANTIATE_TEST_SUITE_P(Laws, BuiltInLibrary, testing::ValuesIn(built_in_libraries()),
                         [](const testing::TestParamInfo<std::string>& folder) { return folder.param; });

}  // namespace
}  // namespace stipple::test
