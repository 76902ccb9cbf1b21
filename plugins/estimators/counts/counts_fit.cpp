#include "plugins/estimators/counts/counts_fit.hpp"

#include <fmt/core.h>

#include <stipple/kit/time/timed_values.hpp>

namespace stipple {

CountsProblem::CountsProblem(const Call& lent, Regions given, Parameters family)
    : call(lent), regions(std::move(given)), model(std::move(family)), least(partition().size()), most(least) {
  const stipple_counts& counts = regions.counts();
  warn_if_periods_are_added(call, regions);
  const std::vector<bool> open = in_open_periods(regions);
  const auto known = std::count(open.begin(), open.end(), false);
  if (known > 0 && static_cast<std::size_t>(known) < counts.count)
    call.warn("regions", "the fit leaves out the periods of which only least counts are known");
  for (std::size_t i = 0; i < counts.count; ++i) {
    if (open[i] && known > 0) continue;
    least[static_cast<std::size_t>(counts.regions[i])] += counts.least[i];
    most[static_cast<std::size_t>(counts.regions[i])] += counts.most[i];
  }
  for (std::size_t part = 0; part < least.size(); ++part) {
    if (least[part] == 0 || partition().measures()[part] > 0) continue;
    throw bad_input("regions", fmt::format("region '{}' has cases but no area", partition().names()[part]),
                    "Mend the geometry, or move the cases to another region.");
  }
  if (std::all_of(least.begin(), least.end(), [](double count) { return count == 0; })) {
    throw bad_input("regions", "no region is known to have a case", "A model cannot be fitted without any.");
  }
  if (std::all_of(most.begin(), most.end(), [](double count) { return count == kInfinity; })) {
    throw bad_input("regions", "no count has an upper limit",
                    "Give at least some exactly, or as closed intervals such as 1-9.");
  }
}

ColumnSet trace_of(const Parameters& model, const std::vector<std::vector<double>>& path) {
  std::vector<double> column(path.size());
  std::iota(column.begin(), column.end(), 0);
  ColumnSet trace;
  trace.numbers("step", column).key();
  for (std::size_t j = 0; j < path[0].size(); ++j) {
    for (std::size_t i = 0; i < path.size(); ++i) column[i] = path[i][j];
    trace.numbers(model.all()[model.estimated()[j]].name, column);
  }
  return trace;
}

}  // namespace stipple
