#include <fmt/core.h>

#include "tests/bench/whole_run.hpp"

namespace stipple::test {
namespace {

constexpr auto kGeyer =
    R"({ use = "model.geyer", intensity = 100, interaction = 0.22314, radius = 0.05, saturation = 4 })";

void time_chain(benchmark::State& state, const char* model, std::int64_t side) {
  time_pipeline(state, Project(),
                fmt::format(R"(
square = {{ use = "domain.rectangle", x = [0, {0}], y = [0, {0}] }}
points = {{ use = "sampler.metropolis", domain = "square", steps = 10000000, model = {1} }}
)",
                            side, model),
                1e7);
}

/// There are about 210 points in each unit of area.
void geyer_steps(benchmark::State& state) { time_chain(state, kGeyer, state.range(0)); }
BENCHMARK(geyer_steps)->Apply(whole_run)->Arg(1)->Arg(10)->Arg(32);

void area_interaction_steps(benchmark::State& state) {
  time_chain(state, R"({ use = "model.area_interaction", intensity = 185, interaction = 0.99325, radius = 0.05 })", 1);
}
BENCHMARK(area_interaction_steps)->Apply(whole_run);

void logistic_fits(benchmark::State& state) {
  time_pipeline(state, Project(),
                fmt::format(R"(
points = {{ use = "sampler.binomial", domain = {{ use = "domain.rectangle" }}, n = 200, repeat = 1000 }}
fit = {{ use = "estimator.logistic", points = "points", dummy = 1024, model = {} }}
)",
                            kGeyer),
                1000);
}
BENCHMARK(logistic_fits)->Apply(whole_run);

/// A million points in 3,025 regions, until the chain has settled, on this many threads.
void rebuild_a_million(benchmark::State& state) {
  time_pipeline(state, Project(),
                fmt::format(R"(
square = {{ use = "domain.rectangle", x = [0, 70], y = [0, 70] }}
points = {{ use = "sampler.binomial", domain = "square", n = 1000000 }}
counts = {{ use = "regions.count", points = "points", regions = {{ use = "regions.grid", domain = "square", k = 55 }} }}
rebuilt = {{ use = "reconstruction.gibbs", regions = "counts", model = {} }}
)",
                            kGeyer),
                1e6, std::to_string(state.range(0)));
}
BENCHMARK(rebuild_a_million)->Apply(whole_run)->Arg(1)->Arg(2)->Iterations(1);

}  // namespace
}  // namespace stipple::test
