// How far the draws of several Markov chains can be trusted (Gelman and others 2013, chapter 11).
#pragma once

#include <span>
#include <vector>

namespace stipple {

struct Convergence {
  double r_hat;           // the spread of all draws over that within half a chain; near 1 once the chains agree
  double effective_size;  // how many independent draws would give as precise a mean
};

/// The chains are equally long, with at least 4 draws each. If none of them moves, R-hat is infinite and the size 0.
Convergence convergence_of(const std::vector<std::span<const double>>& chains);

}  // namespace stipple
