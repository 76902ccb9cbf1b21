// What a plugin that was built with version 0.1.0 of the kit takes the support for GIS files to be. Never edit it.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <stipple/abi/field.h>
#include <stipple/abi/frame.h>
#include <stipple/abi/table.h>

namespace released {

inline constexpr auto kGisLibrary = "lib/stipple/support/libstipple_gis.so";
inline constexpr auto kGisEntry = "stipple_gis_0_1_0";

using Pulse = std::function<void()>;

/// It is caught by its name, `stipple::Error`.
struct Error : std::runtime_error {
  stipple_status status;
  std::string key;
};

struct Frame {
  ~Frame() {
    if (raw != nullptr) raw->release(raw);
  }
  const stipple_value* raw;
  const stipple_frame_api* api;
  stipple_frame facts;
};

struct Paths {
  std::vector<stipple_point> points;
  std::vector<std::uint32_t> path_ends;
  std::vector<std::uint32_t> polygon_ends;
};

struct Feature {
  Paths polygons;
  Paths lines;
  std::vector<stipple_point> points;
  std::vector<std::string> cells;
};

struct Layer {
  std::string name;
  std::string crs;
  bool crs_assumed;
  std::string encoding;
  std::vector<std::string> columns;
  std::vector<bool> text_columns;
  std::vector<Feature> features;
  std::vector<std::string> files;
  std::vector<std::string> warnings;
};

struct LayerReading {
  Pulse pulse = [] {};
  double most_features = 1e8;
  double most_corners = 5e8;
  bool wants_shapes = false;
};

struct Raster {
  struct Window {
    std::size_t column;
    std::size_t row;
    std::size_t columns;
    std::size_t rows;
  };

  std::string crs;
  stipple_lattice lattice;
  int bands;
  std::size_t block_rows;
  std::vector<std::string> files;
  std::function<void(const Window&, double* values)> read;
};

class LayerWriter {
 public:
  virtual ~LayerWriter() = default;
  virtual void add_points(const stipple_columns& constants, const stipple_columns& columns, const double* x,
                          const double* y) = 0;
  virtual void add_shapes(const stipple_columns& constants, const stipple_columns& columns,
                          const std::vector<Paths>& shapes) = 0;
  virtual void finish() = 0;

  Pulse pulse;
};

class RasterWriter {
 public:
  virtual ~RasterWriter() = default;
  virtual void add_band(const std::string& description, const double* values) = 0;
  virtual void finish() = 0;
};

class Gis {
 public:
  virtual ~Gis() = default;
  virtual Layer read_layer(const std::string& path, const std::string& layer, const LayerReading& reading) const = 0;
  virtual std::vector<std::string> layer_names(const std::string& path, const Pulse& pulse) const = 0;
  virtual Raster open_raster(const std::string& path, int band, const Pulse& pulse) const = 0;
  virtual std::string parse_crs(const std::string& text) const = 0;
  virtual bool is_geographic(const std::string& crs) const = 0;
  virtual Frame make_frame(const std::string& crs, std::span<const stipple_point> points) const = 0;
  virtual std::unique_ptr<LayerWriter> write_layer(const std::string& path, const std::string& crs) const = 0;
  virtual std::unique_ptr<RasterWriter> write_raster(const std::string& path, const std::string& crs,
                                                     const stipple_lattice& lattice, std::size_t bands) const = 0;
};

}  // namespace released
