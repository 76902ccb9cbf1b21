// Runs that are stopped, resumed, fail in part, or are shared among processes, as a user meets them.
#include <nlohmann/json.hpp>
#include <unistd.h>

#include <filesystem>

#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

/// Every kind of value that can be kept, some that cannot, a side result, a file, and steps on both sides of `over`.
const std::string kStudy = R"toml(
towns = { use = "read.regions", path = "r.geojson", crs = "planar", id = "id", table = "t.csv", count = "n" }
model = { use = "model.strauss", interaction = -0.5, radius = 0.06 }
grid = { use = "regions.grid", domain = "towns", sweep.k = [2, 3] }
counts = { use = "regions.count", points = "cases", regions = "grid", save = "counts.csv" }
fit = { use = "estimator.logistic", points = "cases", model = "model", border = 0, save = "fit.csv" }
pooled = { use = "estimator.pool", model = "fit", over = "cases.repeat", save = "pooled.csv" }
again = { use = "reconstruction.gibbs", regions = "towns", model = "pooled", steps = 50000, repeat = 8, save = "again.csv" }

[cases]
use = "reconstruction.gibbs"
regions = "towns"
model = "model"
steps = 600000
repeat = 40
save = { main = "cases.csv", trace = "trace.csv" }
)toml";

class Study : public Project {
 public:
  Study() { write("r.geojson", three_squares()).write("t.csv", "id,n\na,60\nb,90\nc,70\n").write("p.toml", kStudy); }

  std::map<std::string, std::string> tables(const std::string& folder) const {
    std::map<std::string, std::string> found;
    for (const auto& entry : fs::directory_iterator(path(folder))) {
      if (entry.path().extension() == ".csv") found[entry.path().filename()] = read_file(entry.path());
    }
    return found;
  }
  nlohmann::json record() const { return nlohmann::json::parse(read("out/run.json")); }

  /// Of a run that nothing disturbs.
  std::map<std::string, std::string> expected() const {
    EXPECT_EQ(stipple({"run", "p.toml", "--out", "whole"}).status, 0);
    return tables("whole");
  }

  /// Runs `command` in place of the shell, and `deed` beside it once a good part of the cells has been kept.
  Outcome disturb(const std::string& command, const std::string& deed) const {
    const std::string kept = "find out/.stipple -name cells-1 -size +150k 2>/dev/null | grep -q .";
    return execute({"sh", "-c",
                    fmt::format("(until {} || ! kill -0 $$; do sleep 0.01; done; {}) & exec {}", kept, deed, command)});
  }
  Outcome resume() const { return stipple({"run", "p.toml", "--out", "out", "--resume"}); }
};

const std::string kRun = build_path("bin/stipple") + " run p.toml --out out --threads 1";

/// Open MPI leaks from plugins that it has unloaded by then, which no suppression can name.
std::string mpirun(int processes) {
  return fmt::format("env LSAN_OPTIONS=detect_leaks=0 mpirun -n {} --oversubscribe --mca btl self,vader {} ", processes,
                     geteuid() == 0 ? "--allow-run-as-root" : "");
}

TEST(Resume, GivesTheSameBytesAfterAKillAndATornLog) {
  const Study study;
  ASSERT_EQ(study.disturb(kRun, "kill -KILL $$").status, 128 + 9);
  EXPECT_THAT(study.tables("out"), testing::IsEmpty());
  std::string log = study.read("out/.stipple/cells-1");
  log[log.size() / 2] = static_cast<char>(~log[log.size() / 2]);
  study.write("out/.stipple/cells-1", log.substr(0, log.size() - 100));

  const Outcome outcome = study.resume();
  EXPECT_EQ(outcome.status, 0) << outcome.error;
  EXPECT_GE(study.record()["resumed_cells"], 5);
  EXPECT_FALSE(study.has("out/.stipple"));
  EXPECT_TRUE(study.tables("out") == study.expected());
  const nlohmann::json whole = nlohmann::json::parse(study.read("whole/run.json"));
  EXPECT_EQ(study.record()["warnings"], whole["warnings"]);
}

