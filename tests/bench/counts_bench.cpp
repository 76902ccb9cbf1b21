#include <fmt/core.h>

#include "tests/bench/whole_run.hpp"

namespace stipple::test {
namespace {

void start_without_gis(benchmark::State& state) {
  time_pipeline(state, Project(),
                kSquare + "[p]\nuse = \"sampler.binomial\"\ndomain = \"square\"\nn = 100\nsave = \"p.csv\"\n", 1);
}
BENCHMARK(start_without_gis)->Apply(whole_run);

void place_new_york_population(benchmark::State& state) {
  time_pipeline(state, Project(), R"(
counties = { use = "read.regions", path = "data/ny_counties.geojson", count = "population" }
people = { use = "reconstruction.binomial", regions = "counties", repeat = 30 }
)",
                30 * 1057673.0);
}
BENCHMARK(place_new_york_population)->Apply(whole_run);

/// Concave regions in a GeoJSON file, with 100 cases each.
void place_and_save(benchmark::State& state) {
  const std::int64_t regions = state.range(0);
  std::string file = R"({"type":"FeatureCollection","features":[)";
  for (std::int64_t i = 0; i < regions; ++i) {
    const std::int64_t x = i % 316 * 4;
    const std::int64_t y = i / 316 * 4;
    file +=
        fmt::format(R"({}{{"type":"Feature","properties":{{"n":100}},"geometry":{{"type":"Polygon","coordinates":[[)",
                    i == 0 ? "" : ",");
    file += fmt::format("[{0},{3}],[{2},{3}],[{6},{4}],[{2},{5}],[{0},{5}],[{1},{4}],[{0},{3}]]]}}}}", x, x + 1, x + 4,
                        y, y + 2, y + 4, x + 5);
  }
  const Project project;
  project.write("r.geojson", std::exchange(file, {}) + "]}");
  time_pipeline(state, project, R"(
regions = { use = "read.regions", path = "r.geojson", crs = "planar", count = "n" }
points = { use = "reconstruction.binomial", regions = "regions", save = "points.csv" }
)",
                100 * static_cast<double>(regions));
}
BENCHMARK(place_and_save)->Apply(whole_run)->Arg(10000)->Arg(100000)->Iterations(1);

void earth_movers_distance(benchmark::State& state) {
  const std::string sample =
      fmt::format(R"({{ use = "sampler.binomial", domain = "square", n = {} }})", state.range(0));
  time_pipeline(state, Project(),
                kSquare + fmt::format("[emd]\nuse = \"measure.emd\"\npoints = {0}\nreference = {0}\n", sample),
                static_cast<double>(state.range(0)));
}
BENCHMARK(earth_movers_distance)->Apply(whole_run)->Arg(5000)->Arg(50000);

}  // namespace
}  // namespace stipple::test
