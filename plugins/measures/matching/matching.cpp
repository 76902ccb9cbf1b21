// Each point of `a` is a buyer and each of `b` a seller with a price. A matching is optimal if every buyer has the
// seller with the least distance plus price. Shortest augmenting paths (Jonker and Volgenant 1987) reach that state on
// a sparse graph; a search over all sellers then adds the pairs that break it, until there are none. The first prices
// and edges come from the same problem with every four neighbours merged, so that the sparse graph starts nearly right.
#include "plugins/measures/matching/matching.hpp"

#include "plugins/measures/matching/few_sites.hpp"
#include "plugins/measures/matching/price_tree.hpp"

namespace stipple {
namespace {

constexpr std::uint32_t kFree = UINT32_MAX;

std::vector<Point> merged_in_fours(const std::vector<Point>& points) {
  std::vector<Point> merged;
  for (std::size_t first = 0; first < points.size(); first += 4) {
    const std::size_t count = std::min<std::size_t>(4, points.size() - first);
    Point sum{};
    for (const Point p : std::span(points).subspan(first, count)) sum = sum + p;
    merged.push_back((1 / static_cast<double>(count)) * sum);
  }
  return merged;
}

class Market {
 public:
  Market(std::vector<Point> a, std::vector<Point> b, const std::function<void()>& poll)
      : buyers_(std::move(a)),
        sellers_(std::move(b)),
        poll_(poll),
        size_(static_cast<std::uint32_t>(buyers_.points().size())),
        edges_(size_),
        prices_(size_),
        seller_of_(size_, kFree),
        buyer_of_(size_, kFree),
        paid_(size_),
        reached_(size_, kInfinity),
        via_(size_) {}

  /// Without `prove`, it stops when few buyers could do better, which is enough for a guess at prices.
  void solve(bool prove) {
    constexpr std::size_t kFirstEdges = 12;
    constexpr std::size_t kFurtherEdges = 8;
    start_from_coarse_market();
    sellers_.set_prices(prices_);
    for (std::uint32_t buyer = 0; buyer < size_; ++buyer) {
      connect(buyer, buyer);  // so that a complete matching exists
      sellers_.cheapest(buyers_.points()[buyer], kFirstEdges, kInfinity, offers_);
      for (const PriceTree::Offer& offer : offers_) connect(buyer, offer.index);
    }
    const Box all = joined(box_of(buyers_.points()), box_of(sellers_.points()));
    const double rounding = 1e-13 * longer_side(all);
    for (std::size_t unhappy = size_; unhappy > (prove ? 0 : size_ / 50);) {
      match_free_buyers();
      sellers_.set_prices(prices_);
      unhappy = 0;
      for (std::uint32_t buyer = 0; buyer < size_; ++buyer) {
        if (buyer % 1024 == 0) poll_();
        sellers_.cheapest(buyers_.points()[buyer], kFurtherEdges, total(buyer) - rounding, offers_);
        bool added = false;
        for (const PriceTree::Offer& offer : offers_) added = connect(buyer, offer.index) || added;
        if (!added) continue;
        ++unhappy;
        buyer_of_[std::exchange(seller_of_[buyer], kFree)] = kFree;
      }
    }
  }

  double cost() const {
    double sum = 0;
    for (const double distance : paid_) sum += distance;
    return sum;
  }

 private:
  struct Edge {
    double distance;
    std::uint32_t seller;
  };
  struct Arrival {
    std::uint32_t buyer;
    double distance;
  };
  struct Reach {
    double length;
    std::uint32_t seller;
    bool operator<(const Reach& other) const { return length > other.length; }  // a heap has its greatest on top
  };

  double total(std::uint32_t buyer) const { return paid_[buyer] + prices_[seller_of_[buyer]]; }

  void start_from_coarse_market() {
    if (size_ <= 16) return;
    Market coarse(merged_in_fours(buyers_.points()), merged_in_fours(sellers_.points()), poll_);
    coarse.solve(false);
    coarse.match_free_buyers();
    connect_partners(coarse);
    guess_prices(coarse);
  }

  /// Joins all members of matched groups. The cheapest edges alone seldom hold a complete matching, and the detours
  /// that then complete it would spoil every price.
  void connect_partners(const Market& coarse) {
    for (std::uint32_t group = 0; group < coarse.size_; ++group) {
      const std::uint32_t buyers = 4 * coarse.buyers_.origin(group);
      const std::uint32_t sellers = 4 * coarse.sellers_.origin(coarse.seller_of_[group]);
      for (std::uint32_t buyer = buyers; buyer < std::min(buyers + 4, size_); ++buyer) {
        for (std::uint32_t seller = sellers; seller < std::min(sellers + 4, size_); ++seller) connect(buyer, seller);
      }
    }
  }

