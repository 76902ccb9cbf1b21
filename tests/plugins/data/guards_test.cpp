// What a file cannot make Stipple do, and the sizes at which it is refused. Every file here is local.
#include <dlfcn.h>

#include <filesystem>

#include "plugins/data/files/table_file.hpp"
#include "tests/support/gis_files.hpp"
#include "tests/support/lone_call.hpp"

namespace stipple::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;

/// A function of the GDAL that the readers use, once they have set it up.
template <class Signature>
Signature* from_gdal(const char* name) {
  gis();
  void* library = dlopen(build_path("lib/stipple/support/libstipple_gis.so").c_str(), RTLD_NOW | RTLD_NOLOAD);
  void* function = library == nullptr ? nullptr : dlsym(library, name);
  if (function == nullptr) throw failure(std::string("GDAL has no ") + name);
  return reinterpret_cast<Signature*>(function);
}

class Guards : public testing::Test {
 protected:
  Guards() { project.write("r.geojson", three_squares()); }

  std::map<std::string, std::string> files_in(const std::string& folder) const {
    std::map<std::string, std::string> files;
    for (const auto& entry : fs::recursive_directory_iterator(project.path(folder))) {
      files[entry.path()] = entry.is_regular_file() ? read_file(entry.path()) : "";
    }
    return files;
  }

  Project project;
};

TEST_F(Guards, LeaveGdalNoFileSystemThatIsNotLocal) {
  // This only asks each of them what it is.
  const auto is_local = from_gdal<bool(const char*)>("VSIIsLocal");
  char** prefixes = from_gdal<char**()>("VSIGetFileSystemsPrefixes")();
  std::size_t count = 0;
  for (; prefixes[count] != nullptr; ++count) EXPECT_TRUE(is_local(prefixes[count])) << prefixes[count];
  from_gdal<void(char**)>("CSLDestroy")(prefixes);
  EXPECT_GT(count, 10);
  EXPECT_TRUE(is_local("/vsicurl?"));
  EXPECT_EQ(from_gdal<int()>("OSRGetPROJEnableNetwork")(), 0);

  shell(project, "gzip -k r.geojson; tar cf r.tar r.geojson");
  const auto open = from_gdal<void*(const char*, const char*)>("VSIFOpenL");
  for (const std::string& path :
       {"/vsigzip/" + project.path("r.geojson.gz"), "/vsitar/" + project.path("r.tar/r.geojson")}) {
    EXPECT_EQ(open(path.c_str(), "rb"), nullptr) << path;
  }
  EXPECT_EQ(open(("/vsistipple" + project.path("r.geojson")).c_str(), "r+b"), nullptr);
}

TEST_F(Guards, LeaveGdalOnlyTheListedFormats) {
  std::vector<std::string> drivers;
  for (int i = 0; i < from_gdal<int()>("GDALGetDriverCount")(); ++i) {
    drivers.emplace_back(
        from_gdal<const char*(void*)>("GDALGetDriverShortName")(from_gdal<void*(int)>("GDALGetDriver")(i)));
  }
  EXPECT_THAT(drivers, testing::UnorderedElementsAre("ESRI Shapefile", "GeoJSON", "GeoJSONSeq", "ESRIJSON", "GPKG",
                                                     "FlatGeobuf", "OpenFileGDB", "MapInfo File", "LIBKML", "XLS",
                                                     "ODS", "GTiff", "AAIGrid", "HFA", "EHdr", "AIG", "PNG", "JPEG"));
}

TEST_F(Guards, RefuseAPathThatIsNoFile) {
  shell(project, "zip -q r.zip r.geojson; mkfifo pipe.geojson");
  for (const std::string& path : {"/vsizip/" + project.path("r.zip/r.geojson"), std::string("/vsistdin/"),
                                  "GeoJSON:" + project.path("r.geojson"), three_squares()}) {
    EXPECT_THAT(project.refusal(regions_in(path)), says({"there is no file"})) << path;
    EXPECT_THAT([&] { gis().read_layer(path, ""); }, testing::ThrowsMessage<Error>(says({"local files only"})));
  }
  EXPECT_THAT(project.refusal(regions_in("pipe.geojson")), says({"there is no file"}));
}

