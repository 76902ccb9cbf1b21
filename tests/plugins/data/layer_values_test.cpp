// What GDAL and PROJ would change or drop in silence.
#include <stipple/kit/gis/gis.hpp>

#include "tests/support/gis_files.hpp"
#include "tests/support/properties.hpp"

namespace stipple::test {
namespace {

using testing::ElementsAre;

const std::string kById = "crs = 'planar'\nid = 'id'\n";

/// The unit square at `x`. `id` is JSON, or empty for none.
std::string square(const std::string& id, double x, const std::string& properties = "") {
  return box_feature(properties, {x, 0, x + 1, 1}).insert(1, id.empty() ? "" : "\"id\":" + id + ",");
}

class LayerValues : public testing::Test {
 protected:
  Results read(const std::string& content, const std::string& keys = kById) const {
    return project.write("r.json", content).evaluate(regions_in("r.json", keys));
  }
  std::string refusal(const std::string& content) const {
    return project.write("r.json", content).refusal(regions_in("r.json", kById));
  }

  Project project;
};

TEST_F(LayerValues, GeoJsonHasTheIdsThatItsFeaturesState) {
  const std::vector<std::pair<std::string, std::string>> ids{{"0", "0"},
                                                             {"1", "1"},
                                                             {"-4", "-4"},
                                                             {"2.5", "2.5"},
                                                             {"7.0", "7"},
                                                             {"", ""},
                                                             {"null", ""},
                                                             {R"("2A")", "2A"},
                                                             {R"("01")", "01"},
                                                             {R"("\u00e9\"}")", "é\"}"},
                                                             {"123456789012345678901", "123456789012345678901"}};
  EXPECT_TRUE(holds_always([&] {
    std::vector<std::string> features;
    std::vector<std::string> expected;
    std::string lines;
    bool text = false;
    for (int i = 0, count = any_int(1, 6); i < count; ++i) {
      const auto& [json, id] = ids[static_cast<std::size_t>(any_int(0, i == 0 ? 5 : static_cast<int>(ids.size())))];
      features.push_back(square(json, i, R"("note":{"id":9,"s":"\\\"id\":[{"})"));
      expected.push_back(id);
      lines += features.back() + "\n";
      text = text || json.starts_with('"');
    }
    project.write("r.json", any_int(0, 2) == 0 ? layer_of(features) : lines);
    const Layer layer = gis().read_layer(project.path("r.json"), "");
    const std::size_t column = text ? 0 : 1;
    RC_ASSERT(layer.columns.at(column) == "id" && layer.text_columns[column] == text);
    RC_ASSERT(layer.features.size() == expected.size());
    for (std::size_t i = 0; i < expected.size(); ++i) {
      RC_ASSERT(layer.features[i].cells[column] == expected[i]);
      RC_ASSERT(layer.features[i].polygons.points[0].x == static_cast<double>(i));
    }
  }));
}

TEST_F(LayerValues, GeoJsonHasNoIdInventedOrReplaced) {
  EXPECT_THAT(read(layer_of({square("0", 0), square("1", 1)})).texts("r", "region"), ElementsAre("0", "1"));
  const Results twice = read(layer_of({square("5", 0), square("2", 1), square("5", 2)}));
  EXPECT_THAT(twice.texts("r", "region"), ElementsAre("5", "2"));
  EXPECT_THAT(twice.numbers("r", "area"), ElementsAre(2, 1));
  EXPECT_THAT(refusal(layer_of({square("5", 0), square("", 1)})), says({"feature 2", "'id' is empty"}));
  EXPECT_THAT(refusal(layer_of({square("", 0, R"("n":1)")})), says({"no column 'id'"}));
  for (const std::string title : {"id", "ID"}) {
    EXPECT_THAT(read(layer_of({square("0", 0, "\"" + title + "\":\"a\"")})).texts("r", "region"), ElementsAre("a"));
  }
  EXPECT_THAT(read(layer_of({square("", 0, R"("id":2.1)"), square("", 1, R"("id":"2A")")})).texts("r", "region"),
              ElementsAre("2.1", "2A"));
}

TEST_F(LayerValues, GeoJsonLosesNoFeatureOrRingInSilence) {
  const auto sorted = [](int id) {
    return fmt::format(R"({{"geometry":{{"coordinates":[[[0,0],[2,0],[0,1],[0,0]]],"type":"Polygon"}},"id":{},)"
                       R"("properties":{{"coordinates":[null]}},"type":"Feature"}})",
                       id);
  };
  EXPECT_THAT(read(sorted(4) + "\n" + sorted(3)).texts("r", "region"), ElementsAre("4", "3"));
  EXPECT_THAT(read(sorted(4) + "\n" + sorted(3)).warnings, testing::Not(says({"null"})));
  EXPECT_THAT(refusal(sorted(4) + " " + sorted(3)), says({"2 features", "line of its own"}));
  const std::string holed = feature_of("", "Polygon", "[[[0,0],[9,0],[0,9],[0,0]],[[1,1],[2,null],[1,2],[1,1]]]");
  EXPECT_THAT(read(layer_of({square("", 20), holed}), "").warnings, says({"feature 2", "null"}));
}

TEST_F(LayerValues, OnePageOfADownloadGetsAWarning) {
  const auto with = [](const std::string& member) {
    std::string layer = layer_of({square("1", 0, R"("exceededTransferLimit":true)")});
    return layer.insert(layer.size() - 1, "," + member);
  };
  for (const char* member : {R"("exceededTransferLimit": true)", R"("properties":{"exceededTransferLimit":true})",
                             R"("numberMatched":40)"}) {
    EXPECT_THAT(read(with(member)).warnings, says({"r.json", "first page"})) << member;
  }
  for (const char* member : {R"("exceededTransferLimit":false)", R"("numberMatched":1)"}) {
    EXPECT_EQ(read(with(member)).warnings, "") << member;
  }
  const Results esri = read(R"({"geometryType":"esriGeometryPolygon","spatialReference":{"wkid":32618},
"fields":[{"name":"day","type":"esriFieldTypeDate"}],"exceededTransferLimit":true,
"features":[{"attributes":{"day":1583020800000},"geometry":{"rings":[[[0,0],[0,3],[3,3],[0,0]]]}}]})",
                            "id = 'day'");
  EXPECT_THAT(esri.warnings, says({"exceededTransferLimit", "first page"}));
  EXPECT_THAT(esri.texts("r", "region"), ElementsAre("2020-03-01"));
}

