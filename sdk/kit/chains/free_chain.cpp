#include <fmt/core.h>

#include <numbers>

#include <stipple/kit/chains/free_chain.hpp>
#include <stipple/kit/chains/sites.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple {
namespace {

constexpr double kMostPointsInAChain = 2e7;
/// As a threshold, it lets in every point that breaks no hard core.
constexpr double kAnyAllowed = -kForbidden / 2;

Box bounds_with(const Domain& domain, std::span<const Site> sites) {
  Box box = domain.bounds();
  for (const Site& site : sites) box = joined(box, box_of(place_of(site)));
  return box;
}

Error too_many_by_trend(double log_mass) {
  return bad_input("",
                   fmt::format("the trend alone would give about {:.3g} points, past the limit of {}",
                               std::exp(log_mass), readable(kMostPointsInAChain)),
                   "The intercept is the logarithm of the points per unit area. Lower it, or set `intensity` instead.");
}

/// The logarithm of the mean factor by which the interaction changes the intensity, amid uniform points of which so
/// many lie within the reach.
double log_mean_factor(const Gibbs& model, int dimension, double neighbours) {
  constexpr int kProbes = 64;
  const double reach = model.facts().reach;
  Random random(0);
  const auto draw = [&](double half_side) {
    const double x = random.uniform(-half_side, half_side);
    const double y = dimension == 2 ? random.uniform(-half_side, half_side) : 0;
    return Site{x, y, draw_mark(model.facts(), random)};
  };
  const auto count = static_cast<std::uint32_t>(neighbours * (dimension == 2 ? 16 / std::numbers::pi : 2));
  GibbsState state = model.start(padded({}, 2 * reach), count);
  Statistics totals{};
  for (std::uint32_t slot = 0; slot < count; ++slot) state.insert(slot, draw(2 * reach), totals);
  double sum = 0;
  for (int i = 0; i < kProbes; ++i) sum += std::exp(model.log_interaction(state.evaluate(draw(reach)).data()));
  return std::log(sum / kProbes);
}

}  // namespace

FreeChain::FreeChain(const Call& call, const Gibbs& model, const Domain& domain, Random random,
                     std::span<const Site> frozen)
    : Chain(call, model, bounds_with(domain, frozen), frozen.size(), random),
      domain_(domain),
      ground_(domain, nullptr) {
  for (std::uint32_t slot = 0; slot < frozen.size(); ++slot) state_.insert(slot, frozen[slot], totals_);
  frozen_totals_ = totals_;
  set_trend(Trend(model).terms());
}

void FreeChain::set_trend(const TrendTerms& trend) {
  if (!trend.flat()) {
    scatter_ = Scatter::shared(call_, domain_, trend.shape());
    scatter_->require_not_empty();
    ground_ = Ground(domain_, &*scatter_);
    for (const std::uint32_t slot : slots())
      members_[slot].log_trend = ground_.log_trend_at(place_of(members_[slot].site));
  }
  log_mass_ = ground_.log_mass() + trend.intercept;
  if (log_mass_ > 40) throw too_many_by_trend(log_mass_);
}

// Births and deaths balance where the count is the trend's integral times the interaction's mean factor.
void FreeChain::require_within_limit() const {
  constexpr double kMostProbed = 200;
  constexpr double kMargin = 2;  // in the logarithm, since the pattern is not uniform
  double log_excess = log_mass_ - std::log(kMostPointsInAChain);
  if (!(log_excess > 0)) return;
  if (!model_.independent()) {
    const int dimension = domain_.dimension();
    const double reach = model_.facts().reach;
    const double neighbours =
        kMostPointsInAChain * (dimension == 2 ? std::numbers::pi * reach * reach : 2 * reach) / domain_.measure();
    const double probed = std::min(neighbours, kMostProbed);
    const double factor = log_mean_factor(model_, dimension, probed);
    // A repulsion that has not saturated goes on rising with the neighbours.
    const double fall = std::min(factor - log_mean_factor(model_, dimension, probed / 2), 0.0);
    log_excess += factor + (neighbours > probed ? fall * (neighbours - probed) / (probed / 2) : 0) - kMargin;
  }
  if (log_excess > 0) throw too_many_by_trend(log_mass_);
}

