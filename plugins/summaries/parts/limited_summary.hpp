#pragma once

#include <stipple/kit/magnitudes.hpp>
#include <stipple/wrapper/summary.hpp>

namespace stipple {

/// The component of a summary, which also refuses an extreme r.
template <class Definition>
struct LimitedSummary : SummaryComponent<Definition> {
  static void check(const typename SummaryComponent<Definition>::Options& options) {
    for (const double r : options.r) require_magnitude("r", r, kLeastLength, kMostLength);
    require_magnitude("r_max", options.r_max.value_or(0), kLeastLength, kMostLength);
    SummaryComponent<Definition>::check(options);
  }
};

}  // namespace stipple
