// stipple run and stipple check.
#include <fmt/core.h>
#include <oneapi/tbb/info.h>
#include <unistd.h>

#include <filesystem>

#include <stipple/kit/text/wording.hpp>

#include "framework/cli/commands.hpp"
#include "framework/cli/findings.hpp"
#include "framework/cli/monitor.hpp"
#include "framework/runtime/outputs.hpp"
#include "framework/runtime/record.hpp"
#include "framework/runtime/scheduler.hpp"

namespace stipple::host {
namespace {

namespace fs = std::filesystem;

Plan plan_for(const Catalogue& catalogue, const RunRequest& request) {
  Node document = read_document(request.file);
  for (const std::string& assignment : request.overrides) apply_override(document, assignment);
  if (request.seed) apply_override(document, "pipeline.seed=" + *request.seed);
  return make_plan(document, request.file, catalogue);
}

void print_warning_counts(const Plan& plan, const std::vector<StepAccount>& accounts) {
  for (std::size_t i = 0; i < accounts.size(); ++i) {
    for (const Warning& warning : accounts[i].warnings) {
      if (plan.steps[i].cells == 1) continue;
      print_warning(fmt::format("step '{}': in {} of {}: {}", plan.steps[i].name,
                                readable(static_cast<double>(warning.cells)), plan.cells_text(plan.steps[i]),
                                warning.message.substr(0, warning.message.find('\n'))));
    }
  }
}

}  // namespace

void run_pipeline(const Catalogue& catalogue, const RunRequest& request) {
  const Plan plan = plan_for(catalogue, request);
  const std::size_t threads =
      request.threads > 0 ? request.threads : static_cast<std::size_t>(tbb::info::default_concurrency());
  const fs::path out = request.out.empty() ? "out" / fs::path(request.file).stem() : fs::path(request.out);

  OutputFolder folder(out, plan.files());
  Services services(plan.steps.size(), threads, [&](std::size_t index, const Warning& warning) {
    const Step& step = plan.steps[index];
    const std::string cell = step.axes.empty() ? "" : " at " + plan.describe_cell(step, warning.first_cell);
    print_warning(step.at(warning.place) + cell + ": " + warning.message);
  });
  services.scratch = folder.scratch();
  Findings findings(plan);
  std::vector<std::string> files;
  double seconds = 0;
  {
    const Monitor monitor(plan, services, folder, !request.quiet && isatty(STDERR_FILENO) != 0);
    Outputs outputs(plan, catalogue, folder, threads);
    run_cells(plan, services, threads, [&](std::size_t step, std::size_t cell, const std::vector<Value>& results) {
      outputs.append(step, cell, results);
      findings.add(step, cell, results[0]);
    });
    outputs.commit_saves();
    outputs.commit_recorders(make_record(plan, services.journal, folder, threads, monitor.elapsed()));
    if (services.stopping) throw Error(STIPPLE_CANCELLED, "", "cancelled");
    files = folder.staged();
    folder.publish();
    seconds = monitor.elapsed();
  }

  const std::vector<StepAccount> accounts = services.journal.accounts();
  print_warning_counts(plan, accounts);
  findings.print(accounts);
  fmt::print("\nDone in {}. The results:\n", duration_text(seconds));
  for (const std::string& file : files) fmt::print("  {}\n", (out / file).string());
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
  fmt::print("\n{} is in order: {}, {}, seed {}.\n", request.file,
             counted(static_cast<double>(plan.steps.size()), "step"), counted(cells, "cell"), plan.seed);
}

}  // namespace stipple::host
