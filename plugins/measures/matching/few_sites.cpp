// The transportation problem with few sources, by successive shortest paths on the graph of the sites.
// Every point stays at the site with the least distance plus price. The edge from one site to another
// is the point that loses least by moving between them.
#include "plugins/measures/matching/few_sites.hpp"

#include <cstdint>
#include <map>

namespace stipple {
namespace {

constexpr std::uint32_t kNone = UINT32_MAX;

class Transport {
 public:
  Transport(std::vector<Point> sites, std::vector<std::size_t> room, const std::vector<Point>& points)
      : sites_(std::move(sites)),
        room_(std::move(room)),
        points_(points),
        prices_(sites_.size()),
        members_(sites_.size()),
        site_of_(points.size(), kNone),
        place_of_(points.size()),
        edges_(sites_.size() * sites_.size()) {}

  /// Dijkstra's search from a new point to the nearest site with room, then the change of prices and sites.
  void add(std::uint32_t point) {
    const std::size_t count = sites_.size();
    reached_.resize(count);
    via_.assign(count, point);
    done_.assign(count, 0);
    for (std::size_t site = 0; site < count; ++site) reached_[site] = length(point, site) + prices_[site];
    auto at = static_cast<std::size_t>(std::min_element(reached_.begin(), reached_.end()) - reached_.begin());
    while (room_[at] == 0) at = settle(at);
    for (std::size_t site = 0; site < count; ++site) {
      if (done_[site] != 0) prices_[site] += reached_[at] - reached_[site];
    }
    --room_[at];
    while (at != kNone) {
      const std::uint32_t mover = via_[at];
      const std::uint32_t from = site_of_[mover];
      move(mover, at);
      at = from;
    }
  }

  double cost() const {
    double sum = 0;
    for (std::uint32_t point = 0; point < points_.size(); ++point) sum += length(point, site_of_[point]);
    return sum;
  }

 private:
  struct Move {
    double loss;
    std::uint32_t point;
    bool operator<(const Move& other) const { return loss > other.loss; }  // a heap has its greatest on top
  };
  /// A heap of all the moves that lose less than `limit`, and of some by points that have left since.
  struct Edge {
    std::vector<Move> moves;
    double limit = -kInfinity;
  };

  double length(std::uint32_t point, std::size_t site) const { return distance(points_[point], sites_[site]); }

  /// Follows the edges out of a full site, and returns the nearest site that is not settled.
  std::size_t settle(std::size_t from) {
    done_[from] = 1;
    const double base = reached_[from] - prices_[from];
    std::size_t nearest = kNone;
    for (std::size_t to = 0; to < sites_.size(); ++to) {
      if (done_[to] != 0) continue;
      const Move best = cheapest(from, to);
      if (const double total = base + best.loss + prices_[to]; total < reached_[to]) {
        reached_[to] = total;
        via_[to] = best.point;
      }
      if (nearest == kNone || reached_[to] < reached_[nearest]) nearest = to;
    }
    return nearest;
  }

  Move cheapest(std::size_t from, std::size_t to) {
    Edge& edge = edges_[from * sites_.size() + to];
    std::vector<Move>& moves = edge.moves;
    while (!moves.empty() && site_of_[moves[0].point] != from) {
      std::pop_heap(moves.begin(), moves.end());
      moves.pop_back();
    }
    if (!moves.empty()) return moves[0];
    // Keeping a share of the members bounds the memory, and spreads the cost of this scan over as many moves.
    scan_.clear();
    for (const std::uint32_t point : members_[from]) scan_.push_back({length(point, to) - length(point, from), point});
    const auto first_kept = scan_.end() - static_cast<std::ptrdiff_t>(1 + scan_.size() / 16);
    std::nth_element(scan_.begin(), first_kept, scan_.end());
    edge.limit = first_kept->loss;
    moves.assign(first_kept, scan_.end());
    std::make_heap(moves.begin(), moves.end());
    return moves[0];
  }

  void move(std::uint32_t point, std::size_t to) {
    if (site_of_[point] != kNone) {
      std::vector<std::uint32_t>& left = members_[site_of_[point]];
      place_of_[left.back()] = place_of_[point];
      left[place_of_[point]] = left.back();
      left.pop_back();
    }
    site_of_[point] = static_cast<std::uint32_t>(to);
    place_of_[point] = members_[to].size();
    members_[to].push_back(point);
    const double here = length(point, to);
    for (std::size_t other = 0; other < sites_.size(); ++other) {
      Edge& edge = edges_[to * sites_.size() + other];
      const double loss = length(point, other) - here;
      if (!(loss < edge.limit)) continue;
      edge.moves.push_back({loss, point});
      std::push_heap(edge.moves.begin(), edge.moves.end());
    }
  }

  std::vector<Point> sites_;
  std::vector<std::size_t> room_;
  const std::vector<Point>& points_;
  std::vector<double> prices_;
  std::vector<std::vector<std::uint32_t>> members_;
  std::vector<std::uint32_t> site_of_;
  std::vector<std::size_t> place_of_;  // among its site's members
  std::vector<Edge> edges_;

  // Of one search.
  std::vector<double> reached_;
  std::vector<std::uint32_t> via_;  // the point that would move to each site
  std::vector<std::uint8_t> done_;
  std::vector<Move> scan_;
};

}  // namespace

std::optional<double> matching_cost_on_few_sites(const std::vector<Point>& stacked, const std::vector<Point>& others,
                                                 const std::function<void()>& poll) {
  // For n points on m sites this takes about n m^2 steps, and matching partners n^2 / m far dearer ones.
  const auto count = static_cast<double>(stacked.size());
  const double most_sites = std::min(count / 8, std::cbrt(2500 * count));
  std::map<std::pair<double, double>, std::size_t> stacks;
  for (const Point p : stacked) {
    ++stacks[{p.x, p.y}];
    if (static_cast<double>(stacks.size()) > most_sites) return std::nullopt;
  }
  std::vector<Point> sites;
  std::vector<std::size_t> room;
  for (const auto& [place, size] : stacks) {
    sites.push_back({place.first, place.second});
    room.push_back(size);
  }
  Transport transport(std::move(sites), std::move(room), others);
  for (std::uint32_t point = 0; point < others.size(); ++point) {
    if (point % 64 == 0) poll();
    transport.add(point);
  }
  return transport.cost();
}

}  // namespace stipple
