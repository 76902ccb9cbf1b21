#pragma once

#include <map>

#include <stipple/wrapper/sink.hpp>

#include "plugins/output/report/map_set.hpp"

namespace stipple {

/// The cells of a series that are kept for its maps: the first of each setting, and some repeats of those.
class MapCells {
 public:
  static constexpr std::size_t kMostMaps = 24;

  explicit MapCells(const Series& series) : series_(series) {}

  void offer(std::size_t cell, const Value& value);
  std::size_t size() const { return kept_.size(); }
  /// Every setting has a lower rank than any second repeat.
  const MapSubject& ranked(std::size_t rank) const;

 private:
  Series series_;
  std::multimap<std::size_t, MapSubject> kept_;    // by the number of earlier repeats
  std::map<std::size_t, std::size_t> repeats_of_;  // each place on the sweeps
  std::size_t shapes_ = 0;
};

}  // namespace stipple
