#include "tests/support/project.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <thread>

#include <stipple/wrapper/component.hpp>

#include "framework/runtime/scheduler.hpp"

STIPPLE_PLUGIN("tests", "1");

namespace stipple::test {
namespace {

namespace fs = std::filesystem;

const host::Catalogue& catalogue() {
  static const host::Catalogue loaded = [] {
    host::Catalogue made;
    made.add_folder(build_path("lib/stipple/plugins"));
    made.add(stipple_plugin_entry, "the tests");
    return made;
  }();
  return loaded;
}

template <class Visit>
void each_cell(const Results& results, const std::string& name, const std::string& title, Visit visit) {
  for (const Value& value : results.all(name)) {
    const Columns table = Table(value).columns();
    const Column* column = table.find(title);
    if (column == nullptr) throw failure("'" + name + "' has no column '" + title + "'");
    for (std::size_t row = 0; row < table.row_count; ++row) visit(*column, row);
  }
}

}  // namespace

std::string source_path(const std::string& relative) { return STIPPLE_SOURCE_DIRECTORY "/" + relative; }
std::string build_path(const std::string& relative) { return STIPPLE_BUILD_DIRECTORY "/" + relative; }

std::string read_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw failure(path + " cannot be read");
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

std::vector<double> Results::numbers(const std::string& name, const std::string& column) const {
  std::vector<double> found;
  each_cell(*this, name, column, [&](const Column& from, std::size_t row) { found.push_back(from.numbers[row]); });
  return found;
}

std::vector<std::string> Results::texts(const std::string& name, const std::string& column) const {
  std::vector<std::string> found;
  each_cell(*this, name, column, [&](const Column& from, std::size_t row) { found.push_back(cell_text(from, row)); });
  return found;
}

std::vector<double> Results::fitted(const std::string& name, const std::string& parameter,
                                    const std::string& column) const {
  const std::vector<std::string> parameters = texts(name, "parameter");
  const std::vector<double> values = numbers(name, column);
  std::vector<double> found;
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (parameters[row] == parameter) found.push_back(values[row]);
  }
  if (found.empty()) throw failure("'" + name + "' has no parameter '" + parameter + "'");
  return found;
}

Project::Project() : folder_(fs::temp_directory_path() / "stipple-test-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) throw failure("no scratch folder could be made");
  fs::create_directory_symlink(source_path("pipelines/data"), path("data"));
}

Project::~Project() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

const Project& Project::write(const std::string& name, const std::string& content) const {
  fs::create_directories(fs::path(path(name)).parent_path());
  std::ofstream(path(name), std::ios::binary) << content;
  return *this;
}

bool Project::has(const std::string& name) const { return fs::exists(path(name)); }

Results Project::evaluate(const std::string& pipeline, std::size_t threads) const {
  host::Plan plan = host::make_plan(host::parse_document(pipeline, "p.toml"), path("p.toml"), catalogue());
  Results results;
  std::mutex mutex;
  host::Services services(plan.steps.size(), threads, [&](std::size_t /*step*/, const host::Warning& warning) {
    results.warnings += warning.message + "\n";
  });
  services.scratch = folder_;
  host::run_cells(
      plan, services, threads, [&](std::size_t index, std::size_t /*cell*/, const std::vector<Value>& values) {
        const std::lock_guard lock(mutex);
        const host::Step& step = plan.steps[index];
        for (std::size_t i = 0; i < values.size(); ++i) {
          if (values[i])
            results.cells[i == 0 ? step.name : step.name + "." + step.component->results[i].name].push_back(values[i]);
        }
      });
  return results;
}

std::string Project::refusal(const std::string& pipeline) const {
  try {
    evaluate(pipeline);
  } catch (const Error& error) {
    if (error.status() == STIPPLE_BAD_INPUT) return error.what();
    throw;
  }
  return {};
}

Outcome Project::execute(const std::vector<std::string>& command, int signal, double signal_after) const {
  std::vector<char*> words;
  for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) {
    const auto send = [](int stream, const char* name) {
      dup2(open(name, O_WRONLY | O_CREAT | O_TRUNC, 0600), stream);
    };
    if (chdir(folder_.c_str()) != 0) _exit(127);
    send(STDOUT_FILENO, ".stdout");
    send(STDERR_FILENO, ".stderr");
    execvp(words[0], words.data());
    _exit(127);
  }
  if (signal != 0) {
    std::this_thread::sleep_for(std::chrono::duration<double>(signal_after));
    kill(child, signal);
  }
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read(".stdout"), read(".stderr"), seconds,
          static_cast<double>(usage.ru_maxrss) / 1024};
}

Outcome Project::stipple(std::vector<std::string> arguments) const {
  arguments.insert(arguments.begin(), build_path("bin/stipple"));
  return execute(arguments);
}

Outcome Project::run(const std::string& pipeline, const std::vector<std::string>& arguments) const {
  write("p.toml", pipeline);
  std::vector<std::string> all{"run", "p.toml", "--out", "out"};
  all.insert(all.end(), arguments.begin(), arguments.end());
  return stipple(all);
}

}  // namespace stipple::test
