#pragma once

#include "framework/pipeline/plan.hpp"

namespace stipple::host {

/// Finds the writer of each saved file by its extension, and checks that no file is written twice.
void find_writers(Plan& plan, const Catalogue& catalogue);

}  // namespace stipple::host
