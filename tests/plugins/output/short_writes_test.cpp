// A disk that takes only part of a file. A limit on the size of files stands in for it.
#include <sys/resource.h>

#include <csignal>
#include <filesystem>

#include <stipple/kit/gis/gis.hpp>

#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

namespace fs = std::filesystem;

class SizeLimit {
 public:
  explicit SizeLimit(std::size_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  SizeLimit(const SizeLimit&) = delete;
  SizeLimit& operator=(const SizeLimit&) = delete;
  ~SizeLimit() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  rlimit before_{};
  void (*handler_)(int);
};

void write_gis_file(const std::string& path, const std::string& crs) {
  constexpr std::size_t kSide = 50;
  std::vector<double> values;
  for (std::size_t i = 0; i < kSide * kSide; ++i) values.push_back(std::sin(static_cast<double>(i)));
  if (path.ends_with(".tif")) {
    const auto writer = gis().write_raster(path, crs, {kSide, kSide, {0, 0}, {1, 0}, {0, -1}}, 2);
    for (const char* band : {"first", "second"}) writer->add_band(band, values.data());
    return writer->finish();
  }
  ColumnSet marks;
  marks.numbers("a", values).numbers("b", values);
  const auto writer = gis().write_layer(path, crs);
  writer->add_points({}, marks.view(), values.data(), values.data());
  writer->finish();
}

TEST(ShortWrites, FailInEveryGisFormatAtAnySizeAndNameTheCause) {
  const std::string crs = gis().parse_crs("EPSG:32618");
  for (const std::string name : {"a.gpkg", "a.shp", "a.fgb", "a.geojson", "a.tif"}) {
    const Project project;
    const auto attempt = [&](std::size_t limit) -> std::string {
      fs::remove_all(project.path("out"));
      fs::create_directory(project.path("out"));
      try {
        const SizeLimit full(limit);
        write_gis_file(project.path("out/" + name), crs);
      } catch (const Error& error) {
        return error.what();
      }
      return "done";
    };
    ASSERT_EQ(attempt(1U << 30U), "done") << name;
    std::size_t largest = 0;
    for (const auto& file : fs::directory_iterator(project.path("out"))) largest = std::max(largest, file.file_size());
    EXPECT_EQ(attempt(largest), "done") << name;
    // Closest together at both ends, where headers and the last buffers are written.
    for (std::size_t bytes = 0; bytes < largest; bytes = 3 * bytes + 1) {
      for (const std::size_t limit : {bytes, largest - 1 - bytes}) {
        EXPECT_THAT(attempt(limit), says({"could not be written: File too large"})) << name << " at " << limit;
      }
    }
  }
}

TEST(ShortWrites, OfATableOrARecordLeaveTheEarlierResults) {
  const Project project;
  const std::string sample = kSquare + "[p]\nuse = 'sampler.binomial'\ndomain = 'square'\nn = 300\nsave = 'p.csv'\n";
  ASSERT_EQ(project.run(sample).status, 0);
  const auto hashes = [&] { return project.execute({"sh", "-c", "sha256sum out/*; ls -A out"}).out; };
  const std::string before = hashes();
  // The report's size varies by a few bytes with the times in it.
  for (const auto& [name, missing] :
       {std::pair("p.csv", 1U), {"p.csv", 8000}, {"report.html", 200}, {"report.html", 99999}}) {
    const std::size_t limit = fs::file_size(project.path("out/") + name) - missing;
    const Outcome outcome = project.execute(
        {"prlimit", fmt::format("--fsize={}", limit), build_path("bin/stipple"), "run", "p.toml", "--out", "out"});
    EXPECT_EQ(outcome.status, 1) << name;
    EXPECT_THAT(outcome.error, says({name, "File too large"}));
    EXPECT_EQ(hashes(), before);
  }
}

}  // namespace
}  // namespace stipple::test
