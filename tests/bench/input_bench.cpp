// The readers, each at a usual size and at ten times that. The argument is the number of rows, regions or cells.
#include <sys/resource.h>

#include "tests/bench/whole_run.hpp"
#include "tests/support/gis_files.hpp"

namespace stipple::test {
namespace {

/// By awk, since memory that this process holds would count towards the peak of the one that it starts.
void write_rows(const Project& project, const std::string& header, std::int64_t rows, const std::string& print) {
  shell(project,
        fmt::format("awk 'BEGIN {{ print \"{}\"; for (i = 0; i < {}; ++i) {{ {} }} }}' > t.csv", header, rows, print));
}

void time_reading(benchmark::State& state, const Project& project, const std::string& pipeline) {
  const auto processor_seconds = [] {
    rusage usage{};
    getrusage(RUSAGE_CHILDREN, &usage);
    return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
  };
  const double before = processor_seconds();
  time_pipeline(state, project, pipeline, static_cast<double>(state.range(0)));
  state.counters["cpu_s"] = processor_seconds() - before;
}

void read_points(benchmark::State& state, const std::string& file) {
  const Project project;
  write_rows(project, "x,y,kind", state.range(0), R"(printf "%.8f,%.8f,kind %d\n", rand(), rand(), i % 10)");
  if (file != "t.csv") {
    shell(project,
          "ogr2ogr -oo AUTODETECT_TYPE=YES -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -lco SPATIAL_INDEX=NO " +
              file + " t.csv");
  }
  time_reading(state, project,
               kSquare + "[p]\nuse = 'read.points'\ndomain = 'square'\nmarks = 'kind'\npath = '" + file + "'");
}
BENCHMARK_CAPTURE(read_points, csv, "t.csv")->Arg(1000000)->Arg(10000000)->Apply(whole_run)->Iterations(1);
BENCHMARK_CAPTURE(read_points, xlsx, "t.xlsx")->Arg(50000)->Arg(500000)->Apply(whole_run)->Iterations(1);
BENCHMARK_CAPTURE(read_points, gpkg, "t.gpkg")->Arg(100000)->Arg(1000000)->Apply(whole_run)->Iterations(1);

/// Squares, a hundred to a row.
void write_regions(const Project& project, std::int64_t count, const std::string& file) {
  write_rows(
      project, "WKT,id", count,
      R"awk(x = i % 100; y = int(i / 100); printf "\"POLYGON((%d %d,%d %d,%d %d,%d %d,%d %d))\",%07d\n", x, y, x + 1, y, x + 1, y + 1, x, y + 1, x, y, i)awk");
  shell(project, "ogr2ogr -select id -a_srs EPSG:32618 " + file + " t.csv");
}

const std::string kJoined = "id = 'id'\ntable = 't.csv'\ncount = 'n'\n";

/// The keys have lost their zeros, and come in the opposite order.
void read_regions(benchmark::State& state, const std::string& file) {
  const Project project;
  write_regions(project, state.range(0), file);
  write_rows(project, "id,n", state.range(0), fmt::format(R"(print {} - i "," i % 9)", state.range(0) - 1));
  time_reading(state, project, regions_in(file, kJoined));
}
BENCHMARK_CAPTURE(read_regions, geojson, "r.geojson")->Arg(20000)->Arg(200000)->Apply(whole_run)->Iterations(1);
BENCHMARK_CAPTURE(read_regions, zipped, "r.shp.zip")->Arg(20000)->Arg(200000)->Apply(whole_run)->Iterations(1);

void read_weekly_counts(benchmark::State& state) {
  const Project project;
  write_regions(project, 3000, "r.gpkg");
  write_rows(project, "id,week,n", state.range(0), R"(print i % 3000 "," int(i / 3000) "," i % 9)");
  time_reading(state, project, regions_in("r.gpkg", kJoined + "by = 'week'"));
}
BENCHMARK(read_weekly_counts)->Arg(300000)->Arg(3000000)->Apply(whole_run)->Iterations(1);

/// 3,000 regions, with a column of running totals for each day. The argument is the number of totals.
void read_running_totals(benchmark::State& state) {
  const Project project;
  write_regions(project, 3000, "r.gpkg");
  std::string header = "id";
  for (std::int64_t day = 0; day < state.range(0) / 3000; ++day) header += fmt::format(",{}", day);
  write_rows(project, header, 3000,
             fmt::format(R"(printf "%d", i; for (k = 0; k < {}; ++k) printf ",%d", int(k * (i % 9) / 7); print "")",
                         state.range(0) / 3000));
  time_reading(state, project, regions_in("r.gpkg", "id = 'id'\ntable = 't.csv'\nwide = 'time'\ncumulative = true"));
}
BENCHMARK(read_running_totals)->Arg(300000)->Arg(3000000)->Apply(whole_run)->Iterations(1);

/// One region of many islands, in a shapefile, which does not say which rings are holes.
void read_islands(benchmark::State& state) {
  const Project project;
  write_rows(project, "WKT,id", state.range(0),
             R"awk(x = 2 * (i % 100); y = 2 * int(i / 100); printf "%s((%d %d,%d %d,%d %d,%d %d))", )awk"
             R"awk(i ? "," : "\"MULTIPOLYGON(", x, y, x, y + 1, x + 1, y, x, y)awk");
  shell(project, R"sh(echo ')",1' >> t.csv; ogr2ogr -select id r.shp t.csv)sh");
  time_reading(state, project, regions_in("r.shp"));
}
BENCHMARK(read_islands)->Arg(5000)->Arg(50000)->Apply(whole_run)->Iterations(1);

/// Cases placed by a raster of 10,000,000,000 cells, of which this many lie under the region.
void read_raster_window(benchmark::State& state) {
  const Project project;
  const double side = std::round(std::sqrt(state.range(0)));
  project.write("r.geojson",
                layer_of({box_feature(R"("n":100000)", {50000, 50000, 50000 + side, 50000 + side})}, 32618));
  shell(project,
        "gdal_create -q -outsize 100000 100000 -ot Float32 -a_srs EPSG:32618 -a_ullr 0 100000 100000 0 -co TILED=YES "
        "-co SPARSE_OK=YES "
        "-co BIGTIFF=YES -co COMPRESS=DEFLATE f.tif; gdal_rasterize -q -burn 2 -tr 1 1 r.geojson part.tif; gdalwarp -q "
        "part.tif f.tif");
  time_reading(
      state, project,
      regions_in("r.geojson", "crs = 'planar'\ncount = 'n'") +
          "[p]\nuse = 'reconstruction.binomial'\nregions = 'r'\nweight = { use = 'read.field', path = 'f.tif' }");
}
BENCHMARK(read_raster_window)->Arg(400000)->Arg(4000000)->Apply(whole_run)->Iterations(1);

}  // namespace
}  // namespace stipple::test
