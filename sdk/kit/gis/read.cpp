#include <cpl_conv.h>
#include <fmt/core.h>
#include <ogr_api.h>

#include <array>
#include <fstream>

#include <stipple/kit/gis/backend.hpp>
#include <stipple/kit/limits.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple::gdal {
namespace {

std::string file_name(const std::string& path) { return CPLGetFilename(path.c_str()); }

std::vector<Point> vertices(OGRGeometryH geometry) {
  std::vector<Point> points(static_cast<std::size_t>(OGR_G_GetPointCount(geometry)));
  if (!points.empty()) OGR_G_GetPoints(geometry, &points[0].x, sizeof(Point), &points[0].y, sizeof(Point), nullptr, 0);
  return points;
}

void add_path(const std::vector<Point>& points, Paths& out) {
  out.points.insert(out.points.end(), points.begin(), points.end());
  out.end_path();
}

void add_polygon(OGRGeometryH polygon, Paths& out) {
  const int rings = OGR_G_GetGeometryCount(polygon);
  for (int i = 0; i < rings; ++i) {
    std::vector<Point> ring = vertices(OGR_G_GetGeometryRef(polygon, i));
    if (!ring.empty() && ring.front() != ring.back()) ring.push_back(ring.front());
    if (ring.size() >= 4) {
      add_path(ring, out);
    } else if (i == 0) {
      return;
    }
  }
  if (rings > 0) out.end_polygon();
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
    add_polygon(geometry, out.polygons);
  } else {
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); ++i) add_geometry(OGR_G_GetGeometryRef(geometry, i), out);
  }
}

OGRLayerH choose_layer(const Dataset& dataset, const std::string& path, const std::string& wanted) {
  std::vector<std::string> names;
  std::vector<OGRLayerH> filled;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), i);
    names.emplace_back(OGR_L_GetName(layer));
    if (names.back() == wanted) return layer;
    // QGIS keeps its styles in a layer of this name, and workbooks come with empty sheets.
    if (names.back() != "layer_styles" && OGR_L_GetFeatureCount(layer, 0) != 0) filled.push_back(layer);
  }
  if (!wanted.empty()) {
    throw bad_input("layer", fmt::format("{} has no layer or sheet '{}'", file_name(path), wanted),
                    choose_from(wanted, names, "layers"));
  }
  if (filled.empty()) throw bad_input("", fmt::format("{} is empty", file_name(path)), "Check the file.");
  if (filled.size() > 1) {
    throw bad_input("", fmt::format("{} has several layers or sheets: {}", file_name(path), listed(names, 30)),
                    "Choose one with `layer`, or with `sheet` for a table of counts.");
  }
  return filled[0];
}

/// GeoJSON without a `crs` member is WGS 84 by its standard, though many such files hold other numbers.
bool assumes_crs(const Dataset& dataset, const std::string& path) {
  if (!std::string_view(GDALGetDriverShortName(GDALGetDatasetDriver(dataset.get()))).starts_with("GeoJSON")) {
    return false;
  }
  std::string head(4096, '\0');
  std::ifstream(path, std::ios::binary).read(head.data(), static_cast<std::streamsize>(head.size()));
  return head.find("\"crs\"") == std::string::npos;
}

}  // namespace

