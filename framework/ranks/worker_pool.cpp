#include "framework/ranks/worker_pool.hpp"

#include <fmt/core.h>

namespace stipple::host {
namespace {

using Kind = Message::Kind;

template <class T>
std::optional<T> pop(std::deque<T>& queue) {
  if (queue.empty()) return std::nullopt;
  std::optional<T> first = std::move(queue.front());
  queue.pop_front();
  return first;
}

}  // namespace

WorkerPool::WorkerPool(Exchange& exchange, const Origin& origin, const Runner& runner, std::atomic<bool>& stopping)
    : exchange_(exchange), runner_(runner), stopping_(stopping) {
  for (std::size_t worker = 1; worker < exchange.size(); ++worker) {
    exchange.send(
        {.kind = Kind::kBegin, .rank = worker, .bytes = {reinterpret_cast<const char*>(&origin), sizeof origin}});
  }
  while (ready_ + 1 < exchange.size() && !stopping_) {
    if (std::optional<Message> message = exchange_.receive()) handle(std::move(*message));
  }
  listener_ = std::thread([this] {
    while (!ending_) {
      if (std::optional<Message> message = exchange_.receive()) handle(std::move(*message));
    }
  });
}

WorkerPool::~WorkerPool() {
  ending_ = true;
  listener_.join();
}

void WorkerPool::handle(Message message) {
  if (message.kind == Kind::kAsk) {
    Copy copy = runner_.copy_of(message.step, message.cell);
    exchange_.send({Kind::kCopy, message.rank, 0, message.step, message.cell, std::move(copy.bytes), copy.files});
    return;
  }
  const auto status = static_cast<stipple_status>(message.number);
  const std::lock_guard lock(mutex_);
  if (message.kind == Kind::kReady) {
    ++ready_;
    slots_ += message.number;
    free_.insert(free_.end(), message.number, message.rank);
  } else if (message.kind == Kind::kReply) {
    returned_.push_back(
        {std::move(in_flight_.extract({message.step, message.cell}).mapped()), {status, std::move(message.bytes)}});
    free_.push_back(message.rank);
    dispatch();
    changed_.notify_all();
  } else if (message.kind == Kind::kQuit) {
    stop_run(Error(status, "", fmt::format("rank {}: {}", message.rank, message.bytes)));
  } else {
    stop_run(failure(fmt::format(
        "rank {} was lost: it no longer answers\nSee to its machine, or start fewer processes.", message.rank)));
  }
}

void WorkerPool::stop_run(const Error& error) {
  if (!stopping_.exchange(true)) failure_ = error;
}

void WorkerPool::check() const {
  const std::lock_guard lock(mutex_);
  if (failure_) throw Error(*failure_);
}

void WorkerPool::dispatch() {
  while (!free_.empty() && !waiting_.empty()) {
    Job job = *pop(waiting_);
    exchange_.send({Kind::kCompute, *pop(free_), 0, job.step, job.cell});
    const std::pair place(job.step, job.cell);
    in_flight_.emplace(place, std::move(job));
  }
}

void WorkerPool::submit(Job job) {
  const std::lock_guard lock(mutex_);
  waiting_.push_back(std::move(job));
  dispatch();
}

std::optional<Job> WorkerPool::take_back() {
  const std::lock_guard lock(mutex_);
  return pop(waiting_);
}

std::optional<WorkerPool::Returned> WorkerPool::collect() {
  const std::lock_guard lock(mutex_);
  return pop(returned_);
}

void WorkerPool::wait() {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, std::chrono::milliseconds(100), [&] { return woken_ || !returned_.empty(); });
  woken_ = false;
}

void WorkerPool::wake() {
  const std::lock_guard lock(mutex_);
  woken_ = true;
  changed_.notify_all();
}

}  // namespace stipple::host