TEST(Resume, UsesOnlyTheCellsThatAChangeLeavesAlone) {
  const Study study;
  ASSERT_EQ(study.disturb(kRun, "kill -KILL $$").status, 128 + 9);
  const std::string log = study.read("out/.stipple/cells-1");
  const auto resumed_after = [&](const std::string& file, const std::string& content, const char* notice) {
    study.write("out/.stipple/cells-1", log).write(file, content);
    EXPECT_THAT(study.resume().error, HasSubstr(notice));
    return study.record()["resumed_cells"].get<int>();
  };
  std::string fewer = kStudy;
  fewer.replace(fewer.find("repeat = 40"), 11, "repeat = 4");
  EXPECT_GE(resumed_after("p.toml", fewer, "the pipeline changed"), 4);
  EXPECT_EQ(resumed_after("p.toml", "pipeline.seed = 2\n" + fewer, "the pipeline changed"), 0);
  study.write("p.toml", fewer);
  EXPECT_EQ(resumed_after("t.csv", "id,n\na,60\nb,90\nc,71\n", "the input files changed"), 0);
  EXPECT_TRUE(study.tables("out") == study.expected());
}

TEST(Resume, NoticesAChangedPlugin) {
  const Study study;
  for (const char* part : {"bin/stipple", "lib/stipple/plugins", "lib/stipple/support"}) {
    fs::create_directories(fs::path(study.path(part)).parent_path());
    fs::copy(build_path(part), study.path(part), fs::copy_options::recursive);
  }
  ASSERT_EQ(study.disturb("bin/stipple run p.toml --out out --threads 1", "kill -KILL $$").status, 128 + 9);
  const std::string library = "lib/stipple/plugins/libstipple_models.so";
  study.write(library, study.read(library) + "one byte is enough");
  const Outcome outcome =
      study.execute({"bin/stipple", "run", "p.toml", "--out", "out", "--resume", "--set", "cases.repeat=4"});
  EXPECT_THAT(outcome.error, HasSubstr("the plugins changed"));
  EXPECT_EQ(study.record()["resumed_cells"], 0);
}

TEST(LongRun, AFullDiskLeavesTheEarlierResults) {
  const Study study;
  ASSERT_EQ(study.stipple({"run", "p.toml", "--out", "out", "--set", "cases.repeat=3"}).status, 0);
  const auto before = study.tables("out");
  const Outcome outcome = study.execute({"sh", "-c", "ulimit -f 200; exec " + kRun});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.error, says({"no more finished cells can be kept", "could not be written"}));
  EXPECT_TRUE(study.tables("out") == before);
  EXPECT_FALSE(study.has("out/.stipple/files"));
}

TEST(LongRun, TheNextRunFinishesMovingResultsAndNamesThoseItDoesNotReplace) {
  const Project project;
  const std::string sample = kSquare + "[p]\nuse = \"sampler.binomial\"\ndomain = \"square\"\nn = 3\nsave = ";
  ASSERT_EQ(project.run(sample + "\"a.csv\"").status, 0);
  project.write("out/.stipple/ready/a.csv", "newer");
  EXPECT_THAT(project.run(sample + "\"b.csv\"").error, HasSubstr("results of an earlier run: a.csv"));
  EXPECT_EQ(project.read("out/a.csv"), "newer");
}

TEST(LongRun, NothingIsWrittenThroughALinkInTheOutputFolder) {
  const std::string pipeline =
      kSquare + "[p]\nuse = \"sampler.binomial\"\ndomain = \"square\"\nn = 3\nsave = \"sub/p.csv\"";
  for (const char* link : {"sub", "sub/p.csv", "run.json", ".stipple", ".stipple/lock", ".stipple/files",
                           ".stipple/ready", ".stipple/cells-1"}) {
    for (const char* target : {"elsewhere", "elsewhere/mine"}) {
      const Project project;
      project.write("elsewhere/mine", "untouched");
      fs::create_directories((fs::path(project.path("out")) / link).parent_path());
      fs::create_symlink(project.path(target), project.path("out/") + link);
      EXPECT_THAT(project.run(pipeline, {"--resume"}).status, testing::AnyOf(0, 2)) << link;
      EXPECT_EQ(project.read("elsewhere/mine"), "untouched") << link;
      EXPECT_EQ(std::distance(fs::directory_iterator(project.path("elsewhere")), {}), 1) << link;
    }
  }
}

