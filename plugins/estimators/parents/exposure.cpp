#include "plugins/estimators/parents/exposure.hpp"

#include <array>
#include <numeric>

namespace stipple {

SummedArea::SummedArea(Point corner, double side, std::size_t columns, const std::vector<double>& masses)
    : corner_(corner),
      side_(side),
      columns_(columns),
      rows_(masses.size() / columns),
      sums_((columns_ + 1) * (rows_ + 1)) {
  for (std::size_t row = 0; row < rows_; ++row) {
    double along = 0;
    for (std::size_t column = 0; column < columns_; ++column) {
      along += masses[row * columns_ + column];
      sums_[(row + 1) * (columns_ + 1) + column + 1] = sums_[row * (columns_ + 1) + column + 1] + along;
    }
  }
}

SummedArea::Place SummedArea::place(double at, std::size_t count) {
  at = std::clamp(at, 0.0, static_cast<double>(count));
  const std::size_t index = std::min(static_cast<std::size_t>(at), count - 1);
  return {index, at - static_cast<double>(index)};
}

double SummedArea::within(const Box& box) const {
  const Place left = across(box.x0);
  const Place right = across(box.x1);
  const Place bottom = up(box.y0);
  const Place top = up(box.y1);
  return below(right, top) - below(left, top) - below(right, bottom) + below(left, bottom);
}

KernelGrid::KernelGrid(const Cluster& model) : reach(model.cluster().reach), corners((kSquares + 1) * (kSquares + 1)) {
  const double side = 2 * reach / kSquares;
  std::vector<double> shares;
  for (std::size_t row = 0; row < kSquares; ++row) {
    for (std::size_t column = 0; column < kSquares; ++column) {
      const Point middle{(static_cast<double>(column) + 0.5) * side, (static_cast<double>(row) + 0.5) * side};
      shares.push_back(squared_distance(middle, {reach, reach}));
    }
  }
  model.kernel(shares, shares.data());
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (std::size_t i = 0; i < shares.size(); ++i) {
    shares[i] /= total;
    double* corner = &corners[i + i / kSquares];
    const double density = shares[i] / (side * side);
    corner[0] += density;
    corner[1] -= density;
    corner[kSquares + 1] -= density;
    corner[kSquares + 2] += density;
  }
  sums = SummedArea({-reach, -reach}, side, kSquares, shares);
}

Exposure::Exposure(const GridNodes& nodes, const Design& design, std::span<const double> coefficients) {
  std::vector<double> logs(design.rows());
  for (std::size_t i = 0; i < logs.size(); ++i) logs[i] = design.predictor(i, coefficients);
  log_scale_ = *std::max_element(logs.begin(), logs.end());
  std::vector<double> masses(nodes.columns * nodes.rows);
  for (std::size_t i = 0; i < logs.size(); ++i) masses[nodes.squares[i]] += std::exp(logs[i] - log_scale_);
  trend_ = SummedArea(nodes.corner, nodes.side, nodes.columns, masses);
}

double Exposure::of(const KernelGrid& kernel, Point parent) const {
  if (rectangle_) {
    const Box& box = *rectangle_;
    return std::max(0.0,
                    kernel.sums.within({box.x0 - parent.x, box.y0 - parent.y, box.x1 - parent.x, box.y1 - parent.y}));
  }
  constexpr std::size_t kCorners = KernelGrid::kSquares + 1;
  const auto offset = [&](std::size_t i) {
    return kernel.reach * (2 * static_cast<double>(i) / KernelGrid::kSquares - 1);
  };
  std::array<SummedArea::Place, kCorners> columns{};
  for (std::size_t i = 0; i < kCorners; ++i) columns[i] = trend_.across(parent.x + offset(i));
  double sum = 0;
  for (std::size_t row = 0; row < kCorners; ++row) {
    const SummedArea::Place y = trend_.up(parent.y + offset(row));
    for (std::size_t i = 0; i < kCorners; ++i) sum += kernel.corners[row * kCorners + i] * trend_.below(columns[i], y);
  }
  return std::max(0.0, sum);
}

}  // namespace stipple
