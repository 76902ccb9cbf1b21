// What GDAL does not pass on of GeoJSON and Esri JSON. It gives ids the type of the first one, invents those that are
// absent, changes those that repeat, and does not tell that a file is one page of a longer download.
#pragma once

#include <map>

#include <stipple/kit/gis/backend.hpp>

namespace stipple::gdal {

/// Values are JSON, as the file spells them.
struct JsonOutline {
  std::map<std::string, std::string> members;  // of the outermost object, but for the large ones
  std::vector<std::string> ids;                // one for each feature; empty if it has none
  std::vector<std::uint64_t> id_keys;          // where in the file each key "id" begins
  std::vector<std::uint64_t> zero_escapes;     // where the digits of each \u0000 begin; in `ids` they are FFFD
  std::size_t documents = 0;                   // more than one in a sequence
  std::size_t null_position = 0;               // the first feature with null for a coordinate, counted from 1

  std::string member(const std::string& key) const { return members.contains(key) ? members.at(key) : ""; }
};

/// Follows only the quotes and brackets, so that it takes whatever GDAL takes. Empty for a file that is not JSON.
JsonOutline outline_of(const std::string& dataset, Watch& watch);

/// Gives a layer that GDAL has read, with the ids hidden from it, its ids and the warnings that it needs.
void complete_geojson(const JsonOutline& outline, const std::string& name, Layer& layer);
/// The same for its dates and warnings.
void complete_esri_json(const JsonOutline& outline, const std::string& name, Layer& layer);

}  // namespace stipple::gdal
