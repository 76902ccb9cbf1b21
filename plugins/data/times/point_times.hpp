// The times of the rows of a table of points.
#pragma once

#include "plugins/data/times/time_column.hpp"

namespace stipple {

struct PointTimes {
  TimeSpan span;
  std::vector<bool> within;   // for each row, whether it lies in the span
  std::vector<double> times;  // of those that do
};

/// The span is `during`, or else the whole days or whole numbers from the first time to the last.
PointTimes read_point_times(const Sheet& sheet, const TimeOptions& options, const Call& call);

}  // namespace stipple
