// The leader and its workers as threads of this process, with a transport that tests can cut.
#include <set>

#include <stipple/wrapper/component.hpp>

#include "framework/ranks/worker.hpp"
#include "framework/ranks/worker_pool.hpp"
#include "framework/runtime/scheduler.hpp"
#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

struct Network {
  std::mutex mutex;
  std::vector<std::deque<host::Transport::Packet>> queues;
  std::size_t packets_from_last = SIZE_MAX;  // before the last rank falls silent
};

class MemoryTransport final : public host::Transport {
 public:
  MemoryTransport(Network& network, std::size_t rank) : network_(network), rank_(rank) {}
  std::size_t rank() const override { return rank_; }
  std::size_t size() const override { return network_.queues.size(); }
  std::size_t sharing_cores() const override { return 1; }
  void send(std::size_t to, std::string bytes) override {
    const std::lock_guard lock(network_.mutex);
    if (rank_ + 1 == size() && network_.packets_from_last == 0) return;
    network_.packets_from_last -= rank_ + 1 == size() ? 1 : 0;
    network_.queues[to].push_back({rank_, std::move(bytes)});
  }
  bool all_sent() override { return true; }
  std::optional<Packet> receive() override {
    const std::lock_guard lock(network_.mutex);
    if (network_.queues[rank_].empty()) return std::nullopt;
    Packet packet = std::move(network_.queues[rank_].front());
    network_.queues[rank_].pop_front();
    return packet;
  }
  void finish() override {}

 private:
  Network& network_;
  std::size_t rank_;
};

std::mutex seen_mutex;
std::condition_variable seen_changed;
std::size_t cells_done = 0;
std::set<std::string> scratch_folders;  // each process has its own

struct Laggard {
  static constexpr auto name = "probe.laggard";
  static constexpr auto summary = "Draws a number. Its first repeat waits for others.";
  static constexpr auto manual = "";

  struct Options {
    std::size_t waits_for;
    std::optional<Table> plus;
    static void declare(OptionList<Options>& list) {
      list.add("waits_for", &Options::waits_for, "How many others.").fallback(0.0);
      list.add("plus", &Options::plus, "A table.");
    }
  };
  static void results(ResultList& list) { list.main(TableValue::Offers{}, "The number."); }

  static Value run(const Options& options, const Call& call) {
    std::this_thread::sleep_for(std::chrono::milliseconds(3));
    std::unique_lock lock(seen_mutex);
    const auto enough = [&] { return cells_done >= options.waits_for; };
    if (call.coordinates()[0].number == 1 && !seen_changed.wait_for(lock, std::chrono::seconds(60), enough)) {
      throw failure("the other cells did not run meanwhile");
    }
    ++cells_done;
    scratch_folders.insert(call.scratch());
    seen_changed.notify_all();
    return make_row(
        {{"value", call.random().uniform() + (options.plus ? options.plus->columns().columns[0].numbers[0] : 0)}});
  }
};

const Register<Laggard> registered;

/// Runs `pipeline` on three ranks, of which the workers may read another, and returns the last step's values.
std::vector<double> share(const std::string& pipeline, const std::string& for_workers, std::size_t packets = SIZE_MAX) {
  const Project project;
  host::Catalogue catalogue;
  catalogue.add_folder(build_path("lib/stipple/plugins"));
  catalogue.add(stipple_plugin_entry, "the tests");
  const auto plan_of = [&](const std::string& text) {
    return host::make_plan(host::parse_document(text, "p.toml"), "p.toml", catalogue);
  };
  Network network{{}, std::vector<std::deque<host::Transport::Packet>>(3), packets};
  cells_done = 0;
  scratch_folders.clear();

  // The least limit on threads holds for a whole process, and the leader needs two.
  std::vector<std::jthread> workers;
  for (const std::size_t rank : {1U, 2U}) {
    workers.emplace_back([&, rank] {
      host::Exchange exchange(std::make_unique<MemoryTransport>(network, rank));
      host::serve_leader(
          exchange, catalogue, [&] { return plan_of(for_workers); }, 2, [](int, const std::string&) {});
    });
  }
  host::Exchange exchange(std::make_unique<MemoryTransport>(network, 0),
                          host::Exchange::Seconds(packets == SIZE_MAX ? 120 : 1));
  const host::Plan plan = plan_of(pipeline);
  host::Services services(plan.steps.size(), 1, nullptr);
  host::Archive archive(plan, catalogue, project.path(""), {false, true, nullptr});
  host::Runner runner(plan, services, {&archive, false, true});
  host::WorkerPool pool(exchange, archive.fingerprints.origin(), runner, services.stopping);
  std::vector<double> values;
  const host::Delivery deliver = [&](std::size_t step, std::size_t /*cell*/, const std::vector<Value>& results) {
    if (step + 1 == plan.steps.size()) values.push_back(Table(results[0]).columns().columns[0].numbers[0]);
  };
  stipple_error error;
  const stipple_status status = guard(&error, [&] { host::run_cells(plan, services, 1, deliver, runner, &pool); });
  exchange.close(1);
  pool.check();
  if (status != STIPPLE_OK) throw_error(status, error);
  return values;
}

const std::string kTwoSteps =
    "a = { use = \"probe.laggard\", repeat = 80 }\nb = { use = \"probe.laggard\", plus = \"a\" }";

TEST(Ranks, EachComputesAShareOnceAndTheValuesAreThoseOfOneProcess) {
  const std::vector<double> values = share(kTwoSteps, kTwoSteps);
  EXPECT_EQ(scratch_folders.size(), 3);
  EXPECT_EQ(cells_done, 160) << "an input that is worth keeping is sent, not computed again";
  EXPECT_EQ(values, Project().evaluate(kTwoSteps).numbers("b"));
}

TEST(Ranks, ASlowCellDoesNotHoldUpTheQuickOnes) {
  // Five slots have a window of 15 cells.
  const std::string pipeline = "a = { use = \"probe.laggard\", repeat = 80, waits_for = 60 }";
  EXPECT_EQ(share(pipeline, pipeline).size(), 80);
}

TEST(Ranks, OneThatFallsSilentFailsTheRun) {
  EXPECT_THAT([] { share(kTwoSteps, kTwoSteps, 1); }, testing::ThrowsMessage<Error>(says({"was lost"})));
}

TEST(Ranks, OneThatReadsAnotherPipelineIsRefused) {
  EXPECT_THAT([] { share(kTwoSteps, "pipeline.seed = 2\n" + kTwoSteps); },
              testing::ThrowsMessage<Error>(says({"rank ", "differs from rank 0 in the pipeline"})));
}

}  // namespace
}  // namespace stipple::test
