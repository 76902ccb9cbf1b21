#pragma once

#include "framework/runtime/runner.hpp"

namespace stipple::host {

/// Other processes that compute cells, as the scheduler sees them. Safe for several threads.
class RemoteWorkers {
 public:
  struct Returned {
    Job job;
    Reply reply;
  };

  RemoteWorkers() = default;
  RemoteWorkers(const RemoteWorkers&) = delete;
  RemoteWorkers& operator=(const RemoteWorkers&) = delete;
  virtual ~RemoteWorkers() = default;

  /// How many cells they can compute at once.
  virtual std::size_t slots() const = 0;
  virtual void submit(Job job) = 0;
  /// The job that has waited longest for a slot, if any.
  virtual std::optional<Job> take_back() = 0;
  virtual std::optional<Returned> collect() = 0;
  /// Until there is something to collect, a call of `wake`, or a tenth of a second.
  virtual void wait() = 0;
  virtual void wake() = 0;
};

}  // namespace stipple::host
