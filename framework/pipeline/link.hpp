#pragma once

#include "framework/pipeline/plan.hpp"

namespace stipple::host {

/// Ties inputs to steps, orders the steps, works out their axes, finds writers, and lets each component check itself.
void link_steps(Plan& plan, const Catalogue& catalogue);

}  // namespace stipple::host
