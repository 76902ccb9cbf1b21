#include <cpl_conv.h>
#include <cpl_json.h>
#include <cpl_string.h>
#include <cpl_time.h>
#include <fmt/core.h>

#include <ctime>

#include <stipple/kit/gis/json_outline.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple::gdal {
namespace {

/// The outermost objects have depth 1. Each is a feature, as in a sequence, or has its features at depth 3.
class Outliner {
 public:
  void add(std::string_view block) {
    for (std::size_t i = 0; i < block.size(); ++i) {
      const char c = block[i];
      if (!in_string_ && depth_ == kept_depth_ && (c == ',' || c == '}')) end_value();
      if (kept_depth_ > 0 && value_.size() < 1U << 20U) value_ += c;
      if (in_string_) {
        find_zero_escape(c, offset_ + i);
        add_to_string(c);
      } else if (c == '"') {
        in_string_ = true;
        string_.clear();
        string_start_ = offset_ + i + 1;
        coordinates_depth_ = kNowhere;
      } else if (c == 'n' && depth_ > coordinates_depth_ && outline_.null_position == 0) {
        outline_.null_position = outline_.ids.size() + (has_features_ ? 0 : 1);
      } else if (c == ':') {
        begin_value();
      } else if (c == '{' || c == '[') {
        if (++depth_ == 3 && c == '{' && key_ == "features") outline_.ids.emplace_back();
      } else if ((c == '}' || c == ']') && --depth_ == 0) {
        end_outermost();
      }
    }
    offset_ += block.size();
  }

  JsonOutline take() { return std::move(outline_); }

 private:
  static constexpr std::int64_t kNowhere = INT64_MAX;

  void find_zero_escape(char c, std::uint64_t offset) {
    constexpr std::string_view kEscape = "\\u0000";
    escape_length_ =
        c == '\\' && !escaped_ ? 1 : (escape_length_ > 0 && c == kEscape[escape_length_] ? escape_length_ + 1 : 0);
    if (escape_length_ < kEscape.size()) return;
    escape_length_ = 0;
    outline_.zero_escapes.push_back(offset - 3);
    if (value_.ends_with(kEscape)) value_.replace(value_.size() - 4, 4, "FFFD");
  }

  void add_to_string(char c) {
    in_string_ = escaped_ || c != '"';
    escaped_ = !escaped_ && c == '\\';
    if (in_string_ && string_.size() < 32) string_ += c;
  }

  void begin_value() {
    if (depth_ == 1) key_ = string_;
    if (depth_ == (has_features_ ? 3 : 1)) feature_key_ = string_;
    if (string_ == "coordinates" && feature_key_ != "properties") coordinates_depth_ = depth_;
    const bool of_feature = depth_ == 3 && key_ == "features" && !outline_.ids.empty();
    if ((depth_ == 1 || of_feature) && string_ == "id") outline_.id_keys.push_back(string_start_);
    if (depth_ == 1 && key_ == "features") has_features_ = true;
    const bool large = key_ == "features" || key_ == "geometry" || key_ == "arcs" || key_ == "objects";
    if ((depth_ == 1 && !large) || (of_feature && string_ == "id")) kept_depth_ = depth_;
  }

  void end_value() {
    const std::string_view value = trimmed(value_);
    if (kept_depth_ == 3) outline_.ids.back() = value;
    if (kept_depth_ == 1 && key_ == "id") own_id_ = value;
    if (kept_depth_ == 1 && outline_.documents == 0 && outline_.members.size() < 1000) outline_.members[key_] = value;
    value_.clear();
    kept_depth_ = -1;
  }

  void end_outermost() {
    if (!has_features_) outline_.ids.push_back(own_id_);
    own_id_.clear();
    key_.clear();
    has_features_ = false;
    ++outline_.documents;
  }

