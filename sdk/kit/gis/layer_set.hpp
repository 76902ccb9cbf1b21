// The layers of one data set, and the readers of them.
#pragma once

#include <stipple/kit/gis/backend.hpp>

namespace stipple::gdal {

/// It must not outlive the Watch under which it was opened.
class LayerSet {
 public:
  virtual ~LayerSet() = default;
  virtual std::vector<std::string> names() const = 0;
  virtual bool is_empty(std::size_t layer) const = 0;
  virtual bool has_shapes(std::size_t layer) const = 0;
  /// Without `attributes`, the features need no cells.
  virtual Layer read(std::size_t layer, const LayerReading& reading, bool attributes) const = 0;

  std::vector<std::string> warnings;  // that hold for any of its layers
};

/// One of the `datasets_in` a path.
std::unique_ptr<LayerSet> open_layers(const std::string& dataset, Watch& watch);
std::unique_ptr<LayerSet> open_topojson(const std::string& dataset, Watch& watch);

/// Closes the rings, and leaves out those that enclose nothing. The first is the shell.
void add_polygon(std::vector<std::vector<Point>> rings, Paths& out);
void add_path(const std::vector<Point>& points, Paths& out);
/// Throws bad input if a layer of this size passes the limits.
void require_room(const LayerReading& reading, double features, double columns, double corners,
                  const std::string& name);

/// Throws bad input unless a shapefile has one record for each shape. Returns the number of shapes, or 0 if there is no
/// .shx. `stem` is its path without the extension.
std::size_t check_shapefile(const std::string& stem, bool attributes);

}  // namespace stipple::gdal