const std::string kPartlyBad = kSquare + R"toml(
[p]
use = "sampler.exact"
domain = "square"
model = "model"
save = ["p.csv", "p.gpkg"]
[model]
use = "model.poisson"
sweep.intercept = [80, 2, 90, 3]
[about]
use = "measure.describe"
points = "p"
save = "about.csv"
[mean]
use = "table.summarise"
table = "about"
over = "model.intercept"
save = "mean.csv"
)toml";

TEST(KeepGoing, RecordsTheFailedCellsAndSavesTheRest) {
  const Project project;
  const Outcome stopped = project.run(kPartlyBad, {"--threads", "1"});
  EXPECT_EQ(stopped.status, 2);
  EXPECT_THAT(stopped.error, HasSubstr("step 'p' at model.intercept = 80"));
  EXPECT_FALSE(project.has("out"));

  const Outcome outcome = project.run(kPartlyBad, {"--keep-going"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.error,
              says({"2 cells failed", "step 'about': in 2 of 4 cells: it did not run", "leaves out 2 cells"}));
  const nlohmann::json failures = nlohmann::json::parse(project.read("out/run.json"))["failures"];
  ASSERT_EQ(failures.size(), 2);
  EXPECT_EQ(failures[1]["cell"], "model.intercept = 90");

  const std::vector<std::string> saved{project.read("out/p.csv"), project.read("out/about.csv"),
                                       project.read("out/mean.csv")};
  ASSERT_EQ(project.run(kPartlyBad, {"--set", "model.sweep.intercept=[2, 3]"}).status, 0);
  EXPECT_THAT(saved, testing::ElementsAre(project.read("out/p.csv"), project.read("out/about.csv"),
                                          project.read("out/mean.csv")));
}

TEST(KeepGoing, WritesNoFileForAStepWithNoGoodCell) {
  const Project project;
  EXPECT_EQ(project.run(kPartlyBad, {"--keep-going", "--set", "model.sweep.intercept=[80, 90]"}).status, 1);
  EXPECT_TRUE(project.has("out/report.html"));
  for (const char* name : {"out/p.csv", "out/p.gpkg", "out/mean.csv"}) EXPECT_FALSE(project.has(name)) << name;
}

TEST(Mpi, ThreeProcessesWriteTheSameBytesAsOne) {
  const Study study;
  const Outcome outcome = study.execute({"sh", "-c", mpirun(3) + kRun});
  ASSERT_EQ(outcome.status, 0) << outcome.error;
  const nlohmann::json record = study.record();
  EXPECT_EQ(record["processes"], 3);
  for (const nlohmann::json& step : record["steps"]) {
    if (step["name"] != "cases" && step["name"] != "again") continue;
    EXPECT_GT(step["remote_cells"], 0) << step["name"];
  }
  EXPECT_TRUE(study.tables("out") == study.expected());
}

TEST(Mpi, ALostRankFailsTheRunWhichOneProcessCanResume) {
  const Study study;
  // Each rank leaves its process id, so that just that one is killed.
  const std::string command = mpirun(3) + "sh -c 'echo $$ > rank$OMPI_COMM_WORLD_RANK; exec " + kRun + "'";
  EXPECT_NE(study.disturb(command, "kill -KILL $(cat rank2)").status, 0);
  EXPECT_THAT(study.tables("out"), testing::IsEmpty());
  const Outcome resumed = study.resume();
  EXPECT_EQ(resumed.status, 0) << resumed.error;
  EXPECT_GE(study.record()["resumed_cells"], 5);
  EXPECT_TRUE(study.tables("out") == study.expected());
}

TEST(Mpi, AMistakeIsToldOnceWithItsStatus) {
  const Study study;
  const Outcome outcome = study.execute({"sh", "-c", mpirun(3) + kRun + " --set cases.modle=1"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.error, HasSubstr("Did you mean"));
  EXPECT_EQ(outcome.error.find("Did you mean"), outcome.error.rfind("Did you mean"));
}

TEST(Mpi, APlainRunDoesNotLoadIt) {
  const Project project;
  project.write("p.toml", kSquare);
  const Outcome outcome = project.execute({"sh", "-c", "LD_DEBUG=files " + kRun});
  EXPECT_THAT(outcome.error, testing::AllOf(HasSubstr("libtbb"), testing::Not(HasSubstr("libmpi"))));
}

}  // namespace
}  // namespace stipple::test
