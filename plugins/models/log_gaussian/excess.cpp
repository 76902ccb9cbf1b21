#include "plugins/models/log_gaussian/excess.hpp"

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <numbers>

namespace stipple {
namespace {

using std::numbers::pi;

constexpr double kFirstLog = -14;  // of the distances at which the integral is tabulated
constexpr double kLogStep = 0.05;

struct Tap {
  double at;
  double weight;
};

/// A rule for the integral of f(x) J0(x) x from 0 to infinity, for f smooth against log x. The integrals between the
/// zeros of J0 alternate in sign, so the mean of the last partial sums, with binomial weights, converges fast (Euler).
std::vector<Tap> hankel_rule() {
  using Gauss = boost::math::quadrature::gauss<double, 10>;
  std::vector<Tap> taps;
  const auto add_panel = [&](double from, double to, double share) {
    for (std::size_t i = 0; i < Gauss::abscissa().size(); ++i) {
      for (const double side : {-1.0, 1.0}) {
        const double x = (from + to + side * Gauss::abscissa()[i] * (to - from)) / 2;
        taps.push_back({x, share * Gauss::weights()[i] * (to - from) / 2 * x * ::j0(x)});
      }
    }
  };
  for (int octave = 0; octave < 32; ++octave)
    add_panel(std::ldexp(0.375 * pi, -octave), std::ldexp(0.75 * pi, -octave), 1);
  constexpr int kWhole = 8;
  constexpr int kAveraged = 14;
  double share = 1;
  double binomial = std::ldexp(1, -kAveraged);
  for (int panel = 0; panel < kWhole + kAveraged; ++panel) {
    if (const int past = panel - kWhole; past >= 0) {
      share -= binomial;
      binomial *= (kAveraged - past) / (past + 1.0);
    }
    add_panel((panel + 0.75) * pi, (panel + 1.75) * pi, share);
  }
  return taps;
}

}  // namespace

std::vector<LogGaussianExcess::Node> LogGaussianExcess::tabulate() const {
  const auto slope = [&](double log_r) {
    const double r = std::exp(log_r);
    return 2 * pi * r * r * at(r);
  };
  const double last_log = std::log(30 + 6 / power_) / power_;  // past it, r^2 exp(-r^power) adds nothing
  std::vector<Node> nodes{{slope(kFirstLog) / 2, slope(kFirstLog)}};
  for (int step = 1; kFirstLog + step * kLogStep < last_log; ++step) {
    const double end = slope(kFirstLog + step * kLogStep);
    const double simpson = nodes.back().slope + 4 * slope(kFirstLog + (step - 0.5) * kLogStep) + end;
    nodes.push_back({nodes.back().integral + kLogStep * simpson / 6, end});
  }
  return nodes;
}

double LogGaussianExcess::within(double r) const {
  const double place = (std::log(r) - kFirstLog) / kLogStep;
  if (!(place > 0)) return pi * r * r * at(r);
  const std::vector<Node>& nodes = nodes_.get([&] { return tabulate(); });
  if (place >= static_cast<double>(nodes.size() - 1)) return nodes.back().integral;
  const auto index = static_cast<std::size_t>(place);
  const Node& low = nodes[index];
  const Node& high = nodes[index + 1];
  const double t = place - static_cast<double>(index);  // cubic Hermite interpolation
  return low.integral + t * t * (3 - 2 * t) * (high.integral - low.integral) +
         kLogStep * t * (1 - t) * ((1 - t) * low.slope - t * high.slope);
}

double LogGaussianExcess::transform(double frequency) const {
  double sum = 0;
  if (power_ == 1 || power_ == 2) {
    // g - 1 is the sum of variance^n / n! exp(-n r^power), and each term has a closed transform.
    const double squared = frequency * frequency;
    double factor = variance_;
    for (int order = 1; factor > 1e-13 * std::min(1.0, variance_) && std::isfinite(sum);
         factor *= variance_ / ++order) {
      const double n = order;
      sum += factor * (power_ == 1 ? 2 * pi * n / ((n * n + squared) * std::sqrt(n * n + squared))
                                   : pi / n * std::exp(-squared / (4 * n)));
    }
    return std::isnan(variance_) ? variance_ : sum;
  }
  // Half of the integral lies within about (2 / power)^(1 / power), so longer waves than these see only the total.
  if (frequency * std::pow(2 / power_, 1 / power_) < 1e-5) return within(std::numeric_limits<double>::infinity());
  static const std::vector<Tap> rule = hankel_rule();
  for (const Tap& tap : rule) sum += tap.weight * at(tap.at / frequency);
  return 2 * pi * sum / (frequency * frequency);
}

}  // namespace stipple
