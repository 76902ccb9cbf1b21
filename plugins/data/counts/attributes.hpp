// The other columns of a layer and its table, with a value for each region.
#pragma once

#include "plugins/data/counts/count_cells.hpp"

namespace stipple {

struct AttributeSource {
  const Sheet& sheet;
  RowRegions regions;  // of each row
  /// The column of ids, if a region may be made of several. Their numbers are not the region's, even if they are equal.
  std::optional<std::size_t> parts;
  std::vector<std::size_t> passed_over = {};
};

/// Adds the columns whose titles are new. A region whose rows differ in a column has no value there.
void add_attributes(const AttributeSource& source, std::size_t regions, const Symbols& symbols, ColumnSet& attributes);

}  // namespace stipple
