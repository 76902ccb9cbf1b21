// A grid as the corner of a larger torus, on which a stationary covariance is diagonal (Wood and Chan 1994).
#pragma once

#include <stipple/kit/hidden/hartley.hpp>
#include <stipple/kit/hidden/mesh.hpp>
#include <stipple/wrapper/latent_field.hpp>

namespace stipple {

/// The waves are products of Hartley's cos + sin along each axis: real, orthonormal, and as many as the cells. Waves
/// that are mirror images have one variance, and make up a band. One torus serves one thread.
class Torus {
 public:
  Torus(const CellGrid& grid, double margin);

  std::size_t size() const { return columns_ * rows_; }
  /// The band of each wave.
  const std::vector<std::uint32_t>& bands() const { return bands_; }
  std::size_t band_count() const { return (columns_ / 2 + 1) * (rows_ / 2 + 1); }
  /// In radians for each unit of length.
  double frequency(std::size_t band) const;

  /// The variance in each band, of the field's means over the cells.
  std::vector<double> spectrum(const LatentField& field);
  /// The sum of the waves on the grid's cells. It overwrites `waves`.
  void to_cells(std::vector<double>& waves, std::vector<double>& cells);
  /// The transpose of that.
  void to_waves(const std::vector<double>& cells, std::vector<double>& waves);

 private:
  CellGrid grid_;
  std::size_t columns_;
  std::size_t rows_;
  std::vector<std::uint32_t> bands_;
  Hartley along_rows_;
  Hartley along_columns_;
};

}  // namespace stipple
