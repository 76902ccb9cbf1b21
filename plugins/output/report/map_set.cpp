#include "plugins/output/report/map_set.hpp"

#include <stipple/kit/geometry/paths.hpp>

namespace stipple {
namespace {

constexpr double kSheetUnits = 8000;  // along the longer side
constexpr std::size_t kMostPointsDrawn = 5000;
constexpr std::size_t kMostRegionsDrawn = 5000;  // more become an image
constexpr double kMostCornersDrawn = 60000;
constexpr double kImagePixels = 200;
constexpr std::size_t kMostColours = 8;
constexpr std::size_t kMostSheetsTried = 4;  // for the regions of a field

/// To four digits, which is more than a colour shows.
Json shades(const std::vector<double>& values) {
  Json json = Json::array();
  for (const double value : values) {
    const bool whole = value == std::round(value) || std::isnan(value);
    json.push_back(short_number(whole ? value : std::strtod(fmt::format("{:.4g}", value).c_str(), nullptr)));
  }
  return json;
}

bool any_finite(const std::vector<double>& values) {
  return std::any_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); });
}

}  // namespace

bool MapSubject::fits(const Value& value) {
  return value.offers(Points::id) || value.offers(Regions::id) || value.offers(Domain::id) || value.offers(Field::id);
}

MapSubject::MapSubject(std::size_t its_cell, const Value& value) : cell(its_cell), ground(value) {
  if (!value.offers(Points::id)) return;
  const Points points(value);
  point_count = points.size();
  // Evenly through the rows, which lie region by region, so that each region keeps its share.
  std::vector<std::size_t> rows(std::min(point_count, kMostPointsDrawn));
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = (2 * i + 1) * point_count / (2 * rows.size());
  Pattern pattern = points.blank();
  ground = pattern.regions ? pattern.regions : pattern.domain;
  pattern.x = ColumnSet::gather(points.x().data(), rows);
  pattern.y = ColumnSet::gather(points.y().data(), rows);
  for (const Column& mark : points.marks()) {
    if (std::string_view(mark.name) == "region") continue;
    std::vector<std::string> texts;
    for (const std::size_t row : rows) texts.push_back(cell_text(mark, row));
    ColumnSet marks;
    const std::size_t kinds = marks.texts(mark.name, texts).view().columns[0].label_count;
    if (kinds > kMostColours || (kinds < 2 && !mark.is_text)) continue;
    pattern.marks = std::move(marks);
    break;
  }
  sample = Points(make_points(std::move(pattern)));
}

double MapSet::Sheet::scale() const { return kSheetUnits / longer_side(box); }

Point MapSet::Sheet::place(Point p) const {
  return {std::round((p.x - box.x0) * scale()), std::round((box.y1 - p.y) * scale())};
}

std::string MapSet::Sheet::path(const stipple_paths& paths, double least_step) const {
  std::string text;
  for (std::size_t index = 0; index < paths.path_count; ++index) {
    const std::span<const Point> points = path_of(paths, index);
    if (points.empty()) continue;
    const double step = std::min(least_step, longer_side(box_of(points)) * scale() / 4);
    Point pen = place(points[0]);
    text += fmt::format("M{} {}", std::lround(pen.x), std::lround(pen.y));
    for (const Point& next : points.subspan(1)) {
      const Point move = place(next) - pen;
      if (dot(move, move) <= step * step && &next != &points.back()) continue;
      text += fmt::format("l{} {}", std::lround(move.x), std::lround(move.y));
      pen = pen + move;
    }
  }
  return text;
}

Coordinates MapSet::Sheet::pixels(Json& image) const {
  const double columns = std::ceil(kImagePixels * width(box) / longer_side(box));
  const double rows = std::ceil(kImagePixels * height(box) / longer_side(box));
  image = {{"columns", static_cast<int>(columns)}, {"rows", static_cast<int>(rows)}};
  Coordinates centres;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      centres.push_back({box.x0 + (column + 0.5) / columns * width(box), box.y1 - (row + 0.5) / rows * height(box)});
    }
  }
  return centres;
}

