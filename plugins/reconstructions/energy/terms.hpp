// The terms that energies are made of.
#pragma once

#include <stipple/wrapper/summary.hpp>

#include "plugins/reconstructions/energy/energy.hpp"
#include "plugins/reconstructions/energy/search_space.hpp"

namespace stipple {

/// To be balanced. `output` is any pattern of the search space.
std::vector<Term> default_terms(const Call& call, const Setting& setting, const Points& output);

/// "E1" to "E8" and "E1'" to "E8'", with their weights.
std::vector<Term> preset_terms(const Call& call, const Setting& setting, const std::string& preset);

/// The integrated squared difference of any summary, times a weight.
Term summary_term(const Call& call, const Points& input, const Summary& summary, double weight);

}  // namespace stipple
