// stipple check.
#include <fmt/core.h>

#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>

#include "framework/cli/commands.hpp"
#include "framework/cli/terminal.hpp"
#include "framework/pipeline/plan.hpp"

namespace stipple::host {

Plan plan_for(const Catalogue& catalogue, const RunRequest& request) {
  Node document = read_document(request.file);
  for (const std::string& assignment : request.overrides) apply_override(document, assignment);
  if (request.seed) apply_override(document, "pipeline.seed=" + *request.seed);
  return make_plan(document, request.file, catalogue);
}

void check_pipeline(const Catalogue& catalogue, const RunRequest& request) {
  const Plan plan = plan_for(catalogue, request);
  std::vector<Row> rows{{"step", "use", "cells", "axes", "saves"}};
  double cells = 0;
  for (const Step& step : plan.steps) {
    std::vector<std::string> axes;
    std::vector<std::string> saves;
    for (const std::size_t axis : step.axes) {
      axes.push_back(fmt::format("{} ({})", plan.axes[axis].name, plan.axes[axis].size()));
    }
    for (const Save& save : step.saves) saves.push_back(save.path);
    rows.push_back(
        {step.name, step.component->name, readable(static_cast<double>(step.cells)), listed(axes), listed(saves)});
    cells += static_cast<double>(step.cells);
  }
  print_rows(rows, "");
  fmt::print("\n{} is in order: {}, {}, seed {}.\n", one_line(request.file),
             counted(static_cast<double>(plan.steps.size()), "step"), counted(cells, "cell"), plan.seed);
}

}  // namespace stipple::host
