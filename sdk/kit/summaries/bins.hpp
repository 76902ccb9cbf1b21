#pragma once

#include <cstdint>
#include <vector>

#include <stipple/wrapper/geometry.hpp>

namespace stipple {

/// Finds, in constant time, the first of some ascending r that a distance does not pass.
class Bins {
 public:
  /// A distance that passes an r by less than `tolerance` counts as equal to it.
  /// Uneven steps are found faster with more `slots` for each r.
  Bins(std::span<const double> r, double tolerance, std::size_t slots = 2)
      : tolerance_(tolerance), starts_(slots * r.size() + 2) {
    for (const double each : r) limits_.push_back(each + tolerance);
    last_slot_ = static_cast<double>(starts_.size() - 1);
    scale_ = (last_slot_ - 1) / std::max(limits_.back(), 1e-300);
    for (std::size_t slot = 1; slot < starts_.size(); ++slot) {
      const double least = (static_cast<double>(slot) - 1e-6) / scale_;
      starts_[slot] =
          static_cast<std::uint32_t>(std::lower_bound(limits_.begin(), limits_.end(), least) - limits_.begin());
    }
    limits_.push_back(kInfinity);
  }

  std::uint32_t size() const { return static_cast<std::uint32_t>(limits_.size() - 1); }
  double last() const { return limits_[size() - 1]; }

  /// The same bins for squared distances.
  Bins squared() const {
    std::vector<double> squares(size());
    for (std::size_t k = 0; k < squares.size(); ++k) squares[k] = limits_[k] * limits_[k];
    return {squares, 0, 16};
  }

  /// `size()` past the last r. The distance is not negative.
  std::uint32_t of(double distance) const {
    std::uint32_t bin = starts_[static_cast<std::uint32_t>(std::min(last_slot_, distance * scale_))];
    bin += distance > limits_[bin] ? 1U : 0U;  // enough for even steps, and without a branch
    while (distance > limits_[bin]) ++bin;
    return bin;
  }

  /// How many r are at most `distance`.
  std::uint32_t count_up_to(double distance) const { return of(std::nextafter(distance + 2 * tolerance_, kInfinity)); }

 private:
  double tolerance_;
  double scale_ = 0;
  double last_slot_ = 0;
  std::vector<double> limits_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace stipple
