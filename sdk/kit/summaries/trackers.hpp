// Curves that follow a pattern as its points move. A move touches only what lies within the curve's range.
#pragma once

#include <stipple/kit/summaries/intensity.hpp>
#include <stipple/kit/summaries/pairs.hpp>
#include <stipple/wrapper/incremental.hpp>

namespace stipple {

/// A point's weights are those in `weights`, divided by the intensities where it stands, if there are any.
struct PairTracking {
  PairDefinition definition;
  PairWeights weights;
  std::optional<HeldIntensity> from = std::nullopt;
  std::optional<HeldIntensity> to = std::nullopt;  // if it differs from `from`
};

/// Distances are straight, on a network too, where the correction must be kNone.
std::unique_ptr<Tracker> track_pairs(const Call& call, const Points& points, PairTracking tracking);

struct NeighbourTracking {
  std::vector<double> r;
  std::vector<std::size_t> orders;  // ascending
  bool border = false;
  /// The places that distances are measured from. Without them, the points themselves.
  std::optional<Coordinates> places = std::nullopt;
  /// Adds a second set of curves, of distances times the root of this.
  std::optional<HeldIntensity> scale = std::nullopt;
  /// Neighbours are not seen past this many times the last r, which matters only where the scale is below 1.
  double sight = 1;
};

/// The distribution of the distance to the neighbour of each order, one curve after another.
std::unique_ptr<Tracker> track_neighbours(const Points& points, NeighbourTracking tracking);

struct SurfaceTracking {
  double bandwidth;
  double gap;  // between the places of the grid, at most
  /// If there are any, the curve is the share of the places at which the surface is at most each.
  std::vector<double> levels = {};
};

/// The kernel intensity, over the mean intensity, at the places of a grid.
std::unique_ptr<Tracker> track_surface(const Call& call, const Points& points, const SurfaceTracking& tracking);

}  // namespace stipple
