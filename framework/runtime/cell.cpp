#include "framework/runtime/cell.hpp"

#include <fmt/core.h>

#include <stipple/abi/draft/current_call.h>
#include <stipple/abi/random.h>
#include <stipple/kit/text/printable.hpp>

#include "framework/pipeline/settings.hpp"
#include "framework/runtime/threads.hpp"

namespace stipple::host {
namespace {

std::uint64_t hash_text(std::uint64_t state, std::string_view text) {
  for (const char c : text) state = stipple_random_mix(state + 0x9E3779B97F4A7C15U + static_cast<unsigned char>(c));
  return stipple_random_mix(state + text.size());
}

thread_local const stipple_call* current_call = nullptr;

/// While it lives, this thread works for a call. A thread that waits for a loop may take up another cell meanwhile.
class CurrentCall {
 public:
  explicit CurrentCall(const stipple_call* call) : outer_(std::exchange(current_call, call)) {}
  CurrentCall(const CurrentCall&) = delete;
  CurrentCall& operator=(const CurrentCall&) = delete;
  ~CurrentCall() { current_call = outer_; }

 private:
  const stipple_call* outer_;
};

void run_loop(const stipple_call* call, const std::atomic<bool>& stopping, std::size_t count, stipple_loop_body body,
              void* closure) {
  // The failure with the lowest index is reported, as on one thread.
  std::atomic<std::size_t> failed_at = count;
  std::exception_ptr failure;
  std::mutex mutex;
  for_each_index(count, [&](std::size_t index) {
    if (index >= failed_at) return;
    try {
      if (stopping) throw Error(STIPPLE_CANCELLED, "", "cancelled");
      const CurrentCall working(call);
      checked(body, closure, index);
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (index < failed_at) {
        failed_at = index;
        failure = std::current_exception();
      }
    }
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace

void add_lone_step(Plan& plan, const Component& component, const std::string& name, const std::string& place) {
  Step& step = plan.steps.emplace_back();
  step.name = name;
  step.place = place;
  step.component = &component;
  for (const stipple_option& option : component.option_list()) {
    step.settings.push_back(SettingReader{}.fallback(option, place));
  }
  for (const stipple_result& result : component.result_list()) step.offers.push_back(strings_of(result.interfaces));
  step.wanted.assign(step.offers.size(), false);
}

std::uint64_t cell_seed(std::uint64_t seed, std::string_view step, std::span<const stipple_coordinate> coordinates) {
  std::uint64_t place = 0;
  for (const stipple_coordinate& at : coordinates) place += hash_text(hash_text(0, at.axis), at.label);
  return stipple_random_mix(hash_text(seed * 0xD1342543DE82EF95U, step) + stipple_random_mix(place));
}

Cell::Cell(Services& services, const Plan& plan, std::size_t step, std::size_t index)
    : stipple_call{}, services_(services), plan_(plan), step_(plan.steps[step]), step_index_(step), index_(index) {
  const Position position = plan.position(step_, index);
  for (const std::size_t number : step_.axes) {
    const Axis& axis = plan.axes[number];
    coordinates_.push_back({axis.name.c_str(), axis.labels[position[number]].c_str(), axis.numbers[position[number]]});
  }
  settings_ = Plan::settings(step_, position);
  results_.resize(step_.component->result_count);
  seed = cell_seed(plan.seed, step_.name, coordinates_);
  coordinates = coordinates_.data();
  coordinate_count = coordinates_.size();
  lend_services();
}

void Cell::lend_services() {
  using Self = const stipple_call*;
  parallel = [](Self self, std::size_t count, stipple_loop_body body, void* closure, stipple_error* error) {
    return guard(error, [&] { run_loop(self, of(self).services_.stopping, count, body, closure); });
  };
  memo = [](Self self, const void* tag, const char* variant, const stipple_value* const* keys, std::size_t count,
            stipple_maker make, void* closure, const stipple_value** out, stipple_error* error) {
    return guard(error, [&] {
      *out = of(self).services_.memo.get(tag, variant, {keys, count}, [&] { return produce(make, closure); }).detach();
    });
  };
  progress = [](Self self, double fraction) { return of(self).advance(fraction); };
  warn = [](Self self, const char* key, const char* message) { of(self).add_warning(key, message); };
  tally = [](Self self, const char* label, double amount) { of(self).add_tally(label, amount); };
  read_file = [](Self self, const char* path) { of(self).add_file(path); };
  wants = [](Self self, const char* name) {
    Cell& cell = of(self);
    const std::size_t result = cell.result_named(name);
    if (result == 0) return false;
    if (cell.step_.wanted[result]) return true;
    if (cell.on_show_) cell.asked_for_show_ = true;
    return cell.on_show_;
  };
  give = [](Self self, const char* name, const stipple_value* value) {
    if (self->wants(self, name)) of(self).results_[of(self).result_named(name)] = Value(value);
  };
  scratch = [](Self self) { return of(self).services_.scratch.c_str(); };
  query = [](Self /*self*/, const char* id) -> const void* {
    static constexpr stipple_current_call_api kCurrent{[] { return current_call; }};
    return std::string_view(id) == STIPPLE_CURRENT_CALL ? &kCurrent : nullptr;
  };
}

std::size_t Cell::result_named(std::string_view name) const {
  for (std::size_t result = 1; result < results_.size(); ++result) {
    if (name == step_.component->results[result].name) return result;
  }
  return 0;
}

bool Cell::advance(double fraction) {
  if (fraction > 0) {
    const std::lock_guard lock(mutex_);
    const Clock::time_point now = Clock::now();
    const double reached = std::clamp(fraction, fraction_, 1.0);
    const double seconds = std::chrono::duration<double>(now - std::exchange(accounted_, now)).count();
    notes_.seconds += seconds;
    services_.journal.advance(step_index_, reached - std::exchange(fraction_, reached), seconds);
  }
  return !services_.stopping;
}

void Cell::add_warning(const char* key, const char* message) {
  const std::lock_guard lock(mutex_);
  for (const auto& said : notes_.warnings) {
    if (said.second == message) return;
  }
  notes_.warnings.emplace_back(key, message);
  // Cells word one warning with different figures. Within a cell, such warnings are different ones.
  std::string gist = message;
  std::erase_if(gist, [](char c) { return (c >= '0' && c <= '9') || std::strchr(".,+-es", c) != nullptr; });
  const auto earlier = std::count(gists_.begin(), gists_.end(), gist);
  gists_.push_back(gist);
  services_.journal.warn(step_index_, index_, place_of(step_, settings_, key), message, gist + std::to_string(earlier));
}

void Cell::add_tally(const char* label, double amount) {
  const std::lock_guard lock(mutex_);
  notes_.tallies.emplace_back(label, amount);
  services_.journal.tally(step_index_, label, amount);
}

void Cell::add_file(const char* path) {
  const std::lock_guard lock(mutex_);
  notes_.files.insert(std::upper_bound(notes_.files.begin(), notes_.files.end(), path), path);
  services_.journal.read_file(path);
}

void Cell::check_results() const {
  for (std::size_t result = 0; result < results_.size(); ++result) {
    if (result > 0 && !results_[result] && !step_.wanted[result]) continue;
    const char* name = step_.component->results[result].name;
    if (!results_[result]) throw step_.component->fault(fmt::format("did not return its result '{}'", name));
    for (const std::string& id : step_.offers[result]) {
      if (results_[result].offers(id.c_str())) continue;
      throw step_.component->fault(fmt::format("did not return the {} that it declares as its result '{}'", id, name));
    }
  }
}

// A side result that only the records would show must not fail a cell that can do without it.
void Cell::compute(const Arguments& arguments) {
  const CurrentCall working(this);
  const auto attempt = [&] {
    const stipple_value* result = nullptr;
    step_.component->call(
        [&](stipple_error* error) { return step_.component->run(this, arguments.data(), &result, error); });
    results_[0] = Value::adopt(result);
  };
  try {
    attempt();
  } catch (const Error& error) {
    if (error.status() != STIPPLE_BAD_INPUT || !asked_for_show_) throw;
    on_show_ = false;
    attempt();
    add_warning(error.key().c_str(), fmt::format("the report lacks side results: {}", error.what()).c_str());
  }
}

std::vector<Value> Cell::run(const Arguments::Supplier& supply) {
  accounted_ = Clock::now();
  try {
    compute(Arguments(settings_, supply));
    check_results();
  } catch (const Error& error) {
    const std::string cell = step_.axes.empty() ? "" : " at " + plan_.describe_cell(step_, index_);
    throw Error(error.status(), "",
                one_line(step_.at(place_of(step_, settings_, error.key())) + cell) + ": " + error.what());
  }
  advance(1);
  return std::move(results_);
}

std::vector<Value> Cell::run(const CellInputs& inputs) {
  std::vector<const stipple_value*> values;
  values.reserve(inputs.values.size());
  for (const Value& input : inputs.values) values.push_back(input.raw());
  std::span<const stipple_value* const> left = values;
  auto size = inputs.sizes.begin();
  return run([&] {
    const std::size_t count = *size++;
    return std::exchange(left, left.subspan(count)).first(count);
  });
}

void Cell::replay(std::vector<Value>& results, const Notes& notes) {
  if (results.size() != results_.size()) throw failure("a stored cell has the wrong number of results");
  for (std::size_t result = 1; result < results.size(); ++result) {
    if (!wants(this, step_.component->results[result].name)) results[result] = {};
  }
  results_ = results;
  check_results();
  for (const auto& [key, message] : notes.warnings) add_warning(key.c_str(), message.c_str());
  for (const auto& [label, amount] : notes.tallies) add_tally(label.c_str(), amount);
  services_.journal.advance(step_index_, 1, notes.seconds);
}

}  // namespace stipple::host
