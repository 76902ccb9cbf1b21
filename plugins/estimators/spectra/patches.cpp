#include "plugins/estimators/spectra/patches.hpp"

#include <boost/math/special_functions/beta.hpp>

namespace stipple {
namespace {

/// The wave numbers of the centres of patches along an axis, from 0 up. The first beyond `reach` and the last that
/// fits are among them, so every frequency is in a patch.
std::vector<int> centres_along(int reach, int most) {
  const int stride = (reach + 2) / 2;
  std::vector<int> centres;
  for (int at = 0; at <= std::min(reach, most - reach); at += stride) centres.push_back(at);
  for (int at = reach + 1; at < most - reach; at += stride) centres.push_back(at);
  if (most >= reach && centres.back() != most - reach) centres.push_back(most - reach);
  return centres;
}

}  // namespace

Patches Patches::squares(const SpectralWindow& window, double half_width) {
  Patches patches;
  const Point step = window.frequency(1, 1);
  patches.reach_x_ = static_cast<int>(std::min(half_width / step.x + 1e-9, 1e4));
  patches.reach_y_ = static_cast<int>(std::min(half_width / step.y + 1e-9, 1e4));
  const int members = (2 * patches.reach_x_ + 1) * (2 * patches.reach_y_ + 1);
  patches.members_ = static_cast<std::size_t>(members);
  const std::vector<int> across = centres_along(patches.reach_x_, window.most_x());
  for (const int k : centres_along(patches.reach_y_, window.most_y())) {
    for (const int j : across) {
      if (j <= patches.reach_x_ && k <= patches.reach_y_) continue;
      const double length = distance({0, 0}, window.frequency(j, k));
      patches.centres_.push_back({j, k, length});
      if (j > 0 && k > 0) patches.centres_.push_back({-j, k, length});
    }
  }
  return patches;
}

Patches Patches::rings(const std::vector<Wave>& half_plane, std::size_t members) {
  Patches patches;
  patches.members_ = members;
  patches.ordered_ = &half_plane;
  for (std::size_t first = 0; first + members <= half_plane.size(); first += (members + 3) / 4) {
    patches.firsts_.push_back(first);
    patches.centres_.push_back({0, 0, half_plane[first + members / 2].length});
  }
  return patches;
}

std::vector<Wave> Patches::waves(std::size_t patch) const {
  if (isotropic()) {
    const Wave* first = &(*ordered_)[firsts_[patch]];
    return {first, first + members_};
  }
  std::vector<Wave> found;
  for (int k = -reach_y_; k <= reach_y_; ++k) {
    for (int j = -reach_x_; j <= reach_x_; ++j) found.push_back({centres_[patch].j + j, centres_[patch].k + k, 0});
  }
  return found;
}

// The squared partial correlation of n complex Gaussian vectors of length p has the law Beta(1, n - p + 1), and that of
// 2 n real ones Beta(1 / 2, (2 n - p + 1) / 2) (Goodman 1963). Bonferroni's bound joins the patches and the pairs.
double Patches::chance_level(std::size_t types, double share, double probability) const {
  const auto p = static_cast<double>(types);
  const double n = share * static_cast<double>(members_);
  const double spare = isotropic() ? (2 * n - p + 1) / 2 : n - p + 1;
  if (spare < 1 || size() == 0) return 1;
  const double tail = probability / (static_cast<double>(size()) * p * (p - 1) / 2);
  double low = 0;
  double high = 1;
  while (high - low > 1e-6) {
    const double middle = (low + high) / 2;
    (boost::math::ibetac(isotropic() ? 0.5 : 1, spare, middle) > tail ? low : high) = middle;
  }
  return high;
}

}  // namespace stipple