TEST_F(LayerValues, TopoJsonKeepsEveryMember) {
  const auto topology = [](const std::string& members) {
    return R"({"objects":{"r":{"type":"GeometryCollection","geometries":[)" + members +
           R"(]}},"arcs":[[[0,0,5],[2,0,5],[2,2,5]],[[0,0],[0,2],[2,2]],[[3,0],[4,0],[4,1],[3,1],[3,0]]],"type":"Topology"})";
  };
  const Results results = read(topology(R"({"type":null,"id":"none","properties":{"n":6}},
{"type":"GeometryCollection","id":2.5,"properties":{"n":7,"a/b":null},"geometries":[{"type":"Point","coordinates":[9,9]},
{"type":"GeometryCollection","geometries":[{"type":"MultiPolygon","arcs":[[[0,-2]],[[2]]]}]}]},
{"type":"Polygon","id":0,"properties":{"n":8},"arcs":[[2]]})"),
                               kById + "count = 'n'");
  EXPECT_THAT(results.texts("r", "region"), ElementsAre("none", "2.5", "0"));
  EXPECT_THAT(results.numbers("r", "count"), ElementsAre(6, 7, 8));
  EXPECT_THAT(results.numbers("r", "area"), ElementsAre(0, 5, 1));
  EXPECT_THAT(results.warnings, says({"no polygon in feature 1", "none"}));
  EXPECT_THAT(refusal(topology(R"({"type":"Polygon","id":1,"arcs":[[0,3]]})")),
              says({"damaged", "arc that is missing"}));
}

