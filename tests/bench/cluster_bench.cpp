#include <fmt/core.h>

#include "tests/bench/whole_run.hpp"

namespace stipple::test {
namespace {

/// If R has spatstat, its `kppm` and `vcov` are timed too, without the start of R. Ours is the whole program.
void rain_forest_thomas_fit(benchmark::State& state) {
  const Project project;
  const std::string pipeline = R"(
plot = { use = "domain.rectangle", x = [0, 1000], y = [0, 500] }
elevation = { use = "read.field", path = "data/bei_elevation.asc" }
gradient = { use = "read.field", path = "data/bei_gradient.asc" }
[fit]
use = "estimator.minimum_contrast"
points = { use = "read.points", path = "data/bei.csv", domain = "plot" }
model = { use = "model.thomas", covariates = ["elevation", "gradient"] }
r_max = 100
)";
  time_pipeline(state, project, pipeline, 3604);
  project.write("fit.R", R"(suppressMessages(library(spatstat))
cat(system.time(vcov(kppm(bei ~ elev + grad, "Thomas", data = bei.extra, rmax = 100)))[["elapsed"]]))");
  const Outcome reference = project.execute({"/usr/bin/env", "Rscript", "fit.R"});
  if (reference.status != 0) return state.SetLabel("spatstat is not installed");
  state.counters["spatstat_ms"] = 1000 * std::stod(reference.out);
  state.counters["times_as_fast"] = std::stod(reference.out) / (1e-9 * 3604 * state.counters["ns_per_item"]);
}
BENCHMARK(rain_forest_thomas_fit)->Apply(whole_run)->Iterations(3);

/// At 513 by 513 frequencies.
void periodogram(benchmark::State& state) {
  time_pipeline(state, Project(),
                kSquare + fmt::format(R"(
[spectrum]
use = "estimator.spectrum"
points = {{ use = "sampler.binomial", domain = "square", n = {} }}
max_frequency = 1608.5
)",
                                      state.range(0)),
                static_cast<double>(state.range(0)));
}
BENCHMARK(periodogram)->Apply(whole_run)->Arg(10000)->Arg(100000)->Arg(1000000)->Arg(4000000)->Iterations(1);

void simulate(benchmark::State& state, const char* model, double points) {
  time_pipeline(
      state, Project(),
      kSquare + fmt::format("[drawn]\nuse = \"sampler.exact\"\ndomain = \"square\"\nmodel = {{ use = {} }}\n", model),
      points);
}
// The scale is so long that the torus needs twice the field's side.
BENCHMARK_CAPTURE(simulate, log_gaussian_2048,
                  R"("model.lgcp", intensity = 1e6, variance = 1, scale = 0.11, resolution = 2048)", 1e6)
    ->Apply(whole_run)
    ->Iterations(1);
BENCHMARK_CAPTURE(simulate, thomas, R"("model.thomas", kappa = 1e5, mu = 10, sigma = 0.001)", 1e6)->Apply(whole_run);
BENCHMARK_CAPTURE(simulate, matern_hardcore, R"("model.matern_hardcore", intensity = 1e6, radius = 0.0004)", 1e6)
    ->Apply(whole_run);
BENCHMARK_CAPTURE(simulate, determinantal, R"("model.dpp_gaussian", intensity = 1000, sigma = 0.015)", 1000)
    ->Apply(whole_run);

}  // namespace
}  // namespace stipple::test
