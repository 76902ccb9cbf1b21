// A table of counts that is joined to a few squares.
#pragma once

#include "tests/support/gis_files.hpp"

namespace stipple::test {

/// Unit squares side by side, each with these JSON members.
inline std::string squares_with(const std::vector<std::string>& properties) {
  std::vector<std::string> features;
  for (const std::string& members : properties) {
    const auto x = static_cast<double>(features.size());
    features.push_back(box_feature(members, {x, 0, x + 1, 1}));
  }
  return layer_of(features);
}

inline std::string squares_called(const std::vector<std::string>& ids) {
  std::vector<std::string> properties;
  for (const std::string& id : ids) properties.push_back(fmt::format(R"("id":"{}")", id));
  return squares_with(properties);
}

/// The step `r` reads the table for the squares a, b and c, unless a test writes another r.geojson.
class JoinedTable : public testing::Test {
 protected:
  JoinedTable() { project.write("r.geojson", three_squares()); }

  static std::string step(const std::string& keys) {
    return regions_in("r.geojson", "crs = 'planar'\nid = 'id'\ntable = 't.csv'\n" + keys);
  }
  Results read(const std::string& table, const std::string& keys) const {
    return project.write("t.csv", table).evaluate(step(keys));
  }
  std::vector<double> counts(const std::string& table, const std::string& keys) const {
    return read(table, keys).numbers("r", "count");
  }
  std::string refusal(const std::string& table, const std::string& keys) const {
    return project.write("t.csv", table).refusal(step(keys));
  }

  Project project;
};

}  // namespace stipple::test
