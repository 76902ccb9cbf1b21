#pragma once

#include <map>

#include <stipple/kit/numerics/statistics.hpp>
#include <stipple/wrapper/sink.hpp>
#include <stipple/wrapper/table.hpp>

#include "plugins/output/report/json.hpp"
#include "plugins/output/report/surface.hpp"

namespace stipple {

/// The tables of a series, reduced to their mean and spread over the repeats. Its size does not follow the repeats.
class TableSummary {
 public:
  explicit TableSummary(const Series& series) : series_(series) {}

  void add(std::size_t cell, const Value& value);
  Json to_json() const;

 private:
  struct Row {
    std::vector<std::variant<double, std::string>> keys;
    std::vector<double> first;
    std::vector<Spread> spreads;
    std::size_t tests = 0;  // repeats with a p-value
    std::size_t rejections = 0;
  };
  /// The cells that have the same place on every sweep.
  struct Group {
    std::vector<stipple_coordinate> sweeps;
    std::size_t cells = 0;
    std::vector<Row> rows;
    std::optional<Surface> surface;
  };

  static bool names_row(const Column& column) { return column.is_key || column.is_text; }
  void add_row(const Columns& table, std::size_t index, Group& group);

  Series series_;
  std::vector<std::string> names_;
  Json layout_;
  std::vector<bool> binary_;  // of each column of numbers: all are 0 or 1
  std::vector<bool> signed_;  // and some are negative
  std::map<std::size_t, Group> groups_;
  std::size_t stride_ = 1;  // of the rows that are kept
  std::size_t kept_ = 0;
  bool partial_ = false;
  bool rows_differ_ = false;  // between repeats, so that only the first can be shown
};

}  // namespace stipple
