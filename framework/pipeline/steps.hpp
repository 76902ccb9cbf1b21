#pragma once

#include "framework/pipeline/plan.hpp"

namespace stipple::host {

/// Reads each step by itself, in file order. Inputs are still only names.
Plan read_steps(const Node& document, const std::string& file, const Catalogue& catalogue);

}  // namespace stipple::host
