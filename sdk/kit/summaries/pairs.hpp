// K, L and the pair correlation.
#pragma once

#include <optional>

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/points.hpp>

namespace stipple {

/// On a network, distance is along the lines and kIsotropic is the correction of Ang, Baddeley and Nair (2012).
enum class PairCorrection { kTranslation, kIsotropic, kBorder, kNone };
enum class PairStatistic { kK, kL, kPairCorrelation };

/// The directions from `start` up to `start + span`, in degrees anticlockwise from the x axis.
struct Sector {
  double start;
  double span;
};

struct PairDefinition {
  std::vector<double> r;  // ascending
  PairStatistic statistic = PairStatistic::kK;
  PairCorrection correction = PairCorrection::kTranslation;
  double bandwidth = 0;  // of the pair correlation: the half-width of Epanechnikov's kernel
  std::optional<Sector> sector = std::nullopt;
};

/// The ordered pair (i, j) weighs `from[i] * to[j]`. Each is one over an intensity, or 0 for a point of another type.
struct PairWeights {
  std::vector<double> from;
  std::vector<double> to;

  /// Divides by n (n - 1) / |W|^2.
  static PairWeights homogeneous(std::size_t count, double measure);
  static PairWeights inhomogeneous(std::span<const double> intensity);
};

/// Stoyan's rule for the half-width: 0.15 of the spacing of the points.
double default_pair_bandwidth(const Points& points);

/// A value for each r. It is NaN where r is too large for the correction in this window, for the pair correlation at
/// 0, and everywhere if there is no pair.
std::vector<double> pair_curve(const Call& call, const Points& points, const PairDefinition& definition,
                               const PairWeights& weights);

/// Homogeneous if `intensity` is empty; otherwise that has a positive value for each point.
inline std::vector<double> pair_curve(const Call& call, const Points& points, const PairDefinition& definition,
                                      std::span<const double> intensity = {}) {
  return pair_curve(call, points, definition,
                    intensity.empty() ? PairWeights::homogeneous(points.size(), points.domain().measure())
                                      : PairWeights::inhomogeneous(intensity));
}

}  // namespace stipple
