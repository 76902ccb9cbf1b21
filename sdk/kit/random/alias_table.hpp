#pragma once

#include <span>
#include <vector>

#include <stipple/wrapper/random.hpp>

namespace stipple {

/// Draws an index in proportion to its weight, in constant time (Walker 1977; Vose 1991).
class AliasTable {
 public:
  AliasTable() = default;
  /// Weights are finite and not negative. To draw, some must be positive.
  explicit AliasTable(std::span<const double> weights);

  double total() const { return total_; }

  std::size_t draw(Random& random) const {
    // The whole part of (uniform * size) picks a slot, and the fraction chooses within it.
    __extension__ using Wide = unsigned __int128;
    const Wide product = static_cast<Wide>(random.bits()) * slots_.size();
    const auto index = static_cast<std::uint32_t>(product >> 64U);
    const Slot slot = slots_[index];
    // A mask, because a branch here would be mispredicted half the time.
    const std::uint32_t stay = 0U - static_cast<std::uint32_t>(static_cast<std::uint32_t>(product >> 32U) < slot.keep);
    return (index & stay) | (slot.alias & ~stay);
  }

 private:
  struct Slot {
    std::uint32_t keep;  // out of 2^32
    std::uint32_t alias;
  };
  std::vector<Slot> slots_;
  double total_ = 0;
};

}  // namespace stipple