TEST_F(LayerValues, AShapefileMustHaveOneRecordForEachShape) {
  project.write("r.geojson", three_squares());
  shell(project, "ogr2ogr three.shp r.geojson; ogr2ogr -limit 2 two.shp r.geojson");
  const auto mix = [&](const char* shp, const char* shx, const char* dbf) {
    shell(project, fmt::format("cp {}.shp r.shp; cp {}.shx r.shx; cp {}.dbf r.dbf; zip -q r.zip r.shp r.shx r.dbf", shp,
                               shx, dbf));
    return project.refusal(regions_in("r.zip", kById));
  };
  EXPECT_THAT(mix("three", "three", "two"), says({"r.shp has 3 shapes", "r.dbf has 2 records"}));
  EXPECT_THAT(mix("three", "two", "two"), says({"r.shp has 3 shapes", "r.shx has 2 records"}));
  EXPECT_THAT(mix("two", "three", "three"), says({"damaged"}));
  EXPECT_THAT(mix("two", "two", "three"), says({"r.shp has 2 shapes", "r.dbf has 3 records"}));
  EXPECT_EQ(project.refusal("d = { use = 'read.domain', path = 'r.shp' }"), "");

  // The header takes 65 bytes, and each record 81.
  std::string records = project.read("three.dbf");
  project.write("r.dbf", std::string(records).replace(65 + 2 * 81, 2, "  "));
  EXPECT_THAT(project.evaluate(regions_in("r.shp", kById)).texts("r", "region"), ElementsAre("a", "b"));
  EXPECT_THAT(project.write("three.dbf", records.substr(0, 65 + 2 * 81 + 40)).refusal(regions_in("three.shp")),
              says({"2 records"}));
  const Results deleted =
      project.write("three.dbf", records.replace(65, 1, "*")).evaluate(regions_in("three.shp", kById));
  EXPECT_THAT(deleted.texts("r", "region"), ElementsAre("b", "c"));
  EXPECT_THAT(deleted.warnings, says({"1 record as deleted"}));
}

TEST_F(LayerValues, AMapInfoLayerWithRowsToSpareGetsAWarning) {
  project.write("r.geojson", three_squares());
  shell(project, "ogr2ogr r.mif r.geojson; ogr2ogr -limit 2 two.mif r.geojson; cp r.mid two.mid");
  EXPECT_EQ(project.evaluate(regions_in("r.mif")).warnings, "");
  EXPECT_THAT(project.evaluate(regions_in("two.mif")).warnings, says({"2 shapes", "3 rows"}));
}

TEST_F(LayerValues, EveryLayerOfEveryFileInAZipFileCanBeNamed) {
  project.write("r.geojson", three_squares());
  shell(project,
        "ogr2ogr old.gpkg r.geojson -nln all; ogr2ogr new.gpkg r.geojson -nln all -limit 2;"
        "ogr2ogr -update new.gpkg r.geojson -nln first -limit 1; zip -q r.zip old.gpkg new.gpkg");
  for (const auto& [layer, regions] :
       std::map<std::string, std::size_t>{{"old", 3}, {"new/all", 2}, {"new/first", 1}, {"first", 1}}) {
    EXPECT_EQ(project.evaluate(regions_in("r.zip", "layer = '" + layer + "'")).numbers("r", "area").size(), regions)
        << layer;
  }
  for (const char* keys : {"", "layer = 'all'", "layer = 'last'"}) {
    EXPECT_THAT(project.refusal(regions_in("r.zip", keys)), says({"new/all", "old"})) << keys;
  }
  EXPECT_THAT(project.refusal(regions_in("r.zip", "layer = 'new'")), says({"new/all, new/first"}));
}

