// Reading layers by GDAL.
#include <cpl_conv.h>
#include <fmt/core.h>
#include <ogr_api.h>

#include <stipple/kit/geometry/nesting.hpp>
#include <stipple/kit/gis/json_outline.hpp>
#include <stipple/kit/gis/layer_set.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple::gdal {
namespace {

std::vector<Point> vertices(OGRGeometryH geometry) {
  std::vector<Point> points(static_cast<std::size_t>(OGR_G_GetPointCount(geometry)));
  if (!points.empty()) OGR_G_GetPoints(geometry, &points[0].x, sizeof(Point), &points[0].y, sizeof(Point), nullptr, 0);
  return points;
}

void add_geometry(OGRGeometryH geometry, Feature& out) {
  if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0) return;
  const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
  if (OGR_GT_IsNonLinear(type) != 0) {
    const Owned<OGR_G_DestroyGeometry> straight(OGR_G_GetLinearGeometry(geometry, 1, nullptr));
    add_geometry(straight.get(), out);
  } else if (type == wkbPoint) {
    out.points.push_back({OGR_G_GetX(geometry, 0), OGR_G_GetY(geometry, 0)});
  } else if (type == wkbLineString) {
    add_path(vertices(geometry), out.lines);
  } else if (type == wkbPolygon || type == wkbTriangle) {
    std::vector<std::vector<Point>> rings;
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); ++i)
      rings.push_back(vertices(OGR_G_GetGeometryRef(geometry, i)));
    add_polygon(std::move(rings), out.polygons);
  } else {
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); ++i) add_geometry(OGR_G_GetGeometryRef(geometry, i), out);
  }
}

/// Reads the fields of a layer as text.
class Fields {
 public:
  Fields() = default;
  Fields(OGRLayerH source, Layer& layer) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(source);
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i) {
      OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
      const OGRFieldType type = types_.emplace_back(OGR_Fld_GetType(field));
      mixed_.push_back(type == OFTString && OGR_Fld_GetSubType(field) == OFSTJSON);
      layer.columns.emplace_back(OGR_Fld_GetNameRef(field));
      layer.text_columns.push_back(type != OFTReal && type != OFTInteger && type != OFTInteger64);
    }
    // A GeoPackage's key is a column to its users, though not to GDAL.
    const std::string key = OGR_L_GetFIDColumn(source);
    has_key_ = !key.empty() && OGR_FD_GetFieldIndex(definition, key.c_str()) < 0;
    if (has_key_) layer.columns.push_back(key);
    if (has_key_) layer.text_columns.push_back(false);
  }

  std::vector<std::string> of(OGRFeatureH row) const {
    std::vector<std::string> cells;
    cells.reserve(types_.size() + 1);
    for (const OGRFieldType type : types_) {
      const auto i = static_cast<int>(cells.size());
      std::string& cell = cells.emplace_back();
      if (OGR_F_IsFieldSetAndNotNull(row, i) == 0) continue;
      cell = type == OFTReal ? exact_text(OGR_F_GetFieldAsDouble(row, i)) : OGR_F_GetFieldAsString(row, i);
      if (type == OFTDate || type == OFTDateTime) std::replace(cell.begin(), cell.end(), '/', '-');
      // Among texts, GDAL spells the number 2.1 with 17 digits.
      if (mixed_[cells.size() - 1] && cell.size() > 17 && cell.find('.') != std::string::npos &&
          cell == fmt::format("{:.17g}", CPLAtof(cell.c_str()))) {
        cell = exact_text(CPLAtof(cell.c_str()));
      }
    }
    if (has_key_) cells.push_back(std::to_string(OGR_F_GetFID(row)));
    return cells;
  }

 private:
  std::vector<OGRFieldType> types_;
  std::vector<bool> mixed_;
  bool has_key_ = false;
};

std::string declared_encoding(OGRLayerH source) {
  if (const char* encoding = GDALGetMetadataItem(source, "ENCODING_FROM_CPG", "SHAPEFILE")) return encoding;
  const char* language = GDALGetMetadataItem(source, "ENCODING_FROM_LDID", "SHAPEFILE");
  // This one stands for "the code page of the computer", which was not recorded.
  return language == nullptr || std::string_view(language) == "ISO-8859-1" ? "" : language;
}

