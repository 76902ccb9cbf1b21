#pragma once

#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include <stipple/wrapper/lazy.hpp>
#include <stipple/wrapper/value.hpp>

namespace stipple::host {

/// Work that cells share. It keeps the entries that were used last, so that its memory does not follow the repeats.
class Memo {
 public:
  explicit Memo(std::size_t capacity) : capacity_(capacity) {}

  /// Threads that ask for the same entry wait for one of them to make it.
  Value get(const void* tag, const char* variant, std::span<const stipple_value* const> keys,
            const std::function<Value()>& make);

 private:
  struct Entry {
    const void* tag = nullptr;
    std::string variant;
    std::vector<Value> keys;  // held, so that no other value can take their addresses
    Lazy<Value> value;
  };

  std::size_t capacity_;
  std::mutex mutex_;
  std::list<std::shared_ptr<Entry>> entries_;
};

}  // namespace stipple::host
