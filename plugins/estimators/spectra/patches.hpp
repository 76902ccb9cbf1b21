#pragma once

#include "plugins/estimators/spectra/transform.hpp"

namespace stipple {

/// The overlapping sets of frequencies over which cross-periodograms are averaged: squares, or rings if direction does
/// not matter. All are equally large, and none holds 0 or two opposite frequencies, so chance has one law in all.
class Patches {
 public:
  static Patches squares(const SpectralWindow& window, double half_width);
  /// Each is `members` of the window's `half_plane()` in a row.
  static Patches rings(const std::vector<Wave>& half_plane, std::size_t members);

  /// 0 if the window's frequencies are too few for one.
  std::size_t size() const { return centres_.size(); }
  std::size_t members() const { return members_; }
  /// In rings, a cross-spectrum is real.
  bool isotropic() const { return ordered_ != nullptr; }
  const Wave& centre(std::size_t patch) const { return centres_[patch]; }
  std::vector<Wave> waves(std::size_t patch) const;

  /// The partial coherence that independent types pass, in any patch and any pair, with at most this probability.
  /// `share` of the frequencies count as independent. It is 1 if they are too few for this many types.
  double chance_level(std::size_t types, double share, double probability) const;

 private:
  std::vector<Wave> centres_;
  std::size_t members_ = 0;
  int reach_x_ = 0;
  int reach_y_ = 0;
  const std::vector<Wave>* ordered_ = nullptr;
  std::vector<std::size_t> firsts_;
};

}  // namespace stipple