Layer read_layer(const std::string& path, const std::string& layer_name) {
  const Dataset dataset = open(path, GDAL_OF_VECTOR);
  OGRLayerH source = choose_layer(dataset, path, layer_name);
  Layer layer;
  layer.name = OGR_L_GetName(source);
  layer.crs = to_wkt(OGR_L_GetSpatialRef(source));
  layer.crs_assumed = assumes_crs(dataset, path);
  layer.files = files_of(dataset);

  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(source);
  std::vector<OGRFieldType> types;
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
    types.push_back(OGR_Fld_GetType(field));
    layer.columns.emplace_back(OGR_Fld_GetNameRef(field));
    layer.text_columns.push_back(types.back() != OFTReal && types.back() != OFTInteger && types.back() != OFTInteger64);
  }
  // A GeoPackage's key is a column to its users, though not to GDAL.
  const std::string key = OGR_L_GetFIDColumn(source);
  const bool add_key = !key.empty() && OGR_FD_GetFieldIndex(definition, key.c_str()) < 0;
  if (add_key) {
    layer.columns.push_back(key);
    layer.text_columns.push_back(false);
  }

  OGR_L_ResetReading(source);
  CPLErrorReset();
  while (const Owned<OGR_F_Destroy> row{OGR_L_GetNextFeature(source)}) {
    Feature& feature = layer.features.emplace_back();
    add_geometry(OGR_F_GetGeometryRef(row.get()), feature);
    for (int i = 0; i < static_cast<int>(types.size()); ++i) {
      std::string& cell = feature.cells.emplace_back();
      if (OGR_F_IsFieldSetAndNotNull(row.get(), i) == 0) continue;
      cell = types[static_cast<std::size_t>(i)] == OFTReal ? exact_text(OGR_F_GetFieldAsDouble(row.get(), i))
                                                           : OGR_F_GetFieldAsString(row.get(), i);
    }
    if (add_key) feature.cells.push_back(std::to_string(OGR_F_GetFID(row.get())));
  }
  if (CPLGetLastErrorType() >= CE_Failure) {
    throw bad_input("", fmt::format("{} is damaged: {}", file_name(path), last_error()), "Fetch or export it again.");
  }
  return layer;
}

Raster read_raster(const std::string& path, int band_number) {
  const Dataset dataset = open(path, GDAL_OF_RASTER);
  const int bands = GDALGetRasterCount(dataset.get());
  if (band_number > bands) {
    throw bad_input("band", fmt::format("{} has {}", file_name(path), counted(bands, "band")), "Bands count from 1.");
  }
  const int columns = GDALGetRasterXSize(dataset.get());
  const int rows = GDALGetRasterYSize(dataset.get());
  if (static_cast<double>(columns) * rows > kMostRasterCells) {
    throw bad_input("",
                    fmt::format("{} has {} by {} cells, past the limit of {}", file_name(path), columns, rows,
                                readable(kMostRasterCells)),
                    "Crop it to the regions, or make it coarser.");
  }
  std::array<double, 6> place{};
  if (GDALGetGeoTransform(dataset.get(), place.data()) != CE_None || place[1] * place[5] == place[2] * place[4]) {
    throw bad_input("", fmt::format("{} does not say where it lies", file_name(path)), "Use a georeferenced raster.");
  }

  Raster raster{to_wkt(GDALGetSpatialRef(dataset.get())),
                {static_cast<std::size_t>(columns),
                 static_cast<std::size_t>(rows),
                 {place[0], place[3]},
                 {place[1], place[4]},
                 {place[2], place[5]}},
                {},
                files_of(dataset)};
  raster.values.resize(raster.lattice.columns * raster.lattice.rows);
  std::vector<unsigned char> valid(raster.values.size());
  GDALRasterBandH band = GDALGetRasterBand(dataset.get(), band_number);
  const auto read = [&](GDALRasterBandH from, void* to, GDALDataType type) {
    if (GDALRasterIO(from, GF_Read, 0, 0, columns, rows, to, columns, rows, type, 0, 0) != CE_None) {
      throw bad_input("", fmt::format("{} is damaged: {}", file_name(path), last_error()), "Fetch or export it again.");
    }
  };
  read(band, raster.values.data(), GDT_Float64);
  read(GDALGetMaskBand(band), valid.data(), GDT_Byte);
  const double scale = GDALGetRasterScale(band, nullptr);
  const double offset = GDALGetRasterOffset(band, nullptr);
  for (std::size_t i = 0; i < valid.size(); ++i) {
    raster.values[i] = valid[i] == 0 ? kMissing : raster.values[i] * scale + offset;
  }
  return raster;
}

}  // namespace stipple::gdal
