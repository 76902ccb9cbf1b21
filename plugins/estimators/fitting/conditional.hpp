// Fits of the conditional intensity, and their standard errors.
#pragma once

#include "plugins/estimators/fitting/observed.hpp"
#include "plugins/estimators/fitting/regression.hpp"

namespace stipple {

struct PseudolikelihoodOptions : GibbsFitOptions {
  std::optional<std::size_t> quadrature;

  static void declare(OptionList<PseudolikelihoodOptions>& list) {
    list.include<GibbsFitOptions>();
    list.add("quadrature", &PseudolikelihoodOptions::quadrature,
             "Cells along the longer side. By default ten to the range of interaction, from 200 to 1,024.")
        .at_least(1)
        .at_most(4096);
  }
};

struct ConditionalFit : Regression {
  Criterion kind = Criterion::kPoisson;
  std::vector<Site> nodes;  // of the quadrature, or the dummy points
  Design at_nodes;
  std::vector<double> open_offsets;  // of the nodes, as they would be without a hard core
  Design at_points;
};

/// Maximises the pseudolikelihood (Besag 1977). Without `cells`, the quadrature is as fine as the model needs.
ConditionalFit fit_pseudolikelihood(const Observed& observed, std::optional<std::size_t> cells);

/// Logistic regression against stratified dummy points (Baddeley, Coeurjolly, Rubak and Waagepetersen 2014).
ConditionalFit fit_logistic(const Observed& observed, std::optional<std::size_t> dummies, Random& random);

/// The covariance of the estimates; empty, with a warning, if it cannot be estimated.
Matrix covariance_of(const ConditionalFit& fit, Observed& observed);

/// The fitted model with that covariance, after the warnings that it deserves.
Value finish_fit(const ConditionalFit& fit, Observed& observed);

}  // namespace stipple
