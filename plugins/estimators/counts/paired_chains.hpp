#pragma once

#include <stipple/kit/chains/fixed_chain.hpp>

#include "plugins/estimators/counts/counts_fit.hpp"
#include "plugins/estimators/fitting/simulated.hpp"

namespace stipple {

/// A chain given the counts and a free one, on the union of the regions. Both stay warm from one theta to the next.
class PairedChains {
 public:
  PairedChains(const CountsProblem& problem, const std::vector<double>& theta);

  const ExponentialFamily& family() const { return family_; }
  /// The points that the counts hold, or are thought to.
  double cases() const { return static_cast<double>(enclosures_.part_of.size()); }

  struct Samples {
    Simulated given;
    Simulated free;
  };
  /// A sweep gives each point about one proposal. Nothing is returned if the free pattern grows far past the counts.
  std::optional<Samples> draw(const std::vector<double>& theta, std::size_t sweeps_to_settle, std::size_t sweeps);

 private:
  Ground ground_of(std::size_t part) const;
  void restart_free_chain(const Gibbs& model);

  const CountsProblem& problem_;
  ExponentialFamily family_;
  Random random_;
  Shared<RegionScatters> scatters_;
  Enclosures enclosures_;
  std::vector<std::size_t> parts_;  // of the partition, for each enclosure
  std::optional<FixedChain> given_;
  std::optional<FreeChain> free_;
};

}  // namespace stipple
