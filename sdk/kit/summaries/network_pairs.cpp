// Pairs at their shortest distance along a network (Okabe and Yamada 2001; Ang, Baddeley and Nair 2012).
#include <numeric>
#include <queue>

#include <stipple/kit/summaries/pair_sums.hpp>

namespace stipple {
namespace {

/// Segments meet where they share an end. Lines that cross without a vertex, as at a bridge, do not.
struct Graph {
  struct Edge {
    std::uint32_t a;
    std::uint32_t b;
    double length;
  };

  explicit Graph(const Domain& network)
      : index({network.pieces().begin(), network.pieces().end()}), tolerance(1e-9 * longer_side(network.bounds())) {
    const std::vector<Piece>& segments = index.segments();
    const auto end = [&](std::size_t i) { return i % 2 == 0 ? segments[i / 2].a : segments[i / 2].b; };
    std::vector<std::uint32_t> vertices(2 * segments.size());
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      std::size_t first = i;
      index.tree().each_meeting(padded(box_of(end(i)), tolerance), [&](std::size_t other) {
        for (const std::size_t j : {2 * other, 2 * other + 1}) {
          if (j < first && distance(end(i), end(j)) <= tolerance) first = j;
        }
      });
      if (first == i) edges_at.emplace_back();
      vertices[i] = first == i ? static_cast<std::uint32_t>(edges_at.size() - 1) : vertices[first];
      edges_at[vertices[i]].push_back(static_cast<std::uint32_t>(i / 2));
    }
    for (std::size_t i = 0; i < segments.size(); ++i) {
      edges.push_back({vertices[2 * i], vertices[2 * i + 1], measure(segments[i], 1)});
    }
  }

  SegmentIndex index;
  double tolerance;
  std::vector<Edge> edges;
  std::vector<std::vector<std::uint32_t>> edges_at;
};

struct Place {
  std::uint32_t edge;
  double along;
};

/// All that lies within a reach of one place, by Dijkstra's method.
class Surroundings {
 public:
  Surroundings(const Graph& graph, double reach)
      : graph_(graph), reach_(reach), distances_(graph.edges_at.size(), kInfinity), seen_(graph.edges.size()) {}

  void explore(Place source) {
    for (const std::uint32_t edge : edges_) {
      seen_[edge] = false;
      distances_[graph_.edges[edge].a] = distances_[graph_.edges[edge].b] = kInfinity;
    }
    source_ = source;
    edges_ = {source.edge};
    seen_[source.edge] = true;
    const Graph::Edge& home = graph_.edges[source.edge];
    arrive(home.a, source.along);
    arrive(home.b, home.length - source.along);
    while (!queue_.empty()) {
      const auto [found, vertex] = queue_.top();
      queue_.pop();
      if (found > distances_[vertex]) continue;
      for (const std::uint32_t index : graph_.edges_at[vertex]) {
        const Graph::Edge& edge = graph_.edges[index];
        if (!seen_[index]) edges_.push_back(index);
        seen_[index] = true;
        arrive(edge.a == vertex ? edge.b : edge.a, found + edge.length);
      }
    }
    find_fronts();
  }

  const std::vector<std::uint32_t>& edges() const { return edges_; }

  double distance_to(Place place) const {
    const Graph::Edge& edge = graph_.edges[place.edge];
    const double round = std::min(distances_[edge.a] + place.along, distances_[edge.b] + edge.length - place.along);
    return place.edge == source_.edge ? std::min(round, std::abs(place.along - source_.along)) : round;
  }

  /// How many places of the network lie at exactly this distance.
  double places_at(double distance) const {
    const double before = std::max(distance - graph_.tolerance, graph_.tolerance);
    const auto passed = [before](const std::vector<double>& sorted) {
      return std::lower_bound(sorted.begin(), sorted.end(), before) - sorted.begin();
    };
    return std::max(1.0, static_cast<double>(passed(starts_) - passed(ends_)));
  }

 private:
  void arrive(std::uint32_t vertex, double found) {
    if (found >= distances_[vertex]) return;
    distances_[vertex] = found;
    if (found <= reach_) queue_.emplace(found, vertex);
  }

  /// A front runs into each edge from either end, until the two meet.
  void find_fronts() {
    starts_.clear();
    ends_.clear();
    const auto add = [&](double a, double b, double length) {
      starts_.insert(starts_.end(), {a, b});
      ends_.insert(ends_.end(), 2, (a + b + length) / 2);
    };
    for (const std::uint32_t index : edges_) {
      const Graph::Edge& edge = graph_.edges[index];
      if (index == source_.edge) {
        add(0, distances_[edge.a], source_.along);
        add(0, distances_[edge.b], edge.length - source_.along);
      } else {
        add(distances_[edge.a], distances_[edge.b], edge.length);
      }
    }
    std::sort(starts_.begin(), starts_.end());
    std::sort(ends_.begin(), ends_.end());
  }

  using Arrival = std::pair<double, std::uint32_t>;
  const Graph& graph_;
  double reach_;
  Place source_{};
  std::vector<double> distances_;
  std::vector<bool> seen_;
  std::vector<std::uint32_t> edges_;
  std::vector<double> starts_;
  std::vector<double> ends_;
  std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> queue_;
};

}  // namespace

void add_network_pairs(const Call& call, const Points& points, const PairSums& rule, const PairWeights& weights,
                       bool corrected, std::vector<double>& sums) {
  const Domain network = points.domain();
  const Shared<Graph> graph = call.memo({network.raw()}, "", [&] { return Graph(network); });
  const std::vector<Piece>& segments = graph->index.segments();
  std::vector<Place> places(points.size());
  std::vector<std::vector<std::size_t>> points_on(segments.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto foot = [&](std::uint32_t edge) {
      return nearest_on_segment(segments[edge].a, segments[edge].b, points[i]);
    };
    const std::uint32_t edge =
        graph->index.tree()
            .nearest(points[i], [&](std::uint32_t e) { return squared_distance(foot(e), points[i]); })
            .item;
    places[i] = {edge, distance(segments[edge].a, foot(edge))};
    if (weights.to[i] != 0) points_on[edge].push_back(i);
  }
  sum_blocks(call, points.size(), sums, [&](std::size_t begin, std::size_t end, double* part) {
    Surroundings around(*graph, rule.reach());
    for (std::size_t i = begin; i < end; ++i) {
      if (weights.from[i] == 0) continue;
      around.explore(places[i]);
      for (const std::uint32_t edge : around.edges()) {
        for (const std::size_t j : points_on[edge]) {
          const double apart = around.distance_to(places[j]);
          if (j == i || apart > rule.reach()) continue;
          rule.add(apart, weights.from[i] * weights.to[j] / (corrected ? around.places_at(apart) : 1), part);
        }
      }
    }
  });
}

}  // namespace stipple
