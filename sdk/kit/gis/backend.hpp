// The parts of the library that implements Gis.
#pragma once

#include <cpl_vsi.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <map>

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

/// GDAL's last message on this thread.
std::string last_error();

/// Closes GDAL's virtual file systems, which could reach the network, and adds the one that `watched` names.
void confine_file_systems();
/// The name under which GDAL can only read a file and its side-cars, and does so under the thread's Watch.
std::string watched(const std::string& absolute_path);

/// While it lives, it takes GDAL's messages on this thread and notes the files that are opened. It also calls the pulse
/// from within GDAL's reads, which is the only way to stop a driver that parses a whole file in one call.
class Watch {
 public:
  /// `name` is the file's, for messages.
  explicit Watch(std::string name, Pulse pulse = no_pulse);
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch();

  const std::string& name() const { return name_; }
  const std::vector<std::string>& files() const { return files_; }
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// The first since the last call, or nothing.
  std::string take_failure() { return std::exchange(failure_, {}); }
  /// Throws what the pulse throws, now or earlier.
  void pulse();
  /// The same, and throws bad input if GDAL has reported a failure.
  void require_sound();
  /// Whether a read has asked for more than a file has.
  bool met_end() const { return met_end_; }
  /// When GDAL next opens the `watched` file, it finds `text` at these offsets. That hides from it what it would
  /// misread.
  void hide(const std::string& path, const std::vector<std::uint64_t>& offsets, std::string_view text = "0");

  // For the file system.
  using Patches = std::shared_ptr<const std::vector<std::pair<std::uint64_t, char>>>;  // sorted
  Patches hidden_in(const std::string& path) const { return hidden_.contains(path) ? hidden_.at(path) : nullptr; }
  void note_end() { met_end_ = true; }
  void note_file(const std::string& path);
  bool may_read(std::size_t bytes) noexcept;

 private:
  void note_message(CPLErr kind, std::string message);

  std::string name_;
  Pulse pulse_;
  Watch* outer_;
  std::vector<std::string> files_;
  std::vector<std::string> warnings_;
  std::string failure_;
  std::size_t unpulsed_bytes_ = 0;
  std::exception_ptr stopped_;
  std::map<std::string, Patches> hidden_;
  bool met_end_ = false;
};

/// The data sets at a path, of a kind (GDAL_OF_VECTOR or GDAL_OF_RASTER): itself, or those in it if it is a zip file.
std::vector<std::string> datasets_in(const std::string& path, unsigned kind, Watch& watch);
/// Opens one of those. Throws bad input if it is not in one of the allowed formats.
/// `driver` names the format, where GDAL would take it for another.
Dataset open(const std::string& dataset, unsigned kind, Watch& watch, const std::string& driver = "");
std::string driver_of(const Dataset& dataset);
std::string file_name(const std::string& path);

using File = std::unique_ptr<VSILFILE, Freeing<VSIFCloseL>>;
/// The first bytes of a file that GDAL can name; none if there is no such file.
std::string head_of(const std::string& path, std::size_t bytes);

/// Empty for no system, or for one that is not tied to the earth.
std::string to_wkt(OGRSpatialReferenceH reference);
/// With x as east; null for empty text.
Reference from_wkt(const std::string& wkt);

Layer read_layer(const std::string& path, const std::string& layer, const LayerReading& reading, bool attributes);
std::vector<std::string> layer_names(const std::string& path, const Pulse& pulse);
StoredRaster open_raster(const std::string& path, int band, const Pulse& pulse);
Frame make_frame(const std::string& crs, std::span<const Point> points);
void warn_through(const stipple_call& call);
std::unique_ptr<LayerWriter> write_layer(const std::string& path, const std::string& crs);
std::unique_ptr<RasterWriter> write_raster(const std::string& path, const std::string& crs, const Lattice& lattice,
                                           std::size_t bands);

/// Adds the file system through which results are written; see CheckedPath.
void install_checked_files();

}  // namespace stipple::gdal
