#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace stipple {

/// Lends objects that only one thread may use at a time, such as a parser, and makes more as threads need them.
template <class T>
class Pool {
 public:
  explicit Pool(std::function<std::unique_ptr<T>()> make) : make_(std::move(make)) {}

  /// If `use` throws, the object is not lent again.
  template <class Use>
  void with(Use&& use) const {
    std::unique_ptr<T> object = take();
    use(*object);
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(object));
  }

 private:
  std::unique_ptr<T> take() const {
    const std::lock_guard lock(mutex_);
    if (idle_.empty()) return make_();
    std::unique_ptr<T> object = std::move(idle_.back());
    idle_.pop_back();
    return object;
  }

  std::function<std::unique_ptr<T>()> make_;
  mutable std::vector<std::unique_ptr<T>> idle_;
  mutable std::mutex mutex_;
};

}  // namespace stipple
