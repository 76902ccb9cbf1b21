// What the writers of GIS files share.
#pragma once

#include <atomic>
#include <optional>

#include <stipple/kit/gis/backend.hpp>

namespace stipple::gdal {

/// A file that GDAL writes, with those that go with it. GDAL's drivers pass over many failures to write, and hide the
/// cause of the others, so they write through a file system that notes the first one.
class CheckedPath {
 public:
  explicit CheckedPath(const std::string& path, std::span<const char* const> other_extensions = {});
  CheckedPath(const CheckedPath&) = delete;
  CheckedPath& operator=(const CheckedPath&) = delete;
  ~CheckedPath();

  /// The path for GDAL.
  const char* name() const { return name_.c_str(); }
  /// Throws if any write has failed, or with GDAL's own reason unless `done`.
  void require(bool done) const;
  void close(Dataset& dataset) const;

 private:
  std::shared_ptr<std::atomic<int>> error_;
  std::string name_;
};

struct FieldLimits {
  const char* format = "";  // as in "a shapefile"
  std::size_t most_fields = SIZE_MAX;
  std::size_t most_name_bytes = SIZE_MAX;
};

/// The part of a layer's writer that turns columns into fields.
class FieldWriter : public LayerWriter {
 public:
  std::vector<std::string> warnings() const override { return warnings_; }

 protected:
  /// Names a field after each column that the format has room for. The names differ whatever their letter case.
  void name_fields(const Columns& constants, const Columns& columns, const FieldLimits& limits);
  const std::vector<std::string>& field_names() const { return names_; }

  /// Calls `visit(field, column, row of that column)` for each field of a feature.
  template <class Visit>
  void each_field(const Columns& constants, const Columns& columns, std::size_t row, Visit&& visit) const {
    const std::size_t first = constants.column_count;
    for (std::size_t i = 0; i < names_.size(); ++i) {
      i < first ? visit(i, constants.columns[i], std::size_t{0}) : visit(i, columns.columns[i - first], row);
    }
  }
  /// Whether a field holds whole numbers.
  static bool is_whole(const Columns& constants, std::size_t field) {
    return field < constants.column_count && constants.columns[field].is_key && !constants.columns[field].is_text;
  }

  void warn(std::string message) { warnings_.push_back(std::move(message)); }
  /// Warns of the fields whose flag is set, if any. `{}` in the message stands for their names.
  void warn_of(const std::vector<bool>& fields, const char* message);

 private:
  std::vector<std::string> columns_;
  std::vector<std::string> names_;
  std::vector<std::string> warnings_;
};

enum class Winding { kClockwise, kCounterClockwise };
/// With the outer rings in this direction, and the holes in the other.
Paths wound(Paths shape, Winding outer);

struct CrsCode {
  std::string authority;
  std::string code;
};
/// Whether the system comes with a shift of its own to WGS 84, which no code stands for.
bool has_own_shift(OGRSpatialReferenceH reference);
/// The code that a system states for itself.
std::optional<CrsCode> stated_code(OGRSpatialReferenceH reference);
/// The likeliest system with a code that has the same projection and ellipsoid, or null.
Reference coded_system_like(OGRSpatialReferenceH reference);
/// Whether the two give a place the same coordinates, to within a metre, in the middle of where `coded` is used.
bool coincide(OGRSpatialReferenceH reference, OGRSpatialReferenceH coded);

std::unique_ptr<LayerWriter> write_geojson(const std::string& path, const std::string& crs);
std::unique_ptr<LayerWriter> write_flatgeobuf(const std::string& path, const std::string& crs);

}  // namespace stipple::gdal
