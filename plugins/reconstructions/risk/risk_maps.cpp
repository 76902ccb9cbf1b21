#include "plugins/reconstructions/risk/risk_maps.hpp"

#include <numeric>

#include <stipple/kit/fields/raster_field.hpp>
#include <stipple/kit/magnitudes.hpp>
#include <stipple/kit/trend/trend_values.hpp>

namespace stipple {

Risks::Risks(const Mesh& mesh, std::span<const double> coefficients, std::vector<double> factors)
    : of_cells(std::move(factors)) {
  std::vector<double> nodes = mesh.node_masses(mesh.patch_masses(coefficients));
  const std::vector<double> trend = mesh.region_masses(nodes);
  for (std::size_t i = 0; i < nodes.size(); ++i) nodes[i] *= of_cells[mesh.nodes[i].cell];
  of_regions = mesh.region_masses(nodes);
  const double mean =
      std::accumulate(nodes.begin(), nodes.end(), 0.0) / std::accumulate(trend.begin(), trend.end(), 0.0);
  for (double& risk : of_cells) risk /= mean;
  for (std::size_t i = 0; i < trend.size(); ++i) of_regions[i] = trend[i] > 0 ? of_regions[i] / trend[i] / mean : 1;
  log_level = finite_from_model(std::log(mean), "the range of the intensity");
}

RiskMaps::RiskMaps(Partition partition, const Mesh& mesh, double threshold)
    : partition_(std::move(partition)), threshold_(threshold) {
  const std::size_t along = std::max(mesh.grid.columns, mesh.grid.rows);
  lattice_ = lattice_over(partition_.bounds(), partition_.frame(), along * std::max<std::size_t>(1, 256 / along));
  Coordinates all = cell_centres(lattice_);
  partition_.frame().to_plane(all.x, all.y);
  const std::vector<std::int32_t> parts = partition_.locate(all.x, all.y);
  std::vector<bool> crossed(mesh.grid.size());
  for (const Mesh::Node& node : mesh.nodes) crossed[node.cell] = true;
  for (std::size_t pixel = 0; pixel < all.size(); ++pixel) {
    if (std::isnan(all.x[pixel] + all.y[pixel])) continue;
    const std::size_t cell = mesh.grid.cell_of(all[pixel]);
    if (partition_.dimension() == 2 ? parts[pixel] < 0 : !crossed[cell]) continue;
    pixels_.push_back(pixel);
    centres_.push_back(all[pixel]);
    cells_.push_back(cell);
  }
  intensity_ = risk_ = exceedance_ = std::vector<double>(pixels_.size());
}

void RiskMaps::add(const TrendTerms& trend, std::size_t draws, const std::function<Risks()>& next) {
  std::vector<double> factors(pixels_.size());
  for (std::size_t draw = 0; draw < draws; ++draw) {
    const Risks risks = next();
    const double level = std::exp(risks.log_level);
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const double risk = risks.of_cells[cells_[i]];
      factors[i] += level * risk;
      risk_[i] += risk;
      exceedance_[i] += risk > threshold_ ? 1 : 0;
    }
  }
  std::vector<double> logs(pixels_.size());
  log_trend(trend.shape(), partition_.frame(), centres_.x, centres_.y, logs.data());
  for (std::size_t i = 0; i < logs.size(); ++i) intensity_[i] += std::exp(logs[i]) * factors[i];
  draws_ += static_cast<double>(draws);
}

Value RiskMaps::raster(const std::vector<double>& sums) const {
  std::vector<double> values(lattice_.columns * lattice_.rows, kMissing);
  for (std::size_t i = 0; i < pixels_.size(); ++i) values[pixels_[i]] = sums[i] / draws_;
  return make_raster_field(partition_.frame(), lattice_, std::move(values), partition_.frame().geographic());
}

}  // namespace stipple
