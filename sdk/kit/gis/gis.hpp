// Reading and writing GIS files. GDAL and PROJ take about 70 ms to load, so they sit in a library of their own,
// which `gis()` loads when it is first called.
//
// Built plugins hold code that was compiled from this header, and meet later versions of that library. So no released
// type changes its layout, and a new virtual function goes at the end of its class; see docs/stability.md.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include <stipple/abi/call.h>
#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/geometry/paths.hpp>
#include <stipple/kit/pulse.hpp>
#include <stipple/wrapper/field.hpp>
#include <stipple/wrapper/table.hpp>

namespace stipple {

struct Feature {
  Paths polygons;
  Paths lines;
  std::vector<Point> points;
  std::vector<std::string> cells;  // numbers are written to read back exactly; empty if there is no value
};

/// Its text is as the file has it, which need not be UTF-8.
struct Layer {
  std::string name;
  std::string crs;           // WKT, or empty
  bool crs_assumed = false;  // by the format, not stated by the file
  std::string encoding;      // that the file declares, or empty
  std::vector<std::string> columns;
  std::vector<bool> text_columns;
  std::vector<Feature> features;
  std::vector<std::string> files;     // all that were read
  std::vector<std::string> warnings;  // whole messages, which name the file
};

struct LayerReading {
  Pulse pulse = no_pulse;
  double most_features = kMostFeatures;
  double most_corners = kMostCorners;
  bool wants_shapes = false;  // so that a table without any is no candidate
};

/// One band of a file, which stays open.
struct Raster {
  struct Window {
    std::size_t column;
    std::size_t row;
    std::size_t columns;
    std::size_t rows;
  };

  std::string crs;
  Lattice lattice{};
  int bands = 0;
  std::size_t block_rows = 1;  // that the file stores together
  std::vector<std::string> files;
  /// Gives a window's values row by row, scaled, and with NaN for no data. Any thread may call it.
  std::function<void(const Window&, double* values)> read;
};

/// A band whose `read` gives the numbers that the file stores. Each stands for `scale` times itself plus `offset`.
struct StoredRaster {
  Raster raster;
  double scale = 1;
  double offset = 0;
  bool whole = false;  // whether its type holds only whole numbers, from `least` to `most`
  double least = 0;
  double most = 0;
  std::vector<std::string> warnings;

  Raster scaled() && {
    if (scale == 1 && offset == 0) return std::move(raster);
    raster.read = [read = std::move(raster.read), a = scale, b = offset](const Raster::Window& window, double* values) {
      read(window, values);
      for (std::size_t i = 0; i < window.columns * window.rows; ++i) values[i] = values[i] * a + b;
    };
    return std::move(raster);
  }
};

/// Writes one layer, a batch of rows at a time.
class LayerWriter {
 public:
  virtual ~LayerWriter() = default;
  /// `constants` has one row, which goes before each row of `columns`. Its keys are whole numbers.
  virtual void add_points(const Columns& constants, const Columns& columns, const double* x, const double* y) = 0;
  virtual void add_shapes(const Columns& constants, const Columns& columns, const std::vector<Paths>& shapes) = 0;
  virtual void finish() = 0;
  /// What the format could not hold as it was given. It is complete after `finish`.
  virtual std::vector<std::string> warnings() const { return {}; }

  Pulse pulse = no_pulse;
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
  virtual Layer read_layer(const std::string& path, const std::string& layer, const LayerReading& reading) const = 0;
  Layer read_layer(const std::string& path, const std::string& layer) const { return read_layer(path, layer, {}); }
  virtual std::vector<std::string> layer_names(const std::string& path, const Pulse& pulse) const = 0;
  virtual Raster open_raster(const std::string& path, int band, const Pulse& pulse) const = 0;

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

  /// As `read_layer`, but it need not read the attributes.
  virtual Layer read_shapes(const std::string& path, const std::string& layer, const LayerReading& reading) const {
    return read_layer(path, layer, reading);
  }
  virtual StoredRaster open_stored_raster(const std::string& path, int band, const Pulse& pulse) const {
    StoredRaster stored;
    stored.raster = open_raster(path, band, pulse);
    return stored;
  }
  /// From now on, frames warn any step of this host in which they convert between datums with no known shift.
  virtual void warn_through(const stipple_call& /*call*/) const {}
};

const Gis& gis();

}  // namespace stipple
