#pragma once

#include <stipple/kit/chains/sites.hpp>
#include <stipple/wrapper/options.hpp>
#include <stipple/wrapper/parameters.hpp>

#include "plugins/estimators/fitting/design.hpp"

namespace stipple {

struct GibbsFitOptions {
  Points points;
  Gibbs model;
  std::optional<double> border;

  static void declare(OptionList<GibbsFitOptions>& list) {
    list.add("points", &GibbsFitOptions::points, "The pattern.");
    list.add("model", &GibbsFitOptions::model, "The family. Its held values, such as `radius`, are kept.");
    list.add("border", &GibbsFitOptions::border,
             "Points this near the edge are felt but not fitted, since they may have unseen neighbours. By default the "
             "model's reach; 0 suits a pattern that was simulated on the domain itself.")
        .at_least(0);
  }
};

/// An observed pattern as a Gibbs family sees it. Throws bad input if the family cannot have made it.
struct Observed {
  Observed(const Call& lent, const GibbsFitOptions& options);

  /// Fills in the statistics of interaction at other sites, whose trend is in `rows` already, and closes the rows of
  /// those that break the hard core.
  void add_statistics(std::span<const Site> sites, Design& rows) const;
  /// Warns if the fitted model cannot be simulated.
  void warn_if_explosive(const Value& fitted) const;

  Call call;
  Gibbs model;
  TrendTerms trend;
  Frame frame;
  Domain domain;
  Domain inner;                    // the domain less its border
  std::vector<std::string> names;  // of the parameters to estimate
  Configuration pattern;
  std::vector<std::uint32_t> fitted_points;  // those within `inner`
  Design at_points;                          // a row for each of those, given all the other points
};

}  // namespace stipple