TEST_F(LayerValues, AnyStepThatConvertsWithoutAKnownDatumShiftWarns) {
  project.write("r.geojson", layer_of({box_feature(R"("n":3)", {8.9, 44.9, 9.1, 45.1})}))
      .write("p.csv", "x,y\n9,45\n9.01,45.01\n")
      .write("l.geojson", layer_of({feature_of("", "LineString", "[[8.95,45],[9.05,45.01]]")}))
      .write("f.asc", "ncols 1\nnrows 1\nxllcorner 8\nyllcorner 44\ncellsize 2\n1\n");
  const auto warnings = [&](const std::string& crs) {
    const std::string regions = regions_in("r.geojson", "count = 'n'\ncrs = '" + crs + "'");
    const std::string points = "[p]\nuse = 'read.points'\npath = 'p.csv'\ncrs = 'EPSG:4326'\n";
    std::vector<std::string> said;
    for (const std::string& rest :
         {points + "domain = 'r'", points + "[c]\nuse = 'regions.count'\npoints = 'p'\nregions = 'r'",
          std::string("network = { use = 'read.domain', path = 'l.geojson' }"),
          std::string("[b]\nuse = 'reconstruction.binomial'\nregions = 'r'\n"
                      "weight = { use = 'read.field', path = 'f.asc', crs = 'EPSG:4326' }")}) {
      said.push_back(project.evaluate(regions + rest, 2).warnings);
    }
    return said;
  };
  EXPECT_THAT(warnings("+proj=longlat +ellps=intl"), testing::Each(says({"no datum shift is known", "International"})));
  // ED50, a stated shift, and an ellipsoid that is centred as WGS 84's is.
  for (const char* crs :
       {"EPSG:4230", "+proj=longlat +ellps=intl +towgs84=-87,-98,-121", "+proj=longlat +ellps=GRS80"}) {
    EXPECT_THAT(warnings(crs), testing::Each(testing::Not(says({"datum"})))) << crs;
  }
  // The shifts of NAD27 are known only in America.
  EXPECT_THAT(warnings("EPSG:4267"), testing::Each(says({"no datum shift is known", "NAD27"})));
}

TEST(LayerTexts, ThatGdalCutsAtAZeroInAGeoPackageGiveAWarning) {
  const Project project;
  project.write("r.geojson", three_squares());
  shell(project, "ogr2ogr r.gpkg r.geojson");
  EXPECT_EQ(project.evaluate(regions_in("r.gpkg", "id = 'id'")).warnings, "");
  shell(project, R"(ogrinfo r.gpkg -sql "UPDATE r SET id = CAST(x'620078' AS TEXT) WHERE id = 'b'")");
  EXPECT_THAT(project.evaluate(regions_in("r.gpkg", "id = 'id'")).warnings, says({"U+0000", "the column 'id'"}));
}

TEST(LayerTexts, OfJsonAreNotCutAtAZero) {
  const std::string ring = "[[0,0],[1,0],[1,1],[0,0]]";
  const auto own_id = [](const char* id) {
    return fmt::format(R"({{"id":"{}",)", id) + box_feature("", {0, 0, 1, 1}).substr(1);
  };
  const auto property = [](const char* id) { return box_feature(fmt::format(R"("id":"{}")", id), {0, 0, 1, 1}); };
  const auto arc = [](const char* id) { return fmt::format(R"({{"type":"Polygon","arcs":[[0]],"id":"{}"}})", id); };
  const std::array ids{R"(a\u0000b)", R"(a\u0000\u0000c)", R"(a\\u0000)"};
  const std::string topology = fmt::format(
      R"({{"type":"Topology","arcs":[{}],"objects":{{"r":{{"type":"GeometryCollection","geometries":[{},{},{}]}}}}}})",
      ring, arc(ids[0]), arc(ids[1]), arc(ids[2]));
  const Project project;
  for (const std::string& file : {layer_of({property(ids[0]), property(ids[1]), property(ids[2])}),
                                  layer_of({own_id(ids[0]), own_id(ids[1]), own_id(ids[2])}), topology}) {
    const Results results = project.write("r.json", file).evaluate(regions_in("r.json", "id = 'id'\ncrs = 'planar'"));
    EXPECT_THAT(results.texts("r", "region"), testing::ElementsAre("a\uFFFDb", "a\uFFFD\uFFFDc", R"(a\u0000)")) << file;
    EXPECT_THAT(results.warnings, says({"r.json has the character U+0000"}));
  }
}

}  // namespace
}  // namespace stipple::test
