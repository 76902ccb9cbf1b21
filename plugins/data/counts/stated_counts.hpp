// The counts that a table states: one for each id, stratum and time that it has a row for.
#pragma once

#include "plugins/data/counts/counts.hpp"

namespace stipple {

struct StatedCounts {
  std::vector<CountEntry> entries;        // sorted; their regions are ids, and their times are steps
  std::vector<std::size_t> stratum_rows;  // a row that shows each stratum's marks; never empty
  std::optional<Timeline> timeline;
  double left_out = 0;  // cases in rows without an id
};

/// Skips totals, settles repeated rows and takes the differences of running totals. Warns of what may be counted twice.
StatedCounts read_stated_counts(const Sheet& sheet, CountCells cells, const std::vector<std::string>& ids,
                                const CountOptions& options, const LayerCures& cures, const Call& call);

/// What the key `missing` makes of a count.
Interval filled(Interval count, const CountOptions& options);
/// The sum of two counts, each filled.
Interval filled_sum(Interval a, Interval b, const CountOptions& options);
void sort_entries(std::vector<CountEntry>& entries, const Sheet& sheet);

}  // namespace stipple
