// A GIS layer with its coordinate system settled, and the way from its coordinates to a plane.
#pragma once

#include <stipple/kit/geometry/cutting.hpp>
#include <stipple/kit/geometry/shapes.hpp>
#include <stipple/kit/gis/gis.hpp>
#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/options.hpp>

namespace stipple {

struct SourceOptions {
  FilePath path;
  std::optional<std::string> layer;
  std::optional<std::string> crs;

  static void declare(OptionList<SourceOptions>& list) {
    list.add("path", &SourceOptions::path, "The file.");
    list.add("layer", &SourceOptions::layer, "The layer, in a GIS file that has several.");
    list.add("crs", &SourceOptions::crs,
             "Replaces the file's coordinate system: a code such as \"EPSG:4267\", or \"planar\" for plain x and y.");
  }
};

struct ShapeOptions : SourceOptions {
  std::optional<std::string> long_edges;

  static void declare(OptionList<ShapeOptions>& list) {
    list.include<SourceOptions>();
    list.add("long_edges", &ShapeOptions::long_edges,
             "Whether an edge that spans more than 180 degrees of longitude runs as \"drawn\", or the short way "
             "\"across\" the date line. Without it, each feature is judged by its shape, with a warning.")
        .choices({"drawn", "across"});
  }
};

/// Whether a point can be computed with.
inline bool is_location(Point p) { return std::abs(p.x) < 1e100 && std::abs(p.y) < 1e100; }

/// The WKT of the `crs` that the user gave, else of the file's own; empty for plain x and y.
std::string chosen_crs(const std::optional<std::string>& given, const std::string& of_file);

/// A frame for points of the file `name`. Throws bad input if the system is in degrees and the numbers cannot be.
Frame frame_for(const std::string& crs, std::span<const Point> points, const std::string& name, const Call& call);

class Source {
 public:
  /// Shapes are made in the frame of `target`, if there is one.
  Source(const ShapeOptions& options, Layer layer, const Call& call, const Domain& target = {});

  const std::string& name() const { return name_; }
  const Layer& layer() const { return layer_; }
  const Frame& frame() const { return frame_; }

  /// The union of some features' polygons. `repaired` is set if any was invalid.
  SharedShape polygons(std::span<const std::size_t> features, bool& repaired) const;
  /// The lines of all features.
  SharedShape network() const;

 private:
  Paths to_plane(const Paths& file, double tolerance) const;

  Call call_;
  std::string name_;
  Layer layer_;
  Frame own_frame_;
  Frame frame_;
  double tolerance_ = 0;  // within which outlines in the plane follow the file's edges
};

}  // namespace stipple
