// Finding the data set in a user's file, and opening it.
#include <cpl_conv.h>
#include <cpl_string.h>
#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <set>

#include <stipple/kit/gis/backend.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple::gdal {
namespace {

namespace fs = std::filesystem;

std::string extension_of(const std::string& path) { return lower_case(CPLGetExtension(path.c_str())); }

const char* formats_of(unsigned kind) {
  return kind == GDAL_OF_VECTOR
             ? "Use a GeoPackage, GeoJSON, TopoJSON, a shapefile with all its files, FlatGeobuf, KML, MapInfo or a "
               "file geodatabase. A GIS or ogr2ogr converts the other formats."
             : "Use a GeoTIFF, an Esri grid (.asc, .bil, .flt, .adf), an .img or a GeoPackage. A GIS or "
               "gdal_translate converts the other formats.";
}

/// The files in a zip file, with its folders.
std::vector<std::string> members_of(const std::string& path, const std::string& root, Watch& watch) {
  std::vector<std::string> members;
  double bytes = 0;
  const std::unique_ptr<VSIDIR, Freeing<VSICloseDir>> folder(VSIOpenDir(root.c_str(), 20, nullptr));
  while (const VSIDIREntry* entry = folder ? VSIGetNextDirEntry(folder.get()) : nullptr) {
    watch.pulse();
    members.emplace_back(entry->pszName);
    require_at_most(static_cast<double>(members.size()), 10000, watch.name(), "files or more", "Unzip what you need.");
    VSIStatBufL status{};
    if (VSIStatL((root + "/" + members.back()).c_str(), &status) == 0) {
      bytes += static_cast<double>(static_cast<std::uint64_t>(status.st_size));
    }
  }
  if (members.empty()) throw bad_input("", watch.name() + " is damaged: it cannot be unzipped", "Fetch it again.");
  require_unzippable(bytes, static_cast<double>(fs::file_size(path)), watch.name());
  std::sort(members.begin(), members.end());
  return members;
}

std::vector<std::string> datasets_in_zip(const std::string& path, unsigned kind, Watch& watch) {
  const std::string root = "/vsizip/{" + path + "}";
  std::vector<std::string> members = members_of(path, root, watch);
  watch.note_file(path);
  // macOS adds a shadow of each file.
  std::erase_if(members, [](const std::string& member) { return file_name(member).starts_with("._"); });
  if (extension_of(path) == "ods") return {watched(root + "/content.xml")};
  using Extensions = std::set<std::string>;
  const std::array<Extensions, 2> ranks =
      kind == GDAL_OF_VECTOR
          ? std::array{Extensions{"shp", "gpkg", "geojson", "topojson", "fgb", "kml", "tab", "mif", "gdb"},
                       Extensions{"json"}}
          : std::array{Extensions{"tif", "tiff", "asc", "img", "bil", "flt"}, Extensions{"gpkg"}};
  std::vector<std::string> found;
  for (const Extensions& extensions : ranks) {
    for (const std::string& member : members) {
      if (extensions.contains(extension_of(member))) found.push_back(watched(root + "/" + member));
    }
    // The main file of a KMZ may only link to the others.
    const std::string index = watched(root + "/doc.kml");
    if (found.size() > 1 && head_of(index, 1U << 20U).find("Placemark") == std::string::npos) std::erase(found, index);
    if (!found.empty()) return found;
  }
  for (std::string& member : members) member = excerpt(member);
  throw bad_input("", fmt::format("{} holds nothing that can be read: {}", watch.name(), listed(members)),
                  std::string("Unzip a table, or a zip file within it. ") + formats_of(kind));
}

bool exists(const std::string& path) {
  VSIStatBufL status{};
  return VSIStatL(path.c_str(), &status) == 0 && status.st_size > 0;
}

void require_whole_shapefile(const std::string& dataset) {
  if (exists(CPLResetExtension(dataset.c_str(), "shx")) || exists(CPLResetExtension(dataset.c_str(), "SHX"))) return;
  throw bad_input("", file_name(dataset) + " lacks its .shx file",
                  "A shapefile is several files of one name: keep the .shp, .shx, .dbf and .prj together.");
}

}  // namespace

std::string driver_of(const Dataset& dataset) { return GDALGetDriverShortName(GDALGetDatasetDriver(dataset.get())); }

std::string file_name(const std::string& path) {
  return one_line(CPLGetFilename(path.substr(0, path.find_last_not_of('/') + 1).c_str()));
}

std::vector<std::string> datasets_in(const std::string& path, unsigned kind, Watch& watch) {
  std::error_code error;
  // What the system cannot find, GDAL might take for an address, a connection or the data itself.
  if (!fs::exists(path, error) || fs::absolute(path).native().starts_with("/vsi")) {
    throw bad_input("", fmt::format("there is no file {}", excerpt(path)), "Stipple reads local files only.");
  }
  std::string absolute = fs::absolute(path);
  while (absolute.size() > 1 && absolute.ends_with('/')) absolute.pop_back();
  if (head_of(watched(absolute), 4) == "PK\3\4") return datasets_in_zip(absolute, kind, watch);
  // The library that reads these opens the file by itself.
  return {extension_of(absolute) == "xls" ? absolute : watched(absolute)};
}

Dataset open(const std::string& dataset, unsigned kind, Watch& watch, const std::string& driver) {
  const std::string extension = extension_of(dataset);
  if (extension == "shp") require_whole_shapefile(dataset);
  const bool database = head_of(dataset, 15) == "SQLite format 3";
  if (database && (exists(dataset + "-wal") || exists(dataset + "-journal"))) {
    throw bad_input("", watch.name() + " has changes that are not yet in the file itself",
                    "Close it in the program that is editing it. If none is, open and close it in a GIS.");
  }
  // SQLite would otherwise write beside the file. A shapefile's text is decoded later, where its code page is known.
  const std::array<const char*, 2> options{database ? "@IMMUTABLE=YES" : "@ENCODING=", nullptr};
  const std::array<const char*, 2> only_xls{"XLS", nullptr};
  const std::string source =
      dataset.ends_with("}/content.xml") ? "ODS:" + dataset : (driver.empty() ? "" : driver + ":") + dataset;
  Dataset opened(GDALOpenEx(source.c_str(), kind | static_cast<unsigned>(GDAL_OF_READONLY),
                            dataset.starts_with("/vsi") ? nullptr : only_xls.data(), options.data(), nullptr));
  watch.pulse();
  if (opened) return opened;
  std::string reason = watch.take_failure();
  VSIStatBufL status{};
  if (VSIStatL(dataset.c_str(), &status) == 0 && status.st_size == 0) reason = "it is empty";
  throw bad_input(
      "",
      fmt::format("{} cannot be read as a {}{}", watch.name(), kind == GDAL_OF_VECTOR ? "layer of shapes" : "raster",
                  reason.empty() ? "" : ": " + reason),
      formats_of(kind));
}

}  // namespace stipple::gdal
