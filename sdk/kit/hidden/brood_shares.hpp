// How a parent's offspring divide among regions.
#pragma once

#include <array>

#include <stipple/kit/hidden/mesh.hpp>
#include <stipple/wrapper/cluster.hpp>

namespace stipple {

/// The standard deviation of an offspring's displacement along an axis.
double kernel_spread(const Cluster& model);

/// A kernel's mean over a cell, tabulated by the squared distance to the cell's centre.
class CellKernel {
 public:
  /// The share of the offspring beyond the reach.
  static constexpr double kTail = 2e-4;

  /// `sides` are those of the nodes after each doubling of the cells. It takes the largest that suits the kernel.
  CellKernel(const Cluster& model, std::span<const double> sides);
  std::size_t doublings() const { return doublings_; }
  double reach() const { return reach_; }
  double at(double squared_distance) const {
    const double place = std::min(static_cast<double>(kSteps), squared_distance * per_square_);  // never NaN
    const auto step = static_cast<int>(place);
    const double* entry = table_.data() + step;
    return entry[0] + (place - step) * (entry[1] - entry[0]);
  }

 private:
  static constexpr std::size_t kSteps = 128;
  std::size_t doublings_ = 0;
  double reach_ = 0;
  double per_square_ = 0;
  std::array<double, kSteps + 2> table_{};
};

struct Share {
  std::uint32_t region;
  double mass;
};

/// The mesh at several sizes of cell, so that a wide kernel costs no more than a narrow one. It serves one thread.
class BroodShares {
 public:
  BroodShares(const Mesh& mesh, double largest_side);
  /// Of a mean node, after each doubling of the cells.
  std::span<const double> sides() const { return sides_; }
  /// Sets the integral of the trend over each node of the mesh.
  void weigh(std::vector<double> node_masses);
  /// The integral of the trend times the kernel round `parent`, over each region in reach. Returns the nodes visited.
  std::size_t find(const CellKernel& kernel, Point parent, std::vector<Share>& shares);

 private:
  struct Node {
    Point centre;
    double mass;
    std::uint32_t region;
  };
  struct Level {
    CellGrid grid;
    std::vector<Node> nodes;            // by cell
    std::vector<std::uint32_t> starts;  // of each cell's nodes
    std::vector<std::uint32_t> owners;  // of the mesh's nodes
    bool weighed = false;
  };
  const Level& weighed(std::size_t doublings);

  const Mesh& mesh_;
  std::vector<Level> levels_;
  std::vector<double> sides_;
  std::vector<double> node_masses_;
  std::vector<double> sums_;  // for each region; 0 between calls
};

}  // namespace stipple
