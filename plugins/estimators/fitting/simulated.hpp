// The likelihood of a Gibbs family from simulations. Its parameters theta are the estimated ones, in order, and its
// sufficient statistics are the number of points, the sum of each covariate, and the totals of the interactions.
#pragma once

#include <stipple/kit/chains/free_chain.hpp>

#include "plugins/estimators/fitting/observed.hpp"
#include "plugins/estimators/fitting/regression.hpp"

namespace stipple {

/// The statistics of patterns along a chain, less the observed ones.
struct Simulated {
  std::vector<std::vector<double>> rows;

  std::vector<double> mean() const;
  /// From the means of batches, which allows for the chain's memory.
  Matrix variance_of_mean() const;
  /// The least over the statistics.
  double effective_size() const;
};

/// One chain within the border, given the observed points in it. It stays warm from one theta to the next.
class Simulator {
 public:
  Simulator(const Observed& observed, Random random);

  /// Sets to 0 the interactions for which the model would not exist, and returns their places.
  std::vector<std::size_t> keep_possible(std::vector<double>& theta) const;
  Simulated draw(const std::vector<double>& theta, std::size_t count);

 private:
  Gibbs model_at(const std::vector<double>& theta) const;
  std::vector<double> statistics(std::span<const Site> sites, const Statistics& totals) const;

  const Observed& observed_;
  Random random_;
  std::vector<Site> inside_;
  std::vector<Site> frozen_;
  std::vector<double> target_;
  std::optional<FreeChain> chain_;
};

struct NewtonStep {
  std::vector<double> theta;
  Matrix covariance;  // the inverse of the information there
  double length = 0;  // from where the sample was drawn, in standard errors
  std::vector<std::size_t> on_bound;
};

/// Maximises the likelihood that a sample from `origin` gives by importance sampling, as far as its weights stay even.
NewtonStep maximise(const Simulated& sample, const Simulator& simulator, const std::vector<double>& origin);

}  // namespace stipple
