// Each step starts its cells in order. Of the steps whose next cell has its inputs, the one that is least far along
// goes first, so all steps advance together. A step may hold only a window of cells. When nothing can move, the plan
// needs more at once (for `over`, or for crossed axes), and the window that blocks the way is doubled.
#include "framework/runtime/cell_queue.hpp"

namespace stipple::host {
namespace {

/// So many small results take the room of one cell. Quick cells can then run far ahead of a slow one.
constexpr std::size_t kSmallInOne = 32;

/// Takes failed cells out of the gathered inputs. Inputs of one length may be paired, so they lose the same places.
void leave_out_failures(Job& job) {
  std::unordered_map<std::size_t, std::vector<bool>> failed;
  auto value = job.inputs.values.begin();
  for (const std::size_t size : job.inputs.sizes) {
    std::vector<bool>& places = failed.try_emplace(size, size).first->second;
    for (std::size_t i = 0; i < size; ++i, ++value) places[i] = places[i] || !*value;
  }
  CellInputs kept;
  value = job.inputs.values.begin();
  for (const std::size_t size : job.inputs.sizes) {
    std::size_t& count = kept.sizes.emplace_back(0);
    for (std::size_t i = 0; i < size; ++i, ++value) {
      if (failed[size][i]) continue;
      kept.values.push_back(*value);
      ++count;
    }
    job.lacks_input = job.lacks_input || count == 0;
    job.left_out = std::max(job.left_out, size - count);
  }
  job.inputs = std::move(kept);
}

}  // namespace

Needs Needs::of(const Plan& plan, std::size_t step, std::size_t cell) {
  const Step& planned = plan.steps[step];
  const Position position = plan.position(planned, cell);
  Needs needs;
  each_input(Plan::settings(planned, position), [&](const Setting& input) {
    const std::vector<std::size_t> sources = plan.sources(planned, input, position);
    for (const std::size_t source : sources) needs.cells.push_back({input.step, input.result, source});
    needs.sizes.push_back(sources.size());
  });
  return needs;
}

CellQueue::CellQueue(const Plan& plan, std::size_t slots) : plan_(plan), states_(plan.steps.size()) {
  for (std::size_t step = 0; step < states_.size(); ++step) {
    states_[step].window = 3 * slots;
    list_needs(step);
  }
}

void CellQueue::list_needs(std::size_t step) {
  State& state = states_[step];
  state.needs = all_started(step) ? Needs{} : Needs::of(plan_, step, state.next);
  state.needs_met = 0;
}

bool CellQueue::has_room(std::size_t step) const {
  const State& state = states_[step];
  return state.held.size() - state.small + state.small / kSmallInOne < state.window;
}

bool CellQueue::has_inputs(std::size_t step) {
  State& state = states_[step];
  for (; state.needs_met < state.needs.cells.size(); ++state.needs_met) {
    const Need& need = state.needs.cells[state.needs_met];
    const auto found = states_[need.step].held.find(need.cell);
    if (found == states_[need.step].held.end() || !found->second.finished) return false;
  }
  return true;
}

/// The unfinished step that is least far along among those that `eligible` allows; the later one on a tie.
template <class Eligible>
std::optional<std::size_t> CellQueue::hindmost(Eligible eligible) {
  const auto along = [&](std::size_t step) {
    return static_cast<double>(states_[step].next) / static_cast<double>(plan_.steps[step].cells);
  };
  std::optional<std::size_t> best;
  for (std::size_t step = 0; step < states_.size(); ++step) {
    if (!all_started(step) && (!best || along(step) <= along(*best)) && eligible(step)) best = step;
  }
  return best;
}

std::optional<std::size_t> CellQueue::choose(bool idle) {
  const std::optional<std::size_t> ready =
      hindmost([&](std::size_t step) { return has_room(step) && has_inputs(step); });
  if (ready || !idle) return ready;
  std::optional<std::size_t> blocked = hindmost([&](std::size_t step) { return plan_.steps[step].uses == 0; });
  if (!blocked) return std::nullopt;
  while (!has_inputs(*blocked)) blocked = states_[*blocked].needs.cells[states_[*blocked].needs_met].step;
  // If its cells wait for another user that is only held up by its own window, that one should take them: its
  // results, such as curves, are usually far smaller than its inputs.
  const auto could_take_them = [&](std::size_t step) {
    const std::vector<Need>& needs = states_[step].needs.cells;
    return has_inputs(step) &&
           std::any_of(needs.begin(), needs.end(), [&](const Need& need) { return need.step == *blocked; });
  };
  while (const std::optional<std::size_t> user = hindmost(could_take_them)) blocked = user;
  states_[*blocked].window *= 2;
  return blocked;
}

void CellQueue::retire_if_spent(std::size_t step, std::size_t cell) {
  State& state = states_[step];
  const auto held = state.held.find(cell);
  if (cell >= state.delivered || held->second.uses_left > 0) return;
  state.small -= held->second.finished->small ? 1 : 0;
  state.held.erase(held);
}

Job CellQueue::start(std::size_t step) {
  State& state = states_[step];
  Job job{step, state.next++, {{}, std::move(state.needs.sizes)}, {}};
  bool some_failed = false;
  for (const Need& need : state.needs.cells) {
    Held& source = states_[need.step].held.at(need.cell);
    const Finished& finished = *source.finished;
    some_failed = some_failed || finished.results.empty();
    job.inputs.values.push_back(finished.results.empty() ? Value() : finished.results[need.result]);
    job.input_keys = combined(job.input_keys, finished.key);
    --source.uses_left;
    retire_if_spent(need.step, need.cell);
  }
  if (some_failed) leave_out_failures(job);
  state.held[job.cell].uses_left = plan_.steps[step].uses;
  list_needs(step);
  return job;
}

void CellQueue::finish(std::size_t step, std::size_t cell, Finished finished) {
  states_[step].small += finished.small ? 1 : 0;
  states_[step].held.at(cell).finished = std::move(finished);
}

std::optional<CellQueue::Due> CellQueue::due(std::size_t step) const {
  const State& state = states_[step];
  if (state.delivered == state.next) return std::nullopt;
  const std::optional<Finished>& finished = state.held.at(state.delivered).finished;
  if (!finished) return std::nullopt;
  return Due{state.delivered, &finished->results};
}

void CellQueue::delivered(std::size_t step) { retire_if_spent(step, states_[step].delivered++); }

}  // namespace stipple::host
