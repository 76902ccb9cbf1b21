#include <nanoflann.hpp>

#include <bit>
#include <numeric>

#include <stipple/abi/random.h>
#include <stipple/kit/geometry/neighbours.hpp>

namespace stipple {
namespace {

/// The distinct places of a pattern. A k-d tree cannot part points that coincide, and would visit them all.
class Sites {
 public:
  Sites(std::span<const double> x, std::span<const double> y) : x_(x), y_(y) {
    if (!sample_has_ties()) return;
    const std::vector<std::uint32_t> site_of = number_sites();
    starts_.resize(firsts_.size() + 1);
    for (const std::uint32_t site : site_of) ++starts_[site];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    members_.resize(x.size());
    for (auto i = static_cast<std::uint32_t>(x.size()); i-- > 0;) members_[--starts_[site_of[i]]] = i;
    for (const std::uint32_t first : firsts_) {
      own_x_.push_back(x[first]);
      own_y_.push_back(y[first]);
    }
    x_ = own_x_;
    y_ = own_y_;
  }
  Sites(const Sites&) = delete;
  Sites& operator=(const Sites&) = delete;

  /// Replaces the `found` nearest sites by their points, as far as there is room. Returns how many those are.
  std::size_t expand(std::size_t found, std::span<std::uint32_t> indices, std::span<double> distances) const {
    if (members_.empty()) return found;
    std::size_t used = 0;
    std::size_t end = 0;
    for (; used < found && end < indices.size(); ++used) end += starts_[indices[used] + 1] - starts_[indices[used]];
    const std::size_t filled = std::min(end, indices.size());
    // From the farthest back, so that no site is overwritten before it is read.
    while (used-- > 0) {
      const std::uint32_t site = indices[used];
      const double distance = distances[used];
      const std::size_t begin = end - (starts_[site + 1] - starts_[site]);
      for (std::size_t i = begin; i < std::min(end, filled); ++i) {
        indices[i] = members_[starts_[site] + i - begin];
        distances[i] = distance;
      }
      end = begin;
    }
    return filled;
  }

  std::size_t kdtree_get_point_count() const { return x_.size(); }
  double kdtree_get_pt(std::size_t index, std::size_t axis) const { return axis == 0 ? x_[index] : y_[index]; }
  template <class Bounds>
  bool kdtree_get_bbox(Bounds& /*bounds*/) const {
    return false;
  }

 private:
  /// By the birthday paradox, some 8 sqrt(n) of the points show the stacks that would slow a search.
  bool sample_has_ties() const {
    const std::size_t stride = 1 + static_cast<std::size_t>(std::sqrt(static_cast<double>(x_.size())) / 8);
    std::vector<std::pair<double, double>> sample;
    for (std::size_t first = 0; first + stride <= x_.size(); first += stride) {
      const std::size_t i = first + stipple_random_mix(first) % stride;
      if (!std::isnan(x_[i] + y_[i])) sample.emplace_back(x_[i], y_[i]);
    }
    std::sort(sample.begin(), sample.end());
    return std::adjacent_find(sample.begin(), sample.end()) != sample.end();
  }

  /// Returns each point's site, by a hash table with linear probing.
  std::vector<std::uint32_t> number_sites() {
    constexpr std::uint32_t kVacant = UINT32_MAX;
    std::vector<std::uint32_t> table(std::bit_ceil(2 * x_.size() + 1), kVacant);
    std::vector<std::uint32_t> site_of(x_.size());
    const std::size_t mask = table.size() - 1;
    const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value); };
    for (std::uint32_t i = 0; i < x_.size(); ++i) {
      const auto differs = [&](std::uint32_t j) { return bits(x_[j]) != bits(x_[i]) || bits(y_[j]) != bits(y_[i]); };
      std::size_t at = stipple_random_mix(stipple_random_mix(bits(x_[i])) + bits(y_[i])) & mask;
      while (table[at] != kVacant && differs(table[at])) at = (at + 1) & mask;
      if (table[at] == kVacant) {
        table[at] = i;
        site_of[i] = static_cast<std::uint32_t>(firsts_.size());
        firsts_.push_back(i);
      }
      site_of[i] = site_of[table[at]];
    }
    return site_of;
  }

  std::span<const double> x_;
  std::span<const double> y_;
  // All empty if each point is taken as a site of its own.
  std::vector<std::uint32_t> firsts_;   // a point of each site
  std::vector<std::uint32_t> members_;  // the points, by site
  std::vector<std::uint32_t> starts_;   // of each site's members
  std::vector<double> own_x_;
  std::vector<double> own_y_;
};

}  // namespace

struct NearestPoints::Tree {
  Sites sites;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Sites>, Sites, 2> index{2, sites};
};

NearestPoints::NearestPoints(std::span<const double> x, std::span<const double> y) : tree_(new Tree{{x, y}}) {}

NearestPoints::~NearestPoints() = default;

void NearestPoints::find(Point p, std::span<std::uint32_t> indices, std::span<double> distances) const {
  const std::array<double, 2> at{p.x, p.y};
  const std::size_t sites = tree_->index.knnSearch(at.data(), indices.size(), indices.data(), distances.data());
  const std::size_t found = tree_->sites.expand(sites, indices, distances);
  for (std::size_t i = 0; i < distances.size(); ++i) distances[i] = i < found ? std::sqrt(distances[i]) : kInfinity;
}

}  // namespace stipple
