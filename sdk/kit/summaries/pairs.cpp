#include <numeric>

#include <stipple/kit/summaries/cell_layout.hpp>
#include <stipple/kit/summaries/pair_sums.hpp>

namespace stipple {
namespace {

/// The points that take part, in the order of their cells, so that a stretch of a row is one run of memory.
class SortedSites {
 public:
  SortedSites(const Points& points, const PairSums& rule, const PairWeights& weights)
      : layout_(points.domain().bounds(), rule.reach() / 4, points.size()), starts_(layout_.size() + 2) {
    const auto takes_part = [&](std::size_t i) { return weights.from[i] != 0 || weights.to[i] != 0; };
    for (std::size_t i = 0; i < points.size(); ++i) starts_[layout_.cell(points[i]) + 2] += takes_part(i) ? 1U : 0U;
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    sites_.resize(starts_.back());
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (!takes_part(i)) continue;
      sites_[starts_[layout_.cell(points[i]) + 1]++] = rule.site(points[i], weights.from[i], weights.to[i]);
    }
  }

  std::size_t size() const { return sites_.size(); }

  /// Each of these points, and its pairs with the points after it.
  void add(const PairSums& rule, std::size_t begin, std::size_t end, double* sums) const {
    const double limit = rule.reach() * rule.reach();
    if (rule.takes_batches()) return add_in_batches(rule, begin, end, sums);
    for (std::size_t i = begin; i < end; ++i) {
      rule.add_site(sites_[i], 1, sums);
      each_run(i, rule.reach(), [&](const PairSite* other, const PairSite* last) {
        for (; other < last; ++other) {
          const double square = squared_distance(sites_[i].at, other->at);
          if (square <= limit) rule.add_pair(sites_[i], *other, std::sqrt(square), 1, sums);
        }
      });
    }
  }

 private:
  /// Calls `visit(first, last)` on stretches that hold all the later sites within reach.
  template <class Visit>
  void each_run(std::size_t i, double reach, Visit visit) const {
    const Point at = sites_[i].at;
    for (std::size_t row = layout_.row(at.y), top = layout_.row(at.y + reach); row <= top; ++row) {
      const double rise = std::clamp(layout_.bottom(row) - at.y - 1e-3 * reach, 0.0, reach);
      const double half_chord = std::sqrt(reach * reach - rise * rise);
      const std::size_t left = layout_.column(at.x - half_chord);
      const std::size_t right = layout_.column(at.x + half_chord);
      const std::uint32_t* starts = &starts_[row * layout_.columns()];
      visit(sites_.data() + std::max<std::size_t>(starts[left], i + 1), sites_.data() + starts[right + 1]);
    }
  }

  void add_in_batches(const PairSums& rule, std::size_t begin, std::size_t end, double* sums) const {
    const double limit = rule.reach() * rule.reach();
    PairBatch batch;
    std::size_t count = 0;
    for (std::size_t i = begin; i < end; ++i) {
      const PairSite site = sites_[i];
      each_run(i, rule.reach(), [&](const PairSite* other, const PairSite* last) {
        for (; other < last; ++other) {
          // Every candidate is written and only the near ones are counted, which saves a branch that is hard to
          // predict.
          const Point shift = other->at - site.at;
          batch.dx[count] = shift.x;
          batch.dy[count] = shift.y;
          batch.weight[count] = site.from * other->to + other->from * site.to;
          count += dot(shift, shift) <= limit ? 1U : 0U;
          if (count == PairBatch::kSize) rule.add_batch(batch, std::exchange(count, 0), sums);
        }
      });
    }
    rule.add_batch(batch, count, sums);
  }

  CellLayout layout_;
  std::vector<std::uint32_t> starts_;
  std::vector<PairSite> sites_;
};

bool has_pair(const PairWeights& weights) {
  std::size_t from = 0;
  std::size_t to = 0;
  std::size_t either = 0;
  for (std::size_t i = 0; i < weights.from.size(); ++i) {
    from += weights.from[i] != 0 ? 1U : 0U;
    to += weights.to[i] != 0 ? 1U : 0U;
    either += weights.from[i] != 0 || weights.to[i] != 0 ? 1U : 0U;
  }
  return from > 0 && to > 0 && either > 1;
}

}  // namespace

PairWeights PairWeights::homogeneous(std::size_t count, double measure) {
  const auto n = static_cast<double>(count);
  return {std::vector(count, measure / n), std::vector(count, count > 1 ? measure / (n - 1) : 0)};
}

PairWeights PairWeights::inhomogeneous(std::span<const double> intensity) {
  std::vector<double> inverse(intensity.size());
  for (std::size_t i = 0; i < inverse.size(); ++i) inverse[i] = 1 / intensity[i];
  return {inverse, inverse};
}

double default_pair_bandwidth(const Points& points) {
  const Domain domain = points.domain();
  const double room = domain.measure() / std::max(1.0, static_cast<double>(points.size()));
  return 0.15 * (domain.dimension() == 2 ? std::sqrt(room) : room);
}

std::vector<double> pair_curve(const Call& call, const Points& points, const PairDefinition& definition,
                               const PairWeights& weights) {
  const Domain domain = points.domain();
  const bool corrected = definition.correction != PairCorrection::kNone;
  if (domain.dimension() == 1 &&
      (definition.sector || (corrected && definition.correction != PairCorrection::kIsotropic))) {
    throw bad_input("", "sectors and the translation and border corrections need a window, and this is a network",
                    "On a network, use K, L or the pair correlation with the correction \"isotropic\" or \"none\".");
  }
  std::vector<double> curve(definition.r.size(), kMissing);
  if (!has_pair(weights)) return curve;
  const PairSums rule(call, domain, definition);
  std::vector<double> sums(rule.size());
  if (domain.dimension() == 1) {
    add_network_pairs(call, points, rule, weights, corrected, sums);
  } else {
    const SortedSites sites(points, rule, weights);
    sum_blocks(call, sites.size(), sums,
               [&](std::size_t begin, std::size_t end, double* part) { sites.add(rule, begin, end, part); });
  }
  rule.curve(sums.data(), curve.data());
  return curve;
}

}  // namespace stipple