std::string quoted_in_sql(std::string_view name) {
  std::string quoted = "\"";
  for (const char c : name) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

/// GDAL ends a text at a zero byte, so SQLite is asked whether there is one.
void warn_of_cut_texts(const Dataset& geopackage, const std::string& file, Layer& layer) {
  std::string tests;
  for (std::size_t i = 0; i < layer.columns.size(); ++i) {
    if (!layer.text_columns[i]) continue;
    tests += fmt::format(" WHEN typeof({0}) = 'text' AND instr({0}, char(0)) > 0 THEN {1}",
                         quoted_in_sql(layer.columns[i]), i);
  }
  if (tests.empty()) return;
  const std::string query = fmt::format("SELECT min(CASE{} END) FROM {}", tests, quoted_in_sql(layer.name));
  OGRLayerH answer = GDALDatasetExecuteSQL(geopackage.get(), query.c_str(), nullptr, nullptr);
  if (answer == nullptr) return;
  if (const Owned<OGR_F_Destroy> row{OGR_L_GetNextFeature(answer)};
      row && OGR_F_IsFieldSetAndNotNull(row.get(), 0) != 0) {
    layer.warnings.push_back(
        fmt::format("{} has the character U+0000 (NUL) in the column '{}', and such texts are read only up to "
                    "it\nRemove it from the file.",
                    file, excerpt(layer.columns.at(static_cast<std::size_t>(OGR_F_GetFieldAsInteger(row.get(), 0))))));
  }
  GDALDatasetReleaseResultSet(geopackage.get(), answer);
}

/// GDAL ends a MapInfo layer with its .mif, whatever is left of the .mid.
void warn_of_spare_rows(const std::string& mif, const std::string& name, Layer& layer) {
  File file(VSIFOpenL(CPLResetExtension(mif.c_str(), "mid"), "rb"));
  if (!file) file.reset(VSIFOpenL(CPLResetExtension(mif.c_str(), "MID"), "rb"));
  std::size_t rows = 0;
  while (const char* line = file ? CPLReadLine2L(file.get(), static_cast<int>(kMostLineBytes), nullptr) : nullptr) {
    rows += trimmed(line).empty() ? 0U : 1U;
  }
  if (rows <= layer.features.size()) return;
  layer.warnings.push_back(fmt::format("{} has {}, but its .mid file has {} rows\nIt may be cut short: fetch it again.",
                                       name, counted(static_cast<double>(layer.features.size()), "shape"), rows));
}

class GdalLayers final : public LayerSet {
 public:
  GdalLayers(std::string path, JsonOutline outline, Watch& watch)
      : path_(std::move(path)), outline_(std::move(outline)), watch_(watch) {
    watch.hide(path_, outline_.id_keys);
    // Unless its features begin with their type, GDAL takes a sequence for its first feature alone.
    const bool sequence = outline_.documents > 1 && outline_.member("type") == "\"Feature\"";
    dataset_ = open(path_, GDAL_OF_VECTOR, watch, sequence ? "GeoJSONSeq" : "");
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset_.get()); ++i) {
      if (OGRLayerH layer = GDALDatasetGetLayer(dataset_.get(), i)) layers_.push_back(layer);
    }
  }

  std::vector<std::string> names() const override {
    std::vector<std::string> names;
    for (OGRLayerH layer : layers_) names.emplace_back(OGR_L_GetName(layer));
    return names;
  }
  bool is_empty(std::size_t layer) const override { return OGR_L_GetFeatureCount(layers_[layer], 0) == 0; }
  bool has_shapes(std::size_t layer) const override { return OGR_L_GetGeomType(layers_[layer]) != wkbNone; }

  Layer read(std::size_t index, const LayerReading& reading, bool attributes) const override {
    OGRLayerH source = layers_[index];
    const std::string driver = driver_of(dataset_);
    Layer layer;
    layer.name = OGR_L_GetName(source);
    layer.crs = to_wkt(OGR_L_GetSpatialRef(source));
    layer.encoding = declared_encoding(source);
    const bool shapefile = driver == "ESRI Shapefile";
    const std::size_t shapes = shapefile ? check_shapefile(stem_of(layer.name), attributes) : 0;
    watch_.pulse();
    // What went wrong with other layers, or with the coordinate system, does not spoil the features.
    const std::string earlier = watch_.take_failure();
    read_features(source, attributes ? Fields(source, layer) : Fields(), shapefile || driver == "OpenFileGDB", reading,
                  layer);

    std::vector<std::string> remarks = watch_.warnings();
    if (!earlier.empty()) remarks.push_back(earlier);
    for (const std::string& remark : remarks)
      layer.warnings.push_back(fmt::format("GDAL says of {}: {}", watch_.name(), remark));
    if (shapes > layer.features.size()) {
      layer.warnings.push_back(
          fmt::format("the .dbf file of {} marks {} as deleted; the shapes of such records are left out\n"
                      "If that is meant, export the layer again from a GIS.",
                      watch_.name(), counted(static_cast<double>(shapes - layer.features.size()), "record")));
    }
    if (driver.starts_with("GeoJSON")) complete_geojson(outline_, watch_.name(), layer);
    if (driver == "GPKG") warn_of_cut_texts(dataset_, watch_.name(), layer);
    if (lower_case(path_).ends_with(".mif")) warn_of_spare_rows(path_, watch_.name(), layer);
    if (driver == "ESRIJSON") complete_esri_json(outline_, watch_.name(), layer);
    return layer;
  }

 private:
  /// The path may be that of any part of a shapefile, or of a folder of them.
  std::string stem_of(const std::string& layer) const {
    VSIStatBufL status{};
    const bool folder = VSIStatL(path_.c_str(), &status) == 0 && VSI_ISDIR(status.st_mode);
    return folder ? path_ + "/" + layer : path_.substr(0, path_.rfind('.'));
  }

  /// Some formats list bare rings, and not every file keeps to the winding that tells a hole. GDAL's own way to sort
  /// such rings takes the square of their number.
  void read_features(OGRLayerH source, const Fields& fields, bool bare_rings, const LayerReading& reading,
                     Layer& layer) const {
    const CPLConfigOptionSetter unsorted("OGR_ORGANIZE_POLYGONS", bare_rings ? "SKIP" : nullptr, false);
    const auto columns = static_cast<double>(layer.columns.size());
    require_room(reading, static_cast<double>(OGR_L_GetFeatureCount(source, 0)), columns, 0, watch_.name());
    OGR_L_ResetReading(source);
    double corners = 0;
    while (const Owned<OGR_F_Destroy> row{OGR_L_GetNextFeature(source)}) {
      Feature& feature = layer.features.emplace_back();
      add_geometry(OGR_F_GetGeometryRef(row.get()), feature);
      feature.cells = fields.of(row.get());
      corners +=
          static_cast<double>(feature.polygons.points.size() + feature.lines.points.size() + feature.points.size());
      require_room(reading, static_cast<double>(layer.features.size()), columns, corners, watch_.name());
      if (layer.features.size() % 256 == 0) watch_.require_sound();
      if (!bare_rings || feature.polygons.path_ends.size() < 2) continue;
      feature.polygons = nested(feature.polygons.view());
      watch_.pulse();
    }
    watch_.require_sound();
  }

  std::string path_;
  JsonOutline outline_;
  Watch& watch_;
  Dataset dataset_;
  std::vector<OGRLayerH> layers_;
};

}  // namespace

