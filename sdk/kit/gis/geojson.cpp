// Writing GeoJSON. GDAL's writer would turn a text such as "[1]" into a list.
#include <cpl_conv.h>
#include <fmt/format.h>

#include <stipple/kit/files/output_file.hpp>
#include <stipple/kit/gis/writing.hpp>
#include <stipple/kit/text/encoding.hpp>

namespace stipple::gdal {
namespace {

std::string json_text(std::string_view text) {
  std::string out = "\"";
  for (const char c : mended_utf8(text)) {
    if (c == '"' || c == '\\') out += '\\';
    !is_foreign(c) && c < ' ' ? out += fmt::format("\\u{:04x}", static_cast<int>(c)) : out += c;
  }
  return out + '"';
}

std::string urn_of(const CrsCode& code) {
  const std::string name = fmt::format("{}::{}", code.authority, code.code);
  // The code 4326 would put latitude first.
  return "urn:ogc:def:crs:" + (name == "EPSG::4326" || name == "OGC::CRS84" ? "OGC:1.3:CRS84" : name);
}

class GeoJsonWriter final : public FieldWriter {
 public:
  GeoJsonWriter(const std::string& path, const std::string& crs) : file_(path) {
    put(R"({{"type":"FeatureCollection",)");
    if (!crs.empty()) put(R"("crs":{{"type":"name","properties":{{"name":{}}}}},)", json_text(name_of(crs)));
    put(R"("name":{},"features":[)", json_text(CPLGetBasename(path.c_str())));
  }

  void add_points(const Columns& constants, const Columns& columns, const double* x, const double* y) override {
    add(constants, columns,
        [&](std::size_t row) { put(R"({{"type":"Point","coordinates":[{},{}]}})", x[row], y[row]); });
  }

  void add_shapes(const Columns& constants, const Columns& columns, const std::vector<Paths>& shapes) override {
    // RFC 7946, section 3.1.6.
    add(constants, columns, [&](std::size_t row) { put_shape(wound(shapes[row], Winding::kCounterClockwise).view()); });
  }

  void finish() override {
    put("\n]}}\n");
    flush();
    file_.close();
    warn_of(infinite_, "JSON has no infinite numbers, so those in {} are written as null\nA .gpkg file keeps them.");
  }

 private:
  /// GeoJSON names a system by its code.
  std::string name_of(const std::string& crs) {
    const Reference reference = from_wkt(crs);
    const std::optional<CrsCode> stated = stated_code(reference.get());
    if (stated && !has_own_shift(reference.get())) return urn_of(*stated);
    const Reference coded = coded_system_like(reference.get());
    const std::optional<CrsCode> code = coded ? stated_code(coded.get()) : std::nullopt;
    if (!code) {
      throw bad_input("save", "GeoJSON cannot record this coordinate system, which has no EPSG code",
                      "Save as .gpkg, .fgb or .shp.");
    }
    if (coincide(reference.get(), coded.get())) return urn_of(*code);
    warn(fmt::format(
        "the coordinate system is like {}, but has another datum shift, so it is written in full and not as a code\n"
        "Programs that are built on GDAL read that, such as QGIS, sf and GeoPandas. For others, save as .gpkg.",
        OSRGetName(coded.get())));
    return crs;
  }

  template <class... Arguments>
  void put(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(fmt::appender(buffer_), format, std::forward<Arguments>(arguments)...);
  }

  void put_paths(const stipple_paths& paths, std::size_t first, std::size_t end) {
    for (std::size_t index = first; index < end; ++index) {
      const char* before = index == first ? "[[" : ",[";
      for (const Point p : path_of(paths, index)) put("{}[{},{}]", std::exchange(before, ","), p.x, p.y);
      put("]");
    }
    put("]");
  }

  void put_shape(const stipple_paths& shape) {
    if (shape.path_count == 0) return put("null");
    put(R"({{"type":"{}","coordinates":)", shape.polygon_count == 0 ? "MultiLineString" : "MultiPolygon");
    if (shape.polygon_count == 0) put_paths(shape, 0, shape.path_count);
    each_polygon(shape, [&](std::size_t first, std::size_t end) {
      put("{}", first == 0 ? '[' : ',');
      put_paths(shape, first, end);
    });
    put("{}}}", shape.polygon_count == 0 ? "" : "]");
  }

  template <class PutGeometry>
  void add(const Columns& constants, const Columns& columns, PutGeometry put_geometry) {
    if (titles_.empty()) {
      name_fields(constants, columns, {});
      for (const std::string& name : field_names()) titles_.push_back((titles_.empty() ? "" : ",") + json_text(name));
      infinite_.resize(titles_.size());
    }
    for (std::size_t row = 0; row < columns.row_count; ++row) {
      put("{}\n{{\"type\":\"Feature\",\"properties\":{{", std::exchange(between_, ","));
      each_field(constants, columns, row, [this](auto&&... cell) { put_field(cell...); });
      put("}},\"geometry\":");
      put_geometry(row);
      put("}}");
      if (buffer_.size() > 1U << 18U) flush();
    }
  }

  void put_field(std::size_t field, const Column& column, std::size_t row) {
    const std::string& title = titles_[field];
    const bool infinite = !column.is_text && std::isinf(column.numbers[row]);
    if (infinite) infinite_[field] = true;
    if (infinite || is_missing(column, row)) return put("{}:null", title);
    put("{}:{}", title, column.is_text ? json_text(column.labels[column.codes[row]]) : exact_text(column.numbers[row]));
  }

  void flush() {
    file_.write({buffer_.data(), buffer_.size()});
    buffer_.clear();
    pulse();
  }

  OutputFile file_;
  std::vector<std::string> titles_;
  std::vector<bool> infinite_;  // for each field
  fmt::memory_buffer buffer_;
  const char* between_ = "";
};

}  // namespace

std::unique_ptr<LayerWriter> write_geojson(const std::string& path, const std::string& crs) {
  return std::make_unique<GeoJsonWriter>(path, crs);
}

}  // namespace stipple::gdal
