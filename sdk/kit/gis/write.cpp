// Writing the formats that GDAL writes well: GeoPackage, shapefiles and GeoTIFF.
#include <cpl_conv.h>
#include <fmt/core.h>
#include <ogr_api.h>

#include <array>
#include <filesystem>

#include <stipple/kit/files/output_file.hpp>
#include <stipple/kit/gis/writing.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple::gdal {
namespace {

namespace fs = std::filesystem;
using Geometry = Owned<OGR_G_DestroyGeometry>;

struct Format {
  const char* driver;
  std::array<const char*, 3> options;
  FieldLimits limits;
  Winding outer;
  std::span<const char* const> parts = {};  // the extensions of its files
};
// SQLite allows 2,000 columns, two of which are the key and the shape.
constexpr Format kGeoPackage{
    "GPKG", {"FID=stipple_fid", "GEOMETRY_NAME=geometry"}, {"a GeoPackage", 1998}, Winding::kCounterClockwise};
constexpr std::array kShapefileParts{".shp", ".shx", ".dbf", ".prj", ".cpg"};
constexpr Format kShapefile{"ESRI Shapefile",
                            {"ENCODING=UTF-8", "DBF_DATE_LAST_UPDATE=2000-01-01"},
                            {"a shapefile", 255, 10},
                            Winding::kClockwise,
                            kShapefileParts};

Geometry to_geometry(const Paths& shape) {
  const auto line = [&](std::size_t index, OGRwkbGeometryType type) {
    const std::span<const Point> path = path_of(shape.view(), index);
    OGRGeometryH made = OGR_G_CreateGeometry(type);
    OGR_G_SetPoints(made, static_cast<int>(path.size()), &path[0].x, sizeof(Point), &path[0].y, sizeof(Point), nullptr,
                    0);
    return made;
  };
  Geometry whole(OGR_G_CreateGeometry(shape.polygon_ends.empty() ? wkbMultiLineString : wkbMultiPolygon));
  if (shape.polygon_ends.empty()) {
    for (std::size_t i = 0; i < shape.path_ends.size(); ++i) {
      OGR_G_AddGeometryDirectly(whole.get(), line(i, wkbLineString));
    }
  }
  each_polygon(shape.view(), [&](std::size_t first, std::size_t end) {
    OGRGeometryH polygon = OGR_G_CreateGeometry(wkbPolygon);
    for (std::size_t i = first; i < end; ++i) OGR_G_AddGeometryDirectly(polygon, line(i, wkbLinearRing));
    OGR_G_AddGeometryDirectly(whole.get(), polygon);
  });
  return whole;
}

class OgrWriter : public FieldWriter {
 public:
  OgrWriter(const std::string& path, const std::string& crs, const Format& format)
      : path_(path, format.parts), reference_(from_wkt(crs)), format_(format) {
    // Without a system of its own, a GeoPackage claims degrees.
    if (!reference_) reference_.reset(OSRNewSpatialReference(R"(LOCAL_CS["Undefined Cartesian SRS"])"));
    dataset_.reset(GDALCreate(GDALGetDriverByName(format.driver), path_.name(), 0, 0, 0, GDT_Unknown, nullptr));
    path_.require(dataset_ != nullptr);
  }

  void add_points(const Columns& constants, const Columns& columns, const double* x, const double* y) override {
    add(constants, columns, wkbPoint, [&](std::size_t row) {
      Geometry point(OGR_G_CreateGeometry(wkbPoint));
      OGR_G_SetPoint_2D(point.get(), 0, x[row], y[row]);
      return point;
    });
  }

  void add_shapes(const Columns& constants, const Columns& columns, const std::vector<Paths>& shapes) override {
    const bool lines = std::ranges::any_of(shapes, [](const Paths& s) { return !s.empty() && s.polygon_ends.empty(); });
    add(constants, columns, lines ? wkbMultiLineString : wkbMultiPolygon, [&](std::size_t row) {
      return shapes[row].empty() ? nullptr : to_geometry(wound(shapes[row], format_.outer));
    });
  }

  void finish() override {
    if (in_transaction_) path_.require(GDALDatasetCommitTransaction(dataset_.get()) == OGRERR_NONE);
    path_.close(dataset_);
  }

 protected:
  OGRSpatialReferenceH reference() const { return reference_.get(); }
  /// That of the layer, which the first rows decide.
  OGRwkbGeometryType type() const { return type_; }

  /// 0 for no limit.
  virtual int width_of(const Column& /*text*/) const { return 0; }
  virtual void require_type(OGRwkbGeometryType /*type*/) const {}
  virtual void set_value(OGRFeatureH feature, std::size_t field, const Column& column, std::size_t row) {
    column.is_text ? OGR_F_SetFieldString(feature, static_cast<int>(field), column.labels[column.codes[row]])
                   : OGR_F_SetFieldDouble(feature, static_cast<int>(field), column.numbers[row]);
  }