TEST_F(Guards, RefuseFormatsThatPointAtOtherFilesUnderAnyName) {
  project.write("f.asc", "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5\n");
  project.write("v.gpkg", "<OGRVRTDataSource><OGRVRTLayer name='r'><SrcDataSource>" + project.path("r.geojson") +
                              "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>");
  shell(project,
        "ogrinfo -q v.gpkg; gdal_translate -q -of VRT f.asc v.tif; ogr2ogr r.gml r.geojson; zip -q v.zip v.gpkg v.tif");
  for (const char* file : {"v.gpkg", "r.gml", "v.zip"})
    EXPECT_THAT(project.refusal(regions_in(file)), says({"cannot be read"})) << file;
  for (const std::string file : {"v.tif", "v.zip"}) {
    EXPECT_THAT(project.refusal("f = { use = 'read.field', path = '" + file + "' }"), says({"cannot be read"})) << file;
  }
}

TEST_F(Guards, TakeNoFileForACoordinateSystem) {
  const std::string wkt = gis().parse_crs("EPSG:32618");
  project.write("crs]", wkt).write("crs.prj", wkt);
  for (const std::string& text :
       {project.path("crs]"), project.path("crs.prj"), "ESRI::" + project.path("crs.prj"),
        "DICT:epsg,4326" + std::string(), "+proj=longlat +nadgrids=" + project.path("crs.prj"),
        std::string("+proj=pipeline +step +proj=noop"), std::string("EPSG:4978")}) {
    EXPECT_THAT(project.refusal(regions_in("r.geojson", "crs = '" + text + "'")),
                says({"not a known coordinate system"}))
        << text;
  }
  for (const std::string text :
       {"ESRI:102003", "OGC:CRS84", "urn:ogc:def:crs:EPSG::4326", "+proj=utm +zone=18 +datum=WGS84", wkt.c_str()}) {
    EXPECT_FALSE(gis().parse_crs(text).empty()) << text;
  }
  // Nor may a layer name one.
  project.write("linked.geojson", three_squares().insert(1, R"("crs":{"type":"name","properties":{"name":")" +
                                                                project.path("crs.prj") + R"("}},)"));
  EXPECT_THAT(gis().read_layer(project.path("linked.geojson"), "").crs, testing::Not(says({"32618"})));
}

TEST_F(Guards, KeepAGeoPackageFromOtherFiles) {
  project.write("other.csv", "id,n\nsecret,1\n");
  const std::string listed = "INSERT INTO gpkg_contents (table_name, data_type) VALUES ";
  project.write("v.sql", "CREATE VIEW calls AS SELECT spatialite_version() AS id;" + listed +
                             "('calls', 'attributes');"
                             "CREATE VIEW plain AS SELECT 1 AS id;" +
                             listed +
                             "('plain', 'attributes'), ('text', 'attributes'), ('ogr', 'attributes');"
                             "CREATE VIEW loads AS SELECT load_extension('absent') AS id;" +
                             listed +
                             "('loads', 'attributes');"
                             "PRAGMA writable_schema = ON; INSERT INTO sqlite_master VALUES "
                             "('table', 'text', 'text', 0, 'CREATE VIRTUAL TABLE text USING VirtualText(''" +
                             project.path("other.csv") +
                             "'', ''UTF-8'')'),"
                             "('table', 'ogr', 'ogr', 0, 'CREATE VIRTUAL TABLE ogr USING VirtualOGR(''" +
                             project.path("r.geojson") + "'')');");
  shell(project, "ogr2ogr r.gpkg r.geojson; sqlite3 r.gpkg < v.sql");
  const auto table = [](const std::string& name) {
    return "t = { use = 'read.table', path = 'r.gpkg', sheet = '" + name + "' }";
  };
  EXPECT_THAT(project.evaluate(table("plain")).numbers("t", "id"), ElementsAre(1));
  for (const char* name : {"calls", "loads", "text", "ogr"})
    EXPECT_THAT(project.refusal(table(name)), says({"r.gpkg"})) << name;
}

