// Checks of the raster formats in which GDAL takes a damaged file for a sound one.
#pragma once

#include <optional>

#include <stipple/kit/gis/backend.hpp>

namespace stipple::gdal {

struct TextGrid {
  double values = 0;
  double first_value = 0;
  std::uint64_t first_at = 0;  // in the file
};

/// Nothing if it is no Esri ASCII grid. Throws bad input at a word among its values, which GDAL would take for 0.
std::optional<TextGrid> scan_text_grid(const std::string& dataset, Watch& watch);

/// Throws bad input if a .bil or .flt has fewer bytes than its header announces, or another layout than GDAL takes it
/// to have. Returns a warning if it has more.
std::optional<std::string> check_binary_grid(const std::string& path, const Dataset& dataset, const std::string& name);

}  // namespace stipple::gdal
