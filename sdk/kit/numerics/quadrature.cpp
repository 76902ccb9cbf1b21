#include <stipple/kit/geometry/cutting.hpp>
#include <stipple/kit/geometry/polygons.hpp>
#include <stipple/kit/geometry/shapes.hpp>
#include <stipple/kit/numerics/quadrature.hpp>
#include <stipple/kit/trend/trend_values.hpp>

namespace stipple {
namespace {

/// A network's edge is no part of its outline, so its lines are kept or dropped in short lengths.
Domain inner_network(const Domain& network, double border) {
  Paths lines;
  const Box& box = network.bounds();
  for (const Piece& piece : cut_by_grid(network.pieces(), 1, box, longer_side(box) / 2048)) {
    if (network.edge_distance(centre(piece, 1)) < border) continue;
    const bool continues = !lines.empty() && lines.points.back() == piece.a;
    if (continues) lines.path_ends.pop_back();
    if (!continues) lines.points.push_back(piece.a);
    lines.points.push_back(piece.b);
    lines.end_path();
  }
  if (lines.empty()) return {};
  const SharedShape window = make_polygons(network.frame(), rectangle(box_of(lines.points)));
  return Domain(make_network(network.frame(), std::move(lines), window).value);
}

Domain inner_window(const Domain& window, double border) {
  const Box box = padded(window.bounds(), -border);
  if (!(shorter_side(box) > 0)) return {};
  Paths outline = window.facts().fills_bounds ? rectangle(box) : eroded(window.facts().outline, border);
  return outline.empty() ? Domain() : Domain(make_polygons(window.frame(), std::move(outline)).value);
}

Quadrature on_a_rectangle(const Box& box, std::size_t cells) {
  const auto count = [&](double side) {
    return static_cast<int>(std::ceil(static_cast<double>(cells) * side / longer_side(box)));
  };
  const int columns = count(width(box));
  const int rows = count(height(box));
  Quadrature nodes;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      nodes.push_back({box.x0 + (column + 0.5) / columns * width(box), box.y0 + (row + 0.5) / rows * height(box)});
    }
  }
  nodes.weights.assign(nodes.size(), width(box) * height(box) / static_cast<double>(nodes.size()));
  return nodes;
}

}  // namespace

Domain inner_domain(const Call& call, const Domain& domain, double border) {
  if (border == 0) return domain;
  return *call.memo({domain.raw()}, exact_text(border), [&] {
    return domain.dimension() == 1 ? inner_network(domain, border) : inner_window(domain, border);
  });
}

std::vector<Piece> cut_for_fields(const Domain& domain, const std::vector<Field>& fields, std::size_t cells) {
  const Box& box = domain.bounds();
  const Frame frame = domain.frame();
  std::vector<Piece> pieces(domain.pieces().begin(), domain.pieces().end());
  for (const Field& field : fields) {
    std::vector<Piece> cut;
    field.cut(frame, domain.dimension(), pieces, [&](const Piece& piece, double /*value*/) { cut.push_back(piece); });
    pieces = std::move(cut);
  }
  if (cells == 0) return pieces;
  return cut_by_grid(pieces, domain.dimension(), box, longer_side(box) / static_cast<double>(cells));
}

std::size_t quadrature_cells(const TrendTerms& trend, const Domain& domain) {
  if (is_stepwise(trend)) return 0;
  return 2 * static_cast<std::size_t>(std::lround(longer_side(domain.bounds()) / smooth_side(trend, domain.bounds())));
}

Shared<Quadrature> Quadrature::shared(const Call& call, const Domain& domain, const std::vector<Field>& fields,
                                      std::size_t cells) {
  std::vector<const stipple_value*> keys{domain.raw()};
  for (const Field& field : fields) keys.push_back(field.raw());
  return call.memo(keys, std::to_string(cells), [&] {
    const bool jumps = std::any_of(fields.begin(), fields.end(),
                                   [](const Field& f) { return f.stepwise() || f.lattice().columns > 0; });
    if (domain.facts().fills_bounds && cells > 0 && !jumps) return on_a_rectangle(domain.bounds(), cells);
    Quadrature nodes;
    for (const Piece& piece : cut_for_fields(domain, fields, cells)) {
      nodes.push_back(centre(piece, domain.dimension()));
      nodes.weights.push_back(measure(piece, domain.dimension()));
    }
    return nodes;
  });
}

}  // namespace stipple
