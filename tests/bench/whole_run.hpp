#pragma once

#include <benchmark/benchmark.h>

#include "tests/support/project.hpp"

namespace stipple::test {

/// Times the program on a pipeline from start to exit, report included, and records its peak memory.
/// `items` is the amount of work in one run, such as points or steps.
inline void time_pipeline(benchmark::State& state, const Project& project, const std::string& pipeline, double items,
                          const std::string& threads = "1") {
  while (state.KeepRunning()) {
    const Outcome outcome = project.run(pipeline, {"--threads", threads});
    if (outcome.status != 0) return state.SkipWithError(outcome.error.c_str());
    state.SetIterationTime(outcome.seconds);
    state.counters["peak_MB"] = outcome.peak_megabytes;
    state.counters["ns_per_item"] = 1e9 * outcome.seconds / items;
  }
}

inline void whole_run(benchmark::internal::Benchmark* benchmark) {
  benchmark->UseManualTime()->Unit(benchmark::kMillisecond);
}

}  // namespace stipple::test
