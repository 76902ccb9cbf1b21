// Saved layers against the specifications and the limits of their formats.
#include <nlohmann/json.hpp>

#include <filesystem>

#include <stipple/kit/gis/gis.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "tests/support/gis_files.hpp"
#include "tests/support/properties.hpp"

namespace stipple::test {
namespace {

using testing::ElementsAre;

const std::vector<std::string> kLayerFiles{"a.gpkg", "a.geojson", "a.fgb", "a.shp"};

struct Saved {
  Layer layer;
  std::string warnings;
};

Saved save(const Project& project, const std::string& name, const ColumnSet& columns,
           const std::vector<Paths>& shapes) {
  const auto writer = gis().write_layer(project.path(name), "");
  writer->add_shapes({}, columns.view(), shapes);
  writer->finish();
  Saved saved{gis().read_layer(project.path(name), ""), ""};
  if (name.ends_with(".gpkg")) saved.layer.columns.pop_back();  // its key
  for (const std::string& warning : writer->warnings()) saved.warnings += warning + "\n";
  return saved;
}

/// One square, with the column's position as each value.
Saved save_columns(const std::string& name, const std::vector<std::string>& titles) {
  ColumnSet columns;
  for (std::size_t i = 0; i < titles.size(); ++i) columns.numbers(titles[i], {static_cast<double>(i)});
  return save(Project(), name, columns, {rectangle({0, 0, 1, 1})});
}

double signed_area(std::span<const Point> ring) {
  double twice = 0;
  for (std::size_t i = 1; i < ring.size(); ++i) twice += cross(ring[i - 1], ring[i]);
  return twice / 2;
}

/// Up to three squares of side 10, each with up to three holes of side 1, wound at random.
Paths any_shape() {
  Paths shape;
  const auto add_ring = [&](double x, double y, double side) {
    std::vector<Point> ring = rectangle({x, y, x + side, y + side}).points;
    if (any_int(0, 2) == 1) std::ranges::reverse(ring);
    shape.points.insert(shape.points.end(), ring.begin(), ring.end());
    shape.end_path();
  };
  for (int part = any_int(0, 4); part > 0; --part) {
    add_ring(20 * part, 0, 10);
    for (int hole = any_int(0, 4); hole > 0; --hole) add_ring(20 * part + 2 * hole, 1, 1);
    shape.end_polygon();
  }
  return shape;
}

TEST(LayerFormats, GiveBackEveryRowWithOrWithoutAShape) {
  EXPECT_TRUE(holds_always(
      [] {
        std::vector<Paths> shapes;
        std::vector<std::string> names;
        std::vector<double> numbers;
        for (int row = any_int(1, 6); row > 0; --row) {
          shapes.push_back(any_shape());
          names.emplace_back(static_cast<std::size_t>(any_int(0, 12)), 'x');
          numbers.push_back(any_int(0, 3) == 0 ? kMissing : any_int(-99, 99) / 8.0);
        }
        ColumnSet columns;
        columns.texts("name", names).numbers("number", numbers);
        const Project project;
        for (const std::string& file : kLayerFiles) {
          const Layer layer = save(project, file, columns, shapes).layer;
          RC_ASSERT(layer.features.size() == shapes.size());
          for (std::size_t row = 0; row < shapes.size(); ++row) {
            const Feature& feature = layer.features[row];
            RC_ASSERT(feature.cells[0] == names[row]);
            RC_ASSERT(feature.cells[1] == cell_text(columns.view().columns[1], row));
            RC_ASSERT(feature.polygons.polygon_ends.size() == shapes[row].polygon_ends.size());
            RC_ASSERT(area(feature.polygons.view()) == area(shapes[row].view()));
          }
        }
      },
      25));
}

// From the files' own bytes, as a reader may turn rings round.
TEST(LayerFormats, WindOuterRingsLeftInGeoJsonAndRightInAShapefile) {
  EXPECT_TRUE(holds_always(
      [] {
        const Paths shape = any_shape();
        RC_PRE(!shape.empty());
        const Project project;
        ColumnSet columns;
        columns.numbers("n", {1});
        for (const char* file : {"a.geojson", "a.shp"}) save(project, file, columns, {shape});
        const auto json = nlohmann::json::parse(project.read("a.geojson"));
        const std::string shp = project.read("a.shp");
        // Past the file's header, the record's, its type, box and two counts, and where each ring starts.
        std::string_view corners = std::string_view(shp).substr(100 + 8 + 44 + 4 * shape.path_ends.size());
        for (const auto& polygon : json["features"][0]["geometry"]["coordinates"]) {
          for (std::size_t i = 0; i < polygon.size(); ++i) {
            std::vector<Point> ring;
            for (const auto& corner : polygon[i]) ring.push_back({corner[0], corner[1]});
            RC_ASSERT(signed_area(ring) == (i == 0 ? 100 : -1));
            corners.remove_prefix(corners.copy(reinterpret_cast<char*>(ring.data()), ring.size() * sizeof(Point)));
            RC_ASSERT(signed_area(ring) == (i == 0 ? -100 : 1));
          }
        }
      },
      20));
}

TEST(LayerFormats, HoldALayerWithoutFeatures) {
  const Project project;
  ASSERT_EQ(project
                .run(kSquare + fmt::format("[p]\nuse = 'sampler.binomial'\ndomain = 'square'\nn = 0\nsave = {}",
                                           nlohmann::json(kLayerFiles).dump()))
                .status,
            0);
  for (const std::string& file : kLayerFiles) {
    EXPECT_THAT(project.execute({"ogrinfo", "-so", "-al", "out/" + file}).out, says({"Feature Count: 0"})) << file;
  }
}

TEST(LayerFormats, FlatGeobufStatesItsCountAndExtentAndMayMixAreasAndLines) {
  const Project project;
  ColumnSet columns;
  columns.numbers("n", {1, 2});
  const Paths lines{{{5, 6}, {7, 8}, {0, 0}, {1, 0}, {1, -2}}, {2, 5}, {}};
  const Layer layer = save(project, "a.fgb", columns, {rectangle({0, 0, 2, 2}), lines}).layer;
  EXPECT_EQ(area(layer.features.at(0).polygons.view()), 4);
  EXPECT_THAT(layer.features.at(1).lines.path_ends, ElementsAre(2, 5));
  EXPECT_THAT(project.execute({"ogrinfo", "-so", "-al", "a.fgb"}).out,
              says({"Feature Count: 2", "(0.000000, -2.000000) - (7.000000, 8.000000)"}));
}

TEST(LayerFormats, GiveAnyColumnsNamesThatDifferAndFit) {
  const std::vector<std::string> pieces{"a", "A",   "_",    "_1",       "é",     "県",        "😀", " ",
                                        ":", "fid", "geom", "geometry", "rowid", "populatio", "\""};
  EXPECT_TRUE(holds_always(
      [&] {
        std::vector<std::string> titles(static_cast<std::size_t>(any_int(1, 30)));
        for (std::string& title : titles) {
          for (int left = any_int(0, 5); left > 0; --left) title += *rc::gen::elementOf(pieces);
        }
        for (const std::string& file : kLayerFiles) {
          const Saved saved = save_columns(file, titles);
          std::set<std::string> names;
          for (const std::string& name : saved.layer.columns) {
            RC_ASSERT(census_of(name).strays == 0U && (file != "a.shp" || name.size() <= 10));
            RC_ASSERT(saved.layer.features.at(0).cells.at(names.size()) == std::to_string(names.size()));
            names.insert(lower_case(name));
          }
          RC_ASSERT(names.size() == titles.size());
          RC_ASSERT(saved.warnings.empty() == (saved.layer.columns == titles));
        }
      },
      25));
}

TEST(LayerFormats, CutAShapefilesNamesBetweenLettersAndLeaveThoseThatFit) {
  EXPECT_THAT(save_columns("a.shp", {"population_2020", "population", "Bevölkerung", "都道府県名", "都道府県コード"})
                  .layer.columns,
              ElementsAre("populati_1", "population", "Bevölkeru", "都道府", "都道府_"));
}

TEST(LayerFormats, LeaveOutTheColumnsForWhichThereIsNoRoom) {
  for (const auto& [file, room] : {std::pair("a.shp", 255U), {"a.gpkg", 1998}}) {
    std::vector<std::string> titles;
    while (titles.size() < room + 2) titles.push_back(fmt::format("c{}", titles.size()));
    const Saved saved = save_columns(file, titles);
    EXPECT_EQ(saved.layer.columns.size(), room);
    EXPECT_THAT(saved.warnings, says({fmt::format("left out: 'c{}', 'c{}'", room, room + 1)}));
  }
}

TEST(LayerFormats, SayWhichValuesTheyCannotHold) {
  std::string text;
  while (text.size() < 300) text += "県";
  ColumnSet columns;
  columns.texts("note", {text}).numbers("huge", {kInfinity}).numbers("tiny", {1.234567e-13});
  columns.numbers("wide", {-9.87654321012345e21});
  const Project project;
  const Saved shapefile = save(project, "a.shp", columns, {rectangle({0, 0, 1, 1})});
  EXPECT_THAT(shapefile.layer.features.at(0).cells,
              ElementsAre(text.substr(0, 252), "", "1.23e-13", exact_text(-9.87654321012345e21)));
  EXPECT_THAT(shapefile.warnings, says({"'note' are cut", "'huge' are left empty", "'tiny' lose digits"}));
  EXPECT_THAT(save(project, "a.geojson", columns, {rectangle({0, 0, 1, 1})}).warnings,
              says({"'huge' are written as null"}));
  for (const char* file : {"a.gpkg", "a.fgb"}) {
    const Saved whole = save(project, file, columns, {rectangle({0, 0, 1, 1})});
    EXPECT_EQ(whole.layer.features.at(0).cells.at(0), text);
    EXPECT_EQ(whole.warnings, "");
  }
}

TEST(LayerFormats, AWritersWarningReachesTheRecords) {
  const Project project;
  const Outcome outcome =
      project.run(kSquare + "[cases]\nuse = 'sampler.binomial'\ndomain = 'square'\nn = 1\nrepeat = 2\nsave = 'c.shp'");
  const std::string change = "'cases.repeat' is 'cases.repe'";
  EXPECT_THAT(outcome.error, says({"p.toml:8", "saving c.shp", change}));
  const nlohmann::json warning = nlohmann::json::parse(project.read("out/run.json")).at("warnings").at(0);
  EXPECT_EQ(warning["step"], "cases");
  EXPECT_EQ(warning["file"], "c.shp");
  EXPECT_THAT(warning["message"].get<std::string>(), says({change}));
  EXPECT_THAT(project.read("out/report.html"), says({change}));
}

TEST(LayerFormats, AllLieInOnePlaceWithADatumShiftOfTheirOwn) {
  const Project project;
  const auto saved_in = [&](const std::string& crs, const std::string& file) {
    std::filesystem::remove(project.path(file));
    const auto writer = gis().write_layer(project.path(file), gis().parse_crs(crs));
    ColumnSet columns;
    columns.numbers("n", {1});
    const Point point{400000, 4500000};
    writer->add_points({}, columns.view(), &point.x, &point.y);
    writer->finish();
    return writer->warnings().size();
  };
  // On the ellipsoid and in the zone of ED50 / UTM zone 30N, but some 300 m from it.
  const std::string shifted = "+proj=utm +zone=30 +ellps=intl +towgs84=100,50,-20";
  std::vector<Point> places;
  for (const std::string& file : kLayerFiles) {
    EXPECT_EQ(saved_in(shifted, file), file == "a.geojson" ? 1 : 0);
    shell(project, "rm -f moved.fgb; ogr2ogr -t_srs EPSG:32630 moved.fgb " + file);
    places.push_back(gis().read_layer(project.path("moved.fgb"), "").features.at(0).points.at(0));
    EXPECT_LT(distance(places.back(), places[0]), 0.001) << file;
  }
  EXPECT_EQ(saved_in("+proj=utm +zone=30 +datum=WGS84", "a.geojson"), 0);
  EXPECT_THAT(project.read("a.geojson"), says({"urn:ogc:def:crs:EPSG::32630"}));
}

}  // namespace
}  // namespace stipple::test
