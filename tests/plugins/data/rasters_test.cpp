// Rasters as they are published, and those that are too large to read whole.
#include <atomic>
#include <thread>

#include <stipple/kit/fields/raster_field.hpp>
#include <stipple/kit/fields/raster_tiles.hpp>

#include "tests/support/gis_files.hpp"
#include "tests/support/laws.hpp"
#include "tests/support/properties.hpp"

namespace stipple::test {
namespace {

using testing::ElementsAre;
using testing::IsNan;

const std::string kHeader = "ncols 2\nnrows 2\nxllcorner 10\nyllcorner 50\ncellsize 1\nNODATA_value -9\n";

std::string field_in(const std::string& path, const std::string& keys = "") {
  return fmt::format("[f]\nuse = 'read.field'\npath = '{}'\n{}\n", path, keys);
}

TEST(Rasters, InEveryFormatGiveTheSameField) {
  const Project project;
  project.write("f.asc", kHeader + "1 -9\n3 4\n").write("marked.asc", "\xEF\xBB\xBF" + project.read("f.asc"));
  project.write("wide.asc", as_utf16(kHeader + "1,0 -9\r\n3 4\r\n"));
  shell(project,
        "for to in f.tif f.img f.bil f.gpkg; do gdal_translate -q -ot Float32 -a_srs EPSG:4326 f.asc $to; done;"
        "gdal_translate -q -ot Int16 -a_srs EPSG:4326 f.asc png.gpkg; zip -q f.zip f.tif");
  for (const char* file :
       {"f.asc", "marked.asc", "wide.asc", "f.tif", "f.img", "f.bil", "f.gpkg", "png.gpkg", "f.zip"}) {
    const Results results = project.evaluate(field_in(file));
    EXPECT_THAT(results.numbers("f"), ElementsAre(1, IsNan(), 3, 4)) << file;
    EXPECT_THAT(results.numbers("f", "y"), ElementsAre(51.5, 51.5, 50.5, 50.5)) << file;
  }
}

TEST(Rasters, HaveTheirScaleOffsetMaskAndBands) {
  const Project project;
  project.write("f.asc", kHeader + "0 -9\n3 4\n");
  shell(project,
        "gdal_translate -q -ot Int16 -a_scale 0.5 -a_offset 100 f.asc scaled.tif;"
        "gdal_translate -q -b 1 -b 1 -a_nodata none -mask mask f.asc masked.tif");
  EXPECT_THAT(project.evaluate(field_in("scaled.tif")).numbers("f"), ElementsAre(100, IsNan(), 101.5, 102));
  const Results masked = project.evaluate(field_in("masked.tif"));
  EXPECT_THAT(masked.numbers("f"), ElementsAre(0, IsNan(), 3, 4));
  EXPECT_THAT(masked.warnings, says({"2 bands", "`band`"}));
  EXPECT_THAT(project.refusal(field_in("masked.tif", "band = 3")), says({"has 2 bands"}));
}

TEST(Rasters, TakeNoWordOrFillerForAValueInSilence) {
  const Project project;
  EXPECT_THAT(project.write("f.asc", kHeader + "1 2\nNA 4\n").refusal(field_in("f.asc")), says({"line 8", "'NA'"}));
  EXPECT_THAT(project.write("f.asc", kHeader + "1 2 3\n4 5 6\n").refusal(field_in("f.asc")),
              says({"6 values", "announces 4"}));
  EXPECT_THAT(project.write("f.asc", "").refusal(field_in("f.asc")), says({"it is empty"}));
  project.write("f.asc", kHeader + "1 -9999\n3 4\n");
  EXPECT_THAT(project.evaluate(field_in("f.asc")).warnings, says({"no_data = -9999"}));
  EXPECT_THAT(project.evaluate(field_in("f.asc", "no_data = -9999")).numbers("f"), ElementsAre(1, IsNan(), 3, 4));
  project.write("f.asc", "ncols 1\nnrows 1\nxllcorner 40\nyllcorner 110\ncellsize 1\n5\n");
  EXPECT_THAT(project.refusal(field_in("f.asc", "crs = 'EPSG:4326'")), says({"may be swapped"}));
}

TEST(Rasters, OfSignedBytesKeepTheirSign) {
  const Project project;
  project.write("f.bil", "\xFE\x7F\x80\x9C")
      .write("f.hdr",
             "ncols 2\nnrows 2\nnbits 8\npixeltype signedint\nxllcorner 0\nyllcorner 0\ncellsize 1\nnodata -100\n");
  shell(project, "gdal_translate -q -co PIXELTYPE=SIGNEDBYTE f.bil f.tif");
  for (const char* file : {"f.bil", "f.tif"}) {
    EXPECT_THAT(project.evaluate(field_in(file)).numbers("f"), ElementsAre(-2, 127, -128, IsNan())) << file;
  }
}

TEST(Rasters, LoseTheCellsOfTheirMaskAndOfTheirNoDataValue) {
  const Project project;
  project.write("f.asc", kHeader + "0 7\n3 4\n");
  shell(project,
        "gdal_translate -q -ot Byte -mask 1 -a_nodata 7 f.asc mask.tif;"
        "gdal_translate -q -ot Byte -b 1 -b 1 -colorinterp_2 alpha -a_nodata 7 f.asc alpha.tif");
  for (const char* file : {"mask.tif", "alpha.tif"}) {
    EXPECT_THAT(project.evaluate(field_in(file)).numbers("f"), ElementsAre(IsNan(), IsNan(), 3, 4)) << file;
  }
}

TEST(Rasters, HaveNoDataTakenOutBeforeTheyAreScaled) {
  const Project project;
  project.write("f.asc", kHeader + "-9999 20\n10 0\n");
  shell(project, "gdal_translate -q -ot Int16 -a_scale 0.5 -a_offset -5 f.asc f.tif");
  const auto values = [&](const char* keys) { return project.evaluate(field_in("f.tif", keys)).numbers("f"); };
  EXPECT_THAT(project.evaluate(field_in("f.tif")).warnings, says({"no_data = -9999"}));
  EXPECT_THAT(values("no_data = -9999"), ElementsAre(IsNan(), 5, 0, -5));
  EXPECT_THAT(values("no_data = 0"), ElementsAre(-5004.5, 5, 0, IsNan()));
  EXPECT_THAT(values("no_data = -5004.5"), ElementsAre(IsNan(), 5, 0, -5));
  EXPECT_THAT(values("no_data = -5"), ElementsAre(-5004.5, 5, 0, IsNan()));
}

TEST(Rasters, AsTextMayBeginWithNan) {
  const Project project;
  for (const std::string& header :
       {kHeader, kHeader.substr(0, kHeader.find("NODATA")), kHeader.substr(0, kHeader.find("-9")) + "nan\n"}) {
    project.write("f.asc", header + "nan 0.5\nNaN 0\n");
    EXPECT_THAT(project.evaluate(field_in("f.asc")).numbers("f"), ElementsAre(IsNan(), 0.5, IsNan(), 0)) << header;
  }
  project.write("f.asc", kHeader + "NAN -9\n3 4\n");
  EXPECT_THAT(project.evaluate(field_in("f.asc")).numbers("f"), ElementsAre(IsNan(), IsNan(), 3, 4));
}

TEST(Rasters, ThatAreCutShortAreRefused) {
  const Project project;
  project.write("f.asc", kHeader + "1 2\n3 4\n");
  shell(project, "for to in f.tif f.bil f.img; do gdal_translate -q -ot Float32 -outsize 128 128 f.asc $to; done");
  const std::string floats = project.read("f.bil");
  for (const char* file : {"f.tif", "f.bil", "f.img"}) {
    project.write(file, project.read(file).substr(0, 40000));
    EXPECT_THAT(project.refusal(field_in(file)), says({file})) << file;
  }
  // This header does not say how many bits a value has.
  project.write("g.hdr", kHeader + "byteorder LSBFIRST\n");
  for (const std::size_t size : {4U, 8U, 15U}) {
    EXPECT_THAT(project.write("g.flt", floats.substr(0, size)).refusal(field_in("g.flt")), says({"need 16"})) << size;
  }
  EXPECT_THAT(project.write("g.flt", floats.substr(0, 16)).evaluate(field_in("g.flt")).numbers("f"),
              ElementsAre(1, 1, 1, 1));
  EXPECT_THAT(project.write("g.flt", floats.substr(0, 18)).evaluate(field_in("g.flt")).warnings,
              says({"18 bytes", "not read"}));
}

TEST(Rasters, AreCroppedToADomainOrSayWhyNot) {
  const Project project;
  project.write("f.asc", "ncols 5\nnrows 1\nxllcorner 10\nyllcorner 50\ncellsize 1\n1 2 3 4 5\n");
  const auto within = [](const char* x, const char* y) {
    return field_in("f.asc", fmt::format("domain = {{ use = 'domain.rectangle', x = {}, y = {} }}", x, y));
  };
  const Results results = project.evaluate(within("[12.6, 13.4]", "[0, 99]"));
  EXPECT_THAT(results.numbers("f"), ElementsAre(3, 4));
  EXPECT_THAT(results.numbers("f", "x"), ElementsAre(12.5, 13.5));
  EXPECT_THAT(project.refusal(within("[50, 51]", "[10, 15]")), says({"seem to be swapped"}));
  EXPECT_THAT(project.refusal(within("[0, 1]", "[0, 1]")), says({"do not meet", "from (10, 50) to (15, 51)"}));
}

/// Each cell holds its own number, and every seventh has no data.
Raster numbered(const Lattice& lattice, std::size_t block_rows, std::atomic<std::size_t>& cells_read) {
  return {"",
          lattice,
          1,
          block_rows,
          {},
          [columns = lattice.columns, &cells_read](const Raster::Window& window, double* values) {
            cells_read += window.columns * window.rows;
            for (std::size_t i = 0; i < window.columns * window.rows; ++i) {
              const std::size_t cell = (window.row + i / window.columns) * columns + window.column + i % window.columns;
              values[i] = cell % 7 == 0 ? kMissing : static_cast<double>(cell);
            }
          }};
}

TEST(RasterTiles, GiveWhatTheWholeRasterGivesWhenItIsRotated) {
  EXPECT_TRUE(holds_always(
      [] {
        const auto size = [](int most) { return static_cast<std::size_t>(any_int(1, most)); };
        const double angle = any_int(0, 628) / 100.0;
        const Lattice lattice{size(300),
                              size(300),
                              {5, -3},
                              {std::cos(angle), std::sin(angle)},
                              {2 * std::sin(angle), -2 * std::cos(angle)}};
        std::atomic<std::size_t> cells_read = 0;
        const Raster raster = numbered(lattice, size(100), cells_read);
        const Field whole(make_raster_field({}, lattice, read_whole(raster)));
        const Field tiled(make_tiled_field({}, raster, false));
        Coordinates places;
        for (int i = 0; i < 100; ++i)
          places.push_back(lattice_point(lattice, any_int(-50, 3000) / 10.0, any_int(-50, 3000) / 10.0));
        RC_ASSERT(
            testing::Value(tiled.at({}, places.x, places.y),
                           testing::Pointwise(testing::NanSensitiveDoubleEq(), whole.at({}, places.x, places.y))));
        const std::array<Piece, 1> triangle{{{places[0], places[1], places[2]}}};
        std::array<double, 2> integrals{};
        whole.cut({}, 2, triangle,
                  [&](const Piece& piece, double value) { integrals[0] += value * measure(piece, 2); });
        tiled.cut({}, 2, triangle,
                  [&](const Piece& piece, double value) { integrals[1] += value * measure(piece, 2); });
        RC_ASSERT(integrals[0] == integrals[1]);
      },
      40));
}

TEST(RasterTiles, ReadOnlyWhatIsAskedForAndForgetItOnAnyThread) {
  std::atomic<std::size_t> cells_read = 0;
  const RasterTiles tiles(numbered({1000000, 1000000, {0, 0}, {1, 0}, {0, 1}}, 256, cells_read), 1);
  EXPECT_EQ(tiles.at(1, 5), 5000001);
  EXPECT_EQ(tiles.at(63, 5), 5000063);
  EXPECT_EQ(cells_read, RasterTiles::kTileCells);
  std::atomic<int> wrong = 0;
  const auto sweep = [&] {
    for (std::size_t i = 0; i < 2000; ++i) {
      const std::size_t column = 700 * (i % 500) + 1;
      wrong += tiles.at(column, 0) == static_cast<double>(column) ? 0 : 1;
    }
  };
  std::thread other(sweep);
  sweep();
  other.join();
  EXPECT_EQ(wrong, 0);
  EXPECT_GT(cells_read, 1000 * RasterTiles::kTileCells);  // 500 tiles, had none been forgotten
}

/// 80 GB as numbers. It is empty but for four cells, and turned by a quarter: its rows run north.
class HugeRaster : public testing::Test {
 protected:
  HugeRaster() {
    project.write("patch.asc",
                  "ncols 2\nnrows 2\nxllcorner 70000\nyllcorner 20000\ncellsize 1\nNODATA_value -9\n0 -9\n1 3\n");
    shell(project,
          "gdal_create -q -outsize 100000 100000 -ot Int16 -a_nodata -9 -a_ullr 0 100000 100000 0 -co TILED=YES "
          "-co SPARSE_OK=YES -co BIGTIFF=YES -co COMPRESS=DEFLATE f.tif; gdalwarp -q patch.asc f.tif");
    project.write("f.tif.aux.xml",
                  "<PAMDataset><GeoTransform>0, 0, 1, 0, 1, 0</GeoTransform><PAMRasterBand band='1'>"
                  "<Offset>1</Offset><Scale>2</Scale></PAMRasterBand></PAMDataset>");
    project.write("r.geojson", layer_of({box_feature(R"("n":9000)", {79998, 70000, 80000, 70002})}));
  }

