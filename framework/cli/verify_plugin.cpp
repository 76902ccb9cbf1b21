// stipple verify-plugin. This process runs none of the library's components: each trial has a process of its own.
#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>
#include <sstream>

#include <stipple/kit/text/wording.hpp>

#include "framework/cli/author_commands.hpp"
#include "framework/cli/commands.hpp"
#include "framework/cli/terminal.hpp"
#include "framework/verify/descriptors.hpp"
#include "framework/verify/examiner.hpp"

namespace stipple::host {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostCellsOfAStep = 12;

void add_once(std::vector<std::string>& list, const std::string& item) {
  if (std::find(list.begin(), list.end(), item) == list.end()) list.push_back(item);
}

/// What all the trials of a component found.
struct Verdict {
  std::vector<std::string> examples;
  std::vector<std::string> held;
  std::vector<std::string> remarks;
  std::vector<std::string> untried;
  std::vector<std::string> faults;

  void add(const Isolated& trial) {
    std::string example;
    std::string last_doing = static_cast<char>(Note::kPreparing) + std::string("it was started");
    std::istringstream notes(trial.said);
    for (std::string note; std::getline(notes, note, kEndOfNote);) {
      const auto kind = static_cast<Note>(note[0]);
      const std::string text = note.substr(1);
      if (kind == Note::kPreparing || kind == Note::kDoing) last_doing = note;
      if (kind == Note::kExample) example = text;
      if (kind == Note::kHeld) add_once(held, text);
      if (kind == Note::kRemark) add_once(remarks, text);
      if (kind == Note::kUntried) add_once(untried, text);
      if (kind == Note::kFault) add_once(faults, text);
    }
    add_once(examples, example);
    if (trial.death.empty()) return;
    const bool to_blame = !trial.timed_out && static_cast<Note>(last_doing[0]) == Note::kDoing;
    const std::string cure = trial.timed_out ? "Give a smaller example, or a longer --timeout."
                                             : std::string(trimmed(trial.printed).substr(0, 2000));
    add_once(to_blame ? faults : untried, fmt::format("{}, and {}\n{}", last_doing.substr(1), trial.death, cure));
  }
};

void print_lines(const char* title, const std::vector<std::string>& texts) {
  for (const std::string& text : texts) {
    std::istringstream lines{std::string(trimmed(text))};
    const char* label = title;
    for (std::string line; std::getline(lines, line); label = "") fmt::print("  {:<9}{}\n", label, line);
  }
}

void print_verdict(const char* name, const Verdict& verdict) {
  fmt::print("{}: {}\n", name,
             !verdict.faults.empty()   ? "FAILED"
             : verdict.untried.empty() ? "passed"
                                       : "NOT VERIFIED");
  print_lines("on", verdict.examples);
  std::vector<std::string> lines;
  for (const std::string& check : verdict.held) {
    if (!lines.empty()) lines.back() += ",";
    if (lines.empty() || lines.back().size() + check.size() > 88) lines.emplace_back();
    lines.back() += (lines.back().empty() ? "" : " ") + check;
  }
  print_lines("held", {fmt::to_string(fmt::join(lines, "\n"))});
  print_lines("note", verdict.remarks);
  print_lines("untried", verdict.untried);
  print_lines("fault", verdict.faults);
  std::fflush(stdout);
}

class ScratchFolder {
 public:
  ScratchFolder() : path_(fs::temp_directory_path() / "stipple-verify-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) throw failure(path_ + " could not be made\nSet TMPDIR to a folder of yours.");
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }
  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// Planning calls the components' `check`, so it too is first tried apart.
Plan plan_of(const VerifyRequest& request, const Catalogue& catalogue) {
  if (request.pipeline.empty()) return {};
  const Node document = read_document(request.pipeline);
  const Isolated trial = isolate(request.seconds, [&](const Say& /*say*/) {
    stipple_error ignored;
    guard(&ignored, [&] { make_plan(document, request.pipeline, catalogue); });
  });
  if (!trial.death.empty()) {
    throw failure(fmt::format("a component's `check` {} on {}\n{}", trial.death, request.pipeline, trial.printed));
  }
  return make_plan(document, request.pipeline, catalogue);
}

/// The first repeat of each combination of swept values.
std::vector<std::size_t> cells_to_try(const Plan& plan, const Step& step, Verdict& verdict) {
  std::vector<Position> positions{Position(plan.axes.size())};
  bool cut_short = false;
  for (const std::size_t axis : step.axes) {
    const std::size_t before = positions.size();
    for (std::size_t i = before; !plan.axes[axis].is_repeat && i < before * plan.axes[axis].size(); ++i) {
      cut_short = cut_short || i >= kMostCellsOfAStep;
      if (i >= kMostCellsOfAStep) break;
      positions.push_back(Position(positions[i % before]));
      positions.back()[axis] = i / before;
    }
  }
  if (cut_short)
    verdict.remarks.push_back(fmt::format("only {} cells of '{}' were tried", kMostCellsOfAStep, step.name));
  std::vector<std::size_t> cells;
  for (const Position& position : positions) cells.push_back(plan.cell(step, position));
  return cells;
}

Verdict verify(const Catalogue& catalogue, const Component& component, const Plan& plan, unsigned seconds) {
  Verdict verdict;
  verdict.faults = descriptor_faults(component);
  if (!verdict.faults.empty()) return verdict;
  verdict.held.emplace_back("descriptor");
  const RunPipeline run = [&](const std::string& file, const std::string& out) {
    RunRequest request;
    request.file = file;
    request.out = out;
    run_pipeline(catalogue, request);
  };
  const auto examine = [&](const std::function<void(const Examiner&)>& body) {
    const ScratchFolder scratch;
    verdict.add(isolate(seconds, [&](const Say& say) {
      try {
        body(Examiner(catalogue, component, scratch.path(), say, run));
      } catch (const std::exception& error) {
        tell(say, Note::kFault, error.what());
      }
    }));
  };
  for (std::size_t step = 0; step < plan.steps.size(); ++step) {
    if (plan.steps[step].component != &component) continue;
    for (const std::size_t cell : cells_to_try(plan, plan.steps[step], verdict)) {
      examine([&](const Examiner& examiner) { examiner.try_cell(plan, step, cell); });
    }
  }
  if (verdict.examples.empty()) examine([&](const Examiner& examiner) { examiner.try_on_specimens(plan.files()); });
  return verdict;
}

}  // namespace

void verify_plugin(const VerifyRequest& request) {
  if (!fs::exists(request.library) || fs::is_directory(request.library)) {
    throw bad_input("", fmt::format("there is no file {}", request.library), "Name the plugin's .so file.");
  }
  Catalogue catalogue = Catalogue::load(request.plugins);
  const std::string library = catalogue.add_library(request.library);
  for (const std::string& problem : catalogue.problems()) {
    if (problem.find(library) != std::string::npos) throw failure(problem);
    print_warning(problem);
  }
  if (catalogue.with_role(STIPPLE_LAW).empty()) throw failure("no plugin has laws\nInstall Stipple again.");
  const Plan plan = plan_of(request, catalogue);

  std::vector<std::string> passed;
  std::vector<std::string> unverified;
  std::vector<std::string> failed;
  for (const Component& component : catalogue.components()) {
    if (component.library != library) continue;
    const Verdict verdict = verify(catalogue, component, plan, request.seconds);
    print_verdict(component.name, verdict);
    (!verdict.faults.empty() ? failed : verdict.untried.empty() ? passed : unverified).emplace_back(component.name);
  }
  const std::size_t count = passed.size() + unverified.size() + failed.size();
  if (count == 0) throw failure(library + " has no components\nAdd each with a constant of the type Register<T>.");
  fmt::print("\n{} of {} passed.\n", passed.size(), counted(static_cast<double>(count), "component"));
  std::fflush(stdout);
  const std::string lacking = fmt::format("could not be verified: {}", listed(unverified, count));
  if (!failed.empty()) {
    throw failure(
        fmt::format("{}: failed: {}{}", library, listed(failed, count), unverified.empty() ? "" : "; " + lacking));
  }
  if (unverified.empty()) return;
  throw bad_input("", library + ": " + lacking, "Give --pipeline FILE, with a small step that works for each of them.");
}

}  // namespace stipple::host
