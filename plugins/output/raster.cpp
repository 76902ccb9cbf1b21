#include <fmt/core.h>

#include <stipple/kit/gis/gis.hpp>
#include <stipple/wrapper/sink.hpp>

#include "plugins/output/file.hpp"

namespace stipple {
namespace {

class RasterFile {
 public:
  static constexpr auto name = "write.raster";
  static constexpr auto summary = "Saves a field as `.tif`.";
  static constexpr auto manual = "A GeoTIFF with a band for each cell, which is named after its place on the axes.";
  static constexpr std::uint32_t role = STIPPLE_WRITER;
  static constexpr const char* files[] = {".tif", ".tiff", nullptr};
  static constexpr const char* accepts[] = {Field::id, nullptr};

  static std::vector<SideFiles> side_files() {
    std::vector<SideFiles> all;
    for (const std::string tif : {".tif", ".tiff"}) {
      all.push_back({tif,
                     {tif + ".ovr", tif + ".ovr.aux.xml", tif + ".aux.xml", tif + ".msk.ovr", tif + "w"},
                     {tif + ".msk", tif + ".xml", tif + ".vat.dbf", tif + ".vat.cpg", tif + ".aux", ".aux", ".rrd"}});
    }
    all[0].derived.emplace_back(".tfw");  // beside a .tiff file, it may be that of a .tif file
    return all;
  }

  RasterFile(const Call& /*call*/, std::string path, std::span<const Series> series)
      : path_(std::move(path)), series_(series[0]) {
    if (cell_count(series_) > 65535) throw bad_input("", "the cells pass the limit of 65,535 bands", "Save as .csv.");
  }

  void append(std::size_t /*series*/, std::size_t cell, const Value& value) {
    const Field field(value);
    const Columns table = Table(value).columns();
    const Lattice& lattice = field.lattice();
    const Column* values = table.find("value");
    if (values == nullptr || table.row_count != lattice.columns * lattice.rows)
      throw failure("the field has no grid of values");
    if (!writer_) {
      writer_ = gis().write_raster(path_, field.frame().crs(), lattice, cell_count(series_));
      first_ = lattice;
    }
    if (lattice.columns != first_.columns || lattice.rows != first_.rows || lattice.origin != first_.origin ||
        lattice.across != first_.across || lattice.down != first_.down) {
      throw bad_input("", "the cells of this step lie on different grids", "Save as .csv.");
    }
    std::string description;
    for (const stipple_coordinate& at : coordinates_of(series_, cell)) {
      description += fmt::format("{}{} = {}", description.empty() ? "" : ", ", at.axis, at.label);
    }
    writer_->add_band(description.empty() ? series_.step : description, values->numbers);
  }

  void commit(const char* /*record*/) { writer_->finish(); }

 private:
  std::string path_;
  Series series_;
  Lattice first_{};
  std::unique_ptr<RasterWriter> writer_;
};

const Register<SinkWithSideFiles<RasterFile>> registered;

}  // namespace
}  // namespace stipple
