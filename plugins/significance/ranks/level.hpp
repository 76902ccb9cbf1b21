// What the Monte Carlo tests share.
#pragma once

#include <fmt/core.h>

#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/table.hpp>

namespace stipple {

/// How many of the simulations and the observation together may be rejected at this level. Throws bad input if none.
inline std::size_t most_rejected(std::size_t simulations, double level) {
  const auto most = static_cast<std::size_t>(level * static_cast<double>(simulations + 1) + 1e-9);
  if (most > 0) return std::min(most, simulations);
  throw bad_input("simulated",
                  fmt::format("too few simulations: with {} nothing can be rejected at this level",
                              readable(static_cast<double>(simulations))),
                  fmt::format("Use at least {}, and set `over` to their axis, such as \"simulations.repeat\".",
                              readable(std::ceil(1 / level - 1 - 1e-9))));
}

/// The counts are of values more extreme than the observed one, and at least as extreme, itself included.
inline Value make_test(std::size_t beyond, std::size_t at_least, std::size_t simulations) {
  const auto share = [&](std::size_t count) {
    return static_cast<double>(count) / static_cast<double>(simulations + 1);
  };
  return make_row({{"p_value", share(at_least)}, {"p_lower", share(beyond)}, {"p_upper", share(at_least)}});
}

inline Value make_verdict(bool rejected) { return make_row({{"rejected", rejected ? 1 : 0}}); }
inline constexpr auto kVerdictHelp = "The column rejected: 1 if `p_value` is at most the level, else 0.";

/// Where values exist, as a text of '1' and '0' that can key the memo.
inline std::string existing(std::span<const double> values) {
  std::string flags;
  for (const double value : values) flags += std::isfinite(value) ? '1' : '0';
  return flags;
}

inline void require_some(const std::vector<std::size_t>& used) {
  if (!used.empty()) return;
  throw bad_input("observed", "there is nowhere that the observed values and all the simulated ones exist",
                  "A pattern may have too few points, or every r may be too large for the window.");
}

}  // namespace stipple
