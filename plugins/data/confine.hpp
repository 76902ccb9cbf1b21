// Keeping points to their domain.
#pragma once

#include <functional>

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/options.hpp>
#include <stipple/wrapper/points.hpp>

namespace stipple {

struct ConfineOptions {
  std::string outside;
  std::optional<double> snap;

  static void declare(OptionList<ConfineOptions>& list) {
    list.add("outside", &ConfineOptions::outside, "What to do with points outside the domain.")
        .choices({"error", "drop"})
        .fallback("error");
    list.add("snap", &ConfineOptions::snap,
             "Points this close to the domain are moved onto it. By default 0 for polygons, and for a network a "
             "thousandth of its extent.")
        .at_least(0);
  }
};

/// What the messages of `confine` need.
struct ConfineMessages {
  std::function<std::string(std::size_t)> describe;  // names a point
  std::function<std::string()> explain = [] { return std::string(); };
  bool expected = false;  // dropping them is the purpose of the step, and needs no warning
};

/// Snaps the points, which are in the domain's plane, and returns those that are then inside.
std::vector<std::size_t> confine(Coordinates& points, const Domain& domain, const ConfineOptions& options,
                                 const ConfineMessages& about, const Call& call);

}  // namespace stipple
