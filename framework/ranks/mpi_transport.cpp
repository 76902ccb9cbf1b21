// An error in MPI ends all the processes, which is its default.
#include <mpi.h>
#include <sched.h>

#include <list>

#include "framework/ranks/transport.hpp"

namespace stipple::host {
namespace {

int first_allowed_core() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 0;
  int core = 0;
  while (core < CPU_SETSIZE && !CPU_ISSET(core, &allowed)) ++core;
  return core;
}

class MpiTransport final : public Transport {
 public:
  MpiTransport() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm cores = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_split(machine, first_allowed_core(), 0, &cores);
    MPI_Comm_size(cores, &sharing_cores_);
    MPI_Comm_free(&cores);
    MPI_Comm_free(&machine);
  }

  std::size_t rank() const override { return static_cast<std::size_t>(rank_); }
  std::size_t size() const override { return static_cast<std::size_t>(size_); }
  std::size_t sharing_cores() const override { return static_cast<std::size_t>(sharing_cores_); }

  void send(std::size_t to, std::string bytes) override {
    Transfer& transfer = outgoing_.emplace_back(Transfer{{to, std::move(bytes)}});
    MPI_Isend(transfer.packet.bytes.data(), static_cast<int>(transfer.packet.bytes.size()), MPI_BYTE,
              static_cast<int>(to), 0, MPI_COMM_WORLD, &transfer.request);
  }

  bool all_sent() override {
    outgoing_.remove_if([](Transfer& transfer) { return transfer.done(); });
    return outgoing_.empty();
  }

  std::optional<Packet> receive() override {
    if (!incoming_) {
      int found = 0;
      MPI_Message message = MPI_MESSAGE_NULL;
      MPI_Status status;
      MPI_Improbe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &found, &message, &status);
      if (found == 0) return std::nullopt;
      int size = 0;
      MPI_Get_count(&status, MPI_BYTE, &size);
      incoming_ =
          Transfer{{static_cast<std::size_t>(status.MPI_SOURCE), std::string(static_cast<std::size_t>(size), '\0')}};
      MPI_Imrecv(incoming_->packet.bytes.data(), size, MPI_BYTE, &message, &incoming_->request);
    }
    if (!incoming_->done()) return std::nullopt;
    Packet packet = std::move(incoming_->packet);
    incoming_.reset();
    return packet;
  }

  void finish() override { MPI_Finalize(); }

 private:
  struct Transfer {
    bool done() {
      // Each test moves a large message on by a few fragments only.
      int flag = 0;
      for (std::size_t tries = 1 + std::min<std::size_t>(packet.bytes.size() >> 14U, 256); flag == 0 && tries > 0;
           --tries) {
        MPI_Test(&request, &flag, MPI_STATUS_IGNORE);
      }
      return flag != 0;
    }

    Packet packet;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  int rank_ = 0;
  int size_ = 1;
  int sharing_cores_ = 1;
  std::list<Transfer> outgoing_;
  std::optional<Transfer> incoming_;
};

}  // namespace
}  // namespace stipple::host

extern "C" __attribute__((visibility("default"))) stipple::host::Transport* stipple_open_transport() {
  return new stipple::host::MpiTransport;
}
