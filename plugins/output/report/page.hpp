#pragma once

#include <string_view>

namespace stipple {

/// The report with its style and scripts, and /*DATA*/ where a run's data goes.
std::string_view report_page();

}  // namespace stipple
