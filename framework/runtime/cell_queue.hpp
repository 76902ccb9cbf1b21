#pragma once

#include <optional>
#include <unordered_map>

#include "framework/runtime/cell.hpp"
#include "framework/runtime/digest.hpp"

namespace stipple::host {

struct Need {
  std::size_t step, result, cell;
};

/// Where each of the values in CellInputs comes from.
struct Needs {
  std::vector<Need> cells;
  std::vector<std::size_t> sizes;

  static Needs of(const Plan& plan, std::size_t step, std::size_t cell);
};

/// A cell that has been started.
struct Job {
  std::size_t step = 0;
  std::size_t cell = 0;
  CellInputs inputs;
  Digest input_keys;
  bool lacks_input = false;  // it cannot run, as a cell that it needs has failed
  std::size_t left_out = 0;  // of each gathered input, as they have failed
};

struct Finished {
  std::vector<Value> results;  // none if it failed
  Digest key;
  bool small = false;
};

/// Which cell comes next, and the results that are still needed. For one thread at a time.
class CellQueue {
 public:
  /// `slots` cells can be under way at once.
  CellQueue(const Plan& plan, std::size_t slots);

  /// A step whose next cell can start. `idle` says that nothing is under way or being delivered.
  std::optional<std::size_t> choose(bool idle);
  Job start(std::size_t step);
  void finish(std::size_t step, std::size_t cell, Finished finished);

  struct Due {
    std::size_t cell;
    const std::vector<Value>* results;  // they stay until `delivered` is called
  };
  /// The cell of a step that is to be delivered next, if it has finished.
  std::optional<Due> due(std::size_t step) const;
  void delivered(std::size_t step);

 private:
  struct Held {
    std::optional<Finished> finished;
    std::size_t uses_left = 0;
  };
  struct State {
    std::unordered_map<std::size_t, Held> held;
    std::size_t small = 0;  // of those that are held
    std::size_t window = 0;
    std::size_t next = 0;
    std::size_t delivered = 0;
    // Of the next cell.
    Needs needs;
    std::size_t needs_met = 0;
  };

  bool all_started(std::size_t step) const { return states_[step].next == plan_.steps[step].cells; }
  bool has_room(std::size_t step) const;
  bool has_inputs(std::size_t step);
  void list_needs(std::size_t step);
  template <class Eligible>
  std::optional<std::size_t> hindmost(Eligible eligible);
  void retire_if_spent(std::size_t step, std::size_t cell);

  const Plan& plan_;
  std::vector<State> states_;
};

}  // namespace stipple::host
