#pragma once

#include <map>

#include <stipple/kit/hidden/hidden_chain.hpp>
#include <stipple/kit/hidden/torus.hpp>

namespace stipple {

/// How a field's waves are scaled for sampling. One with the prior variance s, of which the counts have about the
/// information d, is sqrt(s / (1 + s d)) times a coordinate. So every coordinate has a posterior variance near 1, and
/// the parameters can move whether the counts or the prior rule a wave: partial non-centring (Papaspiliopoulos, Roberts
/// and Sköld 2007). A poor d slows the chain but does not change its law.
class WaveScales {
 public:
  WaveScales(const HiddenProblem& problem, Torus& torus, std::span<const double> counts);
  /// Takes the logarithms of the parameters that have priors. Log s is interpolated between knots that it keeps.
  void set(std::span<const double> logs);

  // For each band:
  std::vector<double> amplitudes;
  std::vector<double> precisions;           // of the coordinate's prior, 1 / (1 + s d)
  std::vector<double> sizes;                // how many waves it has
  std::vector<std::vector<double>> slopes;  // of log s, along each parameter
  double variance = 0;                      // of the field on a cell

 private:
  const std::vector<float>& knot(const std::vector<int>& index);

  const HiddenProblem& problem_;
  Torus& torus_;
  std::vector<double> information_;
  std::map<std::vector<int>, std::vector<float>> knots_;
};

}  // namespace stipple
