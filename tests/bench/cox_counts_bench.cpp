#include <fmt/core.h>

#include "tests/bench/whole_run.hpp"

namespace stipple::test {
namespace {

void fit_field_to_new_york_tracts(benchmark::State& state) {
  time_pipeline(state, Project(), R"(
tracts = { use = "read.regions", path = "data/ny_tracts.geojson", count = "cases", fractional = "round" }
people = { use = "field.regions", regions = "tracts", column = "population" }
fit = { use = "estimator.counts", regions = "tracts", model = { use = "model.lgcp", offset = "people" } }
)",
                281, "2");
}
BENCHMARK(fit_field_to_new_york_tracts)->Apply(whole_run)->Iterations(1);

/// 3,025 regions with about 100,000 cases: a fit and a reconstruction.
void fit_and_rebuild_from_many_regions(benchmark::State& state, const char* family, const char* truth) {
  time_pipeline(state, Project(),
                fmt::format(R"(
square = {{ use = "domain.rectangle" }}
original = {{ use = "sampler.exact", model = {{ use = "{0}", intensity = 1e5, {1} }}, domain = "square" }}
counts = {{ use = "regions.count", points = "original", regions = {{ use = "regions.grid", domain = "square", k = 55 }} }}
fit = {{ use = "estimator.counts", regions = "counts", model = {{ use = "{0}" }} }}
rebuilt = {{ use = "reconstruction.cox", regions = "counts", model = "fit", map_draws = 100 }}
)",
                            family, truth),
                3025, "2");
}
BENCHMARK_CAPTURE(fit_and_rebuild_from_many_regions, field, "model.lgcp", "variance = 0.5, scale = 0.04")
    ->Apply(whole_run)
    ->Iterations(1);
BENCHMARK_CAPTURE(fit_and_rebuild_from_many_regions, clusters, "model.thomas", "kappa = 4000, sigma = 0.01")
    ->Apply(whole_run)
    ->Iterations(1);

}  // namespace
}  // namespace stipple::test