std::vector<double> MapSet::Sheet::values_by_region(const Field& field) const {
  const Partition partition(geometry);
  Json image;
  const Coordinates centres = pixels(image);
  const std::vector<double> seen = field.at(frame, centres.x, centres.y);
  const std::vector<std::int32_t> parts = partition.locate(centres.x, centres.y);
  std::vector<double> values(partition.size(), kMissing);
  std::vector<bool> hit(partition.size());
  for (std::size_t i = 0; i < seen.size(); ++i) {
    if (parts[i] < 0) {
      if (!std::isnan(seen[i])) return {};
      continue;
    }
    const auto part = static_cast<std::size_t>(parts[i]);
    if (hit[part] && values[part] != seen[i] && !(std::isnan(values[part]) && std::isnan(seen[i]))) return {};
    hit[part] = true;
    values[part] = seen[i];
  }
  // Those that fall between the pixels, such as the tracts of a city.
  for (std::size_t part = 0; part < values.size(); ++part) {
    if (hit[part]) continue;
    const Domain region = partition.part(part);
    if (region.pieces().empty()) continue;
    const Point inside = centre(region.pieces()[0], 2);
    field.evaluate(frame, {&inside.x, 1}, {&inside.y, 1}, &values[part]);
  }
  return values;
}

std::size_t MapSet::add_sheet(Value geometry, Frame frame, Box box) {
  if (!(box.x0 <= box.x1)) box = {0, 0, 1, 1};
  if (!(shorter_side(box) > 0.01 * longer_side(box)))
    box = padded(box, longer_side(box) > 0 ? 0.01 * longer_side(box) : 1);
  Sheet& sheet = sheets_.emplace_back(Sheet{std::move(geometry), std::move(frame), box, {}});
  sheet.json = {
      {"width", width(box) * sheet.scale()}, {"height", height(box) * sheet.scale()}, {"scale", sheet.scale()},
      {"unit", sheet.frame.unit()},          {"system", sheet.frame.name()},          {"paths", Json::array()}};
  sheet.json["geographic"] = sheet.frame.geographic();
  return sheets_.size() - 1;
}

std::size_t MapSet::sheet_of(const Value& geometry) {
  for (std::size_t i = 0; i < sheets_.size(); ++i) {
    if (sheets_[i].geometry.raw() == geometry.raw()) return i;
  }
  std::vector<Domain> parts;
  if (geometry.offers(Partition::id)) {
    const Partition partition(geometry);
    Sheet& sheet = sheets_[add_sheet(geometry, partition.frame(), partition.bounds())];
    sheet.json["regions"] = partition.size();
    for (std::size_t i = 0; i < partition.size() && partition.size() <= kMostRegionsDrawn; ++i) {
      parts.push_back(partition.part(i));
      sheet.json["names"].push_back(partition.names()[i]);
    }
  } else {
    parts.emplace_back(geometry);
    add_sheet(geometry, parts[0].frame(), parts[0].bounds());
  }
  Sheet& sheet = sheets_.back();
  double length = 0;
  for (const Domain& part : parts) each_edge(part.facts().outline, [&](Point a, Point b) { length += distance(a, b); });
  for (const Domain& part : parts) {
    const std::string path =
        sheet.path(part.facts().outline, std::max(4.0, length * sheet.scale() / kMostCornersDrawn));
    size_ += path.size();
    sheet.json["paths"].push_back(path);
    sheet.json["lines"] = part.dimension() == 1;
  }
  return sheets_.size() - 1;
}

void MapSet::shade(const Regions& regions, const Sheet& sheet, Json& map) {
  const std::vector<double> totals = regions.totals();
  map["shading"] = "count";
  if (totals.size() <= kMostRegionsDrawn) {
    map["values"] = shades(totals);
    size_ += 3 * totals.size();
    return;
  }
  const Coordinates centres = sheet.pixels(map["image"]);
  std::vector<double> values;
  for (const std::int32_t part : regions.partition().locate(centres.x, centres.y)) {
    values.push_back(part < 0 ? kMissing : totals[static_cast<std::size_t>(part)]);
  }
  map["image"]["values"] = shades(values);
  size_ += 4 * values.size();
}

