// Runs a step with an extreme value, and a step that uses its result, in a process whose memory and time are limited.
#pragma once

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include <ctime>
#include <fstream>

#include <stipple/wrapper/table.hpp>

#include "framework/loader/isolation.hpp"
#include "framework/verify/examples.hpp"

namespace stipple::test {

/// Long work is cancelled when it has asked so often whether to go on, or has had so much processor time.
struct Patience {
  std::size_t polls = SIZE_MAX;
  double seconds = kInfinity;
};

struct Ending {
  enum Kind : char { kResult = 'r', kRefusal = 'b', kCancelled = 'c', kFault = 'f' };
  Kind kind;
  std::string message;
};

class Trial {
 public:
  /// `plan` is that of `examples`, with further steps at its end. Those are run.
  Trial(host::Example& examples, const host::Plan& plan, std::string scratch)
      : examples_(examples), plan_(plan), scratch_(std::move(scratch)), first_(examples.plan().steps.size()) {}

  Ending run(const Patience& patience) {
    // Here, so that later trials find them computed.
    for (std::size_t step = first_; step < plan_.steps.size(); ++step) inputs_of(step);
    const host::Isolated outcome = host::isolate(600, [&](const host::Say& say) {
      limit_memory();
      left = patience;
      go_on();
      const Ending ending = attempt();
      say(static_cast<char>(ending.kind) + ending.message);
    });
    if (outcome.death.empty()) return {static_cast<Ending::Kind>(outcome.said[0]), outcome.said.substr(1)};
    const bool deaf = outcome.death.find("Profiling") != std::string::npos;
    return {Ending::kFault, deaf ? "it could not be interrupted" : "it " + outcome.death};
  }

 private:
  static constexpr rlim_t kMostBytes = rlim_t{1} << 30U;
  static constexpr time_t kMostSecondsBetweenPolls = 10;  // of processor time; a sound step takes a hundredth of that

  static inline Patience left;

  static void limit_memory() {
    rlim_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    const rlim_t bytes = pages * static_cast<rlim_t>(sysconf(_SC_PAGESIZE)) + kMostBytes;
    const rlimit limit{bytes, bytes};
    setrlimit(RLIMIT_AS, &limit);
  }

  static bool go_on() {
    const itimerval timer{{}, {kMostSecondsBetweenPolls, 0}};
    setitimer(ITIMER_PROF, &timer, nullptr);
    if (left.polls == 0 || static_cast<double>(std::clock()) > left.seconds * CLOCKS_PER_SEC) return false;
    --left.polls;
    return true;
  }

  /// The varied step has one cell, which stands for all that it would have.
  host::CellInputs inputs_of(std::size_t index) {
    const host::Step& step = plan_.steps[index];
    const host::Position position = plan_.position(step, 0);
    host::CellInputs inputs;
    host::each_input(host::Plan::settings(step, position), [&](const host::Setting& input) {
      const std::vector<std::size_t> cells = plan_.sources(step, input, position);
      inputs.sizes.push_back(cells.size());
      for (const std::size_t cell : cells) {
        inputs.values.push_back(input.step < first_ ? examples_.results(input.step, cell)[input.result] : latest_);
      }
    });
    return inputs;
  }

  Ending attempt() {
    bool warned = false;
    host::Services services(plan_.steps.size(), 1, [&](std::size_t, const host::Warning&) { warned = true; });
    services.scratch = scratch_;
    try {
      for (std::size_t step = first_; step < plan_.steps.size(); ++step) {
        host::Cell cell(services, plan_, step, 0);
        cell.progress = [](const stipple_call*, double) { return go_on(); };
        cell.parallel = [](const stipple_call*, std::size_t count, stipple_loop_body body, void* closure,
                           stipple_error* error) {
          stipple_status status = STIPPLE_OK;
          for (std::size_t i = 0; i < count && status == STIPPLE_OK; ++i) {
            status = go_on() ? body(closure, i, error) : STIPPLE_CANCELLED;
          }
          return status;
        };
        const std::vector<Value> results = cell.run(inputs_of(step));
        latest_ = results[0];
        const std::string flaw = warned ? "" : flaw_in(plan_.steps[step], results);
        if (!flaw.empty()) return {Ending::kFault, flaw};
      }
    } catch (const Error& error) {
      if (error.status() == STIPPLE_CANCELLED) return {Ending::kCancelled, ""};
      return {error.status() == STIPPLE_BAD_INPUT ? Ending::kRefusal : Ending::kFault, error.what()};
    }
    return {Ending::kResult, ""};
  }

  /// The columns that the manual says are empty: without counts, without two points, and without a bootstrap.
  static bool may_be_empty(const host::Step& step, std::string_view column) {
    const std::string_view name = step.component->name;
    return (name == "regions.grid" && column == "count") ||
           (name == "measure.describe" && column.starts_with("nearest")) ||
           (name == "estimator.whittle" && (column == "std_error" || column == "lower" || column == "upper"));
  }

  /// Single cells may be empty, as where an edge correction leaves no points. A whole column may not.
  static std::string flaw_in(const host::Step& step, const std::vector<Value>& results) {
    for (const Value& result : results) {
      if (!result || !result.offers(Table::id)) continue;
      const Columns columns = Table(result).columns();
      for (const Column& column : columns) {
        if (column.is_text || columns.row_count == 0) continue;
        const std::span<const double> numbers(column.numbers, columns.row_count);
        if (std::any_of(numbers.begin(), numbers.end(), [](double value) { return std::isinf(value); })) {
          return fmt::format("the column '{}' has an infinite value, and there is no warning", column.name);
        }
        if (!may_be_empty(step, column.name) &&
            std::all_of(numbers.begin(), numbers.end(), [](double value) { return std::isnan(value); })) {
          return fmt::format("the column '{}' is empty, and there is no warning", column.name);
        }
      }
    }
    return "";
  }

  host::Example& examples_;
  const host::Plan& plan_;
  std::string scratch_;
  std::size_t first_;
  Value latest_;
};

}  // namespace stipple::test
