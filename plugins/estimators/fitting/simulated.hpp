// The likelihood of a Gibbs family from simulations. Its parameters theta are the estimated ones, in order, and its
// sufficient statistics are the number of points, the sum of each covariate, and the totals of the interactions.
#pragma once

#include <stipple/kit/chains/free_chain.hpp>

#include "plugins/estimators/fitting/observed.hpp"
#include "plugins/estimators/fitting/regression.hpp"

namespace stipple {

class ExponentialFamily {
 public:
  ExponentialFamily(Gibbs model, Frame frame)
      : model_(std::move(model)), frame_(std::move(frame)), covariates_(Trend(model_).terms().covariates) {}

  Gibbs at(const std::vector<double>& theta) const;
  /// Sets to 0 the interactions for which the model would not exist, and returns their places.
  std::vector<std::size_t> keep_possible(std::vector<double>& theta) const;
  std::vector<double> statistics(std::span<const Site> sites, const Statistics& totals) const;
  std::vector<double> statistics(const Chain& chain) const;

 private:
  Gibbs model_;
  Frame frame_;
  std::vector<Field> covariates_;
};

/// The statistics of patterns along a chain.
struct Simulated {
  std::vector<std::vector<double>> rows;

  std::vector<double> mean() const;
  Matrix covariance() const;
  /// From the means of batches, which allows for the chain's memory.
  Matrix variance_of_mean() const;
  /// The least over the statistics.
  double effective_size() const;
};

/// One chain within the border, given the observed points in it. It stays warm from one theta to the next.
class Simulator {
 public:
  Simulator(const Observed& observed, Random random);

  const ExponentialFamily& family() const { return family_; }
  /// The observed statistics are taken off.
  Simulated draw(const std::vector<double>& theta, std::size_t count);

 private:
  const Observed& observed_;
  ExponentialFamily family_;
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
NewtonStep maximise(const Simulated& sample, const ExponentialFamily& family, const std::vector<double>& origin);

}  // namespace stipple
