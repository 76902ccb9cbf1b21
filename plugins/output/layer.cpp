#include <stipple/kit/geometry/projection.hpp>
#include <stipple/kit/gis/gis.hpp>
#include <stipple/wrapper/points.hpp>
#include <stipple/wrapper/regions.hpp>
#include <stipple/wrapper/sink.hpp>

#include "plugins/output/file.hpp"
#include "plugins/output/region_columns.hpp"

namespace stipple {
namespace {

class LayerFile {
 public:
  static constexpr auto name = "write.layer";
  static constexpr auto summary = "Saves points, regions or a domain as `.gpkg`, `.geojson`, `.fgb` or `.shp`.";
  static constexpr auto manual = R"(
The layer is in the coordinate system of the file that the regions or domain came from, and has the columns of the CSV
file. A shapefile holds 255 columns, with names of 10 bytes, texts of 254 bytes and numbers of 15 decimals; a warning says
what had to change. GeoJSON cannot say that it holds plain x and y, so read such a file back with crs = "planar".)";
  static constexpr std::uint32_t role = STIPPLE_WRITER;
  static constexpr const char* files[] = {".gpkg", ".geojson", ".fgb", ".shp", nullptr};
  static constexpr const char* accepts[] = {Points::id, Regions::id, Domain::id, nullptr};

  /// A style, such as QGIS's .qml, suits the new result as well as the old, and so stays.
  static std::vector<SideFiles> side_files() {
    return {{".gpkg", {".gpkg-shm", ".gpkg.aux.xml"}, {".gpkg-wal", ".gpkg-journal"}},
            {".shp",
             {".qix", ".sbn", ".sbx", ".fbn", ".fbx", ".ain", ".aih", ".ixs", ".mxs", ".*.atx", ".idm", ".qpj"},
             {".shp", ".shx", ".dbf", ".prj", ".cpg", ".shp.xml"}}};
  }

  LayerFile(const Call& call, std::string path, std::span<const Series> series)
      : call_(call), path_(std::move(path)), series_(series[0]), region_columns_(call, true) {}

  void append(std::size_t /*series*/, std::size_t cell, const Value& value) {
    const ColumnSet axes = axis_columns(cell);
    if (value.offers(Points::id)) {
      const Points points(value);
      Coordinates file = points.in(points.frame());
      points.frame().to_file(file.x, file.y);
      Columns marks = points.marks();
      marks.row_count = points.size();
      writer(points.frame(), marks).add_points(axes.view(), marks, file.x.data(), file.y.data());
    } else if (value.offers(Regions::id)) {
      const Regions regions(value);
      const RegionColumns::Rows rows = region_columns_.rows_of(regions);
      const Columns table = rows.columns.view();
      std::vector<Paths> shapes;
      for (const std::size_t part : rows.parts) shapes.push_back(file_outline(regions.partition().part(part)));
      writer(regions.partition().frame(), table).add_shapes(axes.view(), table, shapes);
    } else {
      const Domain domain(value);
      ColumnSet table;
      table.numbers("area", {domain.measure()});
      writer(domain.frame(), table.view()).add_shapes(axes.view(), table.view(), {file_outline(domain)});
    }
  }

  void commit(const char* /*record*/) {
    writer_->finish();
    for (const std::string& warning : writer_->warnings()) call_.warn("", warning);
  }

 private:
  using Schema = std::vector<std::pair<std::string, bool>>;  // each column's name, and whether it is text

  ColumnSet axis_columns(std::size_t cell) const {
    const std::vector<stipple_coordinate> at = coordinates_of(series_, cell);
    ColumnSet columns;
    for (std::size_t i = 0; i < at.size(); ++i) {
      const stipple_axis& axis = series_.axes[i];
      if (axis.is_repeat) {
        columns.numbers(axis.name, {at[i].number}).key();
      } else if (std::none_of(axis.coordinates, axis.coordinates + axis.size,
                              [](const auto& c) { return std::isnan(c.number); })) {
        columns.numbers(axis.name, {at[i].number});
      } else {
        columns.texts(axis.name, {at[i].label});
      }
    }
    return columns;
  }

  LayerWriter& writer(const Frame& frame, const Columns& columns) {
    Schema schema;
    for (const Column& column : columns) schema.emplace_back(column.name, column.is_text);
    if (!writer_) {
      writer_ = gis().write_layer(path_, frame.crs());
      writer_->pulse = [this] { call_.progress(0); };
      crs_ = frame.crs();
      schema_ = schema;
    }
    if (schema != schema_) throw different_columns();
    if (frame.crs() != crs_) {
      throw bad_input("", "the cells of this step have different coordinate systems",
                      "Use a step for each of the files.");
    }
    return *writer_;
  }

  Call call_;
  std::string path_;
  Series series_;
  RegionColumns region_columns_;
  std::string crs_;
  Schema schema_;
  std::unique_ptr<LayerWriter> writer_;
};

const Register<SinkWithSideFiles<LayerFile>> registered;

}  // namespace
}  // namespace stipple
