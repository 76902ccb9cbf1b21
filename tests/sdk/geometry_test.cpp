// The kit's geometry against brute force, on random shapes.
#include <numbers>

#include <stipple/kit/geometry/neighbours.hpp>
#include <stipple/kit/geometry/partitions.hpp>
#include <stipple/kit/geometry/polygons.hpp>
#include <stipple/kit/geometry/projection.hpp>
#include <stipple/wrapper/points.hpp>

#include "tests/support/laws.hpp"
#include "tests/support/properties.hpp"

namespace stipple::test {
namespace {

Random any_stream() { return Random(static_cast<std::uint64_t>(any_int(0, 1 << 30))); }
Point within(Random& random, double reach) { return {random.uniform(-reach, reach), random.uniform(-reach, reach)}; }

/// A jagged star round the origin, within the radius 2, with a jagged hole.
Paths star(Random& random, int corners) {
  Paths paths;
  for (const double size : {1.0, 0.2}) {
    const std::size_t first = paths.points.size();
    for (int i = 0; i < corners; ++i) {
      const double angle = 2 * std::numbers::pi * i / corners;
      paths.points.push_back(size * random.uniform(1, 2) * Point{std::cos(angle), std::sin(angle)});
    }
    paths.points.push_back(paths.points[first]);
    paths.end_path();
  }
  paths.end_polygon();
  return paths;
}

/// By the angle that each ring turns through, seen from the point.
bool winds_round(const Paths& polygons, Point p) {
  bool inside = false;
  for (std::size_t index = 0; index < polygons.path_ends.size(); ++index) {
    const std::span<const Point> ring = path_of(polygons.view(), index);
    double angle = 0;
    for (std::size_t i = 1; i < ring.size(); ++i)
      angle += std::atan2(cross(ring[i - 1] - p, ring[i] - p), dot(ring[i - 1] - p, ring[i] - p));
    inside = inside != (std::abs(angle) > 1);
  }
  return inside;
}

double distance_to_edges(const Paths& paths, Point p) {
  double least = kInfinity;
  each_edge(paths.view(), [&](Point a, Point b) { least = std::min(least, distance(p, nearest_on_segment(a, b, p))); });
  return least;
}

double total_measure(std::span<const Piece> pieces, int dimension = 2) {
  double sum = 0;
  for (const Piece& piece : pieces) sum += measure(piece, dimension);
  return sum;
}

Paths polygon_of(std::vector<Point> corners) {
  corners.push_back(corners[0]);
  const auto size = static_cast<std::uint32_t>(corners.size());
  return {std::move(corners), {size}, {1}};
}

TEST(Polygons, TrianglesTileThem) {
  EXPECT_TRUE(holds_always(
      [] {
        Random random = any_stream();
        const Paths shape = star(random, any_int(5, 300));  // the larger ones are halved first
        const std::vector<Piece> triangles = triangulated(shape.view());
        RC_ASSERT(std::abs(total_measure(triangles) - area(shape.view())) < 1e-10);
        for (int i = 0; i < 30; ++i) {
          const Point p = within(random, 2);
          int cover = 0;
          for (const Piece& t : triangles)
            cover += covers(box_of(t), p) && winds_round(polygon_of({t.a, t.b, t.c}), p) ? 1 : 0;
          RC_ASSERT(cover == (winds_round(shape, p) ? 1 : 0));
        }
      },
      30));
}

TEST(Polygons, ContainmentAndDistanceEqualBruteForce) {
  EXPECT_TRUE(holds_always([] {
    Random random = any_stream();
    const Paths outline = star(random, any_int(5, 80));
    const SharedShape shape = make_polygons({}, outline);
    for (int i = 0; i < 30; ++i) {
      // Half of the points are level with a corner, where a count of crossings is at risk.
      Point p = within(random, 2.5);
      if (i % 2 == 0) p.y = outline.points[1 + random.below(2)].y;
      RC_ASSERT(shape->contains(p) == winds_round(outline, p));
      RC_ASSERT(std::abs(shape->edge_distance(p) - distance_to_edges(outline, p)) < 1e-12);
      RC_ASSERT(shape->contains(shape->snap(p)));
    }
    for (const Point corner : outline.points) RC_ASSERT(shape->contains(corner));
  }));
}

TEST(Polygons, DrawsAreUniform) {
  Random random(1);
  const Paths outline = star(random, 9);
  Coordinates points;
  points.resize(100000);
  make_polygons({}, outline)->draw(random, points.x, points.y);
  std::vector<double> counts(16);
  std::vector<double> areas;
  for (std::size_t i = 0; i < points.size(); ++i)
    ++counts.at(static_cast<std::size_t>(4 * std::floor(points.x[i] + 2) + std::floor(points.y[i] + 2)));
  for (const double x : {-2, -1, 0, 1}) {
    for (const double y : {-2, -1, 0, 1}) areas.push_back(area(clipped(outline.view(), {x, y, x + 1, y + 1}).view()));
  }
  EXPECT_TRUE(follows_weights(counts, areas));
}

TEST(Polygons, RepairKeepsBothLobesOfABowTie) {
  const Paths tie = polygon_of({{0, 0}, {2, 2}, {2, 0}, {0, 2}});
  EXPECT_FALSE(is_valid(tie.view()));
  EXPECT_DOUBLE_EQ(area(repaired(tie.view()).view()), 2);
}

TEST(Partitions, APointOnASharedSlantedEdgeBelongsToExactlyOneSide) {
  EXPECT_TRUE(holds_always([] {
    Random random = any_stream();
    const Point low{random.uniform(-1, 1), -1};
    const Point high{random.uniform(-1, 1), 1};
    const SharedShape left = make_polygons({}, polygon_of({{-2, -1}, low, high, {-2, 1}}));
    const SharedShape right = make_polygons({}, polygon_of({low, {2, -1}, {2, 1}, high}));
    const Point on_edge = low + random.uniform() * (high - low);
    RC_ASSERT(left->holds(on_edge) != right->holds(on_edge));
    const Partition both = make_partition({}, {"left", "right"}, {left, right});
    RC_ASSERT(both.locate(std::vector{-2.0, 2.0, 2.001}, std::vector{1.0, 1.0, 0.0}) == std::vector({0, 1, -1}));
  }));
}

TEST(Cutting, ByCellsEqualsClippingEachCell) {
  EXPECT_TRUE(holds_always([] {
    Random random = any_stream();
    // Corners on half cells meet the lattice's lines and corners exactly.
    const auto corner = [&] {
      return any_int(0, 2) == 0 ? within(random, 5) : 0.5 * Point{1.0 * any_int(-4, 12), 1.0 * any_int(-4, 12)};
    };
    const Piece triangle{corner(), corner(), corner()};
    RC_PRE(measure(triangle, 2) > 1e-3);
    std::vector<double> areas(12);
    cut_by_cells(Fragment(triangle, triangle, 2), 4, 3, [&](const Fragment& part, std::size_t column, std::size_t row) {
      part.each_piece([&](const Piece& piece) { areas.at(4 * row + column) += measure(piece, 2); });
    });
    const Paths whole = polygon_of({triangle.a, triangle.b, triangle.c});
    std::size_t cell = 0;
    for (const double y : {0, 1, 2}) {
      for (const double x : {0, 1, 2, 3})
        RC_ASSERT(std::abs(areas[cell++] - area(clipped(whole.view(), {x, y, x + 1, y + 1}).view())) < 1e-10);
    }
  }));
}

TEST(Cutting, ByAGridLosesNoAreaOrLength) {
  EXPECT_TRUE(holds_always([] {
    Random random = any_stream();
    const int dimension = any_int(1, 3);
    Piece piece{within(random, 1), within(random, 1), within(random, 1)};
    if (dimension == 1) piece.c = piece.b;
    const double side = random.uniform(0.05, 1);
    const std::vector<Piece> parts = cut_by_grid({&piece, 1}, dimension, box_of(piece), side);
    RC_ASSERT(std::abs(total_measure(parts, dimension) - measure(piece, dimension)) < 1e-10);
    for (const Piece& part : parts) RC_ASSERT(longer_side(box_of(part)) < side + 1e-10);
  }));
}

TEST(Projection, EdgesFollowTheirCurvedImages) {
  const Mapping bend = [](std::span<double> x, std::span<double> y) {
    for (std::size_t i = 0; i < x.size(); ++i) y[i] += x[i] * x[i] * x[i];
  };
  const Paths image = mapped(rectangle({-1, 0, 1, 1}).view(), bend, 1e-5);
  for (int i = -100; i <= 100; ++i) EXPECT_LT(distance_to_edges(image, {i / 100.0, std::pow(i / 100.0, 3)}), 2e-5);
}

TEST(Neighbours, EqualBruteForce) {
  EXPECT_TRUE(holds_always([] {
    Random random = any_stream();
    const Point from = within(random, 1);
    Coordinates points;
    std::vector<double> expected(3, kInfinity);
    for (int left = any_int(0, 200); left > 0; --left) {
      points.push_back(within(random, 1));
      expected.push_back(distance(from, points[points.size() - 1]));
    }
    std::sort(expected.begin(), expected.end());
    expected.resize(3);
    std::vector<std::uint32_t> indices(3);
    std::vector<double> distances(3);
    NearestPoints(points.x, points.y).find(from, indices, distances);
    RC_ASSERT(distances == expected);
  }));
}

}  // namespace
}  // namespace stipple::test
