#include "plugins/data/layers/overlap.hpp"

#include <fmt/core.h>

#include <stipple/kit/gis/gis.hpp>
#include <stipple/kit/trend/trend_values.hpp>

namespace stipple {

Coordinates sample_of(const Coordinates& points) {
  Coordinates sample;
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / 1000) sample.push_back(points[i]);
  return sample;
}

std::string why_no_overlap(const Coordinates& points, const Frame& own, const Box& bounds, const Frame& frame) {
  const auto share_within = [&](Coordinates moved, const Frame& from) {
    frame.import(from, moved.x, moved.y);
    frame.to_plane(moved.x, moved.y);
    double within = 0;
    for (std::size_t i = 0; i < moved.size(); ++i) within += covers(bounds, moved[i]) ? 1 : 0;
    return within / static_cast<double>(moved.size());
  };
  const double share = share_within(points, own);
  const auto is_better = [&](double other) { return other > 0.5 && other > 2 * share; };
  const Coordinates swapped{points.y, points.x};
  if (is_better(share_within(swapped, own))) {
    return "The coordinates seem to be swapped: x must be the longitude or easting, and y the latitude or northing. ";
  }
  if (!own && frame) {
    const Frame degrees = gis().make_frame(gis().parse_crs("EPSG:4326"), {});
    if (is_better(share_within(points, degrees))) {
      return "The coordinates seem to be longitude and latitude: set crs = \"EPSG:4326\" where they are read. ";
    }
    if (is_better(share_within(swapped, degrees))) {
      return "The coordinates seem to be longitude and latitude, but swapped: swap x and y, and set crs = "
             "\"EPSG:4326\". ";
    }
  }
  return share == 0 ? "The layers do not meet: check each one's `crs`. " : "";
}

std::string extent_text(const Box& bounds, const Frame& frame) {
  return fmt::format("from {} to {}", place_text(frame, {bounds.x0, bounds.y0}),
                     place_text(frame, {bounds.x1, bounds.y1}));
}

}  // namespace stipple
