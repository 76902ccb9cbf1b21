// What becomes of the files that a run finds in its output folder.
#include <nlohmann/json.hpp>

#include <filesystem>

#include "tests/support/gis_files.hpp"

namespace stipple::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::IsEmpty;

std::string points_saved_as(const std::string& files, int count = 3) {
  return kSquare + fmt::format("[p]\nuse = 'sampler.binomial'\ndomain = 'square'\nn = {}\nsave = {}\n", count, files);
}

class Replacing : public testing::Test, public Project {
 protected:
  /// Returns its warnings.
  std::string succeed(const std::string& pipeline) const {
    const Outcome outcome = run(pipeline);
    EXPECT_EQ(outcome.status, 0) << outcome.error;
    return outcome.error;
  }

  /// Those in the output folder whose name has `part`.
  std::set<std::string> files(const std::string& part) const {
    std::set<std::string> names;
    for (const auto& entry : fs::recursive_directory_iterator(path("out"))) {
      const std::string name = entry.path().lexically_relative(path("out"));
      if (name.find(part) != std::string::npos) names.insert(name);
    }
    return names;
  }

  nlohmann::json record() const { return nlohmann::json::parse(read("out/run.json")); }
};

TEST_F(Replacing, KeepsFilesThatNoRunWroteUnderAnotherName) {
  write("out/t/a.csv", "my table").write("out/t/a.kept.csv", "taken");
  write("out/report.html", "my report").write("out/run.json", R"({"outputs": []})");
  EXPECT_THAT(succeed(points_saved_as("'t/a.csv'")), says({"t/a.kept-2.csv", "report.kept.html", "run.kept.json"}));
  EXPECT_EQ(read("out/t/a.kept-2.csv"), "my table");
  EXPECT_EQ(read("out/t/a.kept.csv"), "taken");
  EXPECT_EQ(read("out/report.kept.html"), "my report");
  EXPECT_EQ(read("out/run.kept.json"), R"({"outputs": []})");
  const nlohmann::json warnings = record()["warnings"];
  ASSERT_EQ(warnings.size(), 3);
  EXPECT_EQ(warnings[0]["step"], "p");
  EXPECT_EQ(warnings[0]["file"], "t/a.csv");

  EXPECT_EQ(succeed(points_saved_as("'t/a.csv'", 4)), "");
  EXPECT_EQ(files("kept").size(), 4);
}

TEST_F(Replacing, KeepsAResultThatWasEditedSince) {
  succeed(points_saved_as("['a.csv', 'b.csv']"));
  write("out/a.csv", "edited").write("out/report.html", "annotated");
  EXPECT_THAT(succeed(points_saved_as("['a.csv', 'b.csv']", 4)), says({"a.csv has been changed"}));
  EXPECT_THAT(files("kept"), ElementsAre("a.kept.csv", "report.kept.html"));
  EXPECT_EQ(read("out/a.kept.csv"), "edited");
}

TEST_F(Replacing, MovesNothingIfTheRunFails) {
  write("out/a.csv", "mine").write("p.toml", points_saved_as("'a.csv'"));
  EXPECT_EQ(execute({"prlimit", "--fsize=9000", build_path("bin/stipple"), "run", "p.toml", "--out", "out"}).status, 1);
  EXPECT_THAT(files(""), ElementsAre("a.csv"));
  EXPECT_EQ(read("out/a.csv"), "mine");
}

TEST_F(Replacing, MakesNoCopiesWhenPipelinesTakeTurns) {
  for (int turn = 0; turn < 7; ++turn) succeed(points_saved_as(fmt::format("'{}.csv'", turn % 3), turn + 1));
  EXPECT_THAT(files("kept"), IsEmpty());
  EXPECT_EQ(record()["earlier_outputs"].size(), 2);
  fs::remove(path("out/2.csv"));
  succeed(points_saved_as("'0.csv'"));
  EXPECT_EQ(record()["earlier_outputs"].size(), 1);
}

TEST_F(Replacing, KnowsTheResultsOfAnAccountWithoutTheRecordsHashes) {
  succeed(points_saved_as("'a.csv'"));
  nlohmann::json older = record();
  for (const char* key : {"records", "earlier_outputs"}) older.erase(key);
  write("out/run.json", older.dump());
  fs::last_write_time(path("out/report.html"), fs::last_write_time(path("out/run.json")));
  EXPECT_EQ(succeed(points_saved_as("'a.csv'", 4)), "");

  write("out/run.json", older.dump()).write("out/report.html", "annotated");
  fs::last_write_time(path("out/report.html"), fs::last_write_time(path("out/run.json")) + std::chrono::hours(1));
  succeed(points_saved_as("'b.csv'"));
  EXPECT_THAT(files("kept"), ElementsAre("report.kept.html"));
}

