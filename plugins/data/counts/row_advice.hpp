// What to tell a user whose table has several rows for a region.
#pragma once

#include "plugins/data/counts/row_structure.hpp"

namespace stipple {

/// What to set where a region has several rows that no key tells apart. `by` and `timed` are what is set already.
std::string cure_for_repeats(const Sheet& sheet, const RowStructure& structure, const std::vector<std::size_t>& by,
                             const std::string& count_title, bool timed);
std::string cure_for_total(const Sheet& sheet, const TotalClass& total);
std::string cure_for_running_totals(const Sheet& sheet, const std::vector<std::size_t>& time);
std::string cure_for_overlap(const Sheet& sheet, const ClassOverlap& overlap);

}  // namespace stipple
