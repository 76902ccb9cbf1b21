// Trying one component, in a process of its own. All that it finds is told as notes.
#pragma once

#include "framework/verify/examples.hpp"

namespace stipple::host {

/// Runs a pipeline as `stipple run` does.
using RunPipeline = std::function<void(const std::string& file, const std::string& out)>;

class Examiner {
 public:
  Examiner(const Catalogue& catalogue, const Component& component, std::string scratch, const Say& say, RunPipeline run)
      : catalogue_(catalogue), component_(component), scratch_(std::move(scratch)), say_(say), run_(std::move(run)) {}

  /// A cell of a step that uses the component.
  void try_cell(const Plan& plan, std::size_t step, std::size_t cell) const;
  /// Without such a step. `files` are those that the author's pipeline reads.
  void try_on_specimens(const std::vector<std::string>& files) const;

 private:
  /// These throw bad input if the component refuses its job.
  std::vector<Value> try_job(const Exercise& job) const;
  void try_step(Example& example, std::size_t step, std::size_t cell) const;
  void try_drafts(const Node& document, const Plan& specimens) const;
  void try_sink(const std::vector<Input>& specimens, const std::string& pipeline) const;
  void try_codec(Example& specimens) const;
  void try_starter(const std::vector<std::string>& files) const;
  void try_law(const std::vector<Input>& specimens) const;

  void hold_to_laws(const Value& value, const std::string& context, const Exercise& source,
                    const std::function<std::vector<Input>()>& partners) const;
  void hold_to_codec(const Value& value, const std::string& context, const Exercise& source) const;

  const Catalogue& catalogue_;
  const Component& component_;
  std::string scratch_;
  const Say& say_;
  RunPipeline run_;
};

}  // namespace stipple::host
