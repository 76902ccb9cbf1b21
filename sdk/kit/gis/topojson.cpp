// TopoJSON (github.com/topojson/topojson-specification). GDAL's reader drops members that are null or collections,
// positions with a height, and arcs that it cannot find.
#include <cpl_json.h>
#include <fmt/core.h>

#include <map>

#include <stipple/kit/gis/layer_set.hpp>

namespace stipple::gdal {
namespace {

using Json = CPLJSONObject;

bool is_number(const Json& value) {
  const Json::Type type = value.GetType();
  return type == Json::Type::Integer || type == Json::Type::Long || type == Json::Type::Double;
}

bool is_null(const Json& value) { return !value.IsValid() || value.GetType() == Json::Type::Null; }

/// None if it is no array.
std::vector<Json> items_of(const Json& array) {
  std::vector<Json> items;
  if (array.GetType() != Json::Type::Array) return items;
  for (const Json& item : array.ToArray()) items.push_back(item);
  return items;
}

/// The attributes of a layer, as GDAL gives those of GeoJSON.
class Attributes {
 public:
  explicit Attributes(Layer& layer) : layer_(layer) {}

  void set(const std::string& title, const Json& value) {
    const Json::Type type = value.GetType();
    if (type == Json::Type::Boolean) return set(title, value.ToBool() ? "1" : "0", false);
    if (type == Json::Type::Double) return set(title, exact_text(value.ToDouble()), false);
    if (type == Json::Type::String) return set(title, value.ToString(), true);
    set(title, is_null(value) ? "" : value.Format(Json::PrettyFormat::Plain), !is_null(value) && !is_number(value));
  }

  /// Of the last feature.
  void set(const std::string& title, std::string cell, bool text) {
    const auto [entry, added] = columns_.try_emplace(title, columns_.size());
    if (added) layer_.columns.push_back(title);
    layer_.text_columns.resize(columns_.size());
    if (text) layer_.text_columns[entry->second] = true;
    std::vector<std::string>& cells = layer_.features.back().cells;
    cells.resize(columns_.size());
    if (!cell.empty()) cells[entry->second] = std::move(cell);
  }

 private:
  Layer& layer_;
  std::map<std::string, std::size_t> columns_;
};

class Geometries {
 public:
  Geometries(const Json& topology, const LayerReading& reading, Watch& watch) : reading_(reading), watch_(watch) {
    const bool quantised = !is_null(topology["transform"]);
    if (quantised) scale_ = position(topology["transform/scale"]);
    if (quantised) shift_ = position(topology["transform/translate"]);
    for (const Json& arc : items_of(topology["arcs"])) {
      if (arcs_.size() % 1024 == 0) watch_.pulse();
      std::vector<Point>& points = arcs_.emplace_back();
      Point at{0, 0};
      for (const Json& step : items_of(arc)) {
        at = quantised ? at + position(step) : position(step);
        points.push_back(placed(at));
      }
    }
  }

  void add(const Json& geometry, Feature& out) {
    if (is_null(geometry["type"])) return;
    const std::string type = geometry.GetString("type");
    if (type == "GeometryCollection") {
      for (const Json& member : items_of(geometry["geometries"])) add(member, out);
      return;
    }
    const bool multiple = type.starts_with("Multi");
    const std::string simple = type.substr(multiple ? 5 : 0);
    if (simple != "Point" && simple != "LineString" && simple != "Polygon") refuse("a geometry has an unknown type");
    const Json content = geometry[simple == "Point" ? "coordinates" : "arcs"];
    for (const Json& part : multiple ? items_of(content) : std::vector{content}) {
      if (items_of(part).empty()) continue;
      if (simple == "Point") out.points.push_back(placed(position(part)));
      if (simple == "LineString") add_path(joined(part), out.lines);
      if (simple != "Polygon") continue;
      std::vector<std::vector<Point>> rings;
      for (const Json& ring : items_of(part)) rings.push_back(joined(ring));
      add_polygon(std::move(rings), out.polygons);
    }
  }

 private:
  [[noreturn]] void refuse(const std::string& reason) const {
    throw bad_input("", fmt::format("{} is damaged: {}", watch_.name(), reason), "Fetch or export it again.");
  }