void add_path(const std::vector<Point>& points, Paths& out) {
  out.points.insert(out.points.end(), points.begin(), points.end());
  out.end_path();
}

void add_polygon(std::vector<std::vector<Point>> rings, Paths& out) {
  for (std::vector<Point>& ring : rings) {
    if (!ring.empty() && ring.front() != ring.back()) ring.push_back(ring.front());
    if (ring.size() >= 4) {
      add_path(ring, out);
    } else if (&ring == rings.data()) {
      return;
    }
  }
  if (!rings.empty()) out.end_polygon();
}

void require_room(const LayerReading& reading, double features, double columns, double corners,
                  const std::string& name) {
  constexpr auto kCure = "Select the part that you need in a GIS, or simplify it.";
  require_at_most(features, reading.most_features, name, "features or more", kCure);
  require_at_most(features * columns, kMostTableCells, name, "cells", kCure);
  require_at_most(corners, reading.most_corners, name, "corners or more", kCure);
}

std::unique_ptr<LayerSet> open_layers(const std::string& dataset, Watch& watch) {
  JsonOutline outline = outline_of(dataset, watch);
  // Texts pass through GDAL and the ABI as C strings, which end at a zero.
  const bool zeros = !outline.zero_escapes.empty();
  watch.hide(dataset, outline.zero_escapes, "FFFD");
  std::unique_ptr<LayerSet> layers = outline.member("type") == "\"Topology\""
                                         ? open_topojson(dataset, watch)
                                         : std::make_unique<GdalLayers>(dataset, std::move(outline), watch);
  if (zeros) {
    layers->warnings.push_back(watch.name() +
                               " has the character U+0000 (NUL) in a text, which is read as U+FFFD\n"
                               "If it is not meant to be there, remove each \\u0000 from the file.");
  }
  return layers;
}

}  // namespace stipple::gdal
