// Patterns in windows that are made of rectangles, so that slow and plain estimates are easy to write.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/project.hpp"

namespace stipple::test {

struct Plot {
  std::string step;  // called "window"
  std::vector<Box> boxes;

  bool contains(Point p) const {
    return std::any_of(boxes.begin(), boxes.end(), [p](const Box& box) { return covers(box, p); });
  }
  double overlap(Point shift) const {
    double sum = 0;
    for (const Box& a : boxes) {
      for (const Box& b : boxes) {
        sum += std::max(0.0, std::min(a.x1, b.x1 + shift.x) - std::max(a.x0, b.x0 + shift.x)) *
               std::max(0.0, std::min(a.y1, b.y1 + shift.y) - std::max(a.y0, b.y0 + shift.y));
      }
    }
    return sum;
  }
  double area() const { return overlap({0, 0}); }
};

inline const Plot kOblong{"window = { use = \"domain.rectangle\", x = [0, 4], y = [0, 3] }\n", {{0, 0, 4, 3}}};
/// The same with a corner cut out, and a hole.
inline const Plot kNotched{"window = { use = \"read.domain\", path = \"notched.geojson\", crs = \"planar\" }\n",
                           {{0, 0, 4, 1}, {0, 1, 1, 2}, {2, 1, 4, 2}, {0, 2, 3, 3}}};

class PlotProject : public Project {
 public:
  PlotProject() {
    write("notched.geojson", R"({"type": "Polygon", "coordinates": [[[0,0],[4,0],[4,2],[3,2],[3,3],[0,3],[0,0]],
                                                                    [[1,1],[1,2],[2,2],[2,1],[1,1]]]})");
  }

  /// Returns a step "p" that reads them.
  std::string listing(const std::vector<Point>& points) const {
    std::string file = "x,y\n";
    for (const Point p : points) file += fmt::format("{},{}\n", p.x, p.y);
    write("p.csv", file);
    return "p = { use = \"read.points\", path = \"p.csv\", domain = \"window\" }\n";
  }
};

/// A step "p" of two types, "a" and "b", in the mark "type".
inline std::string two_types(int each) {
  return fmt::format(R"(a = {{ use = "sampler.binomial", domain = "window", n = {} }}
b = {{ use = "sampler.binomial", domain = "window", n = {} }}
p = {{ use = "points.merge", points = ["a", "b"] }}
)",
                     each - 5, each + 5);
}

inline const std::string kSlope = "slope = { use = \"field.formula\", formula = \"4 + x + 2 * y\" }\n";
inline double slope(Point p) { return 4 + p.x + 2 * p.y; }

/// A step that evaluates summary.<kind> on "p".
inline std::string curve_step(const std::string& kind, const std::string& options, const std::string& name = "curve") {
  return fmt::format(
      "{} = {{ use = \"estimator.summary\", points = \"p\", summary = {{ use = \"summary.{}\"{}{} }} }}\n", name, kind,
      options.empty() ? "" : ", ", options);
}

inline void expect_close(const std::vector<double>& found, const std::vector<double>& expected, double relative) {
  ASSERT_EQ(found.size(), expected.size());
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (std::isnan(expected[k])) {
      EXPECT_TRUE(std::isnan(found[k])) << "row " << k << " is " << found[k];
    } else {
      EXPECT_NEAR(found[k], expected[k], relative * std::abs(expected[k]) + 1e-12) << "row " << k;
    }
  }
}

}  // namespace stipple::test
