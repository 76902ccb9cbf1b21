#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <thread>
#include <vector>

#include "framework/ranks/transport.hpp"
#include "framework/runtime/digest.hpp"

namespace stipple::host {

/// Rank 0 leads, and the others talk only to it.
struct Message {
  enum class Kind : char {
    kBegin,    // to a worker: `bytes` is the leader's Origin
    kReady,    // to the leader: `number` cells can be computed at once
    kCompute,  // to a worker: `step` and `cell`
    kReply,    // to the leader: those again; `number` and `bytes` are a Reply
    kAsk,      // to the leader: for a copy of `step` and `cell`
    kCopy,     // to a worker: those again; `bytes` and `files` are a Copy
    kQuit,     // to the leader: this worker cannot go on; `number` is a status and `bytes` the message
    kStop,     // to a worker: `number` is the exit status
    kGone,     // to the leader: the last message
    kAlive,    // both ways, now and then
    kLost      // from the exchange itself: `rank` has been silent for too long
  };

  Kind kind = Kind::kAlive;
  std::size_t rank = 0;  // of the other side
  std::size_t number = 0;
  std::size_t step = 0;
  std::size_t cell = 0;
  std::string bytes = {};
  Digest files = {};
};

/// Carries messages on a thread of its own, so that a process that is busy with a long cell still shows that it lives.
/// Safe for several threads.
class Exchange {
 public:
  using Seconds = std::chrono::duration<double>;

  explicit Exchange(std::unique_ptr<Transport> transport, Seconds timeout = Seconds(120));
  Exchange(const Exchange&) = delete;
  Exchange& operator=(const Exchange&) = delete;
  ~Exchange();

  std::size_t rank() const { return transport_->rank(); }
  std::size_t size() const { return transport_->size(); }
  std::size_t sharing_cores() const { return transport_->sharing_cores(); }

  void send(const Message& message);
  /// Nothing if none comes within a tenth of a second.
  std::optional<Message> receive();

  /// The leader stops the workers, and each process signs off. Only status 0 waits for the others.
  void close(int status);

 private:
  void poll();
  bool poll_once(std::vector<Seconds>& silence);
  void enqueue(Message message);
  void end_thread();

  std::unique_ptr<Transport> transport_;
  Seconds timeout_;
  std::mutex mutex_;
  std::condition_variable sent_;
  std::condition_variable received_;
  std::deque<std::pair<std::size_t, std::string>> outbox_;
  std::deque<Message> inbox_;
  bool closed_ = false;
  bool ending_ = false;
  std::thread thread_;
};

}  // namespace stipple::host
