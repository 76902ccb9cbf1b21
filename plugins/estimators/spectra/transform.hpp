// The tapered Fourier transform of a pattern, from which periodograms and cross-spectra are made.
#pragma once

#include <stipple/kit/numerics/fourier.hpp>
#include <stipple/wrapper/options.hpp>

#include "plugins/estimators/matching/grid_nodes.hpp"

namespace stipple {

struct TaperOptions {
  double taper;

  static void declare(OptionList<TaperOptions>& list) {
    list.add("taper", &TaperOptions::taper, "The fraction of each side, at either end, over which points fade in.")
        .at_least(0)
        .at_most(0.5)
        .fallback(0.025);
  }
};

/// The angular frequency (2 pi j / width, 2 pi k / height) of the window's bounds.
struct Wave {
  int j;
  int k;
  double length;
};

class SpectralWindow {
 public:
  /// Has the frequencies up to `max_frequency` along each axis. Throws bad input if those are none or too many.
  SpectralWindow(const Call& call, Domain window, double max_frequency, double taper, TrendTerms trend = {});

  int most_x() const { return most_x_; }
  int most_y() const { return most_y_; }
  Point frequency(int j, int k) const { return {j * step_.x, k * step_.y}; }
  /// One of each pair of opposite frequencies, which say the same, without 0, from the shortest up.
  std::vector<Wave> half_plane() const;

  /// The coefficients of the trend for these points, by Poisson likelihood.
  std::vector<double> fit_intensity(const Points& points) const;
  /// J = (2 pi)^-1 H^-1/2 (sum of h(x) exp(-i w.x) - integral of intensity times the same), with H the integral of h^2.
  Waves transform(const Points& points, const std::vector<double>& coefficients) const;
  Waves transform(const Points& points) const { return transform(points, fit_intensity(points)); }

  /// Where points fill only a part of the bounds, neighbouring frequencies are alike. This is the share of them that
  /// counts as independent, for the pair of these intensities that overlaps the least evenly.
  double independent_share(const std::vector<std::vector<double>>& coefficients) const;

 private:
  struct Expected {
    Waves waves;
    double squared_taper;  // its integral
  };
  double taper_at(Point p) const;
  Expected of_a_rectangle() const;
  Expected by_quadrature(const std::vector<double>& coefficients) const;

  Call call_;
  Domain window_;
  double taper_;
  TrendTerms trend_;
  Point step_;
  int most_x_;
  int most_y_;
};

/// The means of a value over rings of frequencies, as wide as the coarser of the two steps.
class Rings {
 public:
  explicit Rings(const SpectralWindow& window) : width_(std::max(window.frequency(1, 1).x, window.frequency(1, 1).y)) {}
  void add(double frequency, double value, double weight = 1);
  /// Of the rings that are not empty.
  std::vector<double> frequencies() const;
  std::vector<double> means() const;

 private:
  struct Sums {
    double weight = 0;
    double frequency = 0;
    double value = 0;
  };
  double width_;
  std::vector<Sums> rings_;
};

}  // namespace stipple
