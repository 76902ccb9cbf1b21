// Counts on their way from the cells of a table to regions.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "plugins/data/tables/numbers.hpp"

namespace stipple {

/// The region of each row of a sheet, if it has one.
using RowRegions = std::vector<std::optional<std::size_t>>;

struct CountEntry {
  static constexpr std::uint32_t kNoRow = UINT32_MAX;

  std::uint32_t region;
  std::uint32_t stratum;
  std::uint32_t time;  // a step of the timeline, and later its period; 0 if there is none
  std::uint32_t row;
  Interval count;  // NaN if it is missing

  bool is_exact() const { return count.least == count.most; }
  bool in_series_of(const CountEntry& other) const { return region == other.region && stratum == other.stratum; }
  bool in_cell_of(const CountEntry& other) const { return in_series_of(other) && time == other.time; }
};

}  // namespace stipple
