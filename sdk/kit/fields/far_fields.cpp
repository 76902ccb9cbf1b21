#include <fmt/core.h>

#include <stipple/kit/fields/far_fields.hpp>
#include <stipple/kit/trend/trend_values.hpp>

namespace stipple {
namespace {

Box extent_of(const Lattice& lattice) {
  Box extent = kEmptyBox;
  for (const std::size_t column : {std::size_t{0}, lattice.columns}) {
    for (const std::size_t row : {std::size_t{0}, lattice.rows}) {
      extent = joined(extent, box_of(lattice_point(lattice, static_cast<double>(column), static_cast<double>(row))));
    }
  }
  return extent;
}

/// From the plane of `frame` to the file coordinates of `to`. Edges may curve, so a grid of points is taken across.
Box image_of(const Box& bounds, const Frame& frame, const Frame& to) {
  constexpr int kSteps = 8;
  Box image = kEmptyBox;
  for (int i = 0; i <= kSteps; ++i) {
    for (int j = 0; j <= kSteps; ++j) {
      Point p{bounds.x0 + width(bounds) * i / kSteps, bounds.y0 + height(bounds) * j / kSteps};
      frame.to_file({&p.x, 1}, {&p.y, 1});
      to.import(frame, {&p.x, 1}, {&p.y, 1});
      if (!std::isnan(p.x + p.y)) image = joined(image, box_of(p));
    }
  }
  return image;
}

std::string box_text(const Box& box) {
  return fmt::format("from ({:.7g}, {:.7g}) to ({:.7g}, {:.7g})", box.x0, box.y0, box.x1, box.y1);
}

}  // namespace

std::string far_field_text(const TrendTerms& trend, const char* offset, const Box& bounds, const Frame& frame) {
  const std::vector<Field> fields = fields_of(trend);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields[i].lattice().columns == 0 || !fields[i].stepwise()) continue;
    const Box extent = extent_of(fields[i].lattice());
    const Box image = image_of(bounds, frame, fields[i].frame());
    const double turn = (fields[i].frame() ? fields[i].frame() : frame).geographic() ? 360 : 0;
    const auto meets = [&](double shift) {
      return meet(extent, {image.x0 + shift, image.y0, image.x1 + shift, image.y1});
    };
    if (meets(0) || meets(turn) || meets(-turn)) continue;
    const std::size_t covariates_from = fields.size() - trend.names.size();
    const std::string name =
        i < covariates_from ? offset : fmt::format("covariate '{}'", trend.names[i - covariates_from]);
    std::string text = fmt::format("\nThe {} lies roughly {}", name, box_text(extent));
    if (image.x0 > image.x1) return text + ", in a coordinate system that does not reach the place where it is used.";
    text += fmt::format(", but is needed {}.", box_text(image));
    if (!meet(extent, {image.y0, image.x0, image.y1, image.x1})) return text;
    return text +
           " One layer seems to have its coordinates swapped: x must be the longitude or easting. Swap them in a GIS.";
  }
  return "";
}

}  // namespace stipple
