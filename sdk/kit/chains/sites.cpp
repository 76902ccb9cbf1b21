#include <fmt/core.h>

#include <numbers>
#include <numeric>

#include <stipple/kit/chains/sites.hpp>
#include <stipple/kit/numerics/quadrature.hpp>
#include <stipple/kit/trend/trend_values.hpp>
#include <stipple/wrapper/parameters.hpp>

namespace stipple {

std::vector<Site> sites_of(const Points& points, const Gibbs& model, const Frame& frame, const char* key) {
  const stipple_gibbs& facts = model.facts();
  const Coordinates places = points.in(frame);
  const Columns marks = points.marks();
  const Column* mark = facts.mark == nullptr ? nullptr : marks.find(facts.mark);
  if (facts.mark != nullptr && (mark == nullptr || mark->is_text)) {
    throw bad_input(key, fmt::format("the model needs the mark '{}', as numbers, and the points lack it", facts.mark),
                    "Give their file such a column, and list it in `marks`.");
  }
  std::vector<Site> sites(places.size());
  for (std::size_t i = 0; i < sites.size(); ++i) {
    sites[i] = {places.x[i], places.y[i], mark == nullptr ? 0 : mark->numbers[i]};
    if (std::isnan(places.x[i])) throw bad_input(key, "the inputs do not share a plane", "Check each one's `crs`.");
    if (mark == nullptr || (sites[i].mark >= facts.mark_low && sites[i].mark <= facts.mark_high)) continue;
    throw bad_input(
        key,
        fmt::format("the point at {} has the {} {}, outside the model's range from {} to {}",
                    place_text(frame, places[i]), facts.mark, sites[i].mark, facts.mark_low, facts.mark_high),
        "Widen that range.");
  }
  return sites;
}

std::vector<Site> sites_at(const Coordinates& nodes, const Gibbs& model) {
  const stipple_gibbs& facts = model.facts();
  std::vector<Site> sites(nodes.size());
  double phase = 0.5;  // steps of the golden ratio fill a range most evenly
  for (std::size_t i = 0; i < sites.size(); ++i) {
    sites[i] = {nodes.x[i], nodes.y[i], facts.mark_low + phase * (facts.mark_high - facts.mark_low)};
    phase += std::numbers::phi - (phase + std::numbers::phi >= 2 ? 2 : 1);
  }
  return sites;
}

std::size_t quadrature_cells(const Gibbs& model, const Domain& domain) {
  constexpr double kCellsInTheRange = 10;
  const double side = longer_side(domain.bounds());
  auto cells = static_cast<double>(quadrature_cells(Trend(model).terms(), domain));
  if (!model.independent()) {
    cells = std::max(cells, std::clamp(kCellsInTheRange * side / model.facts().range, 200.0,
                                       domain.dimension() == 2 ? 1024.0 : 16384.0));
  }
  return static_cast<std::size_t>(cells);
}

Coordinates places_of(std::span<const Site> sites) {
  Coordinates places;
  places.resize(sites.size());
  for (std::size_t i = 0; i < sites.size(); ++i) places.set(i, place_of(sites[i]));
  return places;
}

Value make_marked_points(Pattern pattern, std::span<const Site> sites, const Gibbs& model) {
  if (const char* mark = model.facts().mark) {
    if (pattern.marks.view().find(mark) != nullptr) {
      throw bad_input("model", fmt::format("the model's mark '{}' has the name of another column", mark),
                      "Rename that column.");
    }
    std::vector<double> marks;
    for (const Site& site : sites) marks.push_back(site.mark);
    pattern.marks.numbers(mark, std::move(marks));
  }
  return make_points(std::move(pattern));
}

Configuration::Configuration(const Gibbs& model, std::vector<Site> sites, const Box& bounds)
    : model_(model), sites_(std::move(sites)), state_(model.start(bounds, sites_.size())) {
  for (std::uint32_t slot = 0; slot < sites_.size(); ++slot) state_.insert(slot, sites_[slot], totals_);
  state_.reserve(sites_.size());  // lets it arrange itself for where the points are
}

std::vector<double> Configuration::evaluate(const Call& call, std::span<const Site> sites,
                                            const std::uint32_t* without) const {
  std::vector<double> out(sites.size() * state_.width());
  if (model_.independent()) return out;
  call.parallel_blocks(sites.size(), 1U << 14U, [&](std::size_t begin, std::size_t end) {
    state_.evaluate(sites.subspan(begin, end - begin), without == nullptr ? nullptr : without + begin,
                    &out[begin * state_.width()]);
  });
  return out;
}

std::vector<double> Configuration::statistics_at(const Call& call, std::span<const Site> sites) const {
  return evaluate(call, sites, nullptr);
}

std::vector<double> Configuration::statistics_of_points(const Call& call) const {
  std::vector<std::uint32_t> slots(sites_.size());
  std::iota(slots.begin(), slots.end(), 0);
  return evaluate(call, sites_, slots.data());
}

std::vector<double> Configuration::with_trend(const Frame& frame, std::span<const Site> sites,
                                              const std::vector<double>& statistics) const {
  const Coordinates places = places_of(sites);
  std::vector<double> logs(sites.size());
  log_trend(Trend(model_).terms(), frame, places.x, places.y, logs.data());
  for (std::size_t i = 0; i < logs.size(); ++i) logs[i] += model_.log_interaction(&statistics[i * state_.width()]);
  return logs;
}

std::vector<double> Configuration::log_intensity_at(const Call& call, const Frame& frame,
                                                    std::span<const Site> sites) const {
  return with_trend(frame, sites, statistics_at(call, sites));
}

std::vector<double> Configuration::log_intensity_of_points(const Call& call, const Frame& frame) const {
  return with_trend(frame, sites_, statistics_of_points(call));
}

void require_free_model(const Gibbs& model) {
  Parameters(model).require_values("model");
  if (model.facts().log_bound < kInfinity) return;
  throw bad_input(
      "model",
      "this model does not exist with a free number of points: its interaction attracts without limit, so "
      "the number would grow for ever",
      "Make `interaction` at most 0, fix the number of points, or use model.geyer or model.area_interaction "
      "for clustering.");
}

void warn_without_density(const Call& call, const Gibbs& model, const std::string& consequence) {
  if (model.facts().has_density) return;
  call.warn("model", "this model has no density, so " + consequence + "\nmodel.geyer is the nearest one that has.");
}

}  // namespace stipple
