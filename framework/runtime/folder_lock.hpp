#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <thread>

#include "framework/runtime/file_descriptor.hpp"

namespace stipple::host {

/// Keeps other runs out of a folder.
///
/// A process that was killed keeps its locks until the system has freed its memory, and mpirun returns without waiting
/// for that. So the holder touches the lock's file while it lives, and a newcomer waits for one that no longer does.
class FolderLock {
 public:
  using Seconds = std::chrono::duration<double>;
  struct Patience {
    Seconds with_living{2};   // a run that is told to stop, or has lost its launcher, ends within this time
    Seconds with_silent{15};  // it may also be suspended
    std::function<void()> on_waiting;
  };

  /// Makes the folder. Throws a system error, which is `operation_would_block` if another run holds the lock.
  FolderLock(const std::string& folder, const Patience& patience);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

  /// False on a file system without locks.
  bool held() const { return held_; }

 private:
  void take(const std::string& folder, const Patience& patience);

  std::string path_;
  FileDescriptor file_;
  bool held_ = false;
  std::jthread heartbeat_;
};

}  // namespace stipple::host
