// Writing FlatGeobuf 3, after its schemas header.fbs and feature.fbs. GDAL 3.6 leaves out a feature without a shape,
// and writes nothing at all for a layer without features. There is no spatial index, which would change the order of
// the rows.
#include <cpl_conv.h>

#include <array>
#include <bit>
#include <charconv>
#include <cstring>

#include <stipple/kit/files/output_file.hpp>
#include <stipple/kit/gis/writing.hpp>
#include <stipple/kit/text/encoding.hpp>

namespace stipple::gdal {
namespace {

static_assert(std::endian::native == std::endian::little);

template <class T>
void append(std::string& bytes, T value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// A FlatBuffers message behind its size. It is built from the front: each object is added after the `link` to it.
class Message {
 public:
  static constexpr std::size_t kRoot = 4;
  static constexpr std::size_t kLink = 4;  // the size of one

  Message() { clear(); }
  void clear() { bytes_.assign(8, '\0'); }

  /// `sizes` has the size of each field in the order of the schema, or 0 for one that is absent. Returns their places.
  template <std::size_t N>
  std::array<std::size_t, N> table(std::size_t link, const std::size_t (&sizes)[N]) {
    const std::size_t layout = reserve(4 + 2 * N, 2);
    const std::size_t start = reserve(4, 4);
    point(link, start);
    set(start, static_cast<std::int32_t>(start - layout));
    std::array<std::size_t, N> places{};
    for (std::size_t i = 0; i < N; ++i) {
      if (sizes[i] == 0) continue;
      places[i] = reserve(sizes[i], sizes[i]);
      set(layout + 4 + 2 * i, static_cast<std::uint16_t>(places[i] - start));
    }
    set(layout, static_cast<std::uint16_t>(4 + 2 * N));
    set(layout + 2, static_cast<std::uint16_t>(bytes_.size() - start));
    return places;
  }

  /// Returns the place of the first item. Without `items`, they are 0 until they are set.
  std::size_t list(std::size_t link, std::size_t count, std::size_t item_size, const void* items = nullptr) {
    const std::size_t first = reserve(count * item_size, std::max<std::size_t>(item_size, 4), 4);
    point(link, first - 4);
    set(first - 4, static_cast<std::uint32_t>(count));
    if (items != nullptr) std::memcpy(bytes_.data() + first, items, count * item_size);
    return first;
  }

  void text(std::size_t link, std::string_view letters) {
    list(link, letters.size(), 1, letters.data());
    bytes_ += '\0';
  }

  template <class T>
  void set(std::size_t place, T value) {
    std::memcpy(bytes_.data() + place, &value, sizeof value);
  }

  std::string_view finish(std::size_t least_size = 0) {
    reserve(least_size - std::min(least_size, bytes_.size()), 1);
    reserve(0, 8);
    if (bytes_.size() > INT32_MAX) throw bad_input("save", "a feature passes FlatGeobuf's 2 GB", "Save as .geojson.");
    set(0, static_cast<std::uint32_t>(bytes_.size() - 4));
    return bytes_;
  }

 private:
  std::size_t reserve(std::size_t size, std::size_t alignment, std::size_t before = 0) {
    const std::size_t place = (bytes_.size() + before + alignment - 1) / alignment * alignment;
    bytes_.resize(place + size);
    return place;
  }
  void point(std::size_t link, std::size_t to) { set(link, static_cast<std::uint32_t>(to - link)); }

  std::string bytes_;
};

constexpr std::size_t kLink = Message::kLink;
constexpr std::string_view kMagic("fgb\3fgb\0", 8);
enum class Kind : std::uint8_t { kAny = 0, kPoint = 1, kPolygon = 3, kLines = 5, kPolygons = 6 };
enum class ColumnType : std::uint8_t { kLong = 7, kDouble = 10, kString = 11 };

class FlatGeobufWriter final : public FieldWriter {
 public:
  FlatGeobufWriter(const std::string& path, std::string crs)
      : name_(mended_utf8(CPLGetBasename(path.c_str()))), crs_(std::move(crs)), file_(path) {
    const Reference reference = from_wkt(crs_);
    // Readers prefer the code to the definition.
    if (reference && !has_own_shift(reference.get())) code_ = stated_code(reference.get());
  }

  void add_points(const Columns& constants, const Columns& columns, const double* x, const double* y) override {
    note_kind(Kind::kPoint);
    add(
        constants, columns, [](std::size_t /*row*/) { return true; },
        [&](std::size_t link, std::size_t row) {
          const Point point{x[row], y[row]};
          put_points(message_.table(link, {0, kLink})[1], {&point, 1});
        });
  }

  void add_shapes(const Columns& constants, const Columns& columns, const std::vector<Paths>& shapes) override {
    add(
        constants, columns, [&](std::size_t row) { return !shapes[row].empty(); },
        [&](std::size_t link, std::size_t row) { put_shape(link, shapes[row].view()); });
  }

  void finish() override {
    if (header_size_ == 0) put_header(false);
    file_.rewind();
    put_header(extent_.x0 <= extent_.x1);
    file_.close();
  }

 private:
  void note_kind(Kind kind) {
    // To save room, a point does not state its kind.
    if (kind_ && (kind_ == Kind::kPoint) != (kind == Kind::kPoint)) {
      throw bad_input("save", "some cells have points, and others shapes", "Use a step for each kind.");
    }
    kind_ = kind_.value_or(kind) == kind ? kind : Kind::kAny;
  }

  /// It is written again at the end, when the count and the extent are known, in the same room.
  void put_header(bool with_extent) {
    message_.clear();
    const auto at = message_.table(
        Message::kRoot, {kLink, with_extent ? kLink : 0, 1, 0, 0, 0, 0, kLink, 8, 2, crs_.empty() ? 0 : kLink});
    message_.text(at[0], name_);
    message_.set(at[2], kind_.value_or(Kind::kAny));
    message_.set(at[8], features_);
    const std::size_t columns = message_.list(at[7], types_.size(), kLink);
    for (std::size_t i = 0; i < types_.size(); ++i) {
      const auto column = message_.table(columns + kLink * i, {kLink, 1});
      message_.text(column[0], field_names()[i]);
      message_.set(column[1], types_[i]);
    }
    if (!crs_.empty()) put_crs(at[10]);
    if (with_extent) message_.list(at[1], 4, sizeof(double), &extent_);
    const std::string_view header = message_.finish(header_size_);
    header_size_ = header.size();
    file_.write(kMagic);
    file_.write(header);
  }

  void put_crs(std::size_t link) {
    std::int32_t number = 0;
    if (code_ && code_->authority == "EPSG") {
      std::from_chars(code_->code.data(), code_->code.data() + code_->code.size(), number);
    }
    const auto at = message_.table(link, {number == 0 ? 0 : kLink, 4, 0, 0, kLink});
    if (number != 0) message_.text(at[0], "EPSG");
    message_.set(at[1], number);
    message_.text(at[4], crs_);
  }

  void put_points(std::size_t link, std::span<const Point> points) {
    message_.list(link, 2 * points.size(), sizeof(double), points.data());
    for (const Point p : points) {
      extent_ = {std::min(extent_.x0, p.x), std::min(extent_.y0, p.y), std::max(extent_.x1, p.x),
                 std::max(extent_.y1, p.y)};
    }
  }

  void put_paths(std::size_t link, Kind kind, const stipple_paths& paths, std::size_t first, std::size_t end) {
    const std::uint32_t start = first == 0 ? 0 : paths.path_ends[first - 1];
    const auto at = message_.table(link, {kLink, kLink, 0, 0, 0, 0, 1});
    message_.set(at[6], kind);
    const std::size_t ends = message_.list(at[0], end - first, sizeof start);
    for (std::size_t i = first; i < end; ++i)
      message_.set(ends + sizeof start * (i - first), paths.path_ends[i] - start);
    put_points(at[1], {paths.points + start, paths.path_ends[end - 1] - start});
  }

  void put_shape(std::size_t link, const stipple_paths& shape) {
    note_kind(shape.polygon_count == 0 ? Kind::kLines : Kind::kPolygons);
    if (shape.polygon_count == 0) return put_paths(link, Kind::kLines, shape, 0, shape.path_count);
    const auto at = message_.table(link, {0, 0, 0, 0, 0, 0, 1, kLink});
    message_.set(at[6], Kind::kPolygons);
    std::size_t part = message_.list(at[7], shape.polygon_count, kLink);
    each_polygon(shape, [&](std::size_t first, std::size_t end) {
      put_paths(std::exchange(part, part + kLink), Kind::kPolygon, shape, first, end);
    });
  }

  void start(const Columns& constants, const Columns& columns) {
    name_fields(constants, columns, {"FlatGeobuf", UINT16_MAX});
    each_field(constants, columns, 0, [&](std::size_t field, const Column& column, std::size_t /*row*/) {
      types_.push_back(column.is_text ? ColumnType::kString
                                      : (is_whole(constants, field) ? ColumnType::kLong : ColumnType::kDouble));
    });
    put_header(true);
  }

  void add_property(std::size_t field, const Column& column, std::size_t row) {
    if (is_missing(column, row)) return;
    append(properties_, static_cast<std::uint16_t>(field));
    if (types_[field] == ColumnType::kLong) return append(properties_, static_cast<std::int64_t>(column.numbers[row]));
    if (types_[field] == ColumnType::kDouble) return append(properties_, column.numbers[row]);
    const std::string_view text = column.labels[column.codes[row]];
    append(properties_, static_cast<std::uint32_t>(text.size()));
    properties_ += text;
  }

  template <class HasGeometry, class PutGeometry>
  void add(const Columns& constants, const Columns& columns, HasGeometry has_geometry, PutGeometry put_geometry) {
    if (header_size_ == 0) start(constants, columns);
    for (std::size_t row = 0; row < columns.row_count; ++row, ++features_) {
      if (row % 1024 == 0) pulse();
      properties_.clear();
      each_field(constants, columns, row, [this](auto&&... cell) { add_property(cell...); });
      message_.clear();
      const auto at = message_.table(Message::kRoot, {has_geometry(row) ? kLink : 0, properties_.empty() ? 0 : kLink});
      if (has_geometry(row)) put_geometry(at[0], row);
      if (!properties_.empty()) message_.list(at[1], properties_.size(), 1, properties_.data());
      file_.write(message_.finish());
    }
  }

  std::string name_;
  std::string crs_;
  std::optional<CrsCode> code_;
  OutputFile file_;
  Message message_;
  std::string properties_;
  std::vector<ColumnType> types_;
  std::optional<Kind> kind_;
  std::uint64_t features_ = 0;
  Box extent_{kInfinity, kInfinity, -kInfinity, -kInfinity};
  std::size_t header_size_ = 0;
};

}  // namespace

std::unique_ptr<LayerWriter> write_flatgeobuf(const std::string& path, const std::string& crs) {
  return std::make_unique<FlatGeobufWriter>(path, crs);
}

}  // namespace stipple::gdal
