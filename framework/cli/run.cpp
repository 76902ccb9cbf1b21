// stipple run.
#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>

#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>

#include "framework/cli/commands.hpp"
#include "framework/cli/crash.hpp"
#include "framework/cli/findings.hpp"
#include "framework/cli/monitor.hpp"
#include "framework/cli/resuming.hpp"
#include "framework/ranks/worker.hpp"
#include "framework/ranks/worker_pool.hpp"
#include "framework/runtime/outputs.hpp"
#include "framework/runtime/record.hpp"
#include "framework/runtime/scheduler.hpp"
#include "framework/runtime/threads.hpp"

namespace stipple::host {
namespace {

namespace fs = std::filesystem;

class Run {
 public:
  /// `exchange` is null if this is the only process.
  Run(const Catalogue& catalogue, const RunRequest& request, std::size_t threads, Exchange* exchange)
      : catalogue_(catalogue),
        request_(request),
        threads_(threads),
        exchange_(exchange),
        plan_(plan_for(catalogue, request)),
        services_(plan_.steps.size(), threads,
                  [this](std::size_t step, const Warning& warning) { hear(step, warning); }),
        folder_(request.out.empty() ? "out" / fs::path(request.file).stem() : fs::path(request.out), plan_.files(),
                {.on_waiting = [] { print_message("Waiting for the run that holds the output folder to end."); }}),
        earlier_(read_earlier_results(catalogue, folder_.path())),
        archive_(plan_, catalogue, folder_.hidden(), {request.resume, exchange != nullptr, print_warning}),
        resuming_(archive_.store, folder_.path(), request.resume),
        findings_(plan_) {
    services_.scratch = folder_.scratch();
    if (!folder_.locked()) {
      print_warning(folder_.path() + " cannot be locked on its file system\nSee that no other run writes there.");
    }
  }

  void execute() {
    try {
      produce_files();
    } catch (const std::exception& error) {
      throw stopped_by(error);
    }
    const std::vector<StepAccount> accounts = services_.journal.accounts();
    std::size_t failed = 0;
    for (const StepAccount& account : accounts) failed += account.failed_cells;
    if (failed == 0) resuming_.complete(accounts);
    findings_.print(accounts);
    fmt::print("\nDone in {}. The results:\n", duration_text(seconds_));
    for (const std::string& file : files_) print_rows({{fs::path(folder_.path()) / file}});
    std::fflush(stdout);
    warn_of_leftovers(earlier_.of_last_run);
    if (failed > 0) {
      throw stopped_by(
          failure(fmt::format("{} failed, so the results are not complete\nThe records of the run list them.",
                              counted(static_cast<double>(failed), "cell"))));
    }
  }

 private:
  void hear(std::size_t index, const Warning& warning) const {
    const Step& step = plan_.steps[index];
    const std::string cell = step.axes.empty() ? "" : " at " + plan_.describe_cell(step, warning.first_cell);
    warning.place.empty() ? print_message(warning.message)
                          : print_warning(one_line(step.at(warning.place) + cell) + ": " + warning.message);
  }

  Error stopped_by(const std::exception& cause) {
    const auto* error = dynamic_cast<const Error*>(&cause);
    const stipple_status status = error == nullptr ? STIPPLE_FAILED : error->status();
    const std::string advice = resuming_.stop();
    return {status, "",
            (status == STIPPLE_CANCELLED ? "interrupted" : cause.what()) + (advice.empty() ? "" : "\n\n" + advice)};
  }

  void produce_files() {
    const Monitor monitor(plan_, services_, !request_.quiet && isatty(STDERR_FILENO) != 0, [&] {
      print_message(stopped_by(Error(STIPPLE_CANCELLED, "", "")).what());
      folder_.discard();
    });
    Outputs outputs(plan_, catalogue_, folder_, threads_, print_warning);
    Runner runner(plan_, services_, {&archive_, request_.keep_going, exchange_ != nullptr});
    std::optional<WorkerPool> pool;
    if (exchange_ != nullptr) pool.emplace(*exchange_, archive_.fingerprints.origin(), runner, services_.stopping);
    const Delivery deliver = [&](std::size_t step, std::size_t cell, const std::vector<Value>& results) {
      if (archive_.fingerprints.names_files(step)) folder_.add_inputs(services_.journal.files());
      outputs.append(step, cell, results);
      findings_.add(step, cell, results[0]);
    };
    try {
      run_cells(plan_, services_, threads_, deliver, runner, pool ? &*pool : nullptr);
    } catch (const Error&) {
      if (pool) pool->check();
      throw;
    }
    const Effort effort{threads_ + (pool ? pool->slots() : 0), exchange_ == nullptr ? 1 : exchange_->size(),
                        monitor.elapsed()};
    pool.reset();
    publish(outputs, effort);
    seconds_ = monitor.elapsed();
  }

  void publish(Outputs& outputs, const Effort& effort) {
    outputs.commit_saves();
    folder_.add_inputs(services_.journal.files());
    Record record(plan_, services_.journal, folder_, effort);
    const Replacement replacement = plan_replacement(folder_, earlier_, record.saved(), outputs.file_sets());
    record.add_warnings(replacement.warnings);
    record.add_earlier_outputs(replacement.remaining);
    outputs.commit_recorders(record);
    if (services_.stopping) throw Error(STIPPLE_CANCELLED, "", "cancelled");
    files_ = folder_.staged();
    folder_.publish(replacement.clearance);
    for (const FileWarning& warning : replacement.warnings) {
      print_warning(one_line(folder_.path()) + ": " + warning.message);
    }
  }

  void warn_of_leftovers(std::vector<std::string> names) const {
    std::erase_if(names, [&](const std::string& name) {
      return std::binary_search(files_.begin(), files_.end(), name) || !fs::exists(fs::path(folder_.path()) / name);
    });
    if (names.empty()) return;
    print_warning(fmt::format(
        "{} also holds results of an earlier run: {}\nRemove them, or give each run its own folder with --out.",
        one_line(folder_.path()), listed(names)));
  }

  const Catalogue& catalogue_;
  const RunRequest& request_;
  std::size_t threads_;
  Exchange* exchange_;
  Plan plan_;
  Services services_;
  OutputFolder folder_;
  EarlierResults earlier_;
  Archive archive_;
  Resuming resuming_;
  Findings findings_;
  std::vector<std::string> files_;
  double seconds_ = 0;
};

/// A process that has failed does not wait for the others, which may be lost, nor for its own cells.
void leave_launch(int status, const std::string& message) {
  if (!message.empty()) print_message(message);
  if (status != 0) std::_Exit(status);
}

}  // namespace

void run_pipeline(const Catalogue& catalogue, const RunRequest& request) {
  name_library_on_crash(catalogue);
  std::unique_ptr<Transport> transport = join_launch();
  const std::size_t threads =
      request.threads > 0 ? request.threads
                          : std::max<std::size_t>(count_cores() / (transport ? transport->sharing_cores() : 1), 1);
  if (!transport) return Run(catalogue, request, threads, nullptr).execute();

  Exchange exchange(std::move(transport));
  if (exchange.rank() > 0) {
    return serve_leader(
        exchange, catalogue, [&] { return plan_for(catalogue, request); }, threads, leave_launch);
  }
  int status = 0;
  try {
    Run(catalogue, request, threads, &exchange).execute();
  } catch (const std::exception& error) {
    status = report_failure(error);
  }
  exchange.close(status);
  leave_launch(status, "");
}

}  // namespace stipple::host
