#include "plugins/data/layers/source.hpp"

#include <fmt/core.h>

#include <numeric>

#include <stipple/kit/geometry/polygons.hpp>
#include <stipple/kit/geometry/projection.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/files/table_file.hpp"
#include "plugins/data/layers/date_line.hpp"

namespace stipple {
namespace {

std::vector<Point> vertices_of(const Layer& layer, const std::string& name) {
  std::vector<Point> vertices;
  for (const Feature& feature : layer.features) {
    const std::size_t before = vertices.size();
    for (const auto* more : {&feature.polygons.points, &feature.lines.points, &feature.points}) {
      vertices.insert(vertices.end(), more->begin(), more->end());
    }
    for (const Point p : std::span(vertices).subspan(before)) {
      if (is_location(p)) continue;
      throw bad_input(
          "path",
          fmt::format("{}, feature {}: ({}, {}) is no location", name, &feature - layer.features.data() + 1, p.x, p.y),
          "Mend the geometry.");
    }
  }
  return vertices;
}

/// Returns whether any feature has changed.
bool settle_long_edges(Layer& layer, const std::optional<std::string>& choice, const std::string& name,
                       const Call& call) {
  std::vector<std::string> drawn;
  std::vector<std::string> crossed;
  for (Feature& feature : layer.features) {
    if (choice == "drawn" || !has_long_edge(feature)) continue;
    call.progress(0);
    Feature across = across_date_line(feature);
    const bool crosses = choice || is_meant_across(feature, across);
    (crosses ? crossed : drawn).push_back(std::to_string(&feature - layer.features.data() + 1));
    if (crosses) feature = std::move(across);
  }
  for (const auto* features : {&drawn, &crossed}) {
    if (choice || features->empty()) continue;
    call.warn("long_edges",
              fmt::format("{}, feature {}: an edge spans more than 180 degrees of longitude, and is taken {}\n"
                          R"(Say which is meant with long_edges = "drawn" or "across".)",
                          name, listed(*features),
                          features == &drawn ? "as drawn, not across the date line" : "to run across the date line"));
  }
  return !crossed.empty();
}

/// Numbers have 16 digits. Those that an offset takes up are lost to the shapes.
void check_digits(const Box& box, const std::string& name, const Call& call) {
  const double blur = rounding_error(box) / longer_side(box);
  if (!(longer_side(box) > 0) || blur < 1e-5) return;
  const std::string cause =
      fmt::format("{} is only {:.3g} across, but lies at ({:.6g}, {:.6g}), so its shapes are blurred by rounding", name,
                  longer_side(box), box.x0, box.y0);
  constexpr auto kCure = "Subtract an offset from its coordinates.";
  if (blur > 1e-2) throw bad_input("path", cause, kCure);
  call.warn("path", cause + "\n" + kCure);
}

}  // namespace

std::string chosen_crs(const std::optional<std::string>& given, const std::string& of_file) {
  if (!given) return of_file;
  return lower_case(*given) == "planar" ? "" : gis().parse_crs(*given);
}

Frame frame_for(const std::string& crs, std::span<const Point> points, const std::string& name, const Call& call) {
  if (crs.empty()) return {};
  gis().warn_through(*call.raw());
  const Box box = box_of(points);
  const auto fits = [](double x0, double x1, double y0, double y1) {
    return x0 >= -360 && x1 <= 360 && y0 >= -90 - 1e-9 && y1 <= 90 + 1e-9;
  };
  if (gis().is_geographic(crs) && !fits(box.x0, box.x1, box.y0, box.y1)) {
    throw bad_input(
        "crs",
        fmt::format("{} is taken to be in longitude and latitude, but its x runs from {:.7g} to {:.7g} and its "
                    "y from {:.7g} to {:.7g}",
                    name, box.x0, box.x1, box.y0, box.y1),
        std::string(fits(box.y0, box.y1, box.x0, box.x1) ? "Latitude and longitude may be swapped. If not, name"
                                                         : "Name") +
            R"( its system, as in crs = "EPSG:32618", or set crs = "planar" for plain x and y.)");
  }
  return gis().make_frame(crs, points);
}

Source::Source(const ShapeOptions& options, Layer layer, const Call& call, const Domain& target)
    : call_(call), name_(file_name(options.path)), layer_(std::move(layer)) {
  std::vector<Point> vertices = vertices_of(layer_, name_);
  if (vertices.empty()) throw bad_input("path", name_ + " has no geometry", "Give a GIS file with shapes.");
  check_digits(box_of(vertices), name_, call);
  // Beside a domain in plain x and y, a system that the format merely assumes means nothing.
  const bool assumption_void = layer_.crs_assumed && target && !target.frame();
  const std::string crs = chosen_crs(options.crs, assumption_void ? "" : layer_.crs);
  own_frame_ = frame_for(crs, vertices, name_, call);
  if (own_frame_.geographic() && settle_long_edges(layer_, options.long_edges, name_, call)) {
    vertices = vertices_of(layer_, name_);
    own_frame_ = frame_for(crs, vertices, name_, call);
  }
  frame_ = target ? target.frame() : own_frame_;
  if (!options.crs && layer_.crs.empty() && !target) {
    call.warn("path", name_ +
                          " names no coordinate system, so its x and y are taken as a plane\n"
                          R"(If they are degrees, set crs = "EPSG:4326". If they are not, set crs = "planar".)");
  }
  if (!frame_.geographic() && frame_.same_file_system(own_frame_)) return;
  constexpr std::size_t kBlock = 1U << 16U;
  std::vector<Box> boxes((vertices.size() + kBlock - 1) / kBlock);
  call.parallel_blocks(vertices.size(), kBlock, [&](std::size_t begin, std::size_t end) {
    const Paths block{{&vertices[begin], vertices.data() + end}, {static_cast<std::uint32_t>(end - begin)}, {}};
    boxes[begin / kBlock] = box_of(to_plane(block, kInfinity).points);
  });
  tolerance_ = 1e-8 * longer_side(std::accumulate(boxes.begin(), boxes.end(), kEmptyBox, joined));
}

Paths Source::to_plane(const Paths& file, double tolerance) const {
  if (tolerance == 0) return file;
  std::size_t calls = 0;
  const Mapping map = [&](std::span<double> x, std::span<double> y) {
    if (++calls % 65536 == 0) call_.progress(0);
    frame_.import(own_frame_, x, y);
    frame_.to_plane(x, y);
  };
  return blaming("crs", [&] { return mapped(file.view(), map, tolerance); });
}

SharedShape Source::polygons(std::span<const std::size_t> features, bool& repaired) const {
  std::vector<Paths> valid;
  for (const std::size_t index : features) {
    const Paths& drawn = layer_.features[index].polygons;
    if (valid.size() % 64 == 63) call_.progress(0);
    const bool broken = !is_valid(drawn.view());
    valid.push_back(broken ? stipple::repaired(drawn.view()) : drawn);
    repaired = repaired || broken;
  }
  std::vector<stipple_paths> views;
  for (const Paths& paths : valid) views.push_back(paths.view());
  Paths file = united(views);
  if (tolerance_ == 0) return make_polygons(frame_, std::move(file));
  Paths plane = to_plane(file, tolerance_);
  // Parts that the date line kept apart meet in the plane.
  if (!is_valid(plane.view())) plane = stipple::repaired(plane.view());
  if (!frame_.same_file_system(own_frame_)) return make_polygons(frame_, std::move(plane));
  return make_polygons(frame_, std::move(plane), {std::move(file), 4 * tolerance_});
}

SharedShape Source::network() const {
  Paths lines;
  for (const Feature& feature : layer_.features) lines.append(feature.lines.view());
  lines = to_plane(lines, tolerance_);
  const Box bounds = box_of(lines.points);
  return make_network(frame_, std::move(lines), make_polygons(frame_, rectangle(bounds)));
}

}  // namespace stipple
