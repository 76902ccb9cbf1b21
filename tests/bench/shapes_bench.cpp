// Extreme shapes of data. Ten times the size should take about ten times as long.
#include <fmt/core.h>

#include <stipple/wrapper/random.hpp>

#include "tests/bench/whole_run.hpp"

namespace stipple::test {
namespace {

/// The step `p`: points that were all given the place of one of 30 addresses.
std::string stacked_points(const Project& project, std::int64_t count) {
  std::string text = "x,y\n";
  for (std::int64_t i = 0; i < count; ++i) {
    Random address(static_cast<std::uint64_t>(i % 30));
    const double x = address.uniform();
    text += fmt::format("{:.5f},{:.5f}\n", x, address.uniform());
  }
  project.write("p.csv", text);
  return R"(square = { use = "domain.rectangle" }
p = { use = "read.points", path = "p.csv", domain = "square" }
)";
}

void stacked_neighbours(benchmark::State& state) {
  const Project project;
  time_pipeline(state, project, stacked_points(project, state.range(0)) + R"(
d = { use = "measure.describe", points = "p" }
j = { use = "estimator.summary", points = "p", summary = { use = "summary.j" } })",
                static_cast<double>(state.range(0)));
}
BENCHMARK(stacked_neighbours)->Apply(whole_run)->Arg(100000)->Arg(1000000);

void stacked_earth_movers(benchmark::State& state) {
  const Project project;
  time_pipeline(state, project,
                stacked_points(project, state.range(0)) + fmt::format(R"(
even = {{ use = "sampler.binomial", domain = "square", n = {} }}
emd = {{ use = "measure.emd", points = "p", reference = "even" }})",
                                                                      state.range(0)),
                static_cast<double>(state.range(0)));
}
BENCHMARK(stacked_earth_movers)->Apply(whole_run)->Arg(10000)->Arg(100000);

/// The step `regions`: parallelograms with five cases each, given by a corner and the two ends of its sides.
std::string parallelograms(const Project& project, const std::vector<Piece>& shapes) {
  std::string text = R"({"type":"FeatureCollection","features":[)";
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    const auto [a, b, c] = shapes[i];
    const Point d = b + c - a;
    text += fmt::format(R"({}{{"type":"Feature","properties":{{"id":"r{}","n":5,"people":{}}},"geometry":)",
                        i == 0 ? "" : ",", i, 50 + i % 7);
    text += fmt::format(R"({{"type":"Polygon","coordinates":[[[{0},{1}],[{2},{3}],[{4},{5}],[{6},{7}],[{0},{1}]]]}}}})",
                        a.x, a.y, b.x, b.y, d.x, d.y, c.x, c.y);
  }
  project.write("r.geojson", text + "]}");
  return R"(regions = { use = "read.regions", path = "r.geojson", crs = "planar", id = "id", count = "n" })";
}

void slanted_strips(benchmark::State& state) {
  const auto count = static_cast<double>(state.range(0));
  std::vector<Piece> strips;
  for (std::int64_t i = 0; i < state.range(0); ++i) {
    const auto x = static_cast<double>(i);
    strips.push_back({{x, 0}, {x + 1, 0}, {x + count, count}});
  }
  const Project project;
  time_pipeline(state, project, parallelograms(project, strips) + R"(
people = { use = "field.regions", regions = "regions", column = "people" }
cases = { use = "reconstruction.binomial", regions = "regions", weight = "people" }
again = { use = "regions.count", points = "cases", regions = "regions" })",
                count);
}
BENCHMARK(slanted_strips)->Apply(whole_run)->Arg(3000)->Arg(30000);

/// 10,000 blocks of 100 m, beside one region that is so many metres wide.
void city_and_country(benchmark::State& state) {
  std::vector<Piece> squares;
  const auto add = [&](Point corner, double side) {
    squares.push_back({corner, corner + Point{side, 0}, corner + Point{0, side}});
  };
  for (int row = 0; row < 100; ++row) {
    for (int column = 0; column < 100; ++column) add({100.0 * column, 100.0 * row}, 100);
  }
  add({1e4, 0}, static_cast<double>(state.range(0)));
  const Project project;
  time_pipeline(state, project, parallelograms(project, squares) + R"(
[cases]
use = "reconstruction.gibbs"
regions = "regions"
steps = 500000
model = { use = "model.strauss", radius = 20, interaction = -1 })",
                5e5);
}
BENCHMARK(city_and_country)->Apply(whole_run)->Arg(100)->Arg(1000000);

}  // namespace
}  // namespace stipple::test
