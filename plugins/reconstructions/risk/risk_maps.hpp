#pragma once

#include <stipple/kit/hidden/mesh.hpp>
#include <stipple/wrapper/points.hpp>

namespace stipple {

/// A draw of a Cox model's random intensity over its trend, scaled so that its mean under the trend is 1.
struct Risks {
  Risks(const Mesh& mesh, std::span<const double> coefficients, std::vector<double> factors);

  std::vector<double> of_cells;
  std::vector<double> of_regions;  // 1 where there is no weight
  double log_level;                // the intercept that makes the trend times the risk the random intensity
};

/// Posterior means over draws of the risks, as rasters that have no data outside the regions.
class RiskMaps {
 public:
  RiskMaps(Partition partition, const Mesh& mesh, double threshold);
  /// Draws of the risks that go with this trend, one from each call of `next`.
  void add(const TrendTerms& trend, std::size_t draws, const std::function<Risks()>& next);

  Value intensity() const { return raster(intensity_); }
  Value risk() const { return raster(risk_); }
  Value exceedance() const { return raster(exceedance_); }

 private:
  Value raster(const std::vector<double>& sums) const;

  Partition partition_;
  double threshold_;
  Lattice lattice_;
  std::vector<std::size_t> pixels_;  // those in the regions
  Coordinates centres_;              // of those, in the plane
  std::vector<std::size_t> cells_;   // of the mesh, at those
  std::vector<double> intensity_;
  std::vector<double> risk_;
  std::vector<double> exceedance_;
  double draws_ = 0;
};

}  // namespace stipple
