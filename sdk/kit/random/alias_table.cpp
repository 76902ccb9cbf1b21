#include <algorithm>
#include <numeric>

#include <stipple/kit/random/alias_table.hpp>

namespace stipple {

AliasTable::AliasTable(std::span<const double> weights)
    : slots_(weights.size()), total_(std::accumulate(weights.begin(), weights.end(), 0.0)) {
  if (!(total_ > 0)) return;
  std::vector<double> share(weights.size());
  std::vector<std::uint32_t> light;
  std::vector<std::uint32_t> heavy;
  const auto heaviest = static_cast<std::uint32_t>(std::max_element(weights.begin(), weights.end()) - weights.begin());
  for (std::uint32_t i = 0; i < weights.size(); ++i) {
    share[i] = weights[i] / total_ * static_cast<double>(weights.size());
    (share[i] < 1 ? light : heavy).push_back(i);
    // Rounding can leave a slot unpaired; one without weight must still never be drawn.
    slots_[i] = {0, weights[i] > 0 ? i : heaviest};
  }
  while (!light.empty() && !heavy.empty()) {
    const std::uint32_t taker = light.back();
    const std::uint32_t giver = heavy.back();
    light.pop_back();
    slots_[taker] = {static_cast<std::uint32_t>(std::max(share[taker], 0.0) * 0x1p32), giver};
    share[giver] -= 1 - share[taker];
    if (share[giver] < 1) {
      heavy.pop_back();
      light.push_back(giver);
    }
  }
}

}  // namespace stipple
