#pragma once

#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include <stipple/abi/call.h>
#include <stipple/wrapper/random.hpp>
#include <stipple/wrapper/value.hpp>

namespace stipple {

/// What the host lends to one run of a component.
class Call {
 public:
  explicit Call(const stipple_call* raw) : raw_(raw) {}
  const stipple_call* raw() const { return raw_; }

  Random random(std::uint64_t index = 0) const { return Random(raw_->seed, index); }
  std::span<const stipple_coordinate> coordinates() const { return {raw_->coordinates, raw_->coordinate_count}; }

  /// Runs `body(index)` for each index below `count`, on any threads and in any order.
  template <class Body>
  void parallel(std::size_t count, Body body) const {
    const stipple_loop_body each = [](void* closure, std::size_t index, stipple_error* error) {
      return guard(error, [&] { (*static_cast<Body*>(closure))(index); });
    };
    checked(raw_->parallel, raw_, count, each, &body);
  }

  /// Runs `body(begin, end)` on consecutive blocks of `size` indices, which do not depend on the threads.
  template <class Body>
  void parallel_blocks(std::size_t count, std::size_t size, Body body) const {
    parallel((count + size - 1) / size,
             [&](std::size_t block) { body(block * size, std::min(count, (block + 1) * size)); });
  }

  /// The object that `make()` returns, shared by all cells with the same `keys` and `variant`.
  template <class Make, class T = std::invoke_result_t<Make>>
  Shared<T> memo(const std::vector<const stipple_value*>& keys, const std::string& variant, Make make) const {
    static char tag = 0;
    const stipple_maker maker = [](void* closure, const stipple_value** out, stipple_error* error) {
      return guard(error, [&] { *out = make_value<T>((*static_cast<Make*>(closure))()).detach(); });
    };
    return Shared<T>(produce(raw_->memo, raw_, &tag, variant.c_str(), keys.data(), keys.size(), maker, &make));
  }

  /// Call it now and then in long loops: it throws if the run was cancelled.
  void progress(double fraction) const {
    if (!raw_->progress(raw_, fraction)) throw Error(STIPPLE_CANCELLED, "", "cancelled");
  }
  void warn(const char* key, const std::string& message) const { raw_->warn(raw_, key, message.c_str()); }
  void tally(const char* label, double amount) const { raw_->tally(raw_, label, amount); }
  void read_file(const std::string& path) const { raw_->read_file(raw_, path.c_str()); }
  std::string scratch() const { return raw_->scratch(raw_); }

  bool wants(const char* side_result) const { return raw_->wants(raw_, side_result); }
  /// Gives the side result that `make()` returns, if anything uses it.
  template <class Make>
  void give(const char* side_result, Make&& make) const {
    if (wants(side_result)) raw_->give(raw_, side_result, make().raw());
  }

 private:
  const stipple_call* raw_;
};

}  // namespace stipple
