// The maps of a report. Shapes are drawn once, in whole units of a sheet, and shared by the maps that show them.
#pragma once

#include <stipple/wrapper/field.hpp>
#include <stipple/wrapper/points.hpp>
#include <stipple/wrapper/regions.hpp>

#include "plugins/output/report/json.hpp"

namespace stipple {

/// What is kept of a cell until the report is written. A large pattern is cut down to a sample at once.
struct MapSubject {
  static bool fits(const Value& value);
  MapSubject(std::size_t its_cell, const Value& value);

  std::size_t cell;
  Value ground;  // regions, a domain or a field
  Points sample;
  std::size_t point_count = 0;
};

class MapSet {
 public:
  /// Fields are drawn over the ground of earlier maps, so add them last.
  Json draw(const MapSubject& subject);
  Json sheets() const;
  /// A guess at the bytes that the maps so far take.
  std::size_t size() const { return size_; }

 private:
  struct Sheet {
    Value geometry;
    Frame frame;
    Box box;
    Json json;

    double scale() const;
    Point place(Point p) const;
    std::string path(const stipple_paths& paths, double least_step) const;
    /// The centres of the pixels of an image of the sheet, from the top left.
    Coordinates pixels(Json& image) const;
    /// The value of a field in each region; none unless it is constant on them, and has no values beyond them.
    std::vector<double> values_by_region(const Field& field) const;
  };

  std::size_t sheet_of(const Value& geometry);
  std::size_t add_sheet(Value geometry, Frame frame, Box box);
  void shade(const Regions& regions, const Sheet& sheet, Json& map);
  void add_points(const MapSubject& subject, const Sheet& sheet, Json& map);
  Json draw_on_regions(const Field& field);
  Json draw_field(const Field& field);

  std::vector<Sheet> sheets_;
  std::size_t size_ = 0;
};

}  // namespace stipple
