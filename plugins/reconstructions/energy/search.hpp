// Moving points one at a time towards a low energy.
#pragma once

#include "plugins/reconstructions/energy/energy.hpp"
#include "plugins/reconstructions/energy/search_space.hpp"

namespace stipple {

struct Schedule {
  enum class Method { kAnneal, kImprove, kMetropolis };

  Method method;
  std::size_t steps;   // for kImprove, at most
  double temperature;  // at the start
  double local_share;
  double local_sd;
  std::size_t patience;  // kImprove stops after so many moves in a row that gain nothing
};

/// The energy at up to 400 evenly spaced steps, and at the last.
class Trace {
 public:
  void record(std::size_t step, double energy);
  void finish(std::size_t step, double energy);
  const std::vector<double>& energies() const { return energies_; }
  Value table() const;

 private:
  std::size_t stride_ = 1;  // a power of 2
  std::vector<double> steps_;
  std::vector<double> energies_;
};

struct Searched {
  Trace trace;
  std::size_t steps = 0;
  std::size_t accepted = 0;
  bool stalled = false;  // kImprove ran out of patience
};

/// `energy` follows `points`, of which some must be free to move.
Searched search(const Call& call, const Schedule& schedule, SearchSpace& space, Energy& energy, Coordinates& points,
                Random& random);

}  // namespace stipple
