#include "framework/runtime/scheduler.hpp"

#include "framework/runtime/threads.hpp"

namespace stipple::host {
namespace {

class Scheduler {
 public:
  Scheduler(const Plan& plan, Services& services, std::size_t threads, const Delivery& deliver, Runner& runner,
            RemoteWorkers* remote)
      : services_(services),
        deliver_(deliver),
        runner_(runner),
        remote_(remote),
        threads_(threads),
        most_workers_(remote == nullptr ? threads : threads + 1),
        pool_(most_workers_),
        queue_(plan, remote == nullptr ? threads : threads + remote->slots()),
        delivering_(plan.steps.size()) {}

  void run() {
    workers_ = 1;
    pool_.run([&] {
      work();
      pool_.wait();
    });
    const std::lock_guard lock(mutex_);
    if (failure_) std::rethrow_exception(failure_);
    if (services_.stopping) throw Error(STIPPLE_CANCELLED, "", "cancelled");
  }

 private:
  using Lock = std::unique_lock<std::mutex>;

  /// Lets the other threads go on meanwhile.
  template <class Body>
  auto unlocked(Lock& lock, Body body) {
    add_thread();
    lock.unlock();
    struct Relock {
      ~Relock() { lock.lock(); }
      Lock& lock;
    } relock{lock};
    return body();
  }

  /// Calls for one more thread if there is work for it. Idle threads stay in the pool, where loops can use them.
  void add_thread() {
    if (awaiting_) {
      if (queue_.choose(false)) remote_->wake();
      return;
    }
    if (workers_ == most_workers_ || (sent_ == 0 && !queue_.choose(false))) return;
    ++workers_;
    pool_.spawn([this] { work(); });
  }

  void conclude(Job job, Finished finished, Lock& lock) {
    const std::size_t step = job.step;
    queue_.finish(step, job.cell, std::move(finished));
    if (!job.inputs.values.empty()) unlocked(lock, [&] { job.inputs = {}; });
    if (!delivering_[step]) {
      delivering_[step] = true;
      for (auto due = queue_.due(step); due && !services_.stopping; due = queue_.due(step)) {
        if (!due->results->empty()) unlocked(lock, [&] { deliver_(step, due->cell, *due->results); });
        queue_.delivered(step);
      }
      delivering_[step] = false;
    }
    --running_;
  }

  /// A cell that could have gone to another process. One thread is kept free of these, to feed the remote workers.
  void compute_own_share(Job job, Lock& lock) {
    ++own_share_;
    Finished finished = unlocked(lock, [&] { return runner_.compute(job); });
    --own_share_;
    conclude(std::move(job), std::move(finished), lock);
  }

  bool start_next(Lock& lock) {
    const std::optional<std::size_t> step = queue_.choose(running_ == 0);
    if (!step) return false;
    Job job = queue_.start(*step);
    ++running_;
    std::optional<Finished> finished = unlocked(lock, [&]() -> std::optional<Finished> {
      if (std::optional<Finished> recalled = runner_.recall(job)) return recalled;
      if (remote_ != nullptr && runner_.worth_sending(job)) return std::nullopt;
      return runner_.compute(job);
    });
    if (finished) {
      conclude(std::move(job), std::move(*finished), lock);
    } else if (own_share_ < threads_) {
      compute_own_share(std::move(job), lock);
    } else {
      ++sent_;
      remote_->submit(std::move(job));
    }
    return true;
  }

  bool accept_reply(Lock& lock) {
    std::optional<RemoteWorkers::Returned> returned = sent_ == 0 ? std::nullopt : remote_->collect();
    if (!returned) return false;
    --sent_;
    Finished finished = unlocked(lock, [&] { return runner_.accept(returned->job, returned->reply); });
    conclude(std::move(returned->job), std::move(finished), lock);
    return true;
  }

  bool take_back(Lock& lock) {
    std::optional<Job> job = sent_ == 0 || own_share_ == threads_ ? std::nullopt : remote_->take_back();
    if (!job) return false;
    --sent_;
    compute_own_share(std::move(*job), lock);
    return true;
  }

  bool await_reply(Lock& lock) {
    if (sent_ == 0 || awaiting_) return false;
    awaiting_ = true;
    unlocked(lock, [&] { remote_->wait(); });
    awaiting_ = false;
    return true;
  }

  void work() {
    Lock lock(mutex_);
    try {
      while (!services_.stopping && (accept_reply(lock) || start_next(lock) || take_back(lock) || await_reply(lock)))
        continue;
    } catch (...) {
      if (!services_.stopping.exchange(true)) failure_ = std::current_exception();
    }
    --workers_;
  }

  Services& services_;
  const Delivery& deliver_;
  Runner& runner_;
  RemoteWorkers* remote_;
  std::size_t threads_;
  std::size_t most_workers_;
  Threads pool_;

  std::mutex mutex_;
  CellQueue queue_;
  std::vector<bool> delivering_;
  std::size_t workers_ = 0;
  std::size_t running_ = 0;  // cells that have been started and not concluded
  std::size_t sent_ = 0;     // those of them that the remote workers have
  std::size_t own_share_ = 0;
  bool awaiting_ = false;
  std::exception_ptr failure_;
};

}  // namespace

void run_cells(const Plan& plan, Services& services, std::size_t threads, const Delivery& deliver, Runner& runner,
               RemoteWorkers* remote) {
  Scheduler(plan, services, threads, deliver, runner, remote).run();
}

void run_cells(const Plan& plan, Services& services, std::size_t threads, const Delivery& deliver) {
  Runner runner(plan, services, {});
  run_cells(plan, services, threads, deliver, runner, nullptr);
}

}  // namespace stipple::host
