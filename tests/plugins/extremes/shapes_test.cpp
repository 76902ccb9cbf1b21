// The fast paths for extreme shapes of data against brute force: stacked points, slanted strips, and a crowd in a
// corner of a vast map.
#include <set>

#include <stipple/kit/geometry/cutting.hpp>
#include <stipple/kit/geometry/neighbours.hpp>
#include <stipple/kit/geometry/partitions.hpp>
#include <stipple/wrapper/gibbs.hpp>

#include "tests/support/project.hpp"
#include "tests/support/properties.hpp"

namespace stipple::test {
namespace {

Random any_stream() { return Random(static_cast<std::uint64_t>(any_int(0, 1 << 30))); }

TEST(StackedPoints, HaveTheNeighboursOfBruteForce) {
  EXPECT_TRUE(holds_always([] {
    Random random = any_stream();
    const double steps = any_int(1, 8);
    const auto draw = [&] { return std::floor(random.uniform() * steps); };
    const Point from{draw() + 0.25 * any_int(0, 2), draw()};
    const auto count = static_cast<std::size_t>(any_int(1, 30));
    Coordinates points;
    std::vector<double> expected(count, kInfinity);
    for (int left = any_int(0, 100); left > 0; --left) {
      points.push_back({draw(), draw()});
      expected.push_back(distance(from, points[points.size() - 1]));
    }
    std::sort(expected.begin(), expected.end());
    expected.resize(count);
    std::vector<std::uint32_t> indices(count);
    std::vector<double> distances(count);
    NearestPoints(points.x, points.y).find(from, indices, distances);
    RC_ASSERT(distances == expected);
    indices.resize(std::min(count, points.size()));
    RC_ASSERT(std::set(indices.begin(), indices.end()).size() == indices.size());
    for (std::size_t i = 0; i < indices.size(); ++i) RC_ASSERT(distance(from, points[indices[i]]) == expected[i]);
  }));
}

/// Strips of width 1 and as long as they are many, side by side at a slant.
struct Strips {
  static constexpr std::size_t kCount = 200;
  Point along;

  explicit Strips(Random& random) {
    const double angle = random.uniform(0.4, 1.2) * (random.uniform() < 0.5 ? 1 : -1);
    along = {std::cos(angle), std::sin(angle)};
  }
  Point at(double across, double share) const {
    return Point{1e6, -3e6} + across * Point{-along.y, along.x} + share * kCount * along;
  }
};

TEST(SlantedStrips, AreAllFoundWhereTheyMeetATriangleAndFewOthersAre) {
  EXPECT_TRUE(holds_always(
      [] {
        Random random = any_stream();
        const Strips strips(random);
        std::vector<Piece> pieces;
        for (std::size_t strip = 0; strip < Strips::kCount; ++strip) {
          const auto i = static_cast<double>(strip);
          pieces.push_back({strips.at(i, 0), strips.at(i + 1, 0), strips.at(i + 1, 1)});
          pieces.push_back({strips.at(i, 0), strips.at(i + 1, 1), strips.at(i, 1)});
        }
        const double first = random.uniform(0, Strips::kCount);
        const auto corner = [&] { return strips.at(first + random.uniform(0, 3), random.uniform()); };
        const Piece triangle{corner(), corner(), corner()};
        const Fragment whole(triangle, triangle, 2);
        std::set<std::size_t> found;
        whole.each_near(SlabTree(pieces), [&](std::uint32_t item) { found.insert(item); });
        for (std::size_t item = 0; item < pieces.size(); ++item) {
          Fragment common = whole;
          common.keep_within(pieces[item]);
          RC_ASSERT(common.empty() || found.contains(item));
        }
        RC_ASSERT(found.size() <= 12U);  // the triangles of four strips, and of one on either side
      },
      50));
}

TEST(SlantedStrips, HoldThePointsThatLieInThemOrOnTheirOuterEdge) {
  Random random(1);
  const Strips strips(random);
  std::vector<SharedShape> parts;
  for (std::size_t strip = 0; strip < Strips::kCount; ++strip) {
    const auto i = static_cast<double>(strip);
    Paths outline;
    outline.points = {strips.at(i, 0), strips.at(i, 1), strips.at(i + 1, 1), strips.at(i + 1, 0), strips.at(i, 0)};
    outline.end_path();
    outline.end_polygon();
    parts.push_back(make_polygons({}, outline));
  }
  const Partition partition = make_partition({}, std::vector<std::string>(parts.size()), parts);
  const auto locate = [&](Point p) { return partition.locate({&p.x, 1}, {&p.y, 1})[0]; };
  for (int trial = 0; trial < 1000; ++trial) {
    const double across = random.uniform(-20, Strips::kCount + 20);
    const bool inside = across > 0 && across < Strips::kCount;
    ASSERT_EQ(locate(strips.at(across, random.uniform())), inside ? static_cast<int>(across) : -1);
    ASSERT_EQ(locate(strips.at(0, random.uniform())), 0);
  }
}

// The country's points fall in the cells of the city's once the grid is folded, and must not count as their neighbours.
TEST(ACityInAVastCountry, HasTheGeyerStatisticsOfBruteForce) {
  constexpr std::uint32_t kPoints = 600;
  const Gibbs model(
      Project().evaluate("m = { use = \"model.geyer\", radius = 1, saturation = 2, interaction = 0 }").one("m"));
  Random random(1);
  const auto draw = [&] {
    const double side = random.uniform() < 0.6 ? 20 : 1e7;
    return Site{1e7 - random.uniform(0, side), random.uniform(0, side), 0};
  };
  std::vector<Site> sites;
  const auto total = [&] {
    double sum = 0;
    for (const Site& u : sites) {
      const auto close = [&](const Site& v) { return squared_distance(place_of(u), place_of(v)) <= 1; };
      sum += std::min(2.0, static_cast<double>(std::count_if(sites.begin(), sites.end(), close)) - 1);
    }
    return sum;
  };
  GibbsState state = model.start({0, 0, 1e7, 1e7}, kPoints);
  Statistics totals{};
  for (std::uint32_t slot = 0; slot < kPoints; ++slot) state.insert(slot, sites.emplace_back(draw()), totals);
  state.reserve(kPoints);
  ASSERT_GT(state.separation(), 1e7) << "the grid is not folded";
  for (int move = 1; move <= 20000; ++move) {
    const auto slot = static_cast<std::uint32_t>(random.below(kPoints));
    const Site site = draw();
    const double threshold = random.uniform() < 0.7 ? -1 : 1;  // with no interaction, the gain is 0
    if (state.attempt({slot, true, &site, model.interactions().data(), 0, threshold}, totals)) sites[slot] = site;
    if (move == 10000) state.reserve(std::size_t{5} * kPoints);
    if (move % 1000 != 0) continue;
    ASSERT_EQ(totals[0], total()) << "move " << move;
    const double statistic = state.evaluate(sites.emplace_back(draw()))[0];
    ASSERT_EQ(totals[0] + statistic, total());
    sites.pop_back();
  }
}

}  // namespace
}  // namespace stipple::test
