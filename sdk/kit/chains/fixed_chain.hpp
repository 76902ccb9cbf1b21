#pragma once

#include <stipple/kit/chains/chain.hpp>

namespace stipple {

/// The parts that points are tied to: the regions, or a whole domain.
struct Enclosures {
  std::vector<Ground> grounds;
  std::vector<std::string> names;      // for messages, such as "region '36007'"
  std::vector<std::uint32_t> part_of;  // for each point; the points of a part lie together
  Box bounds = kEmptyBox;

  void add(Ground ground, const std::string& name, std::size_t points);
};

/// Moves each point within its own part while it feels all its neighbours. A large pattern is cut into tiles, afresh
/// for each sweep, and tiles that are out of each other's reach move at once. They do not depend on the threads.
class FixedChain final : public Chain {
 public:
  /// Moves apart the points that break a hard core, and throws bad input that names the parts where that fails.
  /// The enclosures must outlive the chain.
  FixedChain(const Call& call, const Gibbs& model, const Enclosures& enclosures, std::span<const Site> start,
             Random random);

  /// A start from independent points. With `clumped`, it is as unlike them as can be had cheaply: small tight clumps.
  static std::vector<Site> start(const Gibbs& model, const Enclosures& enclosures, const Coordinates& places,
                                 bool clumped, Random& random);

  void advance(std::size_t steps) override { sweep(steps, kForbidden); }
  std::size_t size() const override { return members_.size(); }
  std::vector<Site> sites() const override;

 private:
  std::vector<std::uint32_t> slots() const override;
  const Ground& ground_of(std::size_t slot) const { return enclosures_.grounds[enclosures_.part_of[slot]]; }
  void sweep(std::size_t steps, double penalty);
  void sweep_tiles(std::size_t steps, double penalty, double side);
  void require_room() const;
  void anneal();

  const Enclosures& enclosures_;
};

}  // namespace stipple
