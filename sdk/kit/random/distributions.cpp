#include <stipple/kit/random/distributions.hpp>

namespace stipple {

// Marsaglia's polar method.
double draw_normal(Random& random) {
  while (true) {
    const double u = random.uniform(-1, 1);
    const double v = random.uniform(-1, 1);
    const double square = u * u + v * v;
    if (square < 1 && square > 0) return u * std::sqrt(-2 * std::log(square) / square);
  }
}

double log_factorial(double n) {
  int sign = 0;
  return lgamma_r(n + 1, &sign);
}

double draw_poisson(Random& random, double mean) {
  if (mean < 10) {
    const double limit = std::exp(-mean);
    double product = random.uniform();
    int count = 0;
    for (; product > limit; ++count) product *= random.uniform();
    return count;
  }
  // Transformed rejection with a squeeze (Hörmann 1993).
  const double b = 0.931 + 2.53 * std::sqrt(mean);
  const double a = -0.059 + 0.02483 * b;
  const double hat_scale = 1.1239 + 1.1328 / (b - 3.4);
  const double squeeze = 0.9277 - 3.6224 / (b - 2);
  while (true) {
    const double u = random.uniform() - 0.5;
    const double v = random.uniform();
    const double margin = 0.5 - std::abs(u);
    const double count = std::floor((2 * a / margin + b) * u + mean + 0.43);
    if (margin >= 0.07 && v <= squeeze) return count;
    if (count < 0 || (margin < 0.013 && v > margin)) continue;
    const double log_mass = count * std::log(mean) - mean - log_factorial(count);
    if (std::log(v * hat_scale / (a / (margin * margin) + b)) <= log_mass) return count;
  }
}

}  // namespace stipple
