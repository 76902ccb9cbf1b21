#pragma once

#include <stipple/kit/numerics/convergence.hpp>

#include "plugins/estimators/fitting/fitted.hpp"
#include "plugins/estimators/parents/parent_chain.hpp"

namespace stipple {

/// The draws of four chains. The first half of each is left out.
class Posterior {
 public:
  static constexpr double kHighestRHat = 1.05;
  static constexpr double kFewestEffective = 200;

  /// Runs each chain for `sweeps`; without them, until the chains have settled or the work grows too large.
  Posterior(const Call& call, const Offspring& data, std::optional<std::size_t> sweeps);

  std::size_t sweeps() const { return runs_[0].draws[0].size(); }
  /// These go by a parameter's place among the estimated ones.
  std::vector<double> draws(std::size_t parameter) const;
  Convergence convergence(std::size_t parameter) const;
  bool settled(std::size_t parameter) const;

  /// Medians, the covariance and central intervals.
  Estimates estimates() const;
  Value samples() const;
  Value last_parents() const;
  Value parent_intensity() const;
  double last_reach() const { return runs_[0].chain.reach(); }

 private:
  struct Run {
    ParentChain chain;
    std::vector<std::vector<double>> draws;  // of each estimated parameter
    std::vector<double> visits;              // by parents to the cells of a map, in the kept sweeps
  };
  void run_to(const Call& call, std::size_t sweeps);

  const Offspring& data_;
  std::vector<std::size_t> places_;
  Lattice map_;
  std::vector<Run> runs_;
};

}  // namespace stipple
