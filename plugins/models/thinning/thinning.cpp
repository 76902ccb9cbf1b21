#include "plugins/models/thinning/thinning.hpp"

#include <fmt/core.h>

#include <stipple/kit/limits.hpp>
#include <stipple/kit/random/distributions.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple {
namespace {

struct LogHeights {
  double peak = -kInfinity;
  double bound = -kInfinity;
};

LogHeights heights_of(const Scatter& scatter) {
  if (scatter.empty()) return {};
  double mass = 0;
  Coordinates centres;
  for (std::size_t i = 0; i < scatter.pieces().size(); ++i) {
    mass += scatter.levels()[i] * measure(scatter.pieces()[i], 2);
    centres.push_back(centre(scatter.pieces()[i], 2));
  }
  const double bound = scatter.log_mass() - std::log(mass);  // the highest level is 1
  if (is_stepwise(scatter.trend())) return {bound, bound};
  std::vector<double> logs(centres.size());
  log_trend(scatter.trend(), scatter.domain().frame(), centres.x, centres.y, logs.data());
  return {*std::max_element(logs.begin(), logs.end()), bound};
}

}  // namespace

Thinning::Thinning(const Call& call, const Domain& domain, const TrendTerms& trend)
    : call_(call), domain_(domain), trend_(trend) {
  if (domain.dimension() != 2) {
    throw bad_input("", "this model lives in the plane, and the domain is a network",
                    "Use a window as the domain. On a network, use a Poisson or a Gibbs model.");
  }
  scatter_ = Scatter::shared(call, domain, trend.shape());
  const LogHeights heights = *call.memo({scatter_.raw()}, "", [&] { return heights_of(*scatter_); });
  peak_ = std::exp(trend.intercept + heights.peak);
  ceiling_ = std::exp(trend.intercept + heights.bound);
}

void Thinning::fix_ceiling(double ceiling) {
  ceiling_ = ceiling;
  fixed_ = true;
}

double Thinning::expected_points() const { return std::exp(trend_.intercept + scatter_->log_integral()); }

void Thinning::keep(Random& random, Coordinates& points) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (domain_.contains(points[i])) points.set(kept++, points[i]);
  }
  points.resize(kept);
  if (trend_.flat() && !fixed_) return;
  std::vector<double> logs(points.size());
  log_trend(trend_, domain_.frame(), points.x, points.y, logs.data());
  kept = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double value = std::exp(logs[i]);
    highest_met_ = std::max(highest_met_, value);
    if (random.uniform() * ceiling_ < value) points.set(kept++, points[i]);
  }
  points.resize(kept);
}

Value Thinning::pattern(const Draw& draw) {
  Pattern made = Pattern::on(domain_);
  require_drawable(expected_points(),
                   "The intercept is the logarithm of the points per unit area, in the domain's unit. Lower it.");
  while (!scatter_->empty() && ceiling_ > 0) {
    static_cast<Coordinates&>(made) = draw(*this);
    if (highest_met_ <= ceiling_ * (1 + 1e-6)) break;
    if (fixed_) {
      call_.warn("",
                 "in places the trend passes the highest intensity that the model allows, and was cut off there\n"
                 "Lower the trend.");
      break;
    }
    call_.warn("",
               "a formula has detail finer than the grid on which it was bounded, so narrow peaks may get too few "
               "points\nRaise `resolution` in the formula's step.");
    ceiling_ = 2 * highest_met_;
  }
  return make_points(std::move(made));
}

void require_drawable(double points, const std::string& cure) {
  if (points <= kMostPoints) return;
  throw bad_input(
      "", fmt::format("the simulation needs about {:.3g} points, past the limit of {}", points, readable(kMostPoints)),
      cure);
}

Coordinates poisson_in_box(Random& random, const Box& box, double intensity) {
  const double mean = intensity * width(box) * height(box);
  require_drawable(mean, "`kappa` counts points per unit area, in the domain's unit. Lower it.");
  Coordinates points;
  points.resize(static_cast<std::size_t>(draw_poisson(random, mean)));
  for (std::size_t i = 0; i < points.size(); ++i) {
    points.set(i, {random.uniform(box.x0, box.x1), random.uniform(box.y0, box.y1)});
  }
  return points;
}

}  // namespace stipple
