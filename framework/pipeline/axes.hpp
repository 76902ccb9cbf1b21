#pragma once

#include "framework/pipeline/plan.hpp"

namespace stipple::host {

/// Gives a step its axes and its number of cells, and counts its uses of its inputs, which already have theirs.
void find_axes(Plan& plan, Step& step);

}  // namespace stipple::host