  const std::string regions = regions_in("r.geojson", "crs = 'planar'\ncount = 'n'");
  Project project;
};

TEST_F(HugeRaster, WeighsPointsAndIsDrawnInTheReport) {
  const std::string pipeline =
      regions + field_in("f.tif") + "[p]\nuse = 'reconstruction.binomial'\nregions = 'r'\nweight = 'f'\nrepeat = 2\n";
  const Results results = project.evaluate(pipeline, 2);
  const std::vector<double> x = results.numbers("p", "x");
  const std::vector<double> y = results.numbers("p", "y");
  std::array<double, 4> counts{};
  for (std::size_t i = 0; i < x.size(); ++i) ++counts.at((x[i] < 79999 ? 0U : 2U) + (y[i] < 70001 ? 0U : 1U));
  EXPECT_EQ(counts[1], 0);
  EXPECT_TRUE(has_share(counts[0], 18000, 1.0 / 11));
  EXPECT_TRUE(has_share(counts[3], 18000, 7.0 / 11));
  EXPECT_EQ(project.evaluate(pipeline, 1).numbers("p", "x"), x);
  ASSERT_EQ(project.run(pipeline).status, 0);
  EXPECT_THAT(project.read("out/report.html"), says({R"("shading":"value")"}));
  EXPECT_THAT(project.read("out/run.json"), says({"f.tif.aux.xml"}));
}

TEST_F(HugeRaster, IsSavedInPartButNotWhole) {
  for (const char* save :
       {"save = 'f.tif'", "[g]\nuse = 'field.formula'\nformula = '2 * f'\nfields = 'f'\nsave = 'g.csv'"}) {
    const Outcome whole = project.run(regions + field_in("f.tif", save));
    EXPECT_EQ(whole.status, 2);
    EXPECT_THAT(whole.error, says({"10,000,000,000 cells", "limit", "`domain`"}));
  }
  ASSERT_EQ(project.run(regions + field_in("f.tif", "domain = 'r'\nsave = 'f.tif'")).status, 0);
  const Field saved(project.evaluate(field_in("out/f.tif")).one("f"));
  EXPECT_EQ(saved.lattice().columns * saved.lattice().rows, 16);
  EXPECT_THAT(saved.at({}, std::vector{79998.5, 79998.5, 79999.5}, std::vector{70000.5, 70001.5, 70001.5}),
              ElementsAre(1, IsNan(), 7));
}

TEST_F(HugeRaster, IsRefusedUnderARegionThatIsAsHuge) {
  project.write("r.geojson", layer_of({box_feature(R"("n":1)", {0, 0, 50000, 50000})}));
  EXPECT_THAT(project.refusal(regions + field_in("f.tif") +
                              "[p]\nuse = 'reconstruction.binomial'\nregions = 'r'\nweight = 'f'"),
              says({"limit of 400,000,000", "coarser"}));
}

// Each region has 225,000,000 cells.
TEST_F(HugeRaster, IsRefusedUnderRegionsThatAreAsHugeTogether) {
  const auto with_counts = [&](const char* huge) {
    project.write("r.geojson",
                  layer_of({box_feature(huge, {0, 0, 15000, 15000}), box_feature(huge, {15000, 0, 30000, 15000}),
                            box_feature(R"("n":5)", {79998, 70000, 80000, 70002})}));
    return regions + field_in("f.tif") + "[p]\nregions = 'r'\n";
  };
  const std::string placed = "use = 'reconstruction.binomial'\nweight = 'f'";
  for (const std::string& step : std::vector<std::string>{
           placed, "use = 'estimator.counts'\nmodel = { use = 'model.poisson', offset = 'f' }",
           "use = 'reconstruction.cox'\nmodel = { use = 'model.lgcp', offset = 'f', variance = 1, scale = 9000 }",
           "use = 'reconstruction.detection'\ndetection = 'f'"}) {
    EXPECT_THAT(project.refusal(with_counts(R"("n":1)") + step), says({"limit of 400,000,000"})) << step;
  }
  EXPECT_EQ(project.evaluate(with_counts(R"("n":0)") + placed).points("p").size(), 5);
}

}  // namespace
}  // namespace stipple::test