TEST_F(Replacing, NeedsNoCopyOfAFileThatIsTheSameAsTheNewOne) {
  succeed(points_saved_as("'a.csv'"));
  for (const char* name : {"out/run.json", "out/report.html"}) fs::remove(path(name));
  EXPECT_EQ(succeed(points_saved_as("'a.csv'")), "");
}

TEST_F(Replacing, RemovesStaleSideFilesButNoStyleAndNothingOfAnotherFile) {
  const std::string pipeline = points_saved_as("['s.shp', 's.gpkg']") +
                               "[f]\nuse = 'field.formula'\nformula = 'x'\ndomain = 'square'\nsave = 's.tif'\n";
  succeed(pipeline);
  std::set<std::string> expected = files("");
  for (const std::string name : {"s.qml", "s.lyr", "s2.qix", "s.old.qix", "s.old.NAME.atx", "s.png.aux.xml"}) {
    write("out/" + name, "mine");
    expected.insert(name);
  }
  for (const std::string name :
       {"s.qix", "s.SBN", "s.sbx", "s.qpj", "s.NAME.atx", "s.gpkg-shm", "s.tif.ovr", "s.tif.aux.xml", "s.tfw"}) {
    write("out/" + name, "stale");
  }
  write("out/s.gpkg-wal", "");
  EXPECT_EQ(succeed(pipeline), "");
  EXPECT_EQ(files(""), expected);
}

TEST_F(Replacing, KeepsAWholeSetOfFilesIfOneHoldsSomebodysWork) {
  succeed(points_saved_as("['s.shp', 's.gpkg']"));
  const std::string old = read("out/s.gpkg");
  write("out/s.gpkg-wal", "edits").write("out/s.shp.xml", "metadata").write("out/s.qix", "index");
  succeed(points_saved_as("['s.shp', 's.gpkg']", 4));
  EXPECT_THAT(files("kept"), ElementsAre("s.kept.cpg", "s.kept.dbf", "s.kept.gpkg", "s.kept.gpkg-wal", "s.kept.prj",
                                         "s.kept.qix", "s.kept.shp", "s.kept.shp.xml", "s.kept.shx"));
  EXPECT_EQ(files("s.").size(), 9 + 6);
  EXPECT_TRUE(read("out/s.kept.gpkg") == old);
}

TEST_F(Replacing, KeepsEvenAnIndexWhereNoRunHasWritten) {
  write("out/s.qix", "mine");
  succeed(points_saved_as("'s.shp'"));
  EXPECT_THAT(files("qix"), ElementsAre("s.kept.qix"));
}

TEST_F(Replacing, SparesEveryFileThatAStepReads) {
  write("r.geojson", three_squares());
  shell(*this,
        "mkdir out; ogr2ogr out/r.shp r.geojson; (cd out; zip -q z.zip r.*; mv z.zip z.gpkg); cp out/r.prj out/g.prj");
  write("out/g.asc", "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5\n");
  const std::string before = execute({"sh", "-c", "sha256sum out/*"}).out;
  for (const std::string& pipeline : {regions_in("out", "save = 'r.shp'"), regions_in("out/r.dbf", "save = 'r.shp'"),
                                      regions_in("out/z.gpkg", "save = 'z.gpkg'"),
                                      points_saved_as("'g.shp'") + "[g]\nuse = 'read.field'\npath = 'out/g.asc'"}) {
    const Outcome outcome = run(pipeline);
    EXPECT_EQ(outcome.status, 2) << pipeline;
    EXPECT_THAT(outcome.error, says({"it is an input"})) << pipeline;
    EXPECT_EQ(execute({"sh", "-c", "sha256sum out/*"}).out, before) << pipeline;
  }
}

TEST_F(Replacing, SavesAgainBesideTheLayerThatItReadsFromAFolder) {
  write("r.geojson", three_squares());
  shell(*this, "mkdir out; ogr2ogr out/r.shp r.geojson");
  for (int turn = 0; turn < 2; ++turn) EXPECT_EQ(succeed(regions_in("out", "layer = 'r'\nsave = 'copy.shp'")), "");
}

TEST_F(Replacing, RefusesNamesThatCannotBeFiles) {
  write("out/taken", "mine");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"['a.csv/b.csv', 'A.csv']", "cannot be a folder"}, {"'run.json/b.csv'", "every run writes"},
      {"['s.dbf/b.csv', 's.shp']", "needs that name"},    {"'maps/.shp'", "lacks a name"},
      {"'taken/b.csv'", "through a link or a file"},      {"'" + std::string(252, 'a') + ".csv'", "255 bytes"},
      {"'" + std::string(250, 'a') + ".gpkg'", "shorter"}};
  for (const auto& [names, cause] : cases) {
    const Outcome outcome = run(points_saved_as(names));
    EXPECT_EQ(outcome.status, 2) << names;
    EXPECT_THAT(outcome.error, says({"p.toml:7", cause}));
  }
  EXPECT_THAT(files(""), ElementsAre("taken"));
}

}  // namespace
}  // namespace stipple::test