  /// Each seller asks what the keenest buyer of the coarse market would pay.
  void guess_prices(Market& coarse) {
    std::vector<double> discounts(coarse.size_);
    for (std::uint32_t buyer = 0; buyer < coarse.size_; ++buyer) {
      double best = kInfinity;
      for (const Edge& edge : coarse.edges_[buyer]) best = std::min(best, edge.distance + coarse.prices_[edge.seller]);
      discounts[buyer] = -best;
    }
    coarse.buyers_.set_prices(discounts);
    for (std::uint32_t seller = 0; seller < size_; ++seller) {
      coarse.buyers_.cheapest(sellers_.points()[seller], 1, kInfinity, offers_);
      prices_[seller] = -offers_[0].total;
    }
  }

  bool connect(std::uint32_t buyer, std::uint32_t seller) {
    std::vector<Edge>& edges = edges_[buyer];
    if (std::any_of(edges.begin(), edges.end(), [&](const Edge& edge) { return edge.seller == seller; })) return false;
    edges.push_back({distance(buyers_.points()[buyer], sellers_.points()[seller]), seller});
    return true;
  }

  void match_free_buyers() {
    // In a scattered order, so that no part of the plane runs out of free sellers early.
    std::uint32_t stride = 1;
    while (stride < size_) stride *= 2;
    for (; stride > 0; stride /= 2) {
      for (std::uint32_t buyer = 0; buyer < size_; buyer += stride) {
        if (seller_of_[buyer] == kFree) augment(buyer);
      }
    }
  }

  void relax(std::uint32_t buyer, double base, double& ceiling) {
    // Few edges lead anywhere sooner, and which do is hard to predict, so they are picked out without a branch.
    const std::vector<Edge>& edges = edges_[buyer];
    if (shorter_.size() < edges.size()) shorter_.resize(edges.size());
    const Edge** const shorter = shorter_.data();
    const double* const prices = prices_.data();
    const double* const reached = reached_.data();
    std::size_t count = 0;
    for (const Edge& edge : edges) {
      shorter[count] = &edge;
      count += base + edge.distance + prices[edge.seller] < std::min(reached[edge.seller], ceiling) ? 1U : 0U;
    }
    for (const Edge* edge : std::span(shorter, count)) {
      const double length = base + edge->distance + prices[edge->seller];
      if (length >= ceiling) continue;
      if (buyer_of_[edge->seller] == kFree) ceiling = length;
      touched_.push_back(edge->seller);
      reached_[edge->seller] = length;
      via_[edge->seller] = {buyer, edge->distance};
      queue_.push_back({length, edge->seller});
      std::push_heap(queue_.begin(), queue_.end());
    }
  }

  /// Dijkstra's search from a free buyer to the nearest free seller, then the change of prices and partners.
  void augment(std::uint32_t start) {
    double ceiling = kInfinity;
    relax(start, 0, ceiling);
    std::uint32_t seller = kFree;
    while (true) {
      std::pop_heap(queue_.begin(), queue_.end());
      const double length = queue_.back().length;
      seller = queue_.back().seller;
      queue_.pop_back();
      if (length != reached_[seller]) continue;
      if (buyer_of_[seller] == kFree) break;
      settled_.push_back({length, seller});
      reached_[seller] = -kInfinity;
      relax(buyer_of_[seller], length - total(buyer_of_[seller]), ceiling);
    }
    if (settled_.size() > 1000) poll_();
    for (const auto& [length, passed] : settled_) prices_[passed] += ceiling - length;
    while (seller != kFree) {
      const Arrival arrival = via_[seller];
      buyer_of_[seller] = arrival.buyer;
      paid_[arrival.buyer] = arrival.distance;
      std::swap(seller, seller_of_[arrival.buyer]);
    }
    for (const std::uint32_t visited : touched_) reached_[visited] = kInfinity;
    touched_.clear();
    settled_.clear();
    queue_.clear();
  }

  PriceTree buyers_;
  PriceTree sellers_;
  const std::function<void()>& poll_;
  std::uint32_t size_;
  std::vector<std::vector<Edge>> edges_;
  std::vector<double> prices_;
  std::vector<std::uint32_t> seller_of_;
  std::vector<std::uint32_t> buyer_of_;
  std::vector<double> paid_;  // each buyer's distance to its seller

  // Of one search.
  std::vector<PriceTree::Offer> offers_;
  std::vector<double> reached_;
  std::vector<Arrival> via_;
  std::vector<std::uint32_t> touched_;
  std::vector<const Edge*> shorter_;
  std::vector<Reach> settled_;
  std::vector<Reach> queue_;
};

}  // namespace

double least_matching_cost(std::vector<Point> a, std::vector<Point> b, const std::function<void()>& poll) {
  if (a.empty()) return 0;
  if (const std::optional<double> cost = matching_cost_on_few_sites(a, b, poll)) return *cost;
  if (const std::optional<double> cost = matching_cost_on_few_sites(b, a, poll)) return *cost;
  Market market(std::move(a), std::move(b), poll);
  market.solve(true);
  return market.cost();
}

}  // namespace stipple
