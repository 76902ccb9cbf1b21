// What the report keeps of a run, without a browser.
#include "plugins/output/report/map_cells.hpp"
#include "plugins/output/report/table_summary.hpp"
#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

/// Three values of a sweep, each with `repeats` repeats.
struct SweptSeries {
  explicit SweptSeries(std::size_t repeats) : numbers(repeats, {"s.repeat", "1", 1}) {
    axes = {{{"s.k", false, values.size(), values.data()}, {"s.repeat", true, repeats, numbers.data()}}};
  }
  Series series() const { return {"s", "main", axes.data(), axes.size()}; }

  std::array<stipple_coordinate, 3> values{{{"s.k", "2", 2}, {"s.k", "4", 4}, {"s.k", "8", 8}}};
  std::vector<stipple_coordinate> numbers;
  std::array<stipple_axis, 2> axes{};
};

TEST(ReportData, CountsRejectionsAmongTheCellsThatArrive) {
  const SweptSeries swept(4);
  TableSummary table_summary(swept.series());
  for (const auto& [cell, p] : {std::pair(1U, 0.05), {2U, 0.25}, {3U, kMissing}, {11U, 0.5}})
    table_summary.add(cell, make_row({{"p_value", p}}));
  const Json json = table_summary.to_json();
  EXPECT_EQ(json["repeats"], Json::parse(R"({"least": 1, "most": 3})"));
  EXPECT_EQ(json["gaps"], true);
  EXPECT_EQ(json["rows"], Json::parse(R"([
      {"names": [2], "means": [0.15], "spreads": [0.1414214], "counts": [2], "tests": 2, "rejections": 1},
      {"names": [8], "means": [0.5], "spreads": [null], "counts": [1], "tests": 1, "rejections": 0}])"));
}

TEST(ReportData, MapsEverySettingBeforeAnyRepeatEvenIfTheFirstCellsAreMissing) {
  const Results results = Project().evaluate(kSquare);
  const SweptSeries swept(100);
  MapCells map_cells(swept.series());
  for (std::size_t cell = 0; cell < 300; ++cell) {
    if (cell % 100 >= 2) map_cells.offer(cell, results.one("square"));
  }
  std::vector<std::size_t> cells;
  for (std::size_t rank = 0; rank < 5; ++rank) cells.push_back(map_cells.ranked(rank).cell);
  EXPECT_THAT(cells, testing::ElementsAre(2, 102, 202, 3, 103));
  EXPECT_EQ(map_cells.size(), MapCells::kMostMaps);
}

TEST(ReportData, ShadesTheRegionsOfAFieldThatIsConstantOnThem) {
  const Results results = Project().evaluate(R"(
counties = { use = "read.regions", path = "data/ny_counties.geojson", id = "county" }
tracts = { use = "read.regions", path = "data/ny_tracts.geojson", id = "tract" }
people = { use = "field.regions", regions = "tracts", column = "population", per_area = false }
)");
  MapSet map_set;
  map_set.draw({0, results.one("counties")});
  EXPECT_TRUE(map_set.draw({0, results.one("people")}).contains("image"));

  const Json tracts = map_set.draw({0, results.one("tracts")});
  const Json map = map_set.draw({0, results.one("people")});
  ASSERT_EQ(map["sheet"], tracts["sheet"]);
  const Regions regions(results.one("tracts"));
  const double* people = regions.attributes().find("population")->numbers;
  EXPECT_EQ(map["values"].get<std::vector<double>>(), std::vector(people, people + 281));
}

}  // namespace
}  // namespace stipple::test