void MapSet::add_points(const MapSubject& subject, const Sheet& sheet, Json& map) {
  Json points{{"total", subject.point_count}, {"simulated", subject.sample.simulated()}, {"xy", Json::array()}};
  for (std::size_t i = 0; i < subject.sample.size(); ++i) {
    const Point p = sheet.place(subject.sample[i]);
    points["xy"].push_back(std::lround(p.x));
    points["xy"].push_back(std::lround(p.y));
  }
  for (const Column& mark : subject.sample.marks()) {
    points["mark"] = {{"name", mark.name},
                      {"labels", std::vector<std::string>(mark.labels, mark.labels + mark.label_count)},
                      {"codes", std::vector<int>(mark.codes, mark.codes + subject.sample.size())}};
  }
  size_ += 12 * subject.sample.size();
  map["points"] = std::move(points);
}

Json MapSet::draw_on_regions(const Field& field) {
  std::size_t tried = 0;
  for (std::size_t index = 0; index < sheets_.size() && tried < kMostSheetsTried; ++index) {
    const Sheet& sheet = sheets_[index];
    if (!sheet.json.contains("names") || sheet.json.value("lines", false)) continue;
    ++tried;
    try {
      const std::vector<double> values = sheet.values_by_region(field);
      if (!any_finite(values)) continue;
      size_ += 8 * values.size();
      return {{"sheet", index}, {"shading", "value"}, {"values", shades(values)}};
    } catch (const Error& error) {
      if (error.status() != STIPPLE_BAD_INPUT) throw;  // as in draw_field
    }
  }
  return nullptr;
}

Json MapSet::draw_field(const Field& field) {
  const std::size_t known = sheets_.size();
  const Lattice& lattice = field.lattice();
  for (std::size_t index = 0; index < known + (lattice.columns > 0 ? 1 : 0); ++index) {
    if (index == known) {
      Coordinates corners;
      for (const std::size_t column : {std::size_t{0}, lattice.columns}) {
        for (const std::size_t row : {std::size_t{0}, lattice.rows}) {
          corners.push_back(lattice_point(lattice, static_cast<double>(column), static_cast<double>(row)));
        }
      }
      field.frame().to_plane(corners.x, corners.y);
      add_sheet({}, field.frame(), box_of(std::array{corners[0], corners[1], corners[2], corners[3]}));
    }
    Json map{{"sheet", index}, {"shading", "value"}};
    const Coordinates centres = sheets_[index].pixels(map["image"]);
    try {
      const std::vector<double> values = field.at(sheets_[index].frame, centres.x, centres.y);
      if (!any_finite(values)) continue;
      map["image"]["values"] = shades(values);
      size_ += 8 * values.size();
      return map;
    } catch (const Error& error) {
      // A field need not exist on the ground of other steps, or in the corners beyond its own domain.
      if (error.status() != STIPPLE_BAD_INPUT) throw;
    }
  }
  return nullptr;
}

Json MapSet::draw(const MapSubject& subject) {
  Json map;
  if (subject.ground.offers(Regions::id)) {
    const Regions regions(subject.ground);
    const std::size_t index = sheet_of(regions.partition());
    map["sheet"] = index;
    if (regions.has_counts()) shade(regions, sheets_[index], map);
  } else if (subject.ground.offers(Domain::id)) {
    map["sheet"] = sheet_of(subject.ground);
  } else {
    const Field field(subject.ground);
    if (field.stepwise()) map = draw_on_regions(field);
    if (map.is_null()) map = draw_field(field);
    if (map.is_null()) return map;
  }
  if (subject.sample) add_points(subject, sheets_[map["sheet"]], map);
  map["cell"] = subject.cell;
  return map;
}

Json MapSet::sheets() const {
  Json all = Json::array();
  for (const Sheet& sheet : sheets_) all.push_back(sheet.json);
  return all;
}

}  // namespace stipple
