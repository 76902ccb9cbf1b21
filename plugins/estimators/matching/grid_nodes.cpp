#include "plugins/estimators/matching/grid_nodes.hpp"

#include <fmt/core.h>

#include <stipple/kit/trend/trend_values.hpp>

namespace stipple {

Shared<GridNodes> GridNodes::shared(const Call& call, const Domain& domain, const TrendTerms& trend,
                                    std::size_t cells) {
  return call.memo(TrendKey(trend, domain).values, std::to_string(cells), [&] {
    const Box& box = domain.bounds();
    GridNodes nodes;
    nodes.corner = {box.x0, box.y0};
    nodes.side = longer_side(box) / static_cast<double>(cells);
    nodes.columns = static_cast<std::size_t>(std::ceil(width(box) / nodes.side * (1 - 1e-12)));
    nodes.rows = static_cast<std::size_t>(std::ceil(height(box) / nodes.side * (1 - 1e-12)));
    for (const Piece& piece : cut_for_fields(domain, fields_of(trend), cells)) {
      const Point middle = centre(piece, 2);
      const Point at = (1 / nodes.side) * (middle - nodes.corner);
      const std::size_t column = std::min(static_cast<std::size_t>(at.x), nodes.columns - 1);
      const std::size_t row = std::min(static_cast<std::size_t>(at.y), nodes.rows - 1);
      nodes.push_back(middle);
      nodes.weights.push_back(measure(piece, 2));
      nodes.squares.push_back(static_cast<std::uint32_t>(row * nodes.columns + column));
    }
    return nodes;
  });
}

Domain planar_window(const Points& points, std::size_t fewest) {
  Domain domain = points.domain();
  if (domain.dimension() != 2) {
    throw bad_input("points", "the points lie on a network, and this method works in the plane",
                    "Read them with a window as their domain, or fit a Poisson or a Gibbs model on the network.");
  }
  if (points.size() < fewest) {
    throw bad_input(
        "points",
        fmt::format("too few points: the pattern has {}, and this method needs at least {}", points.size(), fewest),
        "Use a larger domain, or pool several patterns.");
  }
  return domain;
}

}  // namespace stipple
