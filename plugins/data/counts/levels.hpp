// Layers that hold more than the regions of a table: several levels of them, or a wider area.
#pragma once

#include <stipple/kit/geometry/shapes.hpp>

#include "plugins/data/counts/entries.hpp"
#include "plugins/data/tables/sheet.hpp"
#include "plugins/data/tables/toml_text.hpp"

namespace stipple {

struct NestedPair {
  std::size_t inner;
  std::size_t outer;
};

/// For each region that lies inside others, or all but a sliver of which does, the smallest of those.
std::vector<NestedPair> find_nested(const std::vector<SharedShape>& shapes, const Call& call);

/// The features of a layer, and the region of each.
struct LayerRegions {
  const Sheet& features;
  const RowRegions& owners;
  std::size_t count;
};

/// An entry of `where` that keeps regions of which none lies in another: the value that the most `wanted` regions have.
std::optional<TomlEntry> choose_level(const LayerRegions& layer, const std::vector<NestedPair>& nested,
                                      const std::vector<bool>& wanted);

/// An entry of `where` that keeps just the wanted regions, by a column that puts many regions together.
std::optional<TomlEntry> choose_area(const LayerRegions& layer, const std::vector<bool>& wanted);

}  // namespace stipple
