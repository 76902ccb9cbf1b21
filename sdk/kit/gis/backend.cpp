#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_string.h>
#include <fmt/core.h>
#include <gdal_frmts.h>

#include <array>

#include <stipple/abi/plugin.h>
#include <stipple/kit/gis/backend.hpp>
#include <stipple/kit/text/wording.hpp>

// Declared in a C++ header of GDAL's that is slow to compile.
extern "C" {
void RegisterOGRShape();
void RegisterOGRGeoJSON();
void RegisterOGRGeoJSONSeq();
void RegisterOGRTopoJSON();
void RegisterOGRESRIJSON();
void RegisterOGRGeoPackage();
void RegisterOGRFlatGeobuf();
void RegisterOGROpenFileGDB();
void RegisterOGRTAB();
void RegisterOGRKML();
void RegisterOGRXLSX();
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

class Backend final : public Gis {
 public:
  Backend() { start(); }

  Layer read_layer(const std::string& path, const std::string& layer) const override {
    return gdal::read_layer(path, layer);
  }
  Raster read_raster(const std::string& path, int band) const override { return gdal::read_raster(path, band); }

  std::string parse_crs(const std::string& text) const override {
    // Only codes, WKT and PROJ strings: GDAL would also take the name of a file or an address.
    const Reference reference(OSRNewSpatialReference(nullptr));
    const bool code = text.find(':') != std::string::npos && text.find_first_of("/\\") == std::string::npos;
    const bool spelt_out = text.starts_with("+proj=") || text.ends_with("]");
    if (!(code || spelt_out) || OSRSetFromUserInput(reference.get(), text.c_str()) != OGRERR_NONE) {
      throw bad_input("crs", fmt::format("'{}' is not a known coordinate system", text),
                      R"(Give a code such as "EPSG:4326", or "planar" for plain x and y.)");
    }
    return to_wkt(reference.get());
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
};

}  // namespace

void start() {
  CPLSetErrorHandler(CPLQuietErrorHandler);
  CPLHTTPSetFetchCallback(refuse_fetch, nullptr);
  OSRSetPROJEnableNetwork(0);
  CPLSetConfigOption("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
  CPLSetConfigOption("OGR_GEOJSON_DATE_AS_STRING", "YES");  // or an id such as 12:30 would be respelt
  CPLSetConfigOption("AAIGRID_DATATYPE", "Float64");
  CPLSetConfigOption("OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z");  // the same results give the same bytes
  for (const char* option : {"OGR_XLSX_HEADERS", "OGR_XLS_HEADERS", "OGR_ODS_HEADERS"}) {
    CPLSetConfigOption(option, "DISABLE");
  }
  for (const auto add :
       {RegisterOGRShape, RegisterOGRGeoJSON, RegisterOGRGeoJSONSeq, RegisterOGRTopoJSON, RegisterOGRESRIJSON,
        RegisterOGRGeoPackage, RegisterOGRFlatGeobuf, RegisterOGROpenFileGDB, RegisterOGRTAB, RegisterOGRKML,
        RegisterOGRXLSX, RegisterOGRXLS, RegisterOGRODS, GDALRegister_GTiff, GDALRegister_AAIGrid, GDALRegister_HFA,
        GDALRegister_EHdr, GDALRegister_AIGrid}) {
    add();
  }
}

std::string last_error() { return CPLGetLastErrorMsg(); }

Dataset open(const std::string& path, unsigned kind) {
  CPLErrorReset();
  const bool zipped = lower_case(path).ends_with(".zip");
  const std::string source = zipped ? "/vsizip/" + path : path;
  Dataset dataset(
      GDALOpenEx(source.c_str(), kind | static_cast<unsigned>(GDAL_OF_READONLY), nullptr, nullptr, nullptr));
  if (dataset) return dataset;
  const std::string reason = last_error();
  throw bad_input("",
                  fmt::format("{} cannot be read as a {}{}", CPLGetFilename(path.c_str()),
                              kind == GDAL_OF_VECTOR ? "layer of shapes or a workbook" : "raster",
                              reason.empty() ? "" : ": " + reason),
                  kind == GDAL_OF_VECTOR
                      ? "Use a GeoPackage, GeoJSON, a shapefile with all its files, FlatGeobuf, KML, "
                        "MapInfo, a file geodatabase, or an Excel or OpenDocument workbook."
                      : "Use a GeoTIFF, an ESRI grid (.asc, .bil, .adf), an .img or a GeoPackage.");
}

std::vector<std::string> files_of(const Dataset& dataset) {
  std::vector<std::string> files;
  char** list = GDALGetFileList(dataset.get());
  for (char** file = list; file != nullptr && *file != nullptr; ++file) {
    if (!std::string_view(*file).starts_with("/vsi")) files.emplace_back(*file);
  }
  CSLDestroy(list);
  return files;
}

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

STIPPLE_EXPORT const stipple::Gis* stipple_gis() {
  static const stipple::gdal::Backend backend;
  return &backend;
}
