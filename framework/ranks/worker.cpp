// A worker is told only which cell to compute. It gets each input from the leader if that was worth keeping, and
// otherwise computes it again from its seed.
#include "framework/ranks/worker.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "framework/runtime/runner.hpp"
#include "framework/runtime/threads.hpp"

namespace stipple::host {
namespace {

namespace fs = std::filesystem;
using Kind = Message::Kind;
using Results = std::vector<Value>;

constexpr auto kSameFiles = "Every rank must see the same pipeline, files and plugins, and get the same arguments.";

class Worker {
 public:
  Worker(Exchange& exchange, const Catalogue& catalogue, Plan plan, std::size_t threads)
      : exchange_(exchange),
        plan_(std::move(plan)),
        fingerprints_(plan_, catalogue),
        packing_(catalogue),
        services_(plan_.steps.size(), threads, [](std::size_t /*step*/, const Warning& /*warning*/) {}),
        pool_(threads) {
    for (const Step& step : plan_.steps) {
      // The values of a sweep come round again and again; a repeat is soon done with.
      const bool repeats =
          std::any_of(step.axes.begin(), step.axes.end(), [&](std::size_t a) { return plan_.axes[a].is_repeat; });
      recent_.emplace_back(2 * threads + (repeats ? 2 : 64));
    }
    services_.scratch = fs::temp_directory_path() / "stipple-XXXXXX";
    if (mkdtemp(services_.scratch.data()) == nullptr)
      throw failure("no folder for temporary files could be made\nSet TMPDIR.");
    for (std::size_t slot = 0; slot < threads; ++slot) slots_.emplace_back([this] { work(); });
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() {
    stop();
    for (std::thread& slot : slots_) slot.join();
  }

  const Origin& origin() const { return fingerprints_.origin(); }

  void take(Message message) {
    const std::lock_guard lock(mutex_);
    (message.kind == Kind::kCompute ? jobs_ : copies_).push_back(std::move(message));
    changed_.notify_all();
  }

  void stop() {
    std::error_code ignored;
    fs::remove_all(services_.scratch, ignored);
    const std::lock_guard lock(mutex_);
    services_.stopping = true;
    changed_.notify_all();
  }

 private:
  /// Waits for a message that `fits`; nothing once the run stops.
  template <class Fits>
  std::optional<Message> await(std::list<Message>& messages, Fits fits) {
    std::unique_lock lock(mutex_);
    auto found = messages.end();
    changed_.wait(lock, [&] {
      return services_.stopping || (found = std::find_if(messages.begin(), messages.end(), fits)) != messages.end();
    });
    if (services_.stopping) return std::nullopt;
    Message message = std::move(*found);
    messages.erase(found);
    return message;
  }

  template <class Make>
  Shared<Results> remembered(std::size_t step, std::size_t cell, Make make) {
    return Shared<Results>(
        recent_[step].get(this, std::to_string(cell).c_str(), {}, [&] { return make_value<Results>(make()); }));
  }

  Value input(const Need& need) { return (*results_of(need.step, need.cell))[need.result]; }

  CellInputs inputs_of(std::size_t step, std::size_t cell) {
    Needs needs = Needs::of(plan_, step, cell);
    CellInputs inputs{{}, std::move(needs.sizes)};
    for (const Need& need : needs.cells) inputs.values.push_back(input(need));
    return inputs;
  }

  Shared<Results> results_of(std::size_t step, std::size_t cell) {
    return remembered(step, cell, [&] {
      exchange_.send({Kind::kAsk, 0, 0, step, cell});
      const std::optional<Message> copy =
          await(copies_, [&](const Message& l) { return l.step == step && l.cell == cell; });
      if (!copy) throw Error(STIPPLE_CANCELLED, "", "cancelled");
      if (!copy->bytes.empty()) {
        const std::vector<Need> needs = Needs::of(plan_, step, cell).cells;
        return packing_.unpack(copy->bytes, {needs.size(), [&](std::size_t i) { return input(needs[i]); }}).results;
      }
      Cell again(services_, plan_, step, cell);
      Results results = again.run(inputs_of(step, cell));
      if (fingerprints_.of_files(again.notes().files) != copy->files) {
        const std::string cause =
            fmt::format("the files of step '{}' differ from those that rank 0 read", plan_.steps[step].name);
        exchange_.send({Kind::kQuit, 0, STIPPLE_BAD_INPUT, 0, 0, cause + "\n" + kSameFiles});
        throw failure(cause);
      }
      return results;
    });
  }

  /// Whatever else goes wrong, the reply is empty, and the leader computes the cell itself.
  Reply compute(std::size_t step, std::size_t index) {
    const CellInputs inputs = inputs_of(step, index);
    Cell cell(services_, plan_, step, index);
    Results results;
    try {
      results = cell.run(inputs);
    } catch (const Error& error) {
      return {error.status(), error.what()};
    }
    remembered(step, index, [&] { return results; });
    return {STIPPLE_OK,
            packing_.pack(results, cell.notes(), InputSource::of(inputs), kMostPackedBytes).value_or(Packed{}).bytes};
  }

  void work() {
    while (const std::optional<Message> job = await(jobs_, [](const Message& /*message*/) { return true; })) {
      Reply reply;
      stipple_error ignored;
      pool_.run([&] { guard(&ignored, [&] { reply = compute(job->step, job->cell); }); });
      exchange_.send(
          {Kind::kReply, 0, static_cast<std::size_t>(reply.status), job->step, job->cell, std::move(reply.bytes)});
    }
  }

  Exchange& exchange_;
  Plan plan_;
  Fingerprints fingerprints_;
  Packing packing_;
  Services services_;
  std::deque<Memo> recent_;  // for each step
  Threads pool_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::list<Message> jobs_;
  std::list<Message> copies_;
  std::vector<std::thread> slots_;
};

}  // namespace

void serve_leader(Exchange& exchange, const Catalogue& catalogue, const std::function<Plan()>& make_plan,
                  std::size_t threads, const std::function<void(int status, const std::string& message)>& leave) {
  std::optional<Worker> worker;
  const auto begin = [&](const Message& message) {
    Origin leaders;
    message.bytes.copy(reinterpret_cast<char*>(&leaders), sizeof leaders);
    const std::string differences =
        worker.emplace(exchange, catalogue, make_plan(), threads).origin().differences(leaders);
    if (!differences.empty()) throw bad_input("", "it differs from rank 0 in " + differences, kSameFiles);
    exchange.send({Kind::kReady, 0, threads});
  };
  while (true) {
    std::optional<Message> message = exchange.receive();
    if (!message) continue;
    if (message->kind == Kind::kBegin) {
      stipple_error error;
      const stipple_status status = guard(&error, [&] { begin(*message); });
      if (status != STIPPLE_OK) exchange.send({Kind::kQuit, 0, static_cast<std::size_t>(status), 0, 0, error.message});
    } else if (message->kind == Kind::kCompute || message->kind == Kind::kCopy) {
      worker->take(std::move(*message));
    } else {
      if (worker) worker->stop();
      const bool lost = message->kind == Kind::kLost;
      const int status = lost ? 1 : static_cast<int>(message->number);
      exchange.close(status);
      return leave(status, lost ? fmt::format("rank {}: rank 0 was lost: it no longer answers", exchange.rank()) : "");
    }
  }
}

}  // namespace stipple::host
