#include <dlfcn.h>
#include <fmt/core.h>

#include <stipple/wrapper/error.hpp>

#include "framework/loader/installation.hpp"
#include "framework/ranks/transport.hpp"

namespace stipple::host {
namespace {

/// Open MPI's mpirun, MPICH's and srun each say how many they started.
std::size_t launched() {
  const char* choice = std::getenv("STIPPLE_MPI");
  if (choice != nullptr && std::string_view(choice) == "off") return 1;
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* count = std::getenv(name)) return std::strtoul(count, nullptr, 10);
  }
  return 1;
}

}  // namespace

std::unique_ptr<Transport> join_launch() {
  const std::size_t count = launched();
  if (count <= 1) return nullptr;
  const std::string alone = "To let each process do a run of its own, set STIPPLE_MPI=off.";
  const std::filesystem::path path = installation() / "lib/stipple/support/libstipple_mpi.so";
  // Global, as Open MPI's own plugins look for its symbols there.
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* entry = library == nullptr ? nullptr : dlsym(library, "stipple_open_transport");
  if (entry == nullptr) {
    throw bad_input("", fmt::format("{} processes were started, but MPI cannot be loaded: {}", count, dlerror()),
                    "Install Open MPI; to build with it, libopenmpi-dev. " + alone);
  }
  std::unique_ptr<Transport> transport(reinterpret_cast<Transport* (*)()>(entry)());
  if (transport->size() != count) {
    throw bad_input(
        "", fmt::format("{} processes were started, but MPI finds {}", count, transport->size()),
        "With Slurm, use `srun --mpi=pmix`; otherwise the mpirun of the MPI that Stipple was built with. " + alone);
  }
  return transport;
}

}  // namespace stipple::host
