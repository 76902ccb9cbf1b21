// The Gaussian kernel estimate of the intensity, with the uniform edge correction.
#pragma once

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/field.hpp>
#include <stipple/wrapper/points.hpp>

namespace stipple {

/// One eighth of the shorter side.
double default_kernel_bandwidth(const Domain& domain);

/// Masses spread to the nodes of a grid and smoothed there, so that the cost is linear in their number.
class SmoothedMass {
 public:
  SmoothedMass(const Box& box, double bandwidth);

  double gap() const { return gap_; }
  void add(Point p, double mass);
  void smooth();
  double at(Point p) const;
  /// What a unit mass at `p` adds to `at(p)`.
  double own_share(Point p) const;

 private:
  struct Position {
    std::size_t node;
    Point past;  // fractions of the gap
  };
  Position locate(Point p) const;

  Box box_;
  double gap_;
  std::size_t columns_;
  std::size_t rows_;
  std::vector<double> kernel_;
  std::vector<double> values_;
};

/// The kernel's mass within a domain, or along a network, which the edge correction divides by.
class KernelMass {
 public:
  KernelMass(const Domain& domain, double bandwidth);
  static Shared<KernelMass> shared(const Call& call, const Domain& domain, double bandwidth);
  double at(Point p) const;

 private:
  Box box_;
  double bandwidth_;
  std::optional<SmoothedMass> smoothed_;  // a rectangle needs none
};

/// `bandwidth` is the kernel's standard deviation. Throws bad input if it is below `least_bandwidth`.
class KernelIntensity {
 public:
  KernelIntensity(const Call& call, Domain domain, std::span<const double> x, std::span<const double> y,
                  double bandwidth);
  KernelIntensity(const Call& call, const Points& points, double bandwidth)
      : KernelIntensity(call, points.domain(), points.x(), points.y(), bandwidth) {}

  static double least_bandwidth(const Domain& domain) { return longer_side(domain.bounds()) / 1024; }

  double at(Point p) const { return points_.at(p) / mass_->at(p); }
  /// At one of the points, without that point's own kernel; but at least a tenth of that, to be safe to divide by.
  double left_out(Point p) const;
  /// A raster with a value in every cell that meets the domain. With 0 `cells` a side, eight span a bandwidth.
  Field field(const Call& call, std::size_t cells = 0) const;

 private:
  Domain domain_;
  double bandwidth_;
  Shared<KernelMass> mass_;
  SmoothedMass points_;
};

}  // namespace stipple
