// What a stranger does: install, start a plugin, follow the tutorial. Nothing here is built within the tree.
#include <filesystem>

#include "tests/support/pages.hpp"
#include "tests/support/verdicts.hpp"

namespace stipple::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

/// A scratch folder with an installation that was moved after it was made.
class Installed : public testing::Test {
 protected:
  void SetUp() override {
    const Outcome outcome =
        project_.execute({"cmake", "--install", build_path(""), "--prefix", project_.path("first")});
    ASSERT_EQ(outcome.status, 0) << outcome.error;
    fs::rename(project_.path("first"), project_.path("moved here"));
  }

  /// Runs a script with the installed program first on the path, and expects it to succeed.
  Outcome shell(const std::string& script) const {
    const std::string start = R"(export PREFIX="$PWD/moved here"
export PATH="$PREFIX/bin:$PATH" CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR="$PWD"
)";
    Outcome outcome = project_.execute({"bash", "-euc", start + script});
    EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.error;
    return outcome;
  }

  /// A number of a CSV file, in the row that starts with `row` (or the first, if that is empty).
  double number_in(const std::string& file, const std::string& row, int column) const {
    const std::string text = project_.read(file);
    std::istringstream cells(text.substr(text.find("\n" + row) + 1));
    std::string cell;
    for (int i = 0; i <= column; ++i) std::getline(cells, cell, ',');
    return std::stod(cell);
  }

  Project project_;
};

TEST_F(Installed, RunsTheLeukaemiaExampleWithoutTheBuildFolder) {
  const Outcome outcome = shell(R"(LD_DEBUG=files stipple run "$PREFIX/share/stipple/pipelines/leukaemia.toml")");
  EXPECT_THAT(outcome.out, HasSubstr("cases placed"));
  EXPECT_THAT(outcome.error, HasSubstr("moved here/lib/stipple/support/libstipple_gis.so"));
  EXPECT_THAT(outcome.error, Not(HasSubstr(build_path(""))));
  EXPECT_TRUE(project_.has("out/leukaemia/cases.gpkg"));
  EXPECT_THAT(project_.read("out/leukaemia/report.html"), HasSubstr("vega"));
  EXPECT_EQ(shell("stipple list").out, project_.stipple({"list"}).out);
  for (const char* file : {"man/man1/stipple.1.gz", "bash-completion/completions/stipple",
                           "zsh/vendor-completions/_stipple", "doc/stipple/docs/plugins.md"}) {
    EXPECT_FALSE(project_.read(std::string("moved here/share/") + file).empty());
  }
}

struct Kind {
  std::string name;
  std::string row;  // of result.csv
  int column;
  double least;
  double most;
};

void PrintTo(const Kind& kind, std::ostream* out) { *out << kind.name; }

class NewPlugin : public Installed, public testing::WithParamInterface<Kind> {};

TEST_P(NewPlugin, BuildsTestsAndRunsAsItsReadmeSays) {
  const Kind& kind = GetParam();
  shell("stipple new-plugin test --kind " + kind.name);
  const std::string readme = project_.read("test/README.md");
  const std::size_t start = readme.find("```sh\n") + 6;
  const Outcome outcome = shell("cd test\n" + readme.substr(start, readme.find("```", start) - start));
  EXPECT_THAT(outcome.out, says({"0 tests failed out of 2", "## " + kind.name + ".test"}));
  const double found = number_in("test/out/example/result.csv", kind.row, kind.column);
  EXPECT_GE(found, kind.least);
  EXPECT_LE(found, kind.most);
}

INSTANTIATE_TEST_SUITE_P(
    Kinds, NewPlugin,
    testing::Values(
        // The truth is -0.7, and the standard error about 0.16.
        Kind{"model", "interaction", 1, -1.3, -0.1},
        // The least distance lies just above the radius.
        Kind{"sampler", "", 4, 0.05, 0.055},
        // 200 uniform points have a mean nearest distance of 0.036 (sd 0.0014), and a lattice of at most 0.08.
        Kind{"reconstruction", "", 3, 0.045, 0.08},
        // It is 1.013 with the edge effect, and its standard error 0.017.
        Kind{"measure", "", 0, 0.95, 1.08},
        // log(400 / 2).
        Kind{"estimator", "intercept", 1, 5.298317, 5.298318}),
    [](const testing::TestParamInfo<Kind>& kind) { return kind.param.name; });

