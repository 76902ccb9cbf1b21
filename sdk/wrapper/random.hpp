#pragma once

#include <cstddef>
#include <cstdint>

#include <stipple/abi/random.h>

namespace stipple {

/// A random stream. The kit's distributions.hpp draws other laws from it.
class Random : public stipple_random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t index = 0) : stipple_random{} {
    stipple_random_start(this, seed, index);
  }
  explicit Random(const stipple_random& stream) : stipple_random(stream) {}

  std::uint64_t bits() { return stipple_random_next(this); }
  /// In (0, 1): never at either end.
  double uniform() { return (static_cast<double>(static_cast<std::int64_t>(bits() >> 12U)) + 0.5) * 0x1p-52; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  /// A whole number below `count`.
  std::size_t below(std::size_t count) {
    __extension__ using Wide = unsigned __int128;
    return static_cast<std::size_t>((static_cast<Wide>(bits()) * count) >> 64U);
  }
  /// A new stream that is independent of the rest of this one.
  Random split() { return Random(bits()); }
};

/// Runs `body` on a stream that came through the ABI, and moves that stream on.
template <class Body>
void with_stream(stipple_random* stream, Body&& body) {
  Random random(*stream);
  body(random);
  *stream = random;
}

}  // namespace stipple
