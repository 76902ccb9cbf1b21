#pragma once

#include "plugins/estimators/spectra/patches.hpp"

namespace stipple {

/// What one patch of frequencies says of one pair of types.
struct Coherence {
  Complex cross_spectrum;
  double plain;    // squared
  double partial;  // squared, given all other types
  double sign;     // of the real part of the partial coherency: 1 if the types go together, -1 if they avoid each other
};

class CrossSpectra {
 public:
  /// A transform for each type. `half_plane` is that of their window.
  CrossSpectra(std::vector<std::string> names, std::vector<Waves> transforms, const std::vector<Wave>& half_plane);

  /// For the pairs (0, 1), (0, 2), ..., (1, 2), ... Throws bad input if the spectral matrix is singular.
  std::vector<Coherence> in(const Patches& patches, std::size_t patch) const;

 private:
  std::vector<std::string> names_;
  std::vector<Waves> transforms_;
  // Each divided by the root of its own spectrum. That changes no coherence, but the few strongest frequencies of a
  // clustered type would otherwise outweigh the rest of a patch, and chance would reach far higher.
  std::vector<Waves> whitened_;
};

}  // namespace stipple
