#include <stipple/kit/geometry/cutting.hpp>

namespace stipple {
namespace {

struct Subdivider {
  int dimension;
  const Mapping& map;
  double tolerance;
  const std::function<void(const Fragment&)>& visit;

  void operator()(const Piece& piece, int depth) const {
    const std::array<Point, 6> places{
        piece.a, piece.b, piece.c, 0.5 * (piece.a + piece.b), 0.5 * (piece.b + piece.c), 0.5 * (piece.c + piece.a)};
    std::array<double, 6> x{};
    std::array<double, 6> y{};
    for (std::size_t i = 0; i < 6; ++i) std::tie(x[i], y[i]) = std::pair(places[i].x, places[i].y);
    map(x, y);
    const auto image = [&](std::size_t i) { return Point{x[i], y[i]}; };
    bool linear = true;
    for (std::size_t i = 0; i < 3; ++i) {
      linear = linear && distance(image(i + 3), 0.5 * (image(i) + image((i + 1) % 3))) <= tolerance;
    }
    if (linear) return visit(Fragment(piece, {image(0), image(1), image(2)}, dimension));
    // What is still bent at this depth lies across a seam of the map, such as the date line.
    constexpr int kDeepest = 22;
    if (depth == kDeepest || std::none_of(x.begin(), x.end(), [](double v) { return std::isfinite(v); })) return;
    if (dimension == 1) {
      (*this)({piece.a, places[3], places[3]}, depth + 1);
      return (*this)({places[3], piece.b, piece.b}, depth + 1);
    }
    std::size_t longest = 0;
    const auto length = [&](std::size_t i) { return squared_distance(places[i], places[(i + 1) % 3]); };
    for (std::size_t i = 1; i < 3; ++i) longest = length(i) > length(longest) ? i : longest;
    (*this)({places[longest], places[longest + 3], places[(longest + 2) % 3]}, depth + 1);
    (*this)({places[longest + 3], places[(longest + 1) % 3], places[(longest + 2) % 3]}, depth + 1);
  }
};

/// The cells from the first up to the end that the range from `low` to `high` can touch.
std::pair<std::size_t, std::size_t> cell_range(double low, double high, std::size_t count) {
  const auto within = [count](double at) {
    return static_cast<std::size_t>(std::clamp(at, 0.0, static_cast<double>(count)));
  };
  return {std::min(within(low), count - 1), within(high + 1)};
}

}  // namespace

Fragment::Fragment(const Piece& home, const Piece& image, int dimension) : dimension_(dimension) {
  add({home.a, image.a});
  add({home.b, image.b});
  if (dimension == 2) add({home.c, image.c});
}

void Fragment::add(const Corner& corner) {
  if (static_cast<std::size_t>(size_) < corners_.size()) corners_[static_cast<std::size_t>(size_++)] = corner;
}

Box Fragment::image_bounds() const {
  Box box = kEmptyBox;
  for (const Corner& corner : std::span(corners_.data(), corners_.data() + size_)) {
    box = joined(box, box_of(corner.image));
  }
  return box;
}

Point Fragment::home_of(Point image) const {
  const double along = distance(corners_[0].image, image) / distance(corners_[0].image, corners_[1].image);
  return corners_[0].home + along * (corners_[1].home - corners_[0].home);
}

Fragment Fragment::split_off(Point through, Point direction) {
  Fragment right(dimension_);
  Fragment left(dimension_);
  const auto count = static_cast<std::size_t>(size_);
  for (std::size_t i = 0; i < count; ++i) {
    const Corner& from = corners_[i];
    const Corner& to = corners_[i + 1 == count ? 0 : i + 1];
    const double here = cross(direction, from.image - through);
    const double there = cross(direction, to.image - through);
    (here < 0 ? right : left).add(from);
    if ((here < 0) == (there < 0) || (dimension_ == 1 && i == 1)) continue;
    const double along = here / (here - there);
    const Corner crossing{from.home + along * (to.home - from.home), from.image + along * (to.image - from.image)};
    right.add(crossing);
    left.add(crossing);
  }
  *this = left;
  return right;
}

void Fragment::keep_within(const Piece& triangle) {
  const bool anticlockwise = cross(triangle.b - triangle.a, triangle.c - triangle.a) > 0;
  const Point second = anticlockwise ? triangle.b : triangle.c;
  const Point third = anticlockwise ? triangle.c : triangle.b;
  split_off(triangle.a, second - triangle.a);
  if (!empty()) split_off(second, third - second);
  if (!empty()) split_off(third, triangle.a - third);
}

void Fragment::each_piece(const std::function<void(const Piece&)>& visit) const {
  for (auto i = static_cast<std::size_t>(dimension_); i < static_cast<std::size_t>(size_); ++i) {
    const Piece piece{corners_[0].home, corners_[dimension_ == 2 ? i - 1 : i].home, corners_[i].home};
    const Box box = box_of(piece);
    if (measure(piece, dimension_) > rounding_error(box) * (dimension_ == 2 ? longer_side(box) : 1)) visit(piece);
  }
}

void cut_by_cells(Fragment fragment, std::size_t columns, std::size_t rows, const CellVisitor& visit) {
  const auto below = [](Fragment& whole, std::size_t row) {
    return whole.split_off({0, static_cast<double>(row)}, {1, 0});
  };
  const auto before = [](Fragment& whole, std::size_t column) {
    return whole.split_off({static_cast<double>(column), 0}, {0, -1});
  };
  const Box box = fragment.image_bounds();
  const auto [first_row, end_row] = cell_range(box.y0, box.y1, rows);
  below(fragment, first_row);
  for (std::size_t row = first_row; row < end_row && !fragment.empty(); ++row) {
    Fragment strip = below(fragment, row + 1);
    if (strip.empty()) continue;
    const Box span = strip.image_bounds();
    const auto [first_column, end_column] = cell_range(span.x0, span.x1, columns);
    before(strip, first_column);
    for (std::size_t column = first_column; column < end_column && !strip.empty(); ++column) {
      const Fragment cell = before(strip, column + 1);
      if (!cell.empty()) visit(cell, column, row);
    }
  }
}

std::vector<Piece> cut_by_grid(std::span<const Piece> pieces, int dimension, const Box& box, double side) {
  // With a spare cell all round, so that rounding loses nothing at the rim.
  const auto image = [&](Point p) { return Point{(p.x - box.x0) / side + 1, (p.y - box.y0) / side + 1}; };
  const auto columns = static_cast<std::size_t>(width(box) / side) + 3;
  const auto rows = static_cast<std::size_t>(height(box) / side) + 3;
  std::vector<Piece> cut;
  const std::function<void(const Piece&)> keep = [&](const Piece& piece) { cut.push_back(piece); };
  const CellVisitor visit = [&](const Fragment& cell, std::size_t, std::size_t) { cell.each_piece(keep); };
  for (const Piece& piece : pieces) {
    cut_by_cells(Fragment(piece, {image(piece.a), image(piece.b), image(piece.c)}, dimension), columns, rows, visit);
  }
  return cut;
}

void each_fragment(std::span<const Piece> pieces, int dimension, const Mapping& map, double tolerance,
                   const std::function<void(const Fragment&)>& visit) {
  const Subdivider subdivide{dimension, map, tolerance, visit};
  for (const Piece& piece : pieces) subdivide(piece, 0);
}

SegmentIndex edges_of(const Partition& polygons) {
  std::vector<Piece> edges;
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    const std::vector<Piece> more = segments_of(polygons.part(i).facts().outline);
    edges.insert(edges.end(), more.begin(), more.end());
  }
  return SegmentIndex(std::move(edges));
}

std::vector<Piece> split_at_crossings(const Piece& segment, const SegmentIndex& edges) {
  const Point direction = segment.b - segment.a;
  std::vector<double> stops;
  edges.tree().each_meeting(box_of(segment), [&](std::uint32_t item) {
    const Piece& edge = edges.segments()[item];
    const double slant = cross(direction, edge.b - edge.a);
    if (slant == 0) return;
    const double on_edge = cross(edge.a - segment.a, direction) / slant;
    if (on_edge > -1e-9 && on_edge < 1 + 1e-9) stops.push_back(cross(edge.a - segment.a, edge.b - edge.a) / slant);
  });
  std::sort(stops.begin(), stops.end());
  const double least = 10 * rounding_error(box_of(segment)) / measure(segment, 1);
  std::vector<Piece> pieces;
  double last = 0;
  Point from = segment.a;
  for (const double stop : stops) {
    if (stop - last <= least || 1 - stop <= least) continue;
    const Point to = segment.a + stop * direction;
    pieces.push_back({from, to, to});
    from = to;
    last = stop;
  }
  pieces.push_back({from, segment.b, segment.b});
  return pieces;
}

}  // namespace stipple
