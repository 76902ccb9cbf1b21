#pragma once

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace stipple {

using Json = nlohmann::ordered_json;

/// To seven digits, which keeps the page small; null if it is no finite number.
inline Json short_number(double number) {
  if (!std::isfinite(number)) return nullptr;
  if (number == std::round(number) && std::abs(number) < 1e15) return static_cast<std::int64_t>(number);
  return std::strtod(fmt::format("{:.7g}", number).c_str(), nullptr);
}

}  // namespace stipple
