#pragma once

#include <stipple/wrapper/field.hpp>

namespace stipple {

/// The detection probability times the offset, which may be empty. Wherever it is evaluated or cut, it throws bad
/// input unless the probability lies in (0, 1].
Field seen_weight(const Field& detection, const Field& offset);

}  // namespace stipple