 private:
  void create(const Columns& constants, const Columns& columns, OGRwkbGeometryType type) {
    std::string name = CPLGetBasename(path_.name());
    const std::string lower = lower_case(name);
    if (lower.starts_with("gpkg") || lower.starts_with("sqlite_") || lower.starts_with("rtree_") ||
        (!is_foreign(name[0]) && std::isalnum(name[0]) == 0)) {
      name = "layer_" + name;  // a GeoPackage refuses such names
    }
    // GDAL would guess anew which of a shapefile's rings are holes, in the square of their number.
    const CPLConfigOptionSetter as_wound("SHAPE_REWIND_ON_WRITE", "NO", false);
    type_ = type;
    layer_ = GDALDatasetCreateLayer(dataset_.get(), name.c_str(), reference_.get(), type, format_.options.data());
    path_.require(layer_ != nullptr);
    name_fields(constants, columns, format_.limits);
    each_field(constants, columns, 0, [&](std::size_t i, const Column& column, std::size_t /*row*/) {
      const OGRFieldType number = is_whole(constants, i) ? OFTInteger64 : OFTReal;
      const Owned<OGR_Fld_Destroy> field(OGR_Fld_Create(field_names()[i].c_str(), column.is_text ? OFTString : number));
      if (column.is_text) OGR_Fld_SetWidth(field.get(), width_of(column));
      path_.require(OGR_L_CreateField(layer_, field.get(), 1) == OGRERR_NONE);
    });
    in_transaction_ = GDALDatasetStartTransaction(dataset_.get(), 0) == OGRERR_NONE;
  }

  template <class MakeGeometry>
  void add(const Columns& constants, const Columns& columns, OGRwkbGeometryType type, MakeGeometry geometry) {
    if (layer_ == nullptr) create(constants, columns, type);
    const Owned<OGR_F_Destroy> feature(OGR_F_Create(OGR_L_GetLayerDefn(layer_)));
    for (std::size_t row = 0; row < columns.row_count; ++row) {
      if (row % 1024 == 0) pulse();
      each_field(constants, columns, row, [&](std::size_t field, const Column& column, std::size_t at) {
        is_missing(column, at) ? OGR_F_SetFieldNull(feature.get(), static_cast<int>(field))
                               : set_value(feature.get(), field, column, at);
      });
      Geometry shape = geometry(row);
      if (shape) require_type(type);
      OGR_F_SetGeometryDirectly(feature.get(), shape.release());
      OGR_F_SetFID(feature.get(), OGRNullFID);
      path_.require(OGR_L_CreateFeature(layer_, feature.get()) == OGRERR_NONE);
    }
  }

  CheckedPath path_;
  Reference reference_;
  const Format& format_;
  Dataset dataset_;
  OGRLayerH layer_ = nullptr;
  OGRwkbGeometryType type_ = wkbUnknown;
  bool in_transaction_ = false;
};

/// Holds a layer to the limits of the Esri Shapefile Technical Description (1998) and of its dBASE table.
class ShapefileWriter final : public OgrWriter {
 public:
  ShapefileWriter(const std::string& path, const std::string& crs) : OgrWriter(path, crs, kShapefile), path_(path) {}

  void finish() override {
    OgrWriter::finish();
    if (has_own_shift(reference())) write_whole_system();
    warn_of(cut_, "a shapefile holds 254 bytes of text, so longer texts in {} are cut\nA .gpkg file keeps them whole.");
    warn_of(left_empty_,
            "a shapefile holds numbers below 1e22, so larger ones in {} are left empty\nA .gpkg file keeps them.");
    warn_of(rounded_,
            "a shapefile holds 15 decimals, so small numbers in {} lose digits\nA .gpkg file keeps them whole.");
    for (const char* part : {".shp", ".dbf"}) {
      if (fs::file_size(fs::path(path_).replace_extension(part)) <= INT32_MAX) continue;
      warn(fmt::format("its {} file passes 2 GB, which many programs cannot read\nSave as .gpkg or .fgb.", part));
    }
  }

 private:
  static constexpr std::size_t kMostTextBytes = 254;

  /// GDAL widens a field when a later text needs it, by copying the whole table.
  int width_of(const Column& text) const override {
    std::size_t widest = 1;
    for (const char* label : std::span(text.labels, text.label_count)) widest = std::max(widest, std::strlen(label));
    return static_cast<int>(std::min(widest, kMostTextBytes));
  }

  void require_type(OGRwkbGeometryType wanted) const override {
    if (wanted == type()) return;
    throw bad_input("save", "a shapefile cannot hold both areas and lines", "Save as .fgb or .geojson.");
  }

  void set_value(OGRFeatureH feature, std::size_t field, const Column& column, std::size_t row) override {
    constexpr double kLargest = 1e22;
    constexpr double kSmallestWithSixDigits = 1e-10;
    const auto index = static_cast<int>(field);
    if (column.is_text) {
      const std::string_view text = column.labels[column.codes[row]];
      if (text.size() > kMostTextBytes) note_loss(cut_, field, column);
      return OGR_F_SetFieldString(feature, index, std::string(first_bytes(text, kMostTextBytes)).c_str());
    }
    const double size = std::abs(column.numbers[row]);
    if (size > 0 && size < kSmallestWithSixDigits) rounded_[field] = true;
    if (size < kLargest) return OGR_F_SetFieldDouble(feature, index, column.numbers[row]);
    note_loss(left_empty_, field, column);
    OGR_F_SetFieldNull(feature, index);
  }

