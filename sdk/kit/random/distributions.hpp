// Laws drawn from a stream. The standard library's differ between implementations; with these a seed means one result.
#pragma once

#include <cmath>
#include <span>
#include <utility>

#include <stipple/wrapper/random.hpp>

namespace stipple {

inline double draw_exponential(Random& random) { return -std::log(random.uniform()); }
double draw_normal(Random& random);
/// A whole number.
double draw_poisson(Random& random, double mean);

/// log(n!), safe on any thread.
double log_factorial(double n);

template <class T>
void shuffle(Random& random, std::span<T> items) {
  for (std::size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[random.below(left)]);
}

}  // namespace stipple