TEST_F(Guards, KeepXmlFromOtherFiles) {
  project.write("other.txt", "secret");
  const std::string kml =
      "<kml><Document><NetworkLink><Link><href>q.kml</href></Link></NetworkLink>"
      "<Placemark><name>a</name><Point><coordinates>1,2</coordinates></Point></Placemark></Document></kml>";
  project.write("p.kml", kml)
      .write("e.kml", "<!DOCTYPE kml [<!ENTITY e SYSTEM '" + project.path("other.txt") + "'>]>" + kml);
  EXPECT_THAT([&] { gis().read_layer(project.path("e.kml"), ""); },
              testing::ThrowsMessage<Error>(says({"cannot be read"})));
  shell(project, "ogr2ogr q.kml r.geojson");
  const Layer layer = gis().read_layer(project.path("p.kml"), "");
  EXPECT_EQ(layer.features.at(0).cells.at(0), "a");
  EXPECT_EQ(layer.features.size(), 1);
  EXPECT_THAT(layer.files, ElementsAre(project.path("p.kml")));
}

TEST_F(Guards, WriteNothingBesideTheInputs) {
  shell(project,
        "mkdir -p in/deep; ogr2ogr in/r.gpkg r.geojson; sqlite3 in/r.gpkg 'PRAGMA journal_mode = WAL';"
        "ogr2ogr in/r.shp r.geojson; rm in/r.prj; mkfifo in/r.prj;"
        "cp r.geojson in/up.geojson; (cd in/deep; zip -q up.zip ../up.geojson; rm ../up.geojson)");
  const auto before = files_in("in");
  const auto changed = fs::last_write_time(project.path("in"));
  for (const char* file : {"in/r.gpkg", "in/r.shp"}) EXPECT_EQ(project.run(regions_in(file)).status, 0) << file;
  EXPECT_THAT(project.run(regions_in("in/deep/up.zip")).status, testing::AnyOf(0, 2));
  EXPECT_EQ(files_in("in"), before);
  EXPECT_EQ(fs::last_write_time(project.path("in")), changed);
  project.write("in/r.gpkg-wal", "an edit");
  EXPECT_THAT(project.refusal(regions_in("in/r.gpkg")), says({"not yet in the file"}));
}

class Limits : public Guards {
 protected:
  static std::string table_in(const std::string& file) { return "t = { use = 'read.table', path = '" + file + "' }"; }

  /// Writes another size, in four bytes, for the first file in a zip file.
  void restate_size(const std::string& zip, std::uint32_t size) const {
    std::string bytes = project.read(zip);
    for (const std::size_t at : {std::size_t{22}, bytes.find("PK\1\2") + 24}) {
      for (std::size_t i = 0; i < 4; ++i) bytes[at + i] = static_cast<char>(size >> (8 * i));
    }
    project.write(zip, bytes);
  }
};

TEST_F(Limits, OfATextTable) {
  project.write("t.csv", "x,y\n1,2\n");
  fs::resize_file(project.path("t.csv"), 8000000001);  // it takes no room on the disk
  EXPECT_THAT(project.refusal(table_in("t.csv")), says({"8,000,000,001 bytes", "limit"}));
  fs::resize_file(project.path("t.csv"), 32000100);
  EXPECT_THAT(project.refusal(table_in("t.csv")), says({"line 3", "limit of 32,000,000 bytes"}));
  EXPECT_THAT(project.write("t.csv", "a\n" + std::string(100000, ',')).refusal(table_in("t.csv")),
              says({"line 2", "limit of 100,000 columns"}));
  std::string sparse = "a" + std::string(99998, ',') + "z\n";
  for (int i = 0; i < 10001; ++i) sparse += "1,2\n";
  EXPECT_THAT(project.write("t.csv", sparse).refusal(table_in("t.csv")), says({"limit of 1,000,000,000"}));
}

