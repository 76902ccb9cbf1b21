#pragma once

#include "plugins/estimators/fitting/simulated.hpp"

namespace stipple {

/// A simulation of approximate Bayesian computation.
struct Trial {
  std::vector<double> theta;
  std::vector<double> summaries;  // none if the pattern was nothing like the data
};

struct Adjusted {
  Simulated posterior;  // a row of parameters for each trial that was kept
  double surprise = 0;  // how far the observed summaries lie from the trials', in their standard deviations
};

/// Keeps the `keep` trials that are nearest to the observed summaries, measured by the parameters that a regression
/// predicts from them (Fearnhead and Prangle 2012), and removes what a second regression on those says that their
/// difference from the data did to them (Beaumont, Zhang and Balding 2002).
Adjusted adjust(const std::vector<Trial>& trials, const std::vector<double>& observed, std::size_t keep);

}  // namespace stipple
