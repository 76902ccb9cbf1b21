// The promise that a built plugin keeps opening GIS files. These tests see the support only as such a plugin does.
#include <dlfcn.h>

#include <stipple/kit/gis/gis.hpp>

#include "tests/sdk/frozen/released_gis.hpp"
#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// A pointer to a member holds a field's offset, or a function's place in the virtual table (Itanium C++ ABI, 2.3).
template <class Member>
std::string place_of(Member member) {
  return {reinterpret_cast<const char*>(&member), sizeof member};
}

#define EXPECT_IN_PLACE(member) EXPECT_EQ(place_of(&stipple::member), place_of(&released::member)) << #member
#define EXPECT_SAME_SIZE(type) EXPECT_EQ(sizeof(stipple::type), sizeof(released::type)) << #type

TEST(FrozenGis, NoTypeHasChangedItsSize) {
  EXPECT_SAME_SIZE(Error);
  EXPECT_SAME_SIZE(Frame);
  EXPECT_SAME_SIZE(Paths);
  EXPECT_SAME_SIZE(Feature);
  EXPECT_SAME_SIZE(Layer);
  EXPECT_SAME_SIZE(LayerReading);
  EXPECT_SAME_SIZE(Raster);
  EXPECT_SAME_SIZE(Raster::Window);
  EXPECT_SAME_SIZE(LayerWriter);
  EXPECT_EQ(sizeof(Columns), sizeof(stipple_columns));
}

// That the fields keep their types and order is held by the frozen uses of the source.
TEST(FrozenGis, EachVirtualFunctionIsInItsPlace) {
  using Read = Layer (Gis::*)(const std::string&, const std::string&, const LayerReading&) const;
  EXPECT_EQ(place_of<Read>(&Gis::read_layer), place_of(&released::Gis::read_layer));
  EXPECT_IN_PLACE(Gis::layer_names);
  EXPECT_IN_PLACE(Gis::open_raster);
  EXPECT_IN_PLACE(Gis::parse_crs);
  EXPECT_IN_PLACE(Gis::is_geographic);
  EXPECT_IN_PLACE(Gis::make_frame);
  EXPECT_IN_PLACE(Gis::write_layer);
  EXPECT_IN_PLACE(Gis::write_raster);
  EXPECT_IN_PLACE(LayerWriter::add_points);
  EXPECT_IN_PLACE(LayerWriter::add_shapes);
  EXPECT_IN_PLACE(LayerWriter::finish);
  EXPECT_IN_PLACE(LayerWriter::pulse);
  EXPECT_IN_PLACE(RasterWriter::add_band);
  EXPECT_IN_PLACE(RasterWriter::finish);
}

const released::Gis& released_gis() {
  void* library = dlopen(build_path(released::kGisLibrary).c_str(), RTLD_NOW | RTLD_LOCAL);
  void* entry = library == nullptr ? nullptr : dlsym(library, released::kGisEntry);
  if (entry == nullptr) throw failure(dlerror());
  return *reinterpret_cast<const released::Gis* (*)()>(entry)();
}

TEST(FrozenGis, WritesAndReadsLayers) {
  const released::Gis& gis = released_gis();
  const Project project;
  ColumnSet set;
  set.texts("name", {"a"});
  const Table table(make_table(std::move(set)));
  const Point point{3, 4};
  const released::Paths triangle{{{0, 0}, {2, 0}, {0, 2}, {0, 0}}, {4}, {1}};
  for (const std::string name : {"p.gpkg", "s.gpkg", "p.geojson", "s.geojson", "p.fgb", "s.fgb", "p.shp", "s.shp"}) {
    SCOPED_TRACE(name);
    const bool shapes = name[0] == 's';
    auto writer = gis.write_layer(project.path(name), gis.parse_crs("EPSG:4326"));
    shapes ? writer->add_shapes({}, table.columns(), {triangle})
           : writer->add_points({}, table.columns(), &point.x, &point.y);
    writer->finish();
    writer.reset();

    const released::Layer layer = gis.read_layer(project.path(name), "", {});
    EXPECT_THAT(gis.layer_names(project.path(name), [] {}), ElementsAre(layer.name));
    EXPECT_TRUE(gis.is_geographic(layer.crs));
    EXPECT_EQ(layer.columns.at(0), "name");
    EXPECT_THAT(layer.files, testing::Contains(HasSubstr(name)));
    const released::Feature& feature = layer.features.at(0);
    EXPECT_EQ(feature.cells.at(0), "a");
    EXPECT_EQ(feature.polygons.points.size(), shapes ? 4 : 0);
    EXPECT_EQ(feature.points, shapes ? std::vector<Point>() : std::vector{point});
  }
}

TEST(FrozenGis, WritesAndReadsRasters) {
  const released::Gis& gis = released_gis();
  const Project project;
  std::vector<double> values{1, 2, 3, 4, 5, 6};
  auto writer = gis.write_raster(project.path("r.tif"), "", {3, 2, {0, 2}, {1, 0}, {0, -1}}, 1);
  writer->add_band("height", values.data());
  writer->finish();
  writer.reset();
  const released::Raster raster = gis.open_raster(project.path("r.tif"), 1, [] {});
  EXPECT_EQ(raster.bands, 1);
  EXPECT_EQ(raster.lattice.columns, 3);
  values.resize(2);
  raster.read({1, 1, 2, 1}, values.data());
  EXPECT_THAT(values, ElementsAre(5, 6));
}

TEST(FrozenGis, GivesFramesAndErrors) {
  const released::Gis& gis = released_gis();
  const released::Frame frame = gis.make_frame(gis.parse_crs("EPSG:4326"), std::vector<Point>{{10, 50}});
  EXPECT_EQ(frame.api, frame.raw->query(frame.raw, STIPPLE_FRAME));
  EXPECT_TRUE(frame.facts.geographic);
  try {
    gis.parse_crs("none");
    ADD_FAILURE();
  } catch (const Error& thrown) {
    const auto& error = reinterpret_cast<const released::Error&>(thrown);
    EXPECT_EQ(error.status, STIPPLE_BAD_INPUT);
    EXPECT_EQ(error.key, "crs");
  }
}

}  // namespace
}  // namespace stipple::test
