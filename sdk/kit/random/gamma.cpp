#include <stipple/kit/random/distributions.hpp>
#include <stipple/kit/random/gamma.hpp>

namespace stipple {

// Marsaglia and Tsang (2000).
double draw_gamma(Random& random, double shape) {
  if (shape < 1) {
    const double larger = draw_gamma(random, shape + 1);
    return larger * std::pow(random.uniform(), 1 / shape);
  }
  const double d = shape - 1.0 / 3;
  const double c = 1 / std::sqrt(9 * d);
  for (;;) {
    const double z = draw_normal(random);
    const double root = 1 + c * z;
    const double v = root * root * root;
    if (v > 0 && std::log(random.uniform()) < z * z / 2 + d * (1 - v + std::log(v))) return d * v;
  }
}

Point draw_in_disc(Random& random) {
  for (;;) {
    const Point p{random.uniform(-1, 1), random.uniform(-1, 1)};
    if (dot(p, p) < 1) return p;
  }
}

// The polar method. A uniform number is never 1/2, so the radius is never 0.
Point draw_normal_pair(Random& random) {
  const Point p = draw_in_disc(random);
  return std::sqrt(-2 * std::log(dot(p, p)) / dot(p, p)) * p;
}

}  // namespace stipple
