#include <numbers>
#include <numeric>

#include <stipple/kit/hidden/brood_shares.hpp>
#include <stipple/kit/magnitudes.hpp>

namespace stipple {
namespace {

struct Extent {
  double spread;
  double reach;
};

Extent extent_of(const Cluster& model) {
  constexpr std::size_t kRings = 128;
  const double ring = model.cluster().reach / kRings;
  const auto radius = [&](std::size_t i) { return (static_cast<double>(i) + 0.5) * ring; };
  std::array<double, kRings> densities{};
  for (std::size_t i = 0; i < kRings; ++i) densities[i] = radius(i) * radius(i);
  model.kernel(densities, densities.data());
  double outside = 0;
  double squares = 0;
  double reach = 0;
  for (std::size_t i = kRings; i-- > 0;) {
    const double mass = 2 * std::numbers::pi * radius(i) * ring * densities[i];
    outside += mass;
    squares += mass * radius(i) * radius(i);
    if (reach == 0 && outside > CellKernel::kTail) reach = radius(i) + ring / 2;
  }
  return {std::sqrt(squares / outside / 2), reach};
}

}  // namespace

double kernel_spread(const Cluster& model) { return extent_of(model).spread; }

CellKernel::CellKernel(const Cluster& model, std::span<const double> sides) {
  const Extent extent = extent_of(model);
  while (doublings_ + 1 < sides.size() && sides[doublings_ + 1] <= 1.3 * extent.spread) ++doublings_;
  if (!(extent.spread > sides[doublings_] / 16)) {
    // The points below would miss so narrow a kernel. Only the cell is left, as a paraboloid with its second moment.
    reach_ = sides[doublings_] / std::numbers::sqrt2;
    per_square_ = kSteps / (reach_ * reach_);
    for (std::size_t i = 0; i < kSteps; ++i) {
      table_[i] = 2 * (1 - static_cast<double>(i) / kSteps) / (std::numbers::pi * reach_ * reach_);
    }
    return;
  }
  // The cell is taken as a disc with its second moment, and that as a spiral of points in one half of it.
  constexpr std::size_t kPoints = 12;
  const double radius = sides[doublings_] / std::sqrt(3.0);
  reach_ = std::min(extent.reach + radius, std::hypot(extent.reach, 3 * radius));
  per_square_ = kSteps / (reach_ * reach_);
  std::array<double, kSteps> values{};
  for (std::size_t k = 0; k < kPoints; ++k) {
    const std::size_t ring = k / 4;
    const double out = radius * std::sqrt((static_cast<double>(ring) + 0.5) / 3);
    const double along = out * std::cos(std::numbers::pi * (static_cast<double>(k % 4) + 0.5) / 4);
    for (std::size_t i = 0; i < kSteps; ++i) {
      const double square = static_cast<double>(i) / per_square_;
      values[i] = square + 2 * std::sqrt(square) * along + out * out;
    }
    model.kernel(values, values.data());
    for (std::size_t i = 0; i < kSteps; ++i) table_[i] += values[i];
  }
  const double total = (std::accumulate(table_.begin(), table_.end(), 0.0) - table_[0] / 2) * std::numbers::pi;
  for (double& entry : table_) entry *= per_square_ / total;
}

BroodShares::BroodShares(const Mesh& mesh, double largest_side) : mesh_(mesh), sums_(mesh.region_count) {
  const CellGrid& fine = mesh.grid;
  const Point far = fine.corner + fine.side * Point{static_cast<double>(fine.columns), static_cast<double>(fine.rows)};
  for (double side = fine.side; levels_.empty() || side <= 1.001 * largest_side; side *= 2) {
    Level level{CellGrid({fine.corner.x, fine.corner.y, far.x, far.y}, side), {}, {}, {}, false};
    std::vector<std::array<std::size_t, 3>> order;
    for (std::size_t i = 0; i < mesh.nodes.size(); ++i) {
      order.push_back({level.grid.cell_of(mesh.nodes[i].centre), mesh.nodes[i].region, i});
    }
    std::sort(order.begin(), order.end());
    level.starts.resize(level.grid.size() + 1);
    level.owners.resize(order.size());
    for (std::size_t k = 0; k < order.size(); ++k) {
      const auto [cell, region, node] = order[k];
      if (k == 0 || cell != order[k - 1][0] || region != order[k - 1][1]) {
        level.nodes.push_back({{}, 0, static_cast<std::uint32_t>(region)});
        ++level.starts[cell + 1];
      }
      level.owners[node] = static_cast<std::uint32_t>(level.nodes.size() - 1);
    }
    const auto empty = static_cast<double>(std::count(level.starts.begin(), level.starts.end(), 0));
    sides_.push_back(
        side * std::sqrt((static_cast<double>(level.starts.size()) - empty) / static_cast<double>(level.nodes.size())));
    std::partial_sum(level.starts.begin(), level.starts.end(), level.starts.begin());
    levels_.push_back(std::move(level));
  }
}

void BroodShares::weigh(std::vector<double> node_masses) {
  node_masses_ = std::move(node_masses);
  for (Level& level : levels_) level.weighed = false;
}

const BroodShares::Level& BroodShares::weighed(std::size_t doublings) {
  Level& level = levels_[doublings];
  if (std::exchange(level.weighed, true)) return level;
  for (Node& node : level.nodes) node = {{}, 0, node.region};
  for (std::size_t i = 0; i < node_masses_.size(); ++i) {
    Node& node = level.nodes[level.owners[i]];
    node.mass += node_masses_[i];
    node.centre = node.centre + node_masses_[i] * mesh_.nodes[i].centre;
  }
  for (Node& node : level.nodes) node.centre = (node.mass > kLeastMass ? 1 / node.mass : 0) * node.centre;
  return level;
}

std::size_t BroodShares::find(const CellKernel& kernel, Point parent, std::vector<Share>& shares) {
  const Level& level = weighed(kernel.doublings());
  const CellGrid& grid = level.grid;
  shares.clear();
  std::size_t visited = 0;
  const double reach = kernel.reach();
  const std::size_t last_row = grid.row_of(parent.y + reach);
  for (std::size_t row = grid.row_of(parent.y - reach); row <= last_row; ++row) {
    const double middle = grid.corner.y + (static_cast<double>(row) + 0.5) * grid.side;
    const double gap = std::max(0.0, std::abs(middle - parent.y) - grid.side / 2);
    if (gap >= reach) continue;
    const double half = std::sqrt(reach * reach - gap * gap);
    const Node* node = level.nodes.data() + level.starts[row * grid.columns + grid.column_of(parent.x - half)];
    const Node* end = level.nodes.data() + level.starts[row * grid.columns + grid.column_of(parent.x + half) + 1];
    visited += static_cast<std::size_t>(end - node);
    while (node < end) {
      const std::uint32_t region = node->region;
      double mass = 0;
      for (; node < end && node->region == region; ++node)
        mass += node->mass * kernel.at(squared_distance(node->centre, parent));
      if (sums_[region] == 0 && mass > 0) shares.push_back({region, 0});
      sums_[region] += mass;
    }
  }
  for (Share& share : shares) share.mass = std::exchange(sums_[share.region], 0);
  return visited;
}

}  // namespace stipple
