// Each step starts its cells in order. Of the steps whose next cell has its inputs, the one that is least far along
// goes first, so all steps advance together. A step may hold only a window of cells. When nothing can move, the plan
// needs more at once (for `over`, or for crossed axes), and the window that blocks the way is doubled.
#include "framework/runtime/scheduler.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <optional>
#include <unordered_map>

namespace stipple::host {
namespace {

class Scheduler {
 public:
  Scheduler(const Plan& plan, Services& services, std::size_t threads, const Delivery& deliver)
      : plan_(plan), services_(services), threads_(threads), deliver_(deliver), states_(plan.steps.size()) {
    for (std::size_t step = 0; step < states_.size(); ++step) {
      states_[step].window = 3 * threads;
      list_needs(step);
    }
  }

  void run() {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads_);
    workers_ = 1;
    tbb::task_arena(static_cast<int>(threads_)).execute([&] { group_.run_and_wait([&] { work(); }); });
    if (failure_) std::rethrow_exception(failure_);
    if (services_.stopping) throw Error(STIPPLE_CANCELLED, "", "cancelled");
  }

 private:
  struct Held {
    std::vector<Value> results;  // none while it runs
    std::size_t uses_left = 0;
  };
  struct Need {
    std::size_t step, result, cell;
  };
  struct State {
    std::unordered_map<std::size_t, Held> held;
    std::size_t window = 0;
    std::size_t next = 0;
    std::size_t delivered = 0;
    bool delivering = false;
    // Of the next cell.
    std::vector<Need> needs;
    std::vector<std::size_t> input_sizes;
    std::size_t needs_met = 0;
  };
  struct Job {
    std::size_t step, cell;
    std::vector<Value> inputs;
    std::vector<std::size_t> input_sizes;
  };

  bool finished(std::size_t step) const { return states_[step].next == plan_.steps[step].cells; }
  double along(std::size_t step) const {
    return static_cast<double>(states_[step].next) / static_cast<double>(plan_.steps[step].cells);
  }

  void list_needs(std::size_t index) {
    State& state = states_[index];
    const Step& step = plan_.steps[index];
    state.needs.clear();
    state.input_sizes.clear();
    state.needs_met = 0;
    if (finished(index)) return;
    const Position position = plan_.position(step, state.next);
    each_input(Plan::settings(step, position), [&](const Setting& input) {
      const std::vector<std::size_t> cells = plan_.sources(step, input, position);
      for (const std::size_t cell : cells) state.needs.push_back({input.step, input.result, cell});
      state.input_sizes.push_back(cells.size());
    });
  }

  bool has_inputs(std::size_t step) {
    State& state = states_[step];
    for (; state.needs_met < state.needs.size(); ++state.needs_met) {
      const Need& need = state.needs[state.needs_met];
      const auto found = states_[need.step].held.find(need.cell);
      if (found == states_[need.step].held.end() || found->second.results.empty()) return false;
    }
    return true;
  }

  /// The unfinished step that is least far along among those that `eligible` allows; the later one on a tie.
  template <class Eligible>
  std::optional<std::size_t> hindmost(Eligible eligible) {
    std::optional<std::size_t> best;
    for (std::size_t step = 0; step < states_.size(); ++step) {
      if (!finished(step) && (!best || along(step) <= along(*best)) && eligible(step)) best = step;
    }
    return best;
  }

  std::optional<std::size_t> choose() {
    if (services_.stopping) return std::nullopt;
    const std::optional<std::size_t> ready = hindmost(
        [&](std::size_t step) { return states_[step].held.size() < states_[step].window && has_inputs(step); });
    if (ready || running_ > 0) return ready;
    std::optional<std::size_t> blocked = hindmost([&](std::size_t step) { return plan_.steps[step].uses == 0; });
    if (!blocked) return std::nullopt;
    while (!has_inputs(*blocked)) blocked = states_[*blocked].needs[states_[*blocked].needs_met].step;
    // If its cells wait for another user that is only held up by its own window, that one should take them: its
    // results, such as curves, are usually far smaller than its inputs.
    const auto could_take_them = [&](std::size_t step) {
      const std::vector<Need>& needs = states_[step].needs;
      return has_inputs(step) &&
             std::any_of(needs.begin(), needs.end(), [&](const Need& need) { return need.step == *blocked; });
    };
    while (const std::optional<std::size_t> user = hindmost(could_take_them)) blocked = user;
    states_[*blocked].window *= 2;
    return blocked;
  }

  void retire_if_spent(std::size_t step, std::size_t cell) {
    State& state = states_[step];
    if (cell < state.delivered && state.held.at(cell).uses_left == 0) state.held.erase(cell);
  }

  Job start(std::size_t step) {
    State& state = states_[step];
    Job job{step, state.next++, {}, std::move(state.input_sizes)};
    for (const Need& need : state.needs) {
      Held& source = states_[need.step].held.at(need.cell);
      job.inputs.push_back(source.results[need.result]);
      --source.uses_left;
      retire_if_spent(need.step, need.cell);
    }
    state.held[job.cell].uses_left = plan_.steps[step].uses;
    list_needs(step);
    ++running_;
    return job;
  }

  std::vector<Value> compute(Job job) {
    std::vector<const stipple_value*> values;
    values.reserve(job.inputs.size());
    for (const Value& input : job.inputs) values.push_back(input.raw());
    std::span<const stipple_value* const> left = values;
    auto size = job.input_sizes.begin();
    return Cell(services_, plan_, job.step, job.cell).run([&] {
      const std::size_t count = *size++;
      return std::exchange(left, left.subspan(count)).first(count);
    });
  }

  void deliver_in_order(std::size_t step, std::unique_lock<std::mutex>& lock) {
    State& state = states_[step];
    if (std::exchange(state.delivering, true)) return;
    while (state.delivered < state.next && !state.held.at(state.delivered).results.empty() && !services_.stopping) {
      const std::size_t cell = state.delivered;
      const std::vector<Value>& results = state.held.at(cell).results;
      recruit();
      lock.unlock();
      deliver_(step, cell, results);
      lock.lock();
      ++state.delivered;
      retire_if_spent(step, cell);
    }
    state.delivering = false;
  }

  /// Calls for one more thread if there is work for it. Idle threads stay with TBB, where loops can use them.
  void recruit() {
    if (workers_ == threads_ || !choose()) return;
    ++workers_;
    group_.run([this] { work(); });
  }

  void work() {
    std::unique_lock lock(mutex_);
    try {
      while (const std::optional<std::size_t> step = choose()) {
        Job job = start(*step);
        const std::size_t cell = job.cell;
        recruit();
        lock.unlock();
        std::vector<Value> results = compute(std::move(job));
        lock.lock();
        states_[*step].held.at(cell).results = std::move(results);
        deliver_in_order(*step, lock);
        --running_;
      }
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      if (!services_.stopping.exchange(true)) failure_ = std::current_exception();
    }
    --workers_;
  }

  const Plan& plan_;
  Services& services_;
  std::size_t threads_;
  const Delivery& deliver_;
  tbb::task_group group_;

  std::mutex mutex_;
  std::vector<State> states_;
  std::size_t workers_ = 0;
  std::size_t running_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

void run_cells(const Plan& plan, Services& services, std::size_t threads, const Delivery& deliver) {
  Scheduler(plan, services, threads, deliver).run();
}

}  // namespace stipple::host
