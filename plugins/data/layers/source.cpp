#include "plugins/data/layers/source.hpp"

#include <fmt/core.h>

#include <stipple/kit/geometry/polygons.hpp>
#include <stipple/kit/geometry/projection.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/tables/sheet.hpp"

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
      if (std::abs(p.x) < 1e100 && std::abs(p.y) < 1e100) continue;
      throw bad_input(
          "path",
          fmt::format("{}, feature {}: ({}, {}) is no location", name, &feature - layer.features.data() + 1, p.x, p.y),
          "Mend the geometry.");
    }
  }
  return vertices;
}

void warn_of_long_edges(const Layer& layer, const std::string& name, const Call& call) {
  bool found = false;
  for (const Feature& feature : layer.features) {
    each_edge(feature.polygons.view(),
              [&](Point a, Point b) { found = found || (std::abs(a.x - b.x) > 180 && std::abs(a.x - b.x) < 359.999); });
  }
  if (!found) return;
  call.warn("path", name +
                        " has an edge that spans more than 180 degrees of longitude, and is taken as drawn\n"
                        "If it should cross the date line, split the polygon there or use longitudes from 0 to 360.");
}

}  // namespace

std::string chosen_crs(const std::optional<std::string>& given, const std::string& of_file) {
  if (!given) return of_file;
  return lower_case(*given) == "planar" ? "" : gis().parse_crs(*given);
}

Frame frame_for(const std::string& crs, std::span<const Point> points, const std::string& name) {
  if (crs.empty()) return {};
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

Source::Source(const SourceOptions& options, const Call& call, const Domain& target)
    : name_(file_name(options.path)),
      layer_(blaming("path", [&] { return gis().read_layer(options.path, options.layer.value_or("")); })) {
  for (const std::string& file : layer_.files) call.read_file(file);
  const std::vector<Point> vertices = vertices_of(layer_, name_);
  if (vertices.empty()) throw bad_input("path", name_ + " has no geometry", "Give a GIS file with shapes.");
  // Beside a domain in plain x and y, a system that the format merely assumes means nothing.
  const bool assumption_void = layer_.crs_assumed && target && !target.frame();
  own_frame_ = frame_for(chosen_crs(options.crs, assumption_void ? "" : layer_.crs), vertices, name_);
  frame_ = target ? target.frame() : own_frame_;
  if (!options.crs && layer_.crs.empty() && !target) {
    call.warn("path", name_ +
                          " names no coordinate system, so its x and y are taken as a plane\n"
                          R"(If they are degrees, set crs = "EPSG:4326". If they are not, set crs = "planar".)");
  }
  if (own_frame_.geographic()) warn_of_long_edges(layer_, name_, call);
  if (frame_.geographic() || !frame_.same_file_system(own_frame_)) {
    Paths all{vertices, {static_cast<std::uint32_t>(vertices.size())}, {}};
    tolerance_ = kInfinity;
    tolerance_ = 1e-8 * longer_side(box_of(to_plane(all).points));
  }
}

Paths Source::to_plane(const Paths& file) const {
  if (tolerance_ == 0) return file;
  const Mapping map = [&](std::span<double> x, std::span<double> y) {
    frame_.import(own_frame_, x, y);
    frame_.to_plane(x, y);
  };
  return blaming("crs", [&] { return mapped(file.view(), map, tolerance_); });
}

SharedShape Source::polygons(std::span<const std::size_t> features, bool& repaired) const {
  std::vector<Paths> valid;
  for (const std::size_t index : features) {
    const Paths& drawn = layer_.features[index].polygons;
    const bool broken = !is_valid(drawn.view());
    valid.push_back(broken ? stipple::repaired(drawn.view()) : drawn);
    repaired = repaired || broken;
  }
  std::vector<stipple_paths> views;
  for (const Paths& paths : valid) views.push_back(paths.view());
  Paths file = united(views);
  if (tolerance_ == 0) return make_polygons(frame_, std::move(file));
  Paths plane = to_plane(file);
  // Parts that the date line kept apart meet in the plane.
  if (!is_valid(plane.view())) plane = stipple::repaired(plane.view());
  if (!frame_.same_file_system(own_frame_)) return make_polygons(frame_, std::move(plane));
  return make_polygons(frame_, std::move(plane), {std::move(file), 4 * tolerance_});
}

SharedShape Source::network() const {
  Paths lines;
  for (const Feature& feature : layer_.features) lines.append(feature.lines.view());
  lines = to_plane(lines);
  const Box bounds = box_of(lines.points);
  return make_network(frame_, std::move(lines), make_polygons(frame_, rectangle(bounds)));
}

}  // namespace stipple
