#include "plugins/data/counts/levels.hpp"

#include <array>
#include <map>
#include <set>

#include <stipple/kit/geometry/box_tree.hpp>

namespace stipple {
namespace {

constexpr std::size_t kMostLevels = 12;
constexpr std::size_t kMostAreas = 3;

double area_of(const Box& box) { return std::max(0.0, box.x1 - box.x0) * std::max(0.0, box.y1 - box.y0); }

/// Levels are often simplified apart, so their edges need not agree.
bool may_hold(const Shape& outer, const Shape& inner) {
  const Box& a = outer.facts().bounds;
  const Box& b = inner.facts().bounds;
  const Box common{std::max(a.x0, b.x0), std::max(a.y0, b.y0), std::min(a.x1, b.x1), std::min(a.y1, b.y1)};
  return outer.facts().measure >= 0.99 * inner.facts().measure && area_of(common) >= 0.8 * area_of(b);
}

std::vector<std::string_view> values_by_region(const LayerRegions& layer, std::size_t column) {
  std::vector<std::string_view> values(layer.count);
  for (std::size_t row = 0; row < layer.owners.size(); ++row) {
    if (layer.owners[row]) values[*layer.owners[row]] = layer.features.cell(row, column);
  }
  return values;
}

}  // namespace

std::vector<NestedPair> find_nested(const std::vector<SharedShape>& shapes, const Call& call) {
  constexpr std::size_t kPoints = 20;
  constexpr std::size_t kMostOutside = 2;
  constexpr std::size_t kMostTried = 64;  // for one region, so that a heap of regions takes no longer than a map
  std::vector<Box> boxes;
  for (const SharedShape& shape : shapes) boxes.push_back(shape->facts().bounds);
  const BoxTree tree(boxes);
  RowRegions holders(shapes.size());
  call.parallel_blocks(shapes.size(), 256, [&](std::size_t begin, std::size_t end) {
    for (std::size_t inner = begin; inner < end; ++inner) {
      std::vector<std::size_t> candidates;
      tree.each_meeting(box_of(centre(boxes[inner])), [&](std::uint32_t outer) {
        if (outer != inner && candidates.size() < kMostTried && may_hold(*shapes[outer].shape, *shapes[inner].shape))
          candidates.push_back(outer);
      });
      if (candidates.empty() || !(shapes[inner]->facts().measure > 0)) continue;
      std::array<double, kPoints> x{};
      std::array<double, kPoints> y{};
      Random random(0, inner);
      shapes[inner]->draw(random, x, y);
      std::ranges::sort(candidates, {},
                        [&](std::size_t outer) { return std::pair(shapes[outer]->facts().measure, outer); });
      const auto holder = std::ranges::find_if(candidates, [&](std::size_t outer) {
        std::size_t outside = 0;
        for (std::size_t i = 0; i < kPoints && outside <= kMostOutside; ++i)
          outside += shapes[outer]->holds({x[i], y[i]}) ? 0U : 1U;
        return outside <= kMostOutside;
      });
      if (holder != candidates.end()) holders[inner] = *holder;
    }
  });
  std::vector<NestedPair> nested;
  for (std::size_t inner = 0; inner < shapes.size(); ++inner) {
    if (holders[inner]) nested.push_back({inner, *holders[inner]});
  }
  return nested;
}

std::optional<TomlEntry> choose_level(const LayerRegions& layer, const std::vector<NestedPair>& nested,
                                      const std::vector<bool>& wanted) {
  std::optional<TomlEntry> best;
  std::size_t most = 1;
  for (std::size_t column = 0; column < layer.features.header().size(); ++column) {
    const std::vector<std::string_view> values = values_by_region(layer, column);
    std::map<std::string_view, std::size_t> sizes;
    for (std::size_t region = 0; region < values.size() && sizes.size() <= kMostLevels; ++region)
      sizes[values[region]] += wanted[region] ? 1U : 0U;
    const auto is_level = [&](const NestedPair& pair) { return values[pair.inner] == values[pair.outer]; };
    if (sizes.size() > kMostLevels || std::ranges::any_of(nested, is_level)) continue;
    for (const auto& [value, size] : sizes) {
      if (size > most) best = {layer.features.header()[column], {std::string(value)}};
      most = std::max(most, size);
    }
  }
  return best;
}

std::optional<TomlEntry> choose_area(const LayerRegions& layer, const std::vector<bool>& wanted) {
  const auto kept = static_cast<std::size_t>(std::ranges::count(wanted, true));
  std::optional<TomlEntry> best;
  for (std::size_t column = 0; column < layer.features.header().size(); ++column) {
    const std::vector<std::string_view> values = values_by_region(layer, column);
    std::set<std::string_view> inside;
    for (std::size_t region = 0; region < values.size() && inside.size() <= kMostAreas; ++region) {
      if (wanted[region]) inside.insert(values[region]);
    }
    if (inside.empty() || inside.size() > kMostAreas || 2 * inside.size() > kept) continue;
    // Some regions of the area may have no cases, and so no row.
    const auto held =
        static_cast<std::size_t>(std::ranges::count_if(values, [&](std::string_view v) { return inside.contains(v); }));
    if (held < values.size() && held <= 2 * kept && (!best || inside.size() < best->values.size()))
      best = {layer.features.header()[column], {inside.begin(), inside.end()}};
  }
  return best;
}

}  // namespace stipple
