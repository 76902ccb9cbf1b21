// Sizes past which a job is refused before its memory is asked for.
#pragma once

namespace stipple {

inline constexpr double kMostPoints = 5e8;  // in one pattern
inline constexpr double kMostGridCells = 4194304;
inline constexpr double kMostRasterCells = 4e8;

}  // namespace stipple
