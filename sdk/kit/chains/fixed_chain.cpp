#include <fmt/core.h>

#include <numbers>
#include <numeric>

#include <stipple/kit/chains/fixed_chain.hpp>
#include <stipple/kit/chains/sites.hpp>
#include <stipple/kit/geometry/paths.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple {
namespace {

constexpr std::size_t kLeastPointsForTiles = 20000;
constexpr double kPointsInATile = 4000;

/// No more points than this can keep farther apart than `apart` in a domain.
double most_that_fit(const Domain& domain, double apart) {
  const stipple_paths& outline = domain.facts().outline;
  if (domain.dimension() == 1) return domain.measure() / apart + static_cast<double>(outline.path_count);
  // The densest packing of the area, with a generous allowance for points on the edge.
  double perimeter = 0;
  each_edge(outline, [&](Point a, Point b) { perimeter += distance(a, b); });
  return 2 / std::numbers::sqrt3 * domain.measure() / (apart * apart) + perimeter / apart +
         static_cast<double>(outline.polygon_count);
}

Error cannot_fit(const stipple_gibbs& model, const std::string& how, const std::vector<std::string>& parts) {
  return bad_input("model",
                   fmt::format("points that keep {} apart {} in {}", readable(model.hard_core), how, listed(parts)),
                   "Use a smaller `radius`, or a soft repulsion such as model.strauss.");
}

}  // namespace

void Enclosures::add(Ground ground, const std::string& name, std::size_t points) {
  bounds = joined(bounds, ground.domain().bounds());
  part_of.resize(part_of.size() + points, static_cast<std::uint32_t>(grounds.size()));
  grounds.push_back(std::move(ground));
  names.push_back(fmt::format("{} ({})", name, counted(static_cast<double>(points), "point")));
}

FixedChain::FixedChain(const Call& call, const Gibbs& model, const Enclosures& enclosures, std::span<const Site> start,
                       Random random)
    : Chain(call, model, start.empty() ? Box{} : enclosures.bounds, start.size(), random),
      enclosures_(enclosures),
      part_of_(enclosures.part_of) {
  if (model.facts().hard_core > 0) require_room();
  for (std::uint32_t slot = 0; slot < start.size(); ++slot) {
    if (slot % 4096 == 4095) call.progress(0);
    members_[slot].site = start[slot];
    state_.insert(slot, start[slot], totals_);
  }
  state_.reserve(start.size());  // lets it arrange itself for where the points are
  follow_trend(0);
  anneal();
}

std::vector<Site> FixedChain::start(const Gibbs& model, const Enclosures& enclosures, const Coordinates& places,
                                    bool clumped, Random& random) {
  constexpr std::size_t kClump = 8;
  std::vector<Site> sites(places.size());
  for (std::size_t i = 0; i < sites.size(); ++i)
    sites[i] = {places.x[i], places.y[i], draw_mark(model.facts(), random)};
  if (!clumped || model.facts().hard_core > 0) return sites;
  const double spread = model.facts().range / 3;
  for (std::size_t i = 0, leader = 0; i < sites.size(); ++i) {
    if (i - leader == kClump || enclosures.part_of[i] != enclosures.part_of[leader]) leader = i;
    const Ground& ground = enclosures.grounds[enclosures.part_of[i]];
    Point p = place_of(sites[leader]);
    p.x += random.uniform(-spread, spread);
    p.y += random.uniform(-spread, spread);
    if (ground.domain().dimension() == 1) p = ground.domain().snap(p);
    if (ground.domain().contains(p) && ground.log_trend_at(p) > -kInfinity) sites[i] = {p.x, p.y, sites[i].mark};
  }
  return sites;
}

