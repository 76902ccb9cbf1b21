#include "framework/runtime/memo.hpp"

namespace stipple::host {

Value Memo::get(const void* tag, const char* variant, std::span<const stipple_value* const> keys,
                const std::function<Value()>& make) {
  std::shared_ptr<Entry> evicted;  // freed after the lock is let go
  std::unique_lock lock(mutex_);
  const auto found = std::find_if(entries_.begin(), entries_.end(), [&](const std::shared_ptr<Entry>& entry) {
    return entry->tag == tag && entry->variant == variant &&
           std::equal(keys.begin(), keys.end(), entry->keys.begin(), entry->keys.end(),
                      [](const stipple_value* key, const Value& held) { return key == held.raw(); });
  });
  if (found != entries_.end()) {
    entries_.splice(entries_.begin(), entries_, found);
  } else {
    Entry& added = *entries_.emplace_front(std::make_shared<Entry>());
    added.tag = tag;
    added.variant = variant;
    for (const stipple_value* key : keys) added.keys.emplace_back(key);
    if (entries_.size() > capacity_) {
      evicted = std::move(entries_.back());
      entries_.pop_back();
    }
  }
  const std::shared_ptr<Entry> entry = entries_.front();
  lock.unlock();
  return entry->value.get(make);
}

}  // namespace stipple::host
