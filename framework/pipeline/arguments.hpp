#pragma once

#include <list>

#include "framework/pipeline/plan.hpp"

namespace stipple::host {

/// Settings in the form that crosses the ABI.
class Arguments {
 public:
  /// Gives an input's values. It is called for the inputs in the order of `each_input`.
  using Supplier = std::function<std::span<const stipple_value* const>()>;

  /// Without a supplier, inputs have no values.
  Arguments(const std::vector<const Setting*>& settings, const Supplier& supply);
  const stipple_argument* data() const { return lists_.front().data(); }

 private:
  stipple_argument convert(const Setting& setting, const Supplier& supply);

  std::list<std::vector<stipple_argument>> lists_;
};

void each_input(const std::vector<const Setting*>& settings, const std::function<void(const Setting&)>& visit);

/// Where the option `key` is set, or else where the step starts.
std::string place_of(const Step& step, const std::vector<const Setting*>& settings, std::string_view key);

}  // namespace stipple::host
