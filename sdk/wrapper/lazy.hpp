#pragma once

#include <atomic>
#include <memory>
#include <mutex>

namespace stipple {

/// Something that an immutable value works out when it is first asked for. Safe for several threads.
template <class T>
class Lazy {
 public:
  template <class Make>
  const T& get(Make&& make) const {
    if (const T* ready = ready_.load(std::memory_order_acquire)) return *ready;
    const std::lock_guard lock(mutex_);
    if (!made_) {
      made_.reset(new T(make()));  // NOLINT(modernize-make-unique): T need not be movable
      ready_.store(made_.get(), std::memory_order_release);
    }
    return *made_;
  }

 private:
  mutable std::atomic<const T*> ready_ = nullptr;
  mutable std::unique_ptr<T> made_;
  mutable std::mutex mutex_;
};

}  // namespace stipple
