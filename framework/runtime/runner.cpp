#include "framework/runtime/runner.hpp"

#include <fmt/core.h>

#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/call.hpp>

namespace stipple::host {
namespace {

// A cell that is made faster than this is not kept: that would slow the run and fill the disk, and spare little.
constexpr double kKeptBytesPerSecond = 1e7;
constexpr double kLeastKeptSeconds = 1e-4;
// What it costs to hand a cell to another process.
constexpr double kSentBytesPerSecond = 2e8;
constexpr double kSendingSeconds = 5e-4;

constexpr std::size_t kSmallBytes = 128U << 10U;

}  // namespace

Runner::Runner(const Plan& plan, Services& services, Options options)
    : plan_(plan),
      services_(services),
      options_(options),
      sending_costs_(plan.steps.size()),
      kept_(plan.steps.size()) {}

Digest Runner::key_of(const Job& job) const {
  return options_.archive->fingerprints.key(job.step, job.cell, job.input_keys);
}

std::size_t Runner::bytes_worth_keeping(const Job& job, double seconds) const {
  // Without this cell, another process would need all that it gathered.
  if (options_.shared && !plan_.steps[job.step].over.empty()) return kMostPackedBytes;
  return std::min(static_cast<std::size_t>(std::max(seconds - kLeastKeptSeconds, 0.0) * kKeptBytesPerSecond),
                  kMostPackedBytes);
}

std::optional<Finished> Runner::recall(const Job& job) {
  if (job.lacks_input) {
    services_.journal.skip(job.step);
    return Finished{{}, {}, true};
  }
  if (options_.archive == nullptr || options_.archive->store.earlier().cells == 0) return std::nullopt;
  const Digest key = key_of(job);
  const std::optional<std::string> bytes = options_.archive->store.find(key);
  if (!bytes) return std::nullopt;
  Unpacked cell;
  try {
    cell = options_.archive->packing.unpack(*bytes, InputSource::of(job.inputs));
    Cell(services_, plan_, job.step, job.cell).replay(cell.results, cell.notes);
  } catch (const Error&) {
    return std::nullopt;  // it lacks a side result that is used now, or is damaged
  }
  services_.journal.resume(job.step, cell.notes.seconds);
  return conclude(job, std::move(cell.results), key, cell.notes, bytes->size());
}

Finished Runner::compute(const Job& job) {
  Cell cell(services_, plan_, job.step, job.cell);
  std::vector<Value> results;
  try {
    if (job.left_out > 0) {
      Call(&cell).warn(
          "", fmt::format("it leaves out {} that failed\nWhat made them fail may also set them apart from the rest.",
                          counted(static_cast<double>(job.left_out), "cell")));
    }
    results = cell.run(job.inputs);
  } catch (const Error& error) {
    return fail(job, error);
  }
  if (options_.archive == nullptr) return {std::move(results), {}, false};
  const Digest key = key_of(job);
  const Notes& notes = cell.notes();
  // Files are read again in any case, to see which others come with them.
  if (options_.archive->fingerprints.names_files(job.step))
    return conclude(job, std::move(results), key, notes, std::nullopt);
  const std::optional<Packed> packed = options_.archive->packing.pack(results, notes, InputSource::of(job.inputs),
                                                                      bytes_worth_keeping(job, notes.seconds));
  if (packed && !packed->bytes.empty()) options_.archive->store.put(key, notes.seconds, packed->bytes);
  return conclude(job, std::move(results), key, notes, packed ? std::optional(packed->size) : std::nullopt);
}

bool Runner::worth_sending(const Job& job) const {
  if (!plan_.steps[job.step].over.empty() || options_.archive->fingerprints.names_files(job.step)) return false;
  const std::lock_guard lock(mutex_);
  return sending_costs_[job.step].packs && sending_costs_[job.step].gain >= 0;
}

Finished Runner::accept(const Job& job, const Reply& reply) {
  if (reply.status != STIPPLE_OK) return fail(job, Error(reply.status, "", reply.bytes));
  if (reply.bytes.empty()) return compute(job);
  Unpacked cell = options_.archive->packing.unpack(reply.bytes, InputSource::of(job.inputs));
  Cell(services_, plan_, job.step, job.cell).replay(cell.results, cell.notes);
  services_.journal.receive(job.step);
  const Digest key = key_of(job);
  if (reply.bytes.size() <= bytes_worth_keeping(job, cell.notes.seconds)) {
    options_.archive->store.put(key, cell.notes.seconds, reply.bytes);
  }
  return conclude(job, std::move(cell.results), key, cell.notes, reply.bytes.size());
}

Finished Runner::fail(const Job& job, const Error& error) {
  if (!options_.keep_going || error.status() == STIPPLE_CANCELLED) throw Error(error);
  services_.journal.fail(job.step, job.cell, error.what());
  return {{}, {}, true};
}

Finished Runner::conclude(const Job& job, std::vector<Value> results, const Digest& key, const Notes& notes,
                          std::optional<std::size_t> size) {
  const Digest files = options_.archive->fingerprints.of_files(notes.files);
  if (options_.shared) {
    const std::lock_guard lock(mutex_);
    SendingCost& cost = sending_costs_[job.step];
    cost.packs = size && *size <= kMostPackedBytes;
    cost.gain += notes.seconds - kSendingSeconds - static_cast<double>(size.value_or(0)) / kSentBytesPerSecond;
    const bool stored = size && *size <= bytes_worth_keeping(job, notes.seconds);
    if (plan_.steps[job.step].uses > 0 && (stored || !notes.files.empty())) kept_[job.step][job.cell] = {key, files};
  }
  return {std::move(results), combined(key, files), size && *size <= kSmallBytes};
}

Copy Runner::copy_of(std::size_t step, std::size_t cell) const {
  std::unique_lock lock(mutex_);
  const auto found = kept_.at(step).find(cell);
  if (found == kept_[step].end()) return {};
  const Kept kept = found->second;
  lock.unlock();
  return {options_.archive->store.find(kept.key).value_or(""), kept.files};
}

}  // namespace stipple::host