std::vector<std::uint32_t> FixedChain::slots() const {
  std::vector<std::uint32_t> all(size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

std::vector<Site> FixedChain::sites() const {
  std::vector<Site> all;
  all.reserve(size());
  for (const Member& member : members_) all.push_back(member.site);
  return all;
}

void FixedChain::follow_trend(double intercept) {
  intercept_ = intercept;
  call_.parallel_blocks(size(), 4096, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      members_[i].log_trend = ground_of(i).log_trend_at(place_of(members_[i].site));
  });
}

void FixedChain::allow(const std::vector<Leeway>& leeway) {
  leeway_ = leeway;
  residents_.assign(enclosures_.grounds.size(), {});
  for (std::uint32_t slot = 0; slot < size(); ++slot) residents_[part_of_[slot]].push_back(slot);
  std::vector<double> weights;
  for (const Leeway& open : leeway) weights.push_back(1 + static_cast<double>(residents_[open.part].size()));
  effort_ = AliasTable(weights);
}

void FixedChain::propose(std::size_t steps) {
  if (leeway_.empty()) return sweep(steps, kForbidden);
  // The schedule must not depend on the present number of points.
  const auto births_and_deaths = static_cast<std::size_t>(effort_.total());
  const std::size_t moves = std::max<std::size_t>(enclosures_.part_of.size(), 1);
  for (; steps > 0; steps -= std::min(steps, moves)) {
    vary_counts(births_and_deaths);
    sweep(std::min(steps, moves), kForbidden);
  }
}

void FixedChain::vary_counts(std::size_t steps) {
  for (; steps > 0; --steps) {
    if (steps % 4096 == 0) call_.progress(0);
    const Leeway& open = leeway_[effort_.draw(random_)];
    const Ground& ground = enclosures_.grounds[open.part];
    std::vector<std::uint32_t>& residents = residents_[open.part];
    const auto count = static_cast<double>(residents.size());
    const double log_mass = ground.log_mass() + intercept_;
    if (random_.uniform() < 0.5) {
      Point p{};
      const double log_value = count < open.most ? ground.propose(call_, random_, p) : -kInfinity;
      if (log_value == -kInfinity) continue;
      const auto slot = static_cast<std::uint32_t>(size());
      const Site site{p.x, p.y, draw_mark(model_.facts(), random_)};
      const double threshold = std::log(random_.uniform() * (count + 1)) - log_mass;
      state_.reserve(slot + 1);
      if (!attempt({slot, false, &site, interactions_.data(), kForbidden, threshold}, totals_)) continue;
      members_.push_back({site, log_value});
      part_of_.push_back(open.part);
      residents.push_back(slot);
    } else if (count > open.least) {
      std::swap(residents[random_.below(residents.size())], residents.back());
      const std::uint32_t slot = residents.back();
      const double threshold = std::log(random_.uniform() / count) + log_mass;
      if (!attempt({slot, true, nullptr, interactions_.data(), kForbidden, threshold}, totals_)) continue;
      residents.pop_back();
      remove(slot);
    }
  }
}

/// The last point takes over the slot of one that has died, so that the slots stay without gaps.
void FixedChain::remove(std::uint32_t slot) {
  const auto last = static_cast<std::uint32_t>(size() - 1);
  if (slot != last) {
    state_.erase(last, totals_);
    state_.insert(slot, members_[last].site, totals_);
    members_[slot] = members_[last];
    part_of_[slot] = part_of_[last];
    std::vector<std::uint32_t>& residents = residents_[part_of_[slot]];
    *std::find(residents.rbegin(), residents.rend(), last) = slot;
  }
  members_.pop_back();
  part_of_.pop_back();
}

void FixedChain::sweep(std::size_t steps, double penalty) {
  if (members_.empty()) return;
  const Box& box = enclosures_.bounds;
  const double tiles = std::min(static_cast<double>(size()) / kPointsInATile, 256.0);
  const double side =
      std::max({std::sqrt(width(box) * height(box) / tiles), longer_side(box) / tiles, 16 * state_.separation()});
  const bool tiled = size() >= kLeastPointsForTiles && side < longer_side(box) / 1.5;
  while (steps > 0) {
    const std::size_t batch = std::min(steps, std::max<std::size_t>(2 * size(), 4096));
    // Some steps are always left free to cross the tiles' edges.
    const std::size_t free = tiled && batch >= size() / 8 ? batch / 32 : batch;
    if (free < batch) sweep_tiles(batch - free, penalty, side);
    for (std::size_t step = 0; step < free; ++step) {
      if (step % 4096 == 4095) call_.progress(0);
      const auto slot = static_cast<std::uint32_t>(random_.below(size()));
      try_move(slot, ground_of(slot), kEverywhere, penalty, random_, totals_);
    }
    steps -= batch;
    call_.progress(0);
  }
}

// A point that starts in the inner area of a tile may only move within that area, which keeps each step reversible.
// The points in the gaps rest during this sweep.
void FixedChain::sweep_tiles(std::size_t steps, double penalty, double side) {
  const Box& box = enclosures_.bounds;
  const double inner = side - 1.001 * state_.separation();
  const double left = box.x0 - side * random_.uniform();
  const double bottom = box.y0 - side * random_.uniform();
  const auto columns = static_cast<std::size_t>(width(box) / side) + 3;
  const auto rows = static_cast<std::size_t>(height(box) / side) + 3;
  const auto area_of = [&](std::size_t tile) {
    const std::size_t row = tile / columns;
    const Point corner{left + side * static_cast<double>(tile % columns), bottom + side * static_cast<double>(row)};
    return Box{corner.x, corner.y, corner.x + inner, corner.y + inner};
  };
  std::vector<std::vector<std::uint32_t>> residents(columns * rows);
  for (std::uint32_t slot = 0; slot < size(); ++slot) {
    const Point p = place_of(members_[slot].site);
    const auto tile =
        static_cast<std::size_t>((p.y - bottom) / side) * columns + static_cast<std::size_t>((p.x - left) / side);
    if (covers(area_of(tile), p)) residents[tile].push_back(slot);
  }
  std::size_t active = 0;
  for (const auto& slots : residents) active += slots.size();

  const std::uint64_t seed = random_.bits();
  std::vector<Statistics> changes(residents.size());
  call_.parallel(residents.size(), [&](std::size_t tile) {
    const std::vector<std::uint32_t>& slots = residents[tile];
    if (slots.empty()) return;
    const Box area = area_of(tile);
    Random random(seed, tile);
    Statistics change{};
    for (std::size_t left_to_do = (steps * slots.size() + active - 1) / active; left_to_do > 0; --left_to_do) {
      if (left_to_do % 4096 == 0) call_.progress(0);
      const std::uint32_t slot = slots[random.below(slots.size())];
      try_move(slot, ground_of(slot), area, penalty, random, change);
    }
    changes[tile] = change;
  });
  for (const Statistics& change : changes) {
    for (std::size_t i = 0; i < state_.width(); ++i) totals_[i] += change[i];
  }
}

void FixedChain::require_room() const {
  std::vector<double> counts(enclosures_.grounds.size());
  for (const std::uint32_t part : enclosures_.part_of) ++counts[part];
  std::vector<std::string> full;
  for (std::size_t part = 0; part < counts.size(); ++part) {
    if (counts[part] > most_that_fit(enclosures_.grounds[part].domain(), model_.facts().hard_core))
      full.push_back(enclosures_.names[part]);
  }
  if (!full.empty()) throw cannot_fit(model_.facts(), "cannot fit", full);
}

// The penalty for a breach rises slowly, so that crowds can rearrange. Effort goes to the points that are in breach.
void FixedChain::anneal() {
  constexpr int kPatience = 400;
  const std::size_t breaches = model_.statistic_count();
  double fewest = totals_[breaches];
  double penalty = 2;
  std::vector<std::uint32_t> offenders;
  for (int idle = 0; totals_[breaches] > 0; ++idle) {
    offenders = slots();
    std::erase_if(offenders,
                  [&](std::uint32_t slot) { return state_.evaluate(members_[slot].site, slot)[breaches] == 0; });
    if (totals_[breaches] < 0.98 * fewest) std::tie(fewest, idle) = std::pair(totals_[breaches], 0);
    if (idle == kPatience) {
      std::vector<std::string> parts;
      for (const std::uint32_t slot : offenders) {
        const std::string& name = enclosures_.names[enclosures_.part_of[slot]];
        if (parts.empty() || parts.back() != name) parts.push_back(name);
      }
      throw cannot_fit(model_.facts(), "found no room", parts);
    }
    for (const std::uint32_t slot : offenders) {
      call_.progress(0);
      for (int attempt = 0; attempt < 8; ++attempt)
        try_move(slot, ground_of(slot), kEverywhere, penalty, random_, totals_);
    }
    sweep(size(), penalty);
    penalty = std::min(penalty * 1.03, 100.0);
  }
}

}  // namespace stipple