TEST(NewPluginCommand, RefusesNamesThatWouldNotWorkAndNeverReplacesAFolder) {
  const Project project;
  project.write("taken/notes.txt", "mine");
  const std::map<std::string, std::string> refusals{{"../up", "cannot be called"},
                                                    {"Soft Core", "cannot be called"},
                                                    {"2d", "cannot be called"},
                                                    {"strauss", "'model.strauss' exists already"},
                                                    {"taken", "taken exists already"}};
  for (const auto& [name, message] : refusals) {
    const Outcome outcome = project.stipple({"new-plugin", name});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.error, HasSubstr(message));
  }
  EXPECT_EQ(project.stipple({"new-plugin", "mine", "--kind", "toaster"}).status, 2);
  EXPECT_FALSE(project.has("mine") || project.has("strauss") || project.has("taken/plugin.cpp"));
}

TEST_F(Installed, TheTutorialWorksAsItIsWritten) {
  std::string script;
  for (const CodeBlock& block : code_blocks("docs/write-a-model.md")) {
    if (block.language == "sh") script += block.code;
    if (block.language != "cpp" && block.language != "toml") continue;
    script +=
        fmt::format("cat >{} <<'END'\n{}END\n", block.language == "cpp" ? "plugin.cpp" : "example.toml", block.code);
  }
  EXPECT_THAT(shell(script).out, says({"model.soft_core: passed", "order of insertion"}));
  for (const std::string fit : {"from_points", "from_counts"}) {
    const std::string file = "soft_core/out/example/" + fit + ".csv";
    const double error = number_in(file, "interaction", 2);
    EXPECT_NEAR(number_in(file, "interaction", 1), -3, 4 * error) << fit;
    EXPECT_LT(error, 0.7) << fit << " cannot tell the model from no interaction";
  }
  const auto rows = [&](const std::string& name) {
    const std::string text = project_.read("soft_core/out/example/" + name + ".csv");
    return std::count(text.begin(), text.end(), '\n');
  };
  EXPECT_GT(rows("trees"), 100);
  EXPECT_EQ(rows("rebuilt"), rows("trees"));
}

TEST_F(Installed, APluginInCNeedsOnlyTheHeadersAndClang) {
  EXPECT_THAT(shell(code_with("docs/plugins.md", "clang ")).out, HasSubstr("measure.spread: passed"));
  // For 1,000 uniform points the standard error is 0.0041. The bootstrap's own error is 5%.
  EXPECT_NEAR(number_in("out/example/result.csv", "", 0), std::sqrt(1.0 / 6), 4 * 0.0041);
  EXPECT_NEAR(number_in("out/example/result.csv", "", 1), 0.0041, 0.001);
}

TEST_F(Installed, APluginElsewhereUsesTheKitAndItsSupportForGisFiles) {
  // All of the kit is linked, so that a library that it needs and the package does not name is an error.
  project_.write("features/plugin.cpp", read_file(source_path("tests/sdk/kit_plugin.cpp")))
      .write("features/CMakeLists.txt", "cmake_minimum_required(VERSION 3.25)\nproject(features CXX)\n" +
                                            code_with("docs/plugins.md", "COMPONENTS kit") +
                                            "target_link_options(mine PRIVATE LINKER:--whole-archive "
                                            "$<TARGET_FILE:Stipple::kit> LINKER:--no-whole-archive)")
      .write("p.toml", "a = { use = \"measure.features\", path = \"data/nc_counties.geojson\" }");
  EXPECT_THAT(shell("cmake -S features -B built\ncmake --build built\nstipple run p.toml --plugins built").out,
              HasSubstr("100 features"));
}

TEST_F(Installed, AllReleasedSourceStillCompilesAndLinks) {
  EXPECT_EQ(shell("python3 '" + source_path(".ci/source.py") + "' check \"$PREFIX\"").out, "It stands.\n");
}

TEST_F(Installed, TheCheckOfSourceFindsEachKindOfChangeAndAllowsAdditions) {
  struct Edit {
    const char* header;
    const char* from;
    const char* to;
    const char* finding;  // empty if the edit is harmless
  };
  const Edit edits[] = {
      {"kit/text/wording.hpp", " lower_case(", " lowered(", "lower_case"},
      {"kit/text/wording.hpp", "most = 8", "most", "stipple::listed"},
      {"kit/text/wording.hpp", "std::string counted(", "const char* counted(", "stipple::counted"},
      {"kit/text/encoding.hpp", "#include <stipple/kit/pulse.hpp>", "", "no longer brings in kit/pulse.hpp"},
      {"kit/gis/gis.hpp", "double most_features", "double first = 0;\n  bool second[2];\n  double most_features",
       "LayerReading{"},
      {"kit/gis/gis.hpp", "class RasterWriter {", "class RasterWriter {\n  virtual void more() = 0;", "is_abstract"},
      {"wrapper/options.hpp", "Option& positive(", "Option& above_zero(", "positive"},
      {"wrapper/frame.hpp", "unit() const", "unit()", "'unit'"},
      {"kit/files/file_limits.hpp", "const char* cure)", "const char* cure, int more = 0)", ""},
      {"kit/geometry/box_tree.hpp", "namespace stipple {", "namespace stipple {\nstruct Novel {};", ""}};
  for (const Edit& edit : edits) {
    const std::string file = std::string("moved here/include/stipple/") + edit.header;
    std::string text = project_.read(file);
    ASSERT_THAT(text, HasSubstr(edit.from));
    project_.write(file, text.replace(text.find(edit.from), std::strlen(edit.from), edit.to));
  }
  fs::remove(project_.path("moved here/include/stipple/kit/vectors.hpp"));
  const Outcome outcome = project_.execute({"python3", source_path(".ci/source.py"), "check", "moved here"});
  EXPECT_EQ(outcome.status, 1);
  for (const Edit& edit : edits) EXPECT_THAT(outcome.out, HasSubstr(edit.finding));
  EXPECT_THAT(outcome.out, HasSubstr("kit/vectors.hpp is gone"));
  for (const char* harmless : {"require_at_most", "Novel"}) EXPECT_THAT(outcome.out, Not(HasSubstr(harmless)));
}

