#include "plugins/output/report/map_cells.hpp"

#include "plugins/output/report/place.hpp"

namespace stipple {
namespace {

constexpr std::size_t kMostShapes = 25000;  // points and regions; past this, no more repeats are kept
constexpr std::size_t kShapesOfAField = 10000;

std::size_t shapes_of(const MapSubject& subject) {
  if (subject.sample) return subject.sample.size();
  if (subject.ground.offers(Regions::id)) return Regions(subject.ground).partition().size();
  return subject.ground.offers(Field::id) ? kShapesOfAField : 1;
}

}  // namespace

void MapCells::offer(std::size_t cell, const Value& value) {
  if (kept_.size() == kMostMaps) return;
  std::size_t& repeats = repeats_of_[place_on_sweeps(series_, cell)];
  if (repeats > 0 && (repeats >= kMostMaps / place_count(series_) || shapes_ >= kMostShapes)) return;
  shapes_ += shapes_of(kept_.emplace(repeats++, MapSubject(cell, value))->second);
}

const MapSubject& MapCells::ranked(std::size_t rank) const {
  return std::next(kept_.begin(), static_cast<std::ptrdiff_t>(rank))->second;
}

}  // namespace stipple