  Point position(const Json& pair) const {
    const std::vector<Json> numbers = items_of(pair);
    if (numbers.size() < 2 || !is_number(numbers[0]) || !is_number(numbers[1])) refuse("a position lacks its x or y");
    return {numbers[0].ToDouble(), numbers[1].ToDouble()};
  }
  Point placed(Point p) const { return {p.x * scale_.x + shift_.x, p.y * scale_.y + shift_.y}; }

  /// Each arc begins where the one before ends. The index ~i stands for arc i backwards.
  std::vector<Point> joined(const Json& indices) {
    if (indices.GetType() != Json::Type::Array) refuse("a ring or a line is no list of arcs");
    std::vector<Point> points;
    for (const Json& item : items_of(indices)) {
      const std::int64_t index = item.ToLong();
      const auto number = static_cast<std::size_t>(index < 0 ? ~index : index);
      if (!is_number(item) || number >= arcs_.size()) refuse("a geometry refers to an arc that is missing");
      const std::vector<Point>& arc = arcs_[number];
      require_room(reading_, 0, 0, corners_ += static_cast<double>(arc.size()), watch_.name());
      if (!points.empty() && !arc.empty()) points.pop_back();
      index < 0 ? points.insert(points.end(), arc.rbegin(), arc.rend())
                : points.insert(points.end(), arc.begin(), arc.end());
    }
    return points;
  }

  const LayerReading& reading_;
  Watch& watch_;
  Point scale_{1, 1};
  Point shift_{0, 0};
  std::vector<std::vector<Point>> arcs_;
  double corners_ = 0;
};

/// Each object that is a collection is a layer. The others are the features of one more, with their names as ids.
class Topology final : public LayerSet {
 public:
  Topology(const std::string& dataset, Watch& watch) : watch_(watch) {
    VSIStatBufL status{};
    const auto size = VSIStatL(dataset.c_str(), &status) == 0 ? static_cast<std::size_t>(status.st_size) : 0;
    require_at_most(static_cast<double>(size), 1e9, watch.name(), "bytes", "Convert it to a GeoPackage.");
    const bool loaded = document_.LoadMemory(head_of(dataset, 2 * size));  // UTF-16 may grow as it is decoded
    watch.require_sound();
    if (!loaded) throw bad_input("", watch.name() + " is damaged", "Fetch or export it again.");
    const Json objects = document_.GetRoot()["objects"];
    const bool named = objects.GetType() == Json::Type::Object;
    Members loose{"TopoJSON", {}, named};
    for (const Json& object : named ? objects.GetChildren() : items_of(objects)) {
      if (object.GetString("type") == "GeometryCollection") {
        layers_.push_back(
            {named ? object.GetName() : object.GetString("id", loose.name), items_of(object["geometries"])});
      } else {
        loose.geometries.push_back(object);
      }
    }
    if (!loose.geometries.empty()) layers_.push_back(std::move(loose));
  }

  std::vector<std::string> names() const override {
    std::vector<std::string> names;
    for (const Members& layer : layers_) names.push_back(layer.name);
    return names;
  }
  bool is_empty(std::size_t layer) const override { return layers_[layer].geometries.empty(); }
  bool has_shapes(std::size_t /*layer*/) const override { return true; }

  Layer read(std::size_t index, const LayerReading& reading, bool attributes) const override {
    const Members& members = layers_[index];
    Layer layer;
    layer.name = members.name;
    Geometries geometries(document_.GetRoot(), reading, watch_);
    Attributes cells(layer);
    for (const Json& member : members.geometries) {
      if (layer.features.size() % 256 == 0) watch_.pulse();
      geometries.add(member, layer.features.emplace_back());
      if (attributes) {
        if (!is_null(member["id"]) && !members.named) cells.set("id", member["id"]);
        if (members.named) cells.set("id", member.GetName(), true);
        for (const Json& property : member["properties"].GetChildren()) cells.set(property.GetName(), property);
      }
      require_room(reading, static_cast<double>(members.geometries.size()), static_cast<double>(layer.columns.size()),
                   0, watch_.name());
    }
    for (Feature& feature : layer.features) feature.cells.resize(layer.columns.size());
    return layer;
  }

 private:
  struct Members {
    std::string name;
    std::vector<Json> geometries;
    bool named = false;
  };

  Watch& watch_;
  CPLJSONDocument document_;
  std::vector<Members> layers_;
};

}  // namespace

std::unique_ptr<LayerSet> open_topojson(const std::string& dataset, Watch& watch) {
  return std::make_unique<Topology>(dataset, watch);
}

}  // namespace stipple::gdal
