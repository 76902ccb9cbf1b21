#pragma once

#include <map>

#include "framework/ranks/exchange.hpp"
#include "framework/runtime/remote_workers.hpp"

namespace stipple::host {

/// The workers as the leader sees them. A job goes to whichever has a slot free, so uneven cells balance themselves.
/// If a worker is lost, the run is stopped. Safe for several threads.
class WorkerPool final : public RemoteWorkers {
 public:
  /// Waits until every worker has planned the same run, or the run is stopped.
  WorkerPool(Exchange& exchange, const Origin& origin, const Runner& runner, std::atomic<bool>& stopping);
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;
  ~WorkerPool() override;

  /// Throws if it was the pool that stopped the run.
  void check() const;

  std::size_t slots() const override { return slots_; }
  void submit(Job job) override;
  std::optional<Job> take_back() override;
  std::optional<Returned> collect() override;
  void wait() override;
  void wake() override;

 private:
  void handle(Message message);
  void stop_run(const Error& error);
  void dispatch();

  Exchange& exchange_;
  const Runner& runner_;
  std::atomic<bool>& stopping_;
  std::size_t slots_ = 0;
  std::size_t ready_ = 0;

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::size_t> free_;  // the rank of each slot that has no job
  std::deque<Job> waiting_;
  std::map<std::pair<std::size_t, std::size_t>, Job> in_flight_;
  std::deque<Returned> returned_;
  bool woken_ = false;
  std::optional<Error> failure_;

  std::atomic<bool> ending_ = false;
  std::thread listener_;
};

}  // namespace stipple::host
