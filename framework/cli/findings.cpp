#include "framework/cli/findings.hpp"

#include <fmt/core.h>

#include <stipple/abi/field.h>
#include <stipple/abi/points.h>
#include <stipple/abi/regions.h>
#include <stipple/abi/trend.h>
#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/table.hpp>

namespace stipple::host {
namespace {

constexpr std::size_t kMostRows = 24;

/// A fit, or a table that is saved or ends the pipeline. Maps belong in the report, and a model that was not fitted
/// only repeats its own keys.
bool is_finding(const Step& step) {
  const auto offers = [&](const char* id) { return std::count(step.offers[0].begin(), step.offers[0].end(), id) > 0; };
  const bool derived = step.component->results[0].like != nullptr;
  return offers(STIPPLE_TABLE) && !offers(STIPPLE_POINTS) && !offers(STIPPLE_REGIONS) && !offers(STIPPLE_FIELD) &&
         !step.is_inline && step.cells <= kMostRows &&
         (derived || (!offers(STIPPLE_TREND) && (step.uses == 0 || !step.saves.empty())));
}

void print_troubles(const Plan& plan, const Step& step, const StepAccount& account) {
  if (step.cells == 1 && account.skipped_cells == 0) return;
  const auto say = [&](std::size_t cells, const std::string& what) {
    if (cells == 0) return;
    print_warning(fmt::format("step '{}': in {} of {}: {}", one_line(step.name), readable(static_cast<double>(cells)),
                              plan.cells_text(step), what));
  };
  for (const Warning& warning : account.warnings) {
    const std::string message = printable_message(warning.message);
    say(warning.cells, message.substr(0, message.find('\n')));
  }
  say(account.failed_cells, "it failed");
  say(account.skipped_cells, "it did not run, as an input had failed");
}

/// A wide table of one row reads better on its side, and one of several rows is left to its file.
void print_table(const std::string& title, const std::vector<Row>& rows) {
  constexpr std::size_t kMostColumns = 9;
  std::vector<Row> turned;
  if (rows[0].size() > kMostColumns) {
    if (rows.size() != 2) return;
    for (std::size_t i = 0; i < rows[0].size(); ++i) turned.push_back({rows[0][i], rows[1][i]});
  }
  fmt::print("\n{}\n", one_line(title));
  print_rows(turned.empty() ? rows : turned);
}

}  // namespace

Findings::Findings(const Plan& plan) : plan_(plan) {
  for (const Step& step : plan.steps) tables_.push_back({is_finding(step), {}});
}

void Findings::add(std::size_t step, std::size_t cell, const Value& result) {
  Kept& kept = tables_[step];
  if (!kept.small) return;
  const Columns columns = Table(result).columns();
  const Position position = plan_.position(plan_.steps[step], cell);
  Row header;
  Row start;
  for (const std::size_t axis : plan_.steps[step].axes) {
    header.push_back(plan_.axes[axis].name);
    start.push_back(plan_.axes[axis].labels[position[axis]]);
  }
  for (const Column& column : columns) header.emplace_back(column.name);
  if (kept.rows.empty()) kept.rows.push_back(header);
  kept.small = kept.rows.size() + columns.row_count <= kMostRows + 1 && header == kept.rows[0];
  for (std::size_t i = 0; kept.small && i < columns.row_count; ++i) {
    Row& row = kept.rows.emplace_back(start);
    for (const Column& column : columns) {
      row.push_back(column.is_text || is_missing(column, i) ? cell_text(column, i) : readable(column.numbers[i]));
    }
  }
}

void Findings::print(const std::vector<StepAccount>& accounts) const {
  std::vector<Row> tallies;
  for (std::size_t i = 0; i < accounts.size(); ++i) {
    print_troubles(plan_, plan_.steps[i], accounts[i]);
    std::vector<std::string> parts;
    for (const Tally& tally : accounts[i].tallies) {
      parts.push_back(readable(tally.least) + (tally.most > tally.least ? " to " + readable(tally.most) : "") + " " +
                      tally.label);
    }
    const std::size_t cells = plan_.steps[i].cells;
    if (parts.empty()) continue;
    tallies.push_back({plan_.steps[i].name, listed(parts)});
    const bool all_ran = accounts[i].failed_cells + accounts[i].skipped_cells == 0;
    if (cells > 1)
      tallies.back()[1] += all_ran ? " in each of " + plan_.cells_text(plan_.steps[i]) : " in each cell that ran";
  }
  print_rows(tallies, "");
  for (std::size_t i = 0; i < tables_.size(); ++i) {
    if (tables_[i].small && !tables_[i].rows.empty()) print_table(plan_.steps[i].name, tables_[i].rows);
  }
}

}  // namespace stipple::host
