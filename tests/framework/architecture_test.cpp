// The arrows point one way: framework -> sdk <- plugins.
#include <filesystem>
#include <set>
#include <sstream>

#include "framework/loader/catalogue.hpp"
#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

namespace fs = std::filesystem;

/// The text of each C or C++ file in a folder, by its path from the root.
std::map<std::string, std::string> sources_in(const std::string& folder) {
  std::map<std::string, std::string> sources;
  for (const auto& entry : fs::recursive_directory_iterator(source_path(folder))) {
    const std::string extension = entry.path().extension();
    if (extension != ".cpp" && extension != ".hpp" && extension != ".h" && extension != ".c") continue;
    sources[entry.path().lexically_relative(source_path(""))] = read_file(entry.path());
  }
  EXPECT_FALSE(sources.empty()) << folder;
  return sources;
}

/// The includes of a file that lie in this tree, as paths from its root.
std::vector<std::string> includes_of(const std::string& path, const std::string& text) {
  std::vector<std::string> found;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with("#include")) continue;
    const std::size_t start = line.find_first_of("<\"") + 1;
    std::string name = line.substr(start, line.find_first_of(">\"", start) - start);
    if (name.starts_with("stipple/")) name.replace(0, 7, "sdk");
    for (const fs::path& candidate : {fs::path(name), fs::path(path).parent_path() / name}) {
      if (fs::is_regular_file(source_path(candidate))) found.push_back(candidate.lexically_normal());
    }
  }
  return found;
}

void expect_includes_within(const std::string& folder, const std::vector<std::string>& others) {
  for (const auto& [path, text] : sources_in(folder)) {
    for (const std::string& included : includes_of(path, text)) {
      bool allowed = included.starts_with(folder + "/");
      for (const std::string& other : others) allowed = allowed || included.starts_with(other + "/");
      EXPECT_TRUE(allowed) << path << " includes " << included;
    }
  }
}

TEST(Architecture, IncludesPointTowardsTheAbi) {
  EXPECT_THAT(includes_of("sdk/kit/a.cpp",
                          "#include <map>\n#include <stipple/abi/call.h>\n#include \"../../plugins/entry.cpp\""),
              testing::ElementsAre("sdk/abi/call.h", "plugins/entry.cpp"));
  expect_includes_within("sdk/abi", {});
  expect_includes_within("sdk/wrapper", {"sdk/abi"});
  expect_includes_within("sdk", {});
  expect_includes_within("framework", {"sdk/abi", "sdk/wrapper", "sdk/kit/files", "sdk/kit/text"});
  for (const auto& entry : fs::directory_iterator(source_path("plugins"))) {
    if (entry.is_directory()) expect_includes_within("plugins/" + entry.path().filename().string(), {"sdk"});
  }
}

/// For each folder, the others that it includes, with one such include.
using FolderGraph = std::map<std::string, std::map<std::string, std::string>>;

bool leads_to(const FolderGraph& graph, const std::string& from, const std::string& to, std::set<std::string>& seen) {
  if (from == to) return true;
  if (!seen.insert(from).second || !graph.contains(from)) return false;
  for (const auto& edge : graph.at(from)) {
    if (leads_to(graph, edge.first, to, seen)) return true;
  }
  return false;
}

std::vector<std::string> includes_on_cycles(const std::map<std::string, std::string>& sources) {
  FolderGraph graph;
  for (const auto& [path, text] : sources) {
    for (const std::string& included : includes_of(path, text)) {
      const std::string from = fs::path(path).parent_path();
      const std::string to = fs::path(included).parent_path();
      if (from != to) graph[from][to] = fmt::format("{} includes {}", path, included);
    }
  }
  std::vector<std::string> found;
  for (const auto& [from, edges] : graph) {
    for (const auto& [to, example] : edges) {
      std::set<std::string> seen;
      if (leads_to(graph, to, from, seen)) found.push_back(example);
    }
  }
  return found;
}

