// Making and passing on patterns with times, and counts with periods.
#pragma once

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/draft/time.hpp>

namespace stipple {

/// Gives the pattern the mark `time`, in place of any that it has.
Value make_timed_points(Pattern pattern, TimeSpan span, std::vector<double> times);

/// The pattern, which is made of these rows of `source` with their marks, with their times if they have any.
Value make_points_from(Pattern pattern, const Points& source, std::span<const std::size_t> rows);

/// A time that is uniform in the period, to the second if the form shows seconds.
double draw_time(const Period& period, std::uint32_t form, Random& random);

/// The counts come in series over the periods, as abi/draft/time.h says. They get the mark `time`.
Value make_timed_regions(Partition partition, Counts counts, ColumnSet attributes, TimeSpan span,
                         std::vector<Period> periods);

/// The regions with a count that is unknown for each gap in time, as a file should show them.
Regions with_gaps_as_counts(const Regions& regions);

/// For each count, whether it lies in a period in which no count has an upper limit, as where some days have no rows.
std::vector<bool> in_open_periods(const Regions& regions);

/// For a step that has no use for time: if the counts have several periods, it warns that they are added up.
void warn_if_periods_are_added(const Call& call, const Regions& regions, const char* key = "regions");

/// "2021-03-01 to 2021-03-07", with the last day included; "0 to just before 7"; or "2021".
std::string period_text(const Period& period, std::uint32_t form);

}  // namespace stipple
