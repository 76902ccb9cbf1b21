// Reading and writing GIS files. GDAL and PROJ take about 70 ms to load, so they sit in a library of their own,
// which `gis()` loads when it is first called.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include <stipple/kit/geometry/paths.hpp>
#include <stipple/wrapper/field.hpp>
#include <stipple/wrapper/table.hpp>

namespace stipple {

struct Feature {
  Paths polygons;
  Paths lines;
  std::vector<Point> points;
  std::vector<std::string> cells;  // numbers are written to read back exactly; empty if there is no value
};

struct Layer {
  std::string name;
  std::string crs;           // WKT, or empty
  bool crs_assumed = false;  // by the format, not stated by the file
  std::vector<std::string> columns;
  std::vector<bool> text_columns;
  std::vector<Feature> features;
  std::vector<std::string> files;  // all that were read
};

struct Raster {
  std::string crs;
  Lattice lattice{};
  std::vector<double> values;  // row by row; NaN for no data
  std::vector<std::string> files;
};

/// Writes one layer, a batch of rows at a time.
class LayerWriter {
 public:
  virtual ~LayerWriter() = default;
  /// `constants` has one row, which goes before each row of `columns`. Its keys are whole numbers.
  virtual void add_points(const Columns& constants, const Columns& columns, const double* x, const double* y) = 0;
  virtual void add_shapes(const Columns& constants, const Columns& columns, const std::vector<Paths>& shapes) = 0;
  virtual void finish() = 0;
};

/// Writes bands on one lattice.
class RasterWriter {
 public:
  virtual ~RasterWriter() = default;
  virtual void add_band(const std::string& description, const double* values) = 0;
  virtual void finish() = 0;
};

/// Any thread may call these. What is wrong with a user's file is thrown as bad input.
class Gis {
 public:
  virtual ~Gis() = default;

  /// `layer` may be empty if the file has only one. Workbooks come as layers without geometry or header.
  virtual Layer read_layer(const std::string& path, const std::string& layer) const = 0;
  virtual Raster read_raster(const std::string& path, int band) const = 0;

  /// The WKT of a system that a user named, such as "EPSG:4267".
  virtual std::string parse_crs(const std::string& text) const = 0;
  virtual bool is_geographic(const std::string& crs) const = 0;
  /// For a geographic system, the plane is centred on the points. With none, the frame keeps the degrees as they are,
  /// which suits data that is only looked up.
  virtual Frame make_frame(const std::string& crs, std::span<const Point> points) const = 0;

  /// The extension picks the format. `crs` may be empty.
  virtual std::unique_ptr<LayerWriter> write_layer(const std::string& path, const std::string& crs) const = 0;
  virtual std::unique_ptr<RasterWriter> write_raster(const std::string& path, const std::string& crs,
                                                     const Lattice& lattice, std::size_t bands) const = 0;
};

const Gis& gis();

}  // namespace stipple