  JsonOutline outline_;
  std::uint64_t offset_ = 0;
  std::int64_t depth_ = 0;
  bool in_string_ = false;
  bool escaped_ = false;
  std::size_t escape_length_ = 0;
  std::string string_;  // the start of the last one
  std::uint64_t string_start_ = 0;
  std::string key_;          // the last at depth 1
  std::string feature_key_;  // the last of a feature
  std::int64_t kept_depth_ = -1;
  std::string value_;
  std::string own_id_;
  bool has_features_ = false;
  std::int64_t coordinates_depth_ = kNowhere;  // of the geometry, while its coordinates last
};

CPLJSONObject parsed(const std::string& json) {
  CPLJSONDocument document;
  document.LoadMemory("{\"value\":" + (json.empty() ? "null" : json) + "}");
  return document.GetRoot()["value"];
}

/// RFC 7946, section 3.2: a string or a number.
std::string id_text(const std::string& json) {
  if (json.starts_with('"')) {
    return json.find('\\') == std::string::npos ? json.substr(1, json.size() - 2) : parsed(json).ToString();
  }
  const bool fraction = CPLGetValueType(json.c_str()) == CPL_VALUE_REAL;
  return fraction ? exact_text(CPLAtof(json.c_str())) : (json == "null" ? "" : json);
}

void add_ids(const std::vector<std::string>& ids, Layer& layer) {
  if (std::all_of(ids.begin(), ids.end(), [](const std::string& id) { return id.empty() || id == "null"; })) return;
  const bool text = std::any_of(ids.begin(), ids.end(), [](const std::string& id) { return id.starts_with('"'); });
  // A property of that name comes first. Beside one, numbers are only the numbering of the program that wrote it.
  const auto is_id = [&](const std::string& title) { return (text ? title : lower_case(title)) == "id"; };
  const auto column =
      static_cast<std::size_t>(std::find_if(layer.columns.begin(), layer.columns.end(), is_id) - layer.columns.begin());
  if (column < layer.columns.size()) {
    for (std::size_t i = 0; i < ids.size() && text && layer.text_columns[column]; ++i) {
      if (std::string& cell = layer.features[i].cells[column]; cell.empty()) cell = id_text(ids[i]);
    }
    return;
  }
  const auto insert = [text](auto& row, auto value) { row.insert(text ? row.begin() : row.end(), std::move(value)); };
  insert(layer.columns, std::string("id"));
  insert(layer.text_columns, text);
  for (std::size_t i = 0; i < ids.size(); ++i) insert(layer.features[i].cells, id_text(ids[i]));
}

/// ArcGIS says so with exceededTransferLimit, in GeoJSON also among the properties. WFS and OGC API give the total.
void warn_if_partial(const JsonOutline& outline, const std::string& name, Layer& layer) {
  const auto features = static_cast<double>(layer.features.size());
  std::string sign;
  for (const std::string key : {"totalFeatures", "numberMatched"}) {
    const double total = CPLAtof(outline.member(key).c_str());
    if (total > features) sign = fmt::format("{} = {}", key, readable(total));
  }
  if (outline.member("exceededTransferLimit") == "true" ||
      parsed(outline.member("properties")).GetBool("exceededTransferLimit")) {
    sign = "exceededTransferLimit = true";
  }
  if (sign.empty()) return;
  layer.warnings.push_back(
      fmt::format("{} says {}, so its {} may be only the first page of the layer\n"
                  "Download the whole layer, or join all its pages in a GIS.",
                  name, sign, counted(features, "feature")));
}

/// From milliseconds since 1970.
void respell_date(std::string& cell) {
  if (CPLGetValueType(cell.c_str()) == CPL_VALUE_STRING || std::abs(CPLAtof(cell.c_str())) > 2e14) return;
  std::tm time{};
  CPLUnixTimeToYMDHMS(static_cast<GIntBig>(std::floor(CPLAtof(cell.c_str()) / 1000)), &time);
  cell = fmt::format("{:04}-{:02}-{:02}", time.tm_year + 1900, time.tm_mon + 1, time.tm_mday);
  if (time.tm_hour + time.tm_min + time.tm_sec == 0) return;
  cell += fmt::format(" {:02}:{:02}:{:02}", time.tm_hour, time.tm_min, time.tm_sec);
}

}  // namespace

JsonOutline outline_of(const std::string& dataset, Watch& watch) {
  const File file(VSIFOpenL(dataset.c_str(), "rb"));
  Outliner outliner;
  std::string block(1U << 16U, '\0');
  for (bool first = true; file; first = false) {
    const std::string_view more(block.data(), VSIFReadL(block.data(), 1, block.size(), file.get()));
    // A sequence may begin with a record separator, and JSONP with the name of a function.
    const std::size_t start = more.find_first_not_of(" \t\r\n\x1E(GJNOSadejlnops");
    if (more.empty() || (first && (start == std::string_view::npos || more[start] != '{'))) break;
    outliner.add(more);
  }
  watch.pulse();
  return outliner.take();
}

void complete_geojson(const JsonOutline& outline, const std::string& name, Layer& layer) {
  // Without a `crs` member it is WGS 84 by its standard, though many such files hold other numbers.
  layer.crs_assumed = outline.member("crs").empty() || outline.member("crs") == "null";
  warn_if_partial(outline, name, layer);
  if (outline.null_position > 0) {
    layer.warnings.push_back(
        fmt::format("{}, feature {}: a coordinate is null, so its ring, line or point is left out\n"
                    "Mend the geometry.",
                    name, outline.null_position));
  }
  if (outline.ids.size() == layer.features.size()) return add_ids(outline.ids, layer);
  if (outline.ids.size() < layer.features.size()) return;
  const std::string cause =
      fmt::format("{} lists {}, but only {} could be read", name,
                  counted(static_cast<double>(outline.ids.size()), "feature"), layer.features.size());
  if (outline.documents > 1 && layer.features.size() <= 1) throw bad_input("", cause, "Put each on a line of its own.");
  layer.warnings.push_back(cause +
                           "\nCheck that each has the type \"Feature\". The ids beside their properties are not read.");
}

void complete_esri_json(const JsonOutline& outline, const std::string& name, Layer& layer) {
  warn_if_partial(outline, name, layer);
  for (const CPLJSONObject& field : parsed(outline.member("fields")).ToArray()) {
    const auto title = std::find(layer.columns.begin(), layer.columns.end(), field.GetString("name"));
    if (field.GetString("type") != "esriFieldTypeDate" || title == layer.columns.end()) continue;
    const auto column = static_cast<std::size_t>(title - layer.columns.begin());
    layer.text_columns[column] = true;
    for (Feature& feature : layer.features) respell_date(feature.cells[column]);
  }
}

}  // namespace stipple::gdal
