#include <fmt/core.h>

#include <map>
#include <numeric>

#include <stipple/kit/fields/cell_limit.hpp>
#include <stipple/kit/geometry/cutting.hpp>
#include <stipple/kit/hidden/mesh.hpp>
#include <stipple/kit/magnitudes.hpp>
#include <stipple/kit/numerics/quadrature.hpp>
#include <stipple/kit/trend/trend_values.hpp>

namespace stipple {
namespace {

struct CellPart {
  double weight = 0;
  Point moment{};
  std::map<std::vector<double>, double> patches;  // the weight of each combination of covariates
};

TrendTerms offset_only(TrendTerms trend) {
  trend.intercept = 0;
  std::fill(trend.coefficients.begin(), trend.coefficients.end(), 0.0);
  return trend;
}

std::map<std::size_t, CellPart> cut_region(const Domain& region, const TrendTerms& trend, const Box& box,
                                           const CellGrid& grid) {
  constexpr double kMostSmoothCells = 128;
  const double smooth = std::max(smooth_side(trend, box), longer_side(box) / kMostSmoothCells);
  const double side = is_stepwise(trend) ? grid.side : grid.side / std::ceil(grid.side / smooth);
  const int dimension = region.dimension();
  const std::vector<Piece> pieces = cut_by_grid(cut_for_fields(region, fields_of(trend), 0), dimension, box, side);
  Coordinates centres;
  for (const Piece& piece : pieces) centres.push_back(centre(piece, dimension));
  std::vector<double> logs(pieces.size());
  log_trend(trend, region.frame(), centres.x, centres.y, logs.data());
  std::vector<std::vector<double>> covariates;
  for (const Field& field : trend.covariates) covariates.push_back(field.at(region.frame(), centres.x, centres.y));

  std::map<std::size_t, CellPart> parts;
  std::vector<double> values(covariates.size());
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const double weight = measure(pieces[i], dimension) * std::exp(logs[i]);
    if (!(weight > kLeastMass)) continue;
    if (weight > kMostMass) {
      throw bad_input("", fmt::format("the offset reaches {:.3g}, too large to compute with", std::exp(logs[i])),
                      "Divide it by a constant, which changes only the intercept.");
    }
    for (std::size_t j = 0; j < values.size(); ++j) values[j] = covariates[j][i];
    CellPart& part = parts[grid.cell_of(centres[i])];
    part.weight += weight;
    part.moment = part.moment + weight * centres[i];
    part.patches[values] += weight;
  }
  return parts;
}

std::size_t cells_along(double length, double side) {
  return static_cast<std::size_t>(std::max(1.0, std::ceil(length / side - 1e-6)));
}

}  // namespace

CellGrid::CellGrid(const Box& box, double cell_side)
    : corner{box.x0, box.y0},
      side(cell_side),
      columns(cells_along(width(box), side)),
      rows(cells_along(height(box), side)) {}

Mesh::Mesh(const Call& call, const Partition& partition, const TrendTerms& trend, double side)
    : grid(partition.bounds(), side), region_count(partition.size()), means(trend.covariates.size()) {
  require_cells_within_limit(call, fields_of(trend), partition);
  const TrendTerms plain = offset_only(trend);
  for (std::size_t region = 0; region < region_count; ++region) {
    call.progress(0);
    if (!(partition.measures()[region] > 0)) continue;
    for (const auto& [cell, part] : cut_region(partition.part(region), plain, partition.bounds(), grid)) {
      for (const auto& [values, weight] : part.patches) {
        patch_nodes.push_back(static_cast<std::uint32_t>(nodes.size()));
        patch_weights.push_back(weight);
        patch_covariates.insert(patch_covariates.end(), values.begin(), values.end());
      }
      nodes.push_back(
          {static_cast<std::uint32_t>(region), static_cast<std::uint32_t>(cell), (1 / part.weight) * part.moment});
    }
  }
  const double total = std::accumulate(patch_weights.begin(), patch_weights.end(), 0.0);
  for (std::size_t i = 0; i < patch_covariates.size(); ++i) {
    means[i % means.size()] += patch_weights[i / means.size()] * patch_covariates[i] / total;
  }
  for (std::size_t i = 0; i < patch_covariates.size(); ++i) patch_covariates[i] -= means[i % means.size()];
}

Shared<Mesh> Mesh::shared(const Call& call, const Partition& partition, const TrendTerms& trend, double side) {
  return call.memo(TrendKey(trend, partition).values, exact_text(side),
                   [&] { return Mesh(call, partition, trend, side); });
}

std::vector<double> Mesh::patch_masses(std::span<const double> coefficients) const {
  std::vector<double> masses = patch_weights;
  for (std::size_t i = 0; i < masses.size() && !means.empty(); ++i) {
    const double* covariates = &patch_covariates[i * means.size()];
    masses[i] *= std::exp(std::inner_product(coefficients.begin(), coefficients.end(), covariates, 0.0));
  }
  return masses;
}

std::vector<double> Mesh::node_masses(std::span<const double> of_patches) const {
  std::vector<double> masses(nodes.size());
  for (std::size_t i = 0; i < of_patches.size(); ++i) masses[patch_nodes[i]] += of_patches[i];
  return masses;
}

std::vector<double> Mesh::region_masses(std::span<const double> of_nodes) const {
  std::vector<double> masses(region_count);
  for (std::size_t i = 0; i < of_nodes.size(); ++i) masses[nodes[i].region] += of_nodes[i];
  return masses;
}

double Mesh::intercept(double level, std::span<const double> coefficients) const {
  return level - std::inner_product(means.begin(), means.end(), coefficients.begin(), 0.0);
}

double region_side(const Partition& partition, std::size_t region) {
  const double size = partition.measures()[region];
  return partition.dimension() == 2 || !(size > 0) ? std::sqrt(size) : longer_side(partition.part(region).bounds());
}

double typical_side(const Partition& partition, std::span<const double> counts) {
  std::vector<std::pair<double, double>> sides;
  double left = 0;
  for (std::size_t region = 0; region < partition.size(); ++region) {
    const double side = region_side(partition, region);
    if (!(side > 0)) continue;
    sides.emplace_back(side, counts[region]);
    left += counts[region] / 3;
  }
  std::sort(sides.begin(), sides.end());
  for (const auto& [side, count] : sides) {
    left -= count;
    if (left <= 0) return side;
  }
  return longer_side(partition.bounds());
}

double dividing_side(const Box& box, double unit, double wanted, double most_cells) {
  const double longest = longer_side(box);
  const double units = std::max(1.0, std::round(longest / unit));
  const double most = std::floor(std::sqrt(most_cells * longest / std::max(shorter_side(box), longest / 16)));
  if (units > most) return longest / most;
  return longest / (units * std::min(std::ceil(longest / units / wanted - 1e-6), std::floor(most / units)));
}

}  // namespace stipple
