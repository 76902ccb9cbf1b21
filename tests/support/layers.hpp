// Small GeoJSON files, and matchers for messages.
#pragma once

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/project.hpp"

namespace stipple::test {

/// `properties` are JSON members, and each ring is given without its closing corner.
inline std::string polygon_feature(const std::string& properties, const std::vector<std::vector<Point>>& rings) {
  std::string text;
  for (const std::vector<Point>& ring : rings) {
    text += text.empty() ? "[" : ",[";
    for (const Point p : ring) text += fmt::format("[{},{}],", p.x, p.y);
    text += fmt::format("[{},{}]]", ring[0].x, ring[0].y);
  }
  return R"({"type":"Feature","properties":{)" + properties + R"(},"geometry":{"type":"Polygon","coordinates":[)" +
         text + "]}}";
}

inline std::string box_feature(const std::string& properties, const Box& box) {
  return polygon_feature(properties, {{{box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}}});
}

/// Without a code, the file is in longitude and latitude unless it is read as planar.
inline std::string layer_of(const std::vector<std::string>& features, int epsg = 0) {
  std::string text = R"({"type":"FeatureCollection",)";
  if (epsg != 0) text += fmt::format(R"("crs":{{"type":"name","properties":{{"name":"EPSG:{}"}}}},)", epsg);
  text += R"("features":[)";
  for (const std::string& feature : features) text += (&feature == features.data() ? "" : ",") + feature;
  return text + "]}";
}

/// The unit squares a, b and c, side by side.
inline std::string three_squares() {
  return layer_of({box_feature(R"("id":"a")", {0, 0, 1, 1}), box_feature(R"("id":"b")", {1, 0, 2, 1}),
                   box_feature(R"("id":"c")", {2, 0, 3, 1})});
}

/// Matches text that has all the parts.
inline testing::Matcher<const std::string&> says(const std::vector<std::string>& parts) {
  std::vector<testing::Matcher<const std::string&>> each;
  for (const std::string& part : parts) each.emplace_back(testing::HasSubstr(part));
  return testing::AllOfArray(each);
}

}  // namespace stipple::test
