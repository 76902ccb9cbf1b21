// What the title of a column suggests that it holds, mostly in English. These are hints for drafts and warnings. One
// that bears on a result says so.
#pragma once

#include <string_view>

namespace stipple {

bool names_an_id(std::string_view title);
/// Cases, deaths and the like.
bool names_a_count(std::string_view title);
/// The people, or the expected cases, that counts are to be compared with.
bool names_a_population(std::string_view title);
/// A rate, share, index or mean: a value that does not add up over regions.
bool names_a_rate(std::string_view title);
/// Of the rates, one that may be computed from the counts.
bool names_a_rate_of_cases(std::string_view title);
/// What splits a count, such as week or sex; not one of its classes, such as "week 40".
bool names_a_stratum(std::string_view title);
/// A date, or any of the next five.
bool names_a_time(std::string_view title);
bool names_a_year(std::string_view title);
bool names_a_quarter(std::string_view title);
bool names_a_month(std::string_view title);
bool names_a_week(std::string_view title);
bool names_a_day(std::string_view title);
/// The last day of a period, such as "week ending".
bool names_an_end(std::string_view title);
/// What says which quantity a row holds, such as an indicator or a unit. Rows that differ in it do not add up.
bool names_a_quantity(std::string_view title);
/// A margin of error, or an end of an interval.
bool names_an_uncertainty(std::string_view title);
bool names_running_totals(std::string_view title);
/// As over the last seven days.
bool names_moving_totals(std::string_view title);
/// A size or a coordinate, as GIS programs add to their layers.
bool names_geometry(std::string_view title);

}  // namespace stipple
