// Runs each pipeline in pipelines/ at a small size. Its repeats are capped, unless it has comment lines such as
//
//   # Quick: --set sims.repeat=19 --set 'grid.sweep.k=[2, 4]'
//
// whose arguments are then used instead.
#include <gtest/gtest.h>

#include <filesystem>
#include <iomanip>

#include "framework/pipeline/document.hpp"
#include "tests/support/project.hpp"

namespace stipple::test {
namespace {

namespace fs = std::filesystem;

constexpr int kMostRepeats = 3;

std::vector<std::string> shipped_pipelines() {
  std::vector<std::string> found;
  for (const auto& entry : fs::recursive_directory_iterator(source_path("pipelines"))) {
    if (entry.path().extension() == ".toml") found.push_back(entry.path().lexically_relative(source_path("pipelines")));
  }
  std::sort(found.begin(), found.end());
  return found;
}

std::vector<std::string> reductions_for(const std::string& path, const host::Node& document) {
  const std::string mark = "# Quick:";
  std::vector<std::string> arguments;
  std::istringstream lines(read_file(path));
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with(mark)) continue;
    std::istringstream words(line.substr(mark.size()));
    for (std::string word; words >> std::ws >> std::quoted(word, words.peek() == '"' ? '"' : '\'');)
      arguments.push_back(word);
  }
  if (!arguments.empty()) return arguments;
  for (const host::Node& step : document.items) {
    const host::Node* repeat = step.find("repeat");
    if (repeat == nullptr || repeat->number <= kMostRepeats) continue;
    arguments.insert(arguments.end(), {"--set", step.key + ".repeat=" + std::to_string(kMostRepeats)});
  }
  return arguments;
}

void expect_saved(const Project& project, const host::Node& save) {
  for (const host::Node& item : save.items) expect_saved(project, item);
  if (save.kind != host::Node::Kind::kText) return;
  const std::string content = project.read("out/" + save.text);
  EXPECT_LT(content.find('\n'), content.size() - 1) << save.text << " has no rows";
}

class ShippedPipeline : public testing::TestWithParam<std::string> {};

TEST_P(ShippedPipeline, RunsAndSavesItsFiles) {
  const Project project;
  const std::string path = source_path("pipelines/" + GetParam());
  const Outcome checked = project.stipple({"check", path});
  ASSERT_EQ(checked.status, 0) << checked.error;

  const host::Node document = host::read_document(path);
  std::vector<std::string> arguments = reductions_for(path, document);
  arguments.insert(arguments.begin(), {"run", path, "--out", "out"});
  const Outcome outcome = project.stipple(arguments);
  ASSERT_EQ(outcome.status, 0) << outcome.error;
  EXPECT_TRUE(project.has("out/report.html"));
  for (const host::Node& step : document.items) {
    if (const host::Node* save = step.find("save")) expect_saved(project, *save);
  }
}

std::string test_name(const testing::TestParamInfo<std::string>& pipeline) {
  std::string name = fs::path(pipeline.param).replace_extension();
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Pipelines, ShippedPipeline, testing::ValuesIn(shipped_pipelines()), test_name);

}  // namespace
}  // namespace stipple::test
