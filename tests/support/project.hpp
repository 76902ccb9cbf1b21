// A scratch folder in which tests and benchmarks run pipelines, in this process or through the program.
#pragma once

#include <map>
#include <string>
#include <vector>

#include <stipple/wrapper/points.hpp>

namespace stipple::test {

/// A step that most pipelines need.
inline const std::string kSquare = "[square]\nuse = \"domain.rectangle\"\n";

std::string source_path(const std::string& relative);
std::string build_path(const std::string& relative);
std::string read_file(const std::string& path);

/// What the steps of a pipeline returned. Results are named as inputs are: "step" or "step.side".
struct Results {
  std::map<std::string, std::vector<Value>> cells;
  std::string warnings;

  const std::vector<Value>& all(const std::string& name) const { return cells.at(name); }
  const Value& one(const std::string& name) const { return all(name).at(0); }
  Points points(const std::string& name, std::size_t cell = 0) const { return Points(all(name).at(cell)); }
  /// A column through all cells and rows.
  std::vector<double> numbers(const std::string& name, const std::string& column = "value") const;
  std::vector<std::string> texts(const std::string& name, const std::string& column) const;
  /// Of one parameter of a fit, through all cells.
  std::vector<double> fitted(const std::string& name, const std::string& parameter,
                             const std::string& column = "estimate") const;
};

struct Outcome {
  int status = 0;  // or 128 plus a signal
  std::string out;
  std::string error;
  double seconds = 0;
  double peak_megabytes = 0;
};

class Project {
 public:
  /// `data/` in it is the examples' data.
  Project();
  Project(const Project&) = delete;
  Project& operator=(const Project&) = delete;
  ~Project();

  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  const Project& write(const std::string& name, const std::string& content) const;
  std::string read(const std::string& name) const { return read_file(path(name)); }
  bool has(const std::string& name) const;

  /// Runs a pipeline in this process, saving nothing. It may use the components that the tests register.
  Results evaluate(const std::string& pipeline, std::size_t threads = 1) const;
  /// The message of the bad input that `evaluate` throws; empty if it runs.
  std::string refusal(const std::string& pipeline) const;

  /// Runs a program with this folder as its working directory. After `signal_after` seconds, sends it `signal`.
  Outcome execute(const std::vector<std::string>& command, int signal = 0, double signal_after = 0) const;
  Outcome stipple(std::vector<std::string> arguments) const;
  /// `stipple run p.toml --out out`.
  Outcome run(const std::string& pipeline, const std::vector<std::string>& arguments = {}) const;

 private:
  std::string folder_;
};

}  // namespace stipple::test
