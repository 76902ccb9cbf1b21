#include "framework/runtime/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <condition_variable>
#include <filesystem>
#include <optional>

namespace stipple::host {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kBetweenBeats(250);
constexpr std::chrono::milliseconds kBetweenTries(20);

[[noreturn]] void fail(int error) { throw std::system_error(error, std::generic_category()); }

/// For writing, as NFS demands of a file that is locked. A run that ends may remove the folder meanwhile.
FileDescriptor open_in(const std::string& folder, const std::string& path) {
  for (int tries = 1;; ++tries) {
    if (fs::is_symlink(folder)) fail(ELOOP);
    std::error_code error;
    fs::create_directories(folder, error);
    FileDescriptor file(error ? -1 : open(path.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666));
    if (file) return file;
    const int cause = error ? error.value() : errno;
    if ((cause != ENOENT && cause != EEXIST) || tries == 10) fail(cause);
  }
}

}  // namespace

FolderLock::FolderLock(const std::string& folder, const Patience& patience) : path_(folder + "/lock") {
  take(folder, patience);
  heartbeat_ = std::jthread([this](const std::stop_token& stop) {
    std::mutex mutex;
    std::condition_variable_any wake;
    std::unique_lock lock(mutex);
    while (!wake.wait_for(lock, stop, kBetweenBeats, [&] { return stop.stop_requested(); })) {
      futimens(file_.number(), nullptr);
    }
  });
}

FolderLock::~FolderLock() { unlink(path_.c_str()); }

void FolderLock::take(const std::string& folder, const Patience& patience) {
  const Clock::time_point start = Clock::now();
  std::optional<std::pair<time_t, long>> last_beat;
  while (!file_) {
    const Seconds waited = Clock::now() - start;
    // Opened anew each time, so that NFS asks its server.
    FileDescriptor file = open_in(folder, path_);
    held_ = flock(file.number(), LOCK_EX | LOCK_NB) == 0;
    const bool in_use = !held_ && errno == EWOULDBLOCK;
    struct stat opened {};
    struct stat named {};
    // A run that ends removes the file, so this one may be gone.
    const bool current =
        fstat(file.number(), &opened) == 0 && stat(path_.c_str(), &named) == 0 && opened.st_ino == named.st_ino;
    if (!in_use) {
      if (current) file_ = std::move(file);
      continue;
    }
    const std::pair beat(opened.st_mtim.tv_sec, opened.st_mtim.tv_nsec);
    if (!last_beat && patience.on_waiting) patience.on_waiting();
    const bool living = last_beat && beat != *last_beat;
    if (waited > (living ? patience.with_living : patience.with_silent)) fail(EWOULDBLOCK);
    last_beat = beat;
    std::this_thread::sleep_for(kBetweenTries);
  }
}

}  // namespace stipple::host
