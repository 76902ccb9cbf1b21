#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_string.h>
#include <fmt/core.h>
#include <gdal_frmts.h>

#include <array>

#include <stipple/abi/plugin.h>
#include <stipple/kit/gis/backend.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

// Declared in a C++ header of GDAL's that is slow to compile.
extern "C" {
void RegisterOGRShape();
void RegisterOGRGeoJSON();
void RegisterOGRGeoJSONSeq();
void RegisterOGRESRIJSON();
void RegisterOGRGeoPackage();
void RegisterOGRFlatGeobuf();
void RegisterOGROpenFileGDB();
void RegisterOGRTAB();
void RegisterOGRLIBKML();
void RegisterOGRXLS();
void RegisterOGRODS();
}

namespace stipple::gdal {
namespace {

CPLHTTPResult* refuse_fetch(const char* /*url*/, CSLConstList /*options*/, GDALProgressFunc /*progress*/,
                            void* /*progress_data*/, CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/,
                            void* /*data*/) {
  auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  result->pszErrBuf = CPLStrdup("Stipple does not use the network");
  return result;
}

void start() {
  CPLSetErrorHandler(CPLQuietErrorHandler);
  confine_file_systems();
  install_checked_files();
  CPLHTTPSetFetchCallback(refuse_fetch, nullptr);
  OSRSetPROJEnableNetwork(0);
  const std::initializer_list<std::pair<const char*, const char*>> options{
      // A GeoPackage's views and virtual tables would call these, and through them open other files and addresses.
      {"SPATIALITE_LOAD", "NO"},
      {"OGR_SQLITE_STATIC_VIRTUAL_OGR", "NO"},
      {"OGR_SQLITE_LOAD_EXTENSIONS", ""},
      {"LIBKML_RESOLVE_STYLE", "NO"},
      {"LIBKML_EXTERNAL_STYLE", "NO"},
      {"SHAPE_RESTORE_SHX", "NO"},
      {"OGR_GEOJSON_MAX_OBJ_SIZE", "8000"},   // megabytes of memory for one feature
      {"OGR_GEOJSON_DATE_AS_STRING", "YES"},  // or an id such as 12:30 would be respelt
      {"AAIGRID_DATATYPE", "Float64"},
      {"OGR_XLS_HEADERS", "DISABLE"},
      {"OGR_ODS_HEADERS", "DISABLE"},
      {"OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z"}};  // the same results give the same bytes
  for (const auto& [option, value] : options) CPLSetConfigOption(option, value);
  GDALSetCacheMax64(256 << 20);
  // One by one: GDALAllRegister would load plugins, and formats that are made to name other places, such as VRT.
  // PNG and JPEG are for the tiles of a GeoPackage.
  for (const auto add :
       {RegisterOGRShape, RegisterOGRGeoJSON, RegisterOGRGeoJSONSeq, RegisterOGRESRIJSON, RegisterOGRGeoPackage,
        RegisterOGRFlatGeobuf, RegisterOGROpenFileGDB, RegisterOGRTAB, RegisterOGRLIBKML, RegisterOGRXLS,
        RegisterOGRODS, GDALRegister_GTiff, GDALRegister_AAIGrid, GDALRegister_HFA, GDALRegister_EHdr,
        GDALRegister_AIGrid, GDALRegister_PNG, GDALRegister_JPEG}) {
    add();
  }
}

/// Each form goes to its own parser. GDAL's parser of any form would also take the name of a file or an address.
OGRErr import_crs(OGRSpatialReferenceH reference, std::string text) {
  if (text.starts_with("+proj=")) {
    const bool names_file = text.find_first_of("/\\") != std::string::npos || text.find("+init") != std::string::npos;
    return names_file || text.starts_with("+proj=pipeline") ? OGRERR_FAILURE
                                                            : OSRImportFromProj4(reference, text.c_str());
  }
  if (text.ends_with("]")) {
    char* start = text.data();
    return OSRImportFromWkt(reference, &start);
  }
  const std::size_t colon = text.rfind(':');
  const std::string lower = lower_case(text);
  const bool plain = lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789:._") == std::string::npos;
  if (!plain || colon == std::string::npos) return OGRERR_FAILURE;
  if (!lower.starts_with("urn:ogc:def:crs:")) {
    for (char& c : text) c = static_cast<char>(std::toupper(c));
    text = "urn:ogc:def:crs:" + text.insert(colon, ":");
  }
  return OSRSetFromUserInput(reference, text.c_str());
}

class Backend final : public Gis {
 public:
  Backend() { start(); }

