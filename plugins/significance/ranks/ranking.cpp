#include "plugins/significance/ranks/ranking.hpp"

#include <algorithm>

namespace stipple {
namespace {

std::uint32_t two_sided(std::size_t doubled_rank, std::size_t curves) {
  return static_cast<std::uint32_t>(std::min(doubled_rank, 2 * (curves + 1) - doubled_rank));
}

std::vector<std::uint32_t> as_key(std::vector<std::uint32_t> ranks, bool break_ties) {
  if (!break_ties) return {*std::min_element(ranks.begin(), ranks.end())};
  std::sort(ranks.begin(), ranks.end());
  return ranks;
}

}  // namespace

Ranking::Ranking(std::vector<double> values, std::size_t length)
    : length_(length),
      size_(values.size() / length),
      values_(std::move(values)),
      order_(values_.size()),
      ranks_(values_.size()),
      extremes_(size_, ~0U) {
  std::vector<std::pair<double, std::uint32_t>> column(size_);
  for (std::size_t k = 0; k < length_; ++k) {
    for (std::uint32_t curve = 0; curve < size_; ++curve) column[curve] = {value(curve, k), curve};
    std::sort(column.begin(), column.end());
    for (std::size_t begin = 0, end = 0; begin < size_; begin = end) {
      while (end < size_ && column[end].first == column[begin].first) ++end;
      for (std::size_t i = begin; i < end; ++i) {
        const std::uint32_t curve = order_[k * size_ + i] = column[i].second;
        ranks_[curve * length_ + k] = static_cast<std::uint32_t>(begin + end + 1);
        extremes_[curve] = std::min(extremes_[curve], two_sided(begin + end + 1, size_));
      }
    }
  }
}

Ranking::Key Ranking::key_of_observed(std::span<const double> observed, bool break_ties) const {
  Key ranks(length_);
  for (std::size_t k = 0; k < length_; ++k) {
    const std::span<const std::uint32_t> order = ascending(k);
    const auto below =
        std::partition_point(order.begin(), order.end(), [&](std::uint32_t c) { return value(c, k) < observed[k]; });
    const auto up_to =
        std::partition_point(below, order.end(), [&](std::uint32_t c) { return value(c, k) == observed[k]; });
    ranks[k] = two_sided(static_cast<std::size_t>((below - order.begin()) + (up_to - order.begin())) + 2, size_ + 1);
  }
  return as_key(std::move(ranks), break_ties);
}

Ranking::Key Ranking::key_of(std::size_t curve, std::span<const double> observed, bool break_ties) const {
  Key ranks(length_);
  for (std::size_t k = 0; k < length_; ++k) {
    const std::uint32_t raised = (observed[k] < value(curve, k) ? 1U : 0U) + (observed[k] <= value(curve, k) ? 1U : 0U);
    ranks[k] = two_sided(ranks_[curve * length_ + k] + raised, size_ + 1);
  }
  return as_key(std::move(ranks), break_ties);
}

Ranking::Standing Ranking::standing(std::span<const double> observed, bool break_ties) const {
  const Key own = key_of_observed(observed, break_ties);
  Standing found{0, 1};
  for (std::size_t curve = 0; curve < size_; ++curve) {
    if (extremes_[curve] > own[0]) continue;
    const Key other = extremes_[curve] + 2 < own[0] ? Key{0} : key_of(curve, observed, break_ties);
    found.beyond += other < own ? 1U : 0U;
    found.at_least += other <= own ? 1U : 0U;
  }
  return found;
}

Ranking::Band Ranking::global_band(std::span<const double> observed, bool break_ties, std::size_t most) const {
  // These include the `most` + 1 most extreme curves, of which the last is the first to be kept.
  std::vector<std::uint32_t> sorted = extremes_;
  std::sort(sorted.begin(), sorted.end());
  const std::uint32_t limit = sorted[std::min(most, size_ - 1)] + 2;
  std::vector<std::pair<Key, std::size_t>> keys{{key_of_observed(observed, break_ties), size_}};
  for (std::size_t curve = 0; curve < size_; ++curve) {
    if (extremes_[curve] <= limit) keys.emplace_back(key_of(curve, observed, break_ties), curve);
  }
  std::sort(keys.begin(), keys.end());
  std::vector<bool> rejected(size_ + 1);
  for (std::size_t i = 0; keys[i].first < keys[most].first; ++i) rejected[keys[i].second] = true;

  Band band;
  const auto kept = [&](std::uint32_t curve) { return !rejected[curve]; };
  for (std::size_t k = 0; k < length_; ++k) {
    const std::span<const std::uint32_t> order = ascending(k);
    const auto lowest = std::find_if(order.begin(), order.end(), kept);
    const auto highest = std::find_if(order.rbegin(), order.rend(), kept);
    double lower = lowest == order.end() ? observed[k] : value(*lowest, k);
    double upper = highest == order.rend() ? observed[k] : value(*highest, k);
    if (!rejected[size_]) {
      lower = std::min(lower, observed[k]);
      upper = std::max(upper, observed[k]);
    }
    band.lower.push_back(lower);
    band.upper.push_back(upper);
  }
  return band;
}

Ranking::Band Ranking::pointwise_band(std::size_t order) const {
  Band band;
  for (std::size_t k = 0; k < length_; ++k) {
    band.lower.push_back(value(ascending(k)[order - 1], k));
    band.upper.push_back(value(ascending(k)[size_ - order], k));
  }
  return band;
}

std::vector<double> Ranking::mean() const {
  std::vector<double> sums(length_);
  for (std::size_t curve = 0; curve < size_; ++curve) {
    for (std::size_t k = 0; k < length_; ++k) sums[k] += value(curve, k);
  }
  for (double& sum : sums) sum /= static_cast<double>(size_);
  return sums;
}

}  // namespace stipple