  /// Regions bring all their attributes along, but a mark was asked for by name, and a key tells the rows apart.
  void note_loss(std::vector<bool>& fields, std::size_t field, const Column& column) const {
    fields[field] = true;
    if (type() != wkbPoint && !column.is_key) return;
    throw bad_input("save", fmt::format("a value of the column '{}' is too long for a shapefile", excerpt(column.name)),
                    "Save as .gpkg, .fgb or .geojson.");
  }

  /// GDAL writes Esri's dialect of WKT, which has no place for a datum shift.
  void write_whole_system() {
    char* exported = nullptr;
    const std::array<const char*, 2> options{"FORMAT=WKT1_GDAL", nullptr};
    OSRExportToWktEx(reference(), &exported, options.data());
    const std::string wkt = exported == nullptr ? "" : exported;
    CPLFree(exported);
    if (wkt.empty()) return warn("its .prj file lacks the coordinate system's datum shift\nSave as .gpkg.");
    const fs::path path = fs::path(path_).replace_extension(".prj");
    fs::remove(path);
    OutputFile file(path);
    file.write(wkt);
    file.close();
  }

  std::string path_;
  // For each field.
  std::vector<bool> cut_ = std::vector<bool>(kShapefile.limits.most_fields);
  std::vector<bool> left_empty_ = cut_;
  std::vector<bool> rounded_ = cut_;
};

class TiffWriter final : public RasterWriter {
 public:
  TiffWriter(const std::string& path, const std::string& crs, const Lattice& lattice, std::size_t bands)
      : path_(path), columns_(static_cast<int>(lattice.columns)), rows_(static_cast<int>(lattice.rows)) {
    const std::array<const char*, 4> options{"COMPRESS=DEFLATE", "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER", nullptr};
    dataset_.reset(GDALCreate(GDALGetDriverByName("GTiff"), path_.name(), columns_, rows_, static_cast<int>(bands),
                              GDT_Float64, options.data()));
    path_.require(dataset_ != nullptr);
    std::array<double, 6> place{lattice.origin.x, lattice.across.x, lattice.down.x,
                                lattice.origin.y, lattice.across.y, lattice.down.y};
    GDALSetGeoTransform(dataset_.get(), place.data());
    if (!crs.empty()) GDALSetSpatialRef(dataset_.get(), from_wkt(crs).get());
  }

  void add_band(const std::string& description, const double* values) override {
    GDALRasterBandH band = GDALGetRasterBand(dataset_.get(), ++written_);
    GDALSetDescription(band, description.c_str());
    GDALSetRasterNoDataValue(band, kMissing);
    auto* data = const_cast<double*>(values);  // GDAL has one function for reading and writing
    path_.require(GDALRasterIO(band, GF_Write, 0, 0, columns_, rows_, data, columns_, rows_, GDT_Float64, 0, 0) ==
                  CE_None);
  }

  void finish() override { path_.close(dataset_); }

 private:
  CheckedPath path_;
  int columns_;
  int rows_;
  Dataset dataset_;
  int written_ = 0;
};

}  // namespace

Paths wound(Paths shape, Winding outer) {
  each_polygon(shape.view(), [&](std::size_t first, std::size_t end) {
    for (std::size_t index = first; index < end; ++index) {
      const std::size_t start = index == 0 ? 0 : shape.path_ends[index - 1];
      const std::span<Point> ring = std::span(shape.points).subspan(start, shape.path_ends[index] - start);
      double twice_area = 0;
      for (std::size_t i = 2; i < ring.size(); ++i) twice_area += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
      const bool counter_clockwise = (index == first) == (outer == Winding::kCounterClockwise);
      if ((twice_area > 0) != counter_clockwise) std::ranges::reverse(ring);
    }
  });
  return shape;
}

std::unique_ptr<LayerWriter> write_layer(const std::string& path, const std::string& crs) {
  if (lower_case(path).ends_with(".geojson")) return write_geojson(path, crs);
  if (lower_case(path).ends_with(".fgb")) return write_flatgeobuf(path, crs);
  const std::string extension = lower_case(CPLGetExtension(path.c_str()));
  if (extension.empty()) throw bad_input("save", "the file lacks a name or an extension", "Give it both.");
  if (extension == "shp") return std::make_unique<ShapefileWriter>(path, crs);
  if (extension == "gpkg") return std::make_unique<OgrWriter>(path, crs, kGeoPackage);
  throw failure("no GIS format has the extension ." + extension);
}

std::unique_ptr<RasterWriter> write_raster(const std::string& path, const std::string& crs, const Lattice& lattice,
                                           std::size_t bands) {
  return std::make_unique<TiffWriter>(path, crs, lattice, bands);
}

}  // namespace stipple::gdal
