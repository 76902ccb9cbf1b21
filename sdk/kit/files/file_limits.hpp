// Sizes past which an input file is refused before its memory is asked for. docs/limits.md states them.
#pragma once

#include <string>

#include <stipple/wrapper/error.hpp>

namespace stipple {

inline constexpr double kMostFileBytes = 8e9;  // of a text table, and of the contents of a zip file or a workbook
inline constexpr double kMostLineBytes = 32e6;
inline constexpr double kMostColumns = 1e5;
inline constexpr double kMostTableCells = 1e9;
inline constexpr double kMostCounts = 2e8;  // regions times combinations of marks
inline constexpr double kMostRegions = 2e7;
inline constexpr double kMostFeatures = 1e8;
inline constexpr double kMostCorners = 5e8;  // in one layer

/// Throws bad input if `amount` is above `most`. It reads "<place> has 12 <things>, past the limit of 10".
void require_at_most(double amount, double most, const std::string& place, const char* things, const char* cure);

/// Throws bad input if a zip file's contents are too large, or are packed tighter than real data can be.
void require_unzippable(double unzipped_bytes, double zipped_bytes, const std::string& name);

}  // namespace stipple