std::vector<std::uint32_t> FreeChain::slots() const { return {order_.data(), order_.data() + size_}; }

std::vector<Site> FreeChain::sites() const {
  std::vector<Site> all;
  for (const std::uint32_t slot : slots()) all.push_back(members_[slot].site);
  return all;
}

void FreeChain::check_growth() const {
  const auto count = static_cast<double>(size_);
  const double range = model_.facts().range;
  const double neighbours =
      count * (domain_.dimension() == 2 ? std::numbers::pi * range * range : 2 * range) / domain_.measure();
  // Far more points than the trend gives, packed far past any saturation, mean that attraction has run away.
  if (count > 5000 && count > 20 * std::exp(log_mass_) && neighbours > 300) {
    throw bad_input(
        "",
        fmt::format("the chain grows without bound: it has {} and rising, where the trend alone gives {:.3g}",
                    counted(count, "point"), std::exp(log_mass_)),
        "Lower `interaction` or `saturation`, or fix the number of points with `n`.");
  }
  if (count >= kMostPointsInAChain) {
    throw bad_input("", fmt::format("the chain has grown past the limit of {} points", readable(kMostPointsInAChain)),
                    "Lower the intercept or `interaction`, or use a smaller domain.");
  }
}

void FreeChain::make_room() {
  check_growth();
  const std::size_t before = members_.size();
  members_.resize(before + std::max<std::size_t>(size_ / 2, 256));
  state_.reserve(members_.size());
  for (std::size_t slot = before; slot < members_.size(); ++slot) order_.push_back(static_cast<std::uint32_t>(slot));
}

bool FreeChain::try_birth(const Site& site, double log_trend, double threshold) {
  if (log_trend == -kInfinity) return false;
  if (size_ == order_.size()) make_room();
  if (!attempt({order_[size_], false, &site, interactions_.data(), kForbidden, threshold}, totals_)) return false;
  members_[order_[size_++]] = {site, log_trend};
  return true;
}

std::size_t FreeChain::add(std::span<const Site> sites) {
  return static_cast<std::size_t>(std::count_if(sites.begin(), sites.end(), [&](const Site& site) {
    if ((&site - sites.data()) % 4096 == 4095) call_.progress(0);
    return !try_birth(site, ground_.log_trend_at(place_of(site)), kAnyAllowed);
  }));
}

void FreeChain::crowd(std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    if (i % 512 == 511) call_.progress(0);
    Point p{};
    const double log_value = ground_.propose(call_, random_, p);
    try_birth({p.x, p.y, draw_mark(model_.facts(), random_)}, log_value, kAnyAllowed);
  }
}

bool FreeChain::fill(double most) {
  for (std::size_t before = 0; before == 0 || size_ > before + before / 20;) {
    before = size_ + 1;
    advance(4 * before + 200);
    if (static_cast<double>(size_) > most) return false;
  }
  return true;
}

void FreeChain::propose(std::size_t steps) {
  // A model without a density is defined by its births and deaths, and moves would change its law.
  const double each = model_.facts().has_density ? 0.45 : 0.5;
  for (std::size_t step = 0; step < steps; ++step) {
    if (step % 512 == 511) call_.progress(0);
    const double kind = random_.uniform();
    if (kind < each) {
      Point p{};
      const double log_value = ground_.propose(call_, random_, p);
      const Site site{p.x, p.y, draw_mark(model_.facts(), random_)};
      try_birth(site, log_value, std::log(random_.uniform() * static_cast<double>(size_ + 1)) - log_mass_);
      continue;
    }
    if (size_ == 0) continue;
    std::uint32_t& slot = order_[random_.below(size_)];
    if (kind >= 2 * each) {
      try_move(slot, ground_, kEverywhere, kForbidden, random_, totals_);
      continue;
    }
    const double threshold = std::log(random_.uniform() / static_cast<double>(size_)) + log_mass_;
    if (attempt({slot, true, nullptr, interactions_.data(), kForbidden, threshold}, totals_))
      std::swap(slot, order_[--size_]);
  }
}

}  // namespace stipple
