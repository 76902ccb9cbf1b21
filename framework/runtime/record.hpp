#pragma once

#include "framework/pipeline/plan.hpp"
#include "framework/runtime/journal.hpp"
#include "framework/runtime/output_folder.hpp"

namespace stipple::host {

/// The JSON account of a finished run that recorders receive.
std::string make_record(const Plan& plan, const Journal& journal, const OutputFolder& folder, std::size_t threads,
                        double seconds);

}  // namespace stipple::host