TEST(Architecture, NoFoldersIncludeEachOtherInACycle) {
  for (const char* folder : {"framework", "plugins", "sdk"}) {
    EXPECT_THAT(includes_on_cycles(sources_in(folder)), testing::IsEmpty());
  }
  EXPECT_THAT(includes_on_cycles({{"sdk/abi/a.h", "#include <stipple/kit/pulse.hpp>"},
                                  {"sdk/kit/a.cpp", "#include <stipple/wrapper/error.hpp>"},
                                  {"sdk/wrapper/a.hpp", "#include <stipple/abi/call.h>"},
                                  {"plugins/a.cpp", "#include <stipple/abi/call.h>"}}),
              testing::ElementsAre(testing::StartsWith("sdk/abi"), testing::StartsWith("sdk/kit"),
                                   testing::StartsWith("sdk/wrapper")));
}

TEST(Architecture, NoCodeOfOursIncludesADeprecatedHeader) {
  std::map<std::string, std::string> sources = sources_in("sdk");
  for (const char* folder : {"framework", "plugins"}) sources.merge(sources_in(folder));
  for (const auto& [forward, content] : sources_in("sdk/deprecated")) {
    EXPECT_THAT(content, testing::StartsWith("// Deprecated")) << forward;
    const std::string old_path = fs::path(forward).lexically_relative("sdk/deprecated");
    for (const auto& [path, text] : sources) EXPECT_EQ(text.find(old_path), std::string::npos) << path;
  }
}

TEST(Architecture, EachFunctionOfTheAbiStatesItsThreadsOwnershipAndErrors) {
  for (const auto& [path, text] : sources_in("sdk/abi")) {
    std::istringstream lines(text);
    std::string before;
    for (std::string line; std::getline(lines, line); before = line) {
      if (line.find(" (*") == std::string::npos) continue;
      EXPECT_THAT(before, testing::ContainsRegex("threads: .+; gives: .+; errors: ")) << path << ": " << line;
    }
  }
}

// The linker would silently give one the inline functions of the other.
TEST(Architecture, NoTwoHeadersDefineTypesOfOneName) {
  for (const char* folder : {"framework", "plugins"}) {
    std::map<std::string, std::string> sources = sources_in(folder);
    for (const char* part : {"sdk/wrapper", "sdk/kit"}) sources.merge(sources_in(part));
    std::map<std::string, std::string> homes;
    for (const auto& [path, text] : sources) {
      std::istringstream lines(path.ends_with(".hpp") ? text : "");
      std::string space;
      for (std::string line; std::getline(lines, line);) {
        std::string keyword;
        std::string name;
        std::istringstream(line) >> keyword >> name;
        if (keyword == "namespace") space = name;
        if (!(line.starts_with("struct ") || line.starts_with("class ")) || line.ends_with(name)) continue;
        EXPECT_EQ(homes.try_emplace(space + "::" + name, path).first->second, path) << name;
      }
    }
  }
}

TEST(Architecture, TheHostNamesNoComponent) {
  host::Catalogue catalogue;
  catalogue.add_folder(build_path("lib/stipple/plugins"));
  ASSERT_THAT(catalogue.problems(), testing::IsEmpty());
  ASSERT_FALSE(catalogue.components().empty());
  for (const auto& [path, text] : sources_in("framework")) {
    for (const host::Component& component : catalogue.components()) {
      EXPECT_EQ(text.find(component.name), std::string::npos) << path << " names " << component.name;
    }
  }
}

TEST(Architecture, EachPluginExportsOneSymbol) {
  const Project project;
  for (const auto& library : fs::directory_iterator(build_path("lib/stipple/plugins"))) {
    EXPECT_EQ(project.execute({"nm", "--dynamic", "--defined-only", "--just-symbols", library.path()}).out,
              STIPPLE_PLUGIN_SYMBOL "\n")
        << library.path();
  }
}

TEST(Architecture, GdalIsLoadedOnlyForAGisFile) {
  const Project project;
  const auto loads_gdal = [&](const std::string& file) {
    project.write("p.toml", kSquare + R"([p]
use = "read.points"
path = "data/cells.csv"
domain = "square"
save = ")" + file + "\"");
    const Outcome outcome = project.execute({"env", "LD_DEBUG=files", build_path("bin/stipple"), "run", "p.toml"});
    EXPECT_EQ(outcome.status, 0);
    return outcome.error.find("libgdal") != std::string::npos || outcome.error.find("libproj") != std::string::npos;
  };
  EXPECT_FALSE(loads_gdal("p.csv"));
  EXPECT_TRUE(loads_gdal("p.gpkg"));
}

}  // namespace
}  // namespace stipple::test
