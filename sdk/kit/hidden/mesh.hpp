// Regions cut along a square grid, on which a random intensity is integrated.
#pragma once

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/partition.hpp>
#include <stipple/wrapper/trend.hpp>

namespace stipple {

/// Square cells in the plane, counted row by row from the lower left.
struct CellGrid {
  Point corner{};
  double side = 0;
  std::size_t columns = 0;
  std::size_t rows = 0;

  CellGrid(const Box& box, double cell_side);
  std::size_t size() const { return columns * rows; }
  /// These give the nearest for a place outside.
  std::size_t column_of(double x) const { return nearest(x - corner.x, columns); }
  std::size_t row_of(double y) const { return nearest(y - corner.y, rows); }
  std::size_t cell_of(Point p) const { return row_of(p.y) * columns + column_of(p.x); }

 private:
  std::size_t nearest(double along, std::size_t count) const {
    return static_cast<std::size_t>(std::clamp(along / side, 0.0, static_cast<double>(count - 1)));
  }
};

/// A node is the part of one region in one cell. Its patches are the parts on which the covariates are constant.
struct Mesh {
  struct Node {
    std::uint32_t region;
    std::uint32_t cell;
    Point centre;
  };

  /// Only the fields of the trend matter.
  Mesh(const Call& call, const Partition& partition, const TrendTerms& trend, double side);
  static Shared<Mesh> shared(const Call& call, const Partition& partition, const TrendTerms& trend, double side);

  /// The integral of offset * exp(coefficients . (covariates - means)) over each patch, node or region.
  std::vector<double> patch_masses(std::span<const double> coefficients) const;
  std::vector<double> node_masses(std::span<const double> of_patches) const;
  std::vector<double> region_masses(std::span<const double> of_nodes) const;
  /// The intercept of a trend that is exp(level) times those integrands.
  double intercept(double level, std::span<const double> coefficients) const;

  CellGrid grid;
  std::size_t region_count;
  std::vector<Node> nodes;
  std::vector<std::uint32_t> patch_nodes;
  std::vector<double> patch_weights;     // integrals of the offset
  std::vector<double> patch_covariates;  // less their means, patch by patch
  std::vector<double> means;
};

/// The side of a square as large as the region; on a network, the longer side of its bounds.
double region_side(const Partition& partition, std::size_t region);
/// The side such that regions up to it hold a third of the cases.
double typical_side(const Partition& partition, std::span<const double> counts);
/// The side of cells that divide `unit` evenly, so that they follow a grid of such regions: the largest that is at most
/// `wanted`, unless the box would then have more than `most_cells`.
double dividing_side(const Box& box, double unit, double wanted, double most_cells);

}  // namespace stipple
