// How offspring scatter round a parent. For the difference of two siblings' positions, a kernel gives the density
// (`sibling_density`), the distribution function of the length (`siblings_within`) and the Fourier transform.
#pragma once

#include <numbers>

#include <stipple/kit/random/gamma.hpp>

namespace stipple {

struct GaussianKernel {
  double sigma;

  double reach() const { return 6.5 * sigma; }  // exp(-6.5^2 / 2) < 1e-9
  double density(double squared_distance) const {
    const double spread = 2 * sigma * sigma;
    return std::exp(-squared_distance / spread) / (std::numbers::pi * spread);
  }
  Point draw(Random& random) const { return sigma * draw_normal_pair(random); }
  double sibling_density(double r) const { return density(r * r / 2) / 2; }
  double siblings_within(double r) const { return -std::expm1(-r * r / (4 * sigma * sigma)); }
  double sibling_transform(double frequency) const { return std::exp(-frequency * frequency * sigma * sigma); }
};

struct DiscKernel {
  double radius;

  double reach() const { return radius; }
  double area() const { return std::numbers::pi * radius * radius; }
  double density(double squared_distance) const { return squared_distance > radius * radius ? 0 : 1 / area(); }
  Point draw(Random& random) const { return radius * draw_in_disc(random); }
  /// The area that two discs r apart share, over the squared area of one.
  double sibling_density(double r) const {
    const double z = std::min(r / (2 * radius), 1.0);
    return 2 * (std::acos(z) - z * std::sqrt(1 - z * z)) / (std::numbers::pi * area());
  }
  double siblings_within(double r) const {
    const double z = std::min(r / (2 * radius), 1.0);
    const double arcs = std::asin(z) + 4 * z * z * std::acos(z) - z * (1 + 2 * z * z) * std::sqrt(1 - z * z);
    return 2 * arcs / std::numbers::pi;
  }
  double sibling_transform(double frequency) const {
    const double z = frequency * radius;
    const double transform = z == 0 ? 1 : 2 * ::j1(z) / z;
    return transform * transform;
  }
};

}  // namespace stipple