TEST_F(Limits, OfCountsByMarks) {
  std::vector<std::string> features;
  for (int i = 0; i < 2001; ++i) features.push_back(box_feature(fmt::format(R"("id":{})", i), {0, 0, 1, 1}));
  std::string table = "id,week,n\n";
  for (int i = 0; i < 100000; ++i) table += fmt::format("0,{},1\n", i);
  project.write("r.geojson", layer_of(features)).write("t.csv", table);
  EXPECT_THAT(
      project.refusal(regions_in(
          "r.geojson", "crs = 'planar'\nid = 'id'\ntable = 't.csv'\ncount = 'n'\nby = 'week'\nmissing = 'unknown'")),
      says({"200,100,000 combinations", "limit"}));
}

TEST_F(Limits, OfRegionsAndFeatures) {
  shell(project, "ogr2ogr r.gpkg r.geojson; sqlite3 r.gpkg 'UPDATE gpkg_ogr_contents SET feature_count = 100000001'");
  EXPECT_THAT(project.refusal(regions_in("r.gpkg")), says({"limit of 20,000,000"}));
  EXPECT_THAT(project.refusal("p = { use = 'read.points', path = 'r.gpkg' }"), says({"limit of 100,000,000"}));
  // A file that understates it is stopped as it is read.
  shell(project, "sqlite3 r.gpkg 'UPDATE gpkg_ogr_contents SET feature_count = 1'");
  EXPECT_THAT([&] { gis().read_layer(project.path("r.gpkg"), "", {.most_features = 2}); },
              testing::ThrowsMessage<Error>(says({"limit of 2"})));
  EXPECT_THAT([&] { gis().read_layer(project.path("r.gpkg"), "", {.most_corners = 14}); },
              testing::ThrowsMessage<Error>(says({"15 corners", "limit of 14"})));
}

TEST_F(Limits, OfWhatIsZipped) {
  project.write("t.csv", "id,n\na,1\n");
  shell(project, "zip -q r.zip r.geojson; cp r.zip less.zip; ogr2ogr t.xlsx t.csv; ogr2ogr t.ods t.csv");
  for (const char* file : {"r.zip", "t.xlsx", "t.ods"}) {
    restate_size(file, 4000000000);
    EXPECT_THAT(project.refusal(table_in(file)), says({"bytes when unzipped", "limit of 250,000,000"})) << file;
  }
  EXPECT_NO_THROW(require_unzippable(8e9, 1e9, "z"));
  EXPECT_THROW(require_unzippable(8e9 + 1, 1e9, "z"), Error);
  // Nothing past the stated size is read.
  restate_size("less.zip", 200);
  EXPECT_THAT(project.refusal(regions_in("less.zip")), says({"less.zip"}));
}

TEST_F(Limits, OfNestingAndOfBlocks) {
  project.write("deep.geojson",
                layer_of({feature_of("", "Polygon", std::string(50000, '[') + std::string(50000, ']'))}));
  EXPECT_THAT(project.refusal(regions_in("deep.geojson")), says({"deep.geojson"}));
  shell(project,
        "gdal_create -q -outsize 32768 32768 -a_ullr 0 1 1 0 -co TILED=YES -co BLOCKXSIZE=32768 -co BLOCKYSIZE=32768 "
        "-co SPARSE_OK=YES -co COMPRESS=DEFLATE f.tif");
  EXPECT_THAT(project.refusal("f = { use = 'read.field', path = 'f.tif' }"), says({"bytes in a block", "limit"}));
}

TEST_F(Guards, LetEveryReaderBeStoppedPartWay) {
  std::string table = "x,y\n";
  for (int i = 0; i < 30000; ++i) table += fmt::format("{}.123456789,{}.987654321\n", i % 90, i % 80);
  project.write("t.csv", table);
  shell(project,
        "for to in t.xlsx t.ods t.geojson t.fgb; do ogr2ogr -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y $to t.csv; "
        "done");
  for (const char* file : {"t.csv", "t.xlsx", "t.ods", "t.geojson", "t.fgb"}) {
    LoneCall call;
    call.patience = 12;
    try {
      read_sheet(project.path(file), {}, {}, call.get());
      ADD_FAILURE() << file << " was read to its end";
    } catch (const Error& error) {
      EXPECT_EQ(error.status(), STIPPLE_CANCELLED) << file << ": " << error.what();
    }
    EXPECT_EQ(call.pulses, call.patience + 1) << file;
  }
}

}  // namespace
}  // namespace stipple::test
