// From running totals to the counts of periods.
#pragma once

#include "plugins/data/counts/entries.hpp"
#include "plugins/data/times/timeline.hpp"

namespace stipple {

/// The entries are sorted by region, stratum and step, with one for each, and stay so. `ids` name their regions.
struct SeriesOfCounts {
  std::vector<CountEntry>& entries;
  const Timeline& timeline;
  const Sheet& sheet;
  const std::vector<std::string>& ids;
};

/// Makes each total the increase since the one before. A period before a series' last total that has none gets no
/// cases, since a later one counts them. Throws bad input for a fall, unless it is to be taken off the periods before.
void take_differences(const SeriesOfCounts& series, bool corrects, bool may_lack, const Call& call);

/// For entries of which several are still to be added up. Throws bad input if a series has fewer at some step than
/// before, since their sum would then fall.
void require_all_parts(const SeriesOfCounts& series);

/// Takes each negative count off the periods before it, the latest first.
void take_off_negatives(const SeriesOfCounts& series, const Call& call);

}  // namespace stipple
