#include "plugins/output/report/table_summary.hpp"

#include <stipple/wrapper/chart.hpp>

#include "plugins/output/report/place.hpp"

namespace stipple {
namespace {

constexpr std::size_t kMostRowsOfATable = 1000;
constexpr std::size_t kMostRows = 8000;
constexpr std::size_t kMostSurfaces = 8;
constexpr double kLevel = 0.05;  // at which repeated tests are counted; the page names it

}  // namespace

void TableSummary::add(std::size_t cell, const Value& value) {
  const Columns table = Table(value).columns();
  if (layout_.is_null()) {
    names_ = table.names();
    // A graph with some of its pairs left out would be another graph.
    stride_ = table.find("edge") != nullptr && table.row_count <= 2 * kMostRowsOfATable
                  ? 1
                  : 1 + table.row_count / kMostRowsOfATable;
    layout_ = {{"keys", Json::array()}, {"columns", Json::array()}, {"rows_in_first", table.row_count}};
    for (const Column& column : table) layout_[names_row(column) ? "keys" : "columns"].push_back(column.name);
    binary_.assign(layout_["columns"].size(), true);
    signed_.assign(layout_["columns"].size(), false);
    if (value.offers(Chart::id)) {
      const stipple_chart chart = Chart(value).chart();
      layout_["chart"] = {{"title", chart.title}, {"xLabel", chart.x_label}, {"yLabel", chart.y_label},
                          {"along", chart.along}, {"logX", chart.log_x},     {"logY", chart.log_y}};
    }
  }
  const std::size_t place = place_on_sweeps(series_, cell);
  if (table.names() != names_ || (kept_ >= kMostRows && !groups_.contains(place))) {
    partial_ = true;
    return;
  }
  Group& group = groups_[place];
  if (group.cells++ == 0) {
    const std::vector<stipple_coordinate> at = coordinates_of(series_, cell);
    for (std::size_t i = 0; i < at.size(); ++i) {
      if (!series_.axes[i].is_repeat) group.sweeps.push_back(at[i]);
    }
  }
  if (Surface::fits(table) && (group.surface || groups_.size() <= kMostSurfaces)) {
    if (!group.surface) group.surface.emplace(table);
    group.surface->add(table);
  }
  for (std::size_t row = 0; row < table.row_count && row / stride_ < 2 * kMostRowsOfATable; row += stride_) {
    add_row(table, row, group);
  }
  partial_ = partial_ || stride_ > 1 || table.row_count > 2 * kMostRowsOfATable;
}

void TableSummary::add_row(const Columns& table, std::size_t index, Group& group) {
  const bool is_new = index / stride_ == group.rows.size();
  if (rows_differ_ && !is_new) return;
  if (is_new) {
    Row& row = group.rows.emplace_back();
    ++kept_;
    for (const Column& column : table) {
      if (column.is_text) {
        row.keys.emplace_back(cell_text(column, index));
      } else if (column.is_key) {
        row.keys.emplace_back(column.numbers[index]);
      } else {
        row.first.push_back(column.numbers[index]);
      }
    }
    row.spreads.resize(row.first.size());
  }
  Row& row = group.rows[index / stride_];
  auto key = row.keys.begin();
  auto spread = row.spreads.begin();
  for (const Column& column : table) {
    if (names_row(column)) {
      using Key = std::variant<double, std::string>;
      if (key == row.keys.end() ||
          *key++ != (column.is_text ? Key(cell_text(column, index)) : Key(column.numbers[index]))) {
        rows_differ_ = true;
      }
    } else if (spread != row.spreads.end()) {
      if (const double number = column.numbers[index]; std::isfinite(number)) {
        spread->add(number);
        const auto place = static_cast<std::size_t>(spread - row.spreads.begin());
        if (place < binary_.size() && number != 0 && number != 1) binary_[place] = false;
        if (place < signed_.size() && number < 0) signed_[place] = true;
      }
      ++spread;
      if (std::string_view(column.name) != "p_value" || std::isnan(column.numbers[index])) continue;
      ++row.tests;
      if (column.numbers[index] <= kLevel) ++row.rejections;
    }
  }
}

Json TableSummary::to_json() const {
  Json json = layout_;
  json["partial"] = partial_;
  json["first_only"] = rows_differ_;
  json["binary"] = binary_;
  json["signed"] = signed_;
  json["gaps"] = false;
  json["rows"] = Json::array();
  std::size_t least = SIZE_MAX;
  std::size_t most = 0;
  for (const auto& [place, group] : groups_) {
    least = std::min(least, group.cells);
    most = std::max(most, group.cells);
  }
  for (const auto& [place, group] : groups_) {
    Json sweeps = Json::array();
    for (const stipple_coordinate& at : group.sweeps)
      sweeps.push_back(std::isnan(at.number) ? Json(at.label) : Json(at.number));
    if (group.surface) {
      json["surfaces"].push_back(group.surface->to_json());
      json["surfaces"].back()["sweeps"] = sweeps;
    }
    for (const Row& row : group.rows) {
      Json keys = sweeps;
      Json means = Json::array();
      Json spreads = Json::array();
      std::vector<std::size_t> counts;
      for (const auto& key : row.keys) {
        keys.push_back(key.index() == 0 ? short_number(std::get<double>(key)) : Json(std::get<std::string>(key)));
      }
      for (std::size_t i = 0; i < row.first.size(); ++i) {
        means.push_back(short_number(rows_differ_ ? row.first[i] : row.spreads[i].mean()));
        spreads.push_back(short_number(rows_differ_ ? kMissing : row.spreads[i].sd()));
        counts.push_back(row.spreads[i].count());
        if (row.spreads[i].count() > 0 && row.spreads[i].count() < group.cells) json["gaps"] = true;
      }
      json["rows"].push_back({{"names", keys}, {"means", means}, {"spreads", spreads}});
      if (std::ranges::any_of(counts, [&](std::size_t count) { return count < most; }))
        json["rows"].back()["counts"] = counts;
      if (row.tests > 0) json["rows"].back().update({{"tests", row.tests}, {"rejections", row.rejections}});
    }
  }
  json["repeats"] = {{"least", least}, {"most", most}};
  return json;
}

}  // namespace stipple