  Layer read_layer(const std::string& path, const std::string& layer, const LayerReading& reading) const override {
    return gdal::read_layer(path, layer, reading, true);
  }
  std::vector<std::string> layer_names(const std::string& path, const Pulse& pulse) const override {
    return gdal::layer_names(path, pulse);
  }
  Raster open_raster(const std::string& path, int band, const Pulse& pulse) const override {
    return gdal::open_raster(path, band, pulse).scaled();
  }

  std::string parse_crs(const std::string& text) const override {
    const Reference reference(OSRNewSpatialReference(nullptr));
    const bool known = import_crs(reference.get(), std::string(trimmed(text))) == OGRERR_NONE;
    std::string wkt = known ? to_wkt(reference.get()) : "";
    if (!wkt.empty()) return wkt;
    throw bad_input("crs", fmt::format("'{}' is not a known coordinate system of maps", excerpt(text)),
                    R"(Give a code such as "EPSG:4326", or "planar" for plain x and y.)");
  }
  bool is_geographic(const std::string& crs) const override { return OSRIsGeographic(from_wkt(crs).get()) != 0; }
  Frame make_frame(const std::string& crs, std::span<const Point> points) const override {
    return gdal::make_frame(crs, points);
  }

  std::unique_ptr<LayerWriter> write_layer(const std::string& path, const std::string& crs) const override {
    return gdal::write_layer(path, crs);
  }
  std::unique_ptr<RasterWriter> write_raster(const std::string& path, const std::string& crs, const Lattice& lattice,
                                             std::size_t bands) const override {
    return gdal::write_raster(path, crs, lattice, bands);
  }

  Layer read_shapes(const std::string& path, const std::string& layer, const LayerReading& reading) const override {
    return gdal::read_layer(path, layer, reading, false);
  }
  StoredRaster open_stored_raster(const std::string& path, int band, const Pulse& pulse) const override {
    return gdal::open_raster(path, band, pulse);
  }
  void warn_through(const stipple_call& call) const override { gdal::warn_through(call); }
};

}  // namespace

std::string last_error() { return CPLGetLastErrorMsg(); }

std::string to_wkt(OGRSpatialReferenceH reference) {
  if (reference == nullptr || (OSRIsGeographic(reference) == 0 && OSRIsProjected(reference) == 0)) return {};
  // A GeoPackage without a system claims this one.
  if (const char* name = OSRGetName(reference);
      name != nullptr && std::string_view(name) == "Undefined geographic SRS") {
    return {};
  }
  const Reference flat(OSRClone(reference));
  OSRDemoteTo2D(flat.get(), nullptr);
  char* text = nullptr;
  const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
  OSRExportToWktEx(flat.get(), &text, options.data());
  std::string wkt = text == nullptr ? "" : text;
  CPLFree(text);
  return wkt;
}

Reference from_wkt(const std::string& wkt) {
  if (wkt.empty()) return nullptr;
  Reference reference(OSRNewSpatialReference(wkt.c_str()));
  if (!reference) throw failure("a coordinate system could not be read back: " + last_error());
  OSRSetAxisMappingStrategy(reference.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return reference;
}

}  // namespace stipple::gdal

// A kit asks for the entry of its own time. Each release that adds virtual functions to gis.hpp adds an entry, so that
// a library without them is refused. None is ever removed, and their names do not follow the version of Stipple.
STIPPLE_EXPORT const stipple::Gis* stipple_gis_0_1_0() {
  static const stipple::gdal::Backend backend;
  return &backend;
}
STIPPLE_EXPORT const stipple::Gis* stipple_gis_2() { return stipple_gis_0_1_0(); }
