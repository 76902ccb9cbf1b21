// Bytes between the processes of a run. MPI lies behind this, in a library that only such a run loads.
#pragma once

#include <memory>
#include <optional>
#include <string>

namespace stipple::host {

/// No function waits for another process, except `finish`. One thread at a time uses it.
class Transport {
 public:
  struct Packet {
    std::size_t from;
    std::string bytes;
  };

  Transport() = default;
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;
  virtual ~Transport() = default;

  virtual std::size_t rank() const = 0;
  virtual std::size_t size() const = 0;
  /// How many processes, this one included, run on the same cores.
  virtual std::size_t sharing_cores() const = 0;

  /// Packets to one process arrive in order.
  virtual void send(std::size_t to, std::string bytes) = 0;
  virtual bool all_sent() = 0;
  virtual std::optional<Packet> receive() = 0;
  /// Every process must call it, or none.
  virtual void finish() = 0;
};

/// Null unless a launcher has started several processes.
std::unique_ptr<Transport> join_launch();

}  // namespace stipple::host
