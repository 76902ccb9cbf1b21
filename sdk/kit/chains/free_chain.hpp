#pragma once

#include <stipple/kit/chains/chain.hpp>

namespace stipple {

/// Births, deaths and moves on a domain (Geyer and Møller 1994). It starts empty.
class FreeChain final : public Chain {
 public:
  /// `frozen` are points outside the domain that are felt and never change.
  FreeChain(const Call& call, const Gibbs& model, const Domain& domain, Random random,
            std::span<const Site> frozen = {});

  /// The chain goes on with this trend in place of the model's.
  void set_trend(const TrendTerms& trend);
  /// Throws bad input if the pattern would still be growing at the limit of points, which takes long to reach.
  void require_within_limit() const;
  /// Adds those of the points that the model allows, and returns how many it left out.
  std::size_t add(std::span<const Site> sites);
  /// Adds about so many points in proportion to the trend.
  void crowd(std::size_t count);
  /// Runs until the number of points stops rising. Returns false, at once, if it passes `most`.
  bool fill(double most = kInfinity);

  std::size_t size() const override { return size_; }
  std::vector<Site> sites() const override;

 private:
  /// Throws bad input if the pattern grows without bound.
  void propose(std::size_t steps) override;
  std::vector<std::uint32_t> slots() const override;
  bool try_birth(const Site& site, double log_trend, double threshold);
  void make_room();
  void check_growth() const;

  Domain domain_;
  Shared<Scatter> scatter_;
  Ground ground_;
  double log_mass_ = 0;               // of the proposals, with the intercept
  std::vector<std::uint32_t> order_;  // the slots in use, then the free ones
  std::size_t size_ = 0;
};

}  // namespace stipple
