// The parts of the library that implements Gis.
#pragma once

#include <gdal.h>
#include <ogr_srs_api.h>

#include <stipple/kit/gis/gis.hpp>

namespace stipple::gdal {

template <auto Free>
struct Freeing {
  template <class T>
  void operator()(T* pointer) const {
    Free(pointer);
  }
};
/// GDAL's C handles are untyped pointers.
template <auto Free>
using Owned = std::unique_ptr<void, Freeing<Free>>;
using Dataset = Owned<GDALClose>;
using Reference = Owned<OSRRelease>;

/// Registers the formats that are allowed. None of them can name other places to read from.
void start();
/// GDAL's last message on this thread.
std::string last_error();
/// Throws bad input if the file is not one of the allowed formats of this kind (GDAL_OF_VECTOR or GDAL_OF_RASTER).
Dataset open(const std::string& path, unsigned kind);
std::vector<std::string> files_of(const Dataset& dataset);

/// Empty for no system, or for one that is not tied to the earth.
std::string to_wkt(OGRSpatialReferenceH reference);
/// With x as east; null for empty text.
Reference from_wkt(const std::string& wkt);

Layer read_layer(const std::string& path, const std::string& layer);
Raster read_raster(const std::string& path, int band);
Frame make_frame(const std::string& crs, std::span<const Point> points);
std::unique_ptr<LayerWriter> write_layer(const std::string& path, const std::string& crs);
std::unique_ptr<RasterWriter> write_raster(const std::string& path, const std::string& crs, const Lattice& lattice,
                                           std::size_t bands);

}  // namespace stipple::gdal