TEST(DeprecatedHeaders, AreFoundFromABuildFolderToo) {
  const Project project;
  project.write("old.cpp", "#include <stipple/kit/file_limits.hpp>\nstatic_assert(stipple::kMostColumns > 0);")
      .write("CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.25)
project(old CXX)
find_package(Stipple 0.1 REQUIRED)
stipple_add_plugin(old old.cpp))");
  const Outcome built = project.execute(
      {"bash", "-euc", "cmake -S . -B built -DCMAKE_PREFIX_PATH='" + build_path("") + "'\ncmake --build built"});
  EXPECT_EQ(built.status, 0) << built.out << built.error;
}

TEST(FetchContent, GivesTheSdkAloneAndLeavesTheFlags) {
  const Project project;
  // Of the tree as it stands, which need not be a repository.
  const std::string repository = fmt::format(R"(mkdir origin && cd origin
cp -r '{0}CMakeLists.txt' '{0}sdk' .
git init -q -b main && git add . && git -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit -qm sdk)",
                                             source_path(""));
  ASSERT_EQ(project.execute({"bash", "-euc", repository}).status, 0);
  const std::string deprecated = "#include <stipple/kit/file_limits.hpp>\n";
  project.write("mine/plugin.cpp", deprecated + read_file(source_path("sdk/template/measure/plugin.cpp")))
      .write("mine/CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.25)
project(mine CXX)
function(find_package name)
  if(NOT name STREQUAL Git)
    message(FATAL_ERROR "The SDK looked for ${name}")
  endif()
  _find_package(Git)
endfunction()
set(STIPPLE_URL "file://${CMAKE_SOURCE_DIR}/../origin")
)" + code_with("docs/plugins.md", "FetchContent_Declare"));
  const Outcome built = project.execute({"bash", "-euc",
                                         "export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$PWD "
                                         "CXXFLAGS=\ncmake -S mine -B built\ncmake --build built -v"});
  ASSERT_EQ(built.status, 0) << built.out << built.error;
  for (const char* flag : {" -O2", " -Wall", "_GNU_SOURCE", "stipple_kit"})
    EXPECT_THAT(built.out, Not(HasSubstr(flag)));
  EXPECT_THAT(project.read("built/CMakeCache.txt"), HasSubstr("CMAKE_BUILD_TYPE:STRING=\n"));
  EXPECT_THAT(project.stipple({"verify-plugin", "built/libmine.so"}).out, HasSubstr("measure.my_plugin: passed"));
}

TEST(DebianPackage, DependsOnItsLibrariesButNotOnMpi) {
  const Project project;
  const Outcome packed = project.execute({"cpack", "--config", build_path("CPackConfig.cmake"), "-B",
                                          project.path("deb"), "-D", "CPACK_DEBIAN_COMPRESSION_TYPE=zstd"});
  ASSERT_EQ(packed.status, 0) << packed.out << packed.error;
  const std::string depends = project.execute({"bash", "-c", "dpkg-deb --field deb/*.deb Depends"}).out;
  EXPECT_THAT(depends,
              says({"libc6", "libstdc++6", "libgdal", "libgeos-c", "libproj", "libtbb", "libnlopt", "libmuparser"}));
  EXPECT_THAT(depends, Not(HasSubstr("mpi")));
  const Outcome outcome = project.execute(
      {"bash", "-euc",
       "dpkg-deb --extract deb/*.deb root\nroot/usr/bin/stipple run root/usr/share/stipple/pipelines/leukaemia.toml"});
  EXPECT_EQ(outcome.status, 0) << outcome.error;
}

}  // namespace
}  // namespace stipple::test
