#include "plugins/estimators/matching/trend_variance.hpp"

#include <numbers>
#include <numeric>

#include <stipple/kit/numerics/fourier.hpp>

#include "plugins/estimators/matching/grid_nodes.hpp"

namespace stipple {
namespace {

using std::numbers::pi;

/// For each offset between two squares, the integral of g - 1 over the second, from a point uniform in the first.
/// Thin rings, weighed by K, are shared out among the offsets, so clusters may be of any size beside the squares.
std::vector<Complex> excess_by_offset(const GridNodes& grid, const Moments& model, std::size_t columns,
                                      std::size_t rows) {
  std::vector<double> radii{0, 1e-4 * grid.side};
  const double last = std::hypot(static_cast<double>(grid.columns), static_cast<double>(grid.rows)) * grid.side;
  while (radii.back() < last) radii.push_back(radii.back() + std::min(0.1 * radii.back(), grid.side / 4));
  const std::vector<double> k = model.k(radii);
  const std::size_t stride = grid.columns + 1;
  std::vector<double> quadrant(stride * (grid.rows + 1));
  for (std::size_t ring = 1; ring < radii.size(); ++ring) {
    const double area = pi * (radii[ring] * radii[ring] - radii[ring - 1] * radii[ring - 1]);
    const double excess = k[ring] - k[ring - 1] - area;
    if (std::abs(excess) < 1e-9 * area) continue;
    const double radius = (radii[ring] + radii[ring - 1]) / (2 * grid.side);
    const int spokes = 16 + static_cast<int>(4 * radius);
    for (int spoke = 0; spoke < spokes; ++spoke) {
      const double angle = pi / 2 * (spoke + 0.5) / spokes;
      const Point at{radius * std::cos(angle), radius * std::sin(angle)};
      const auto column = static_cast<std::size_t>(at.x);
      const auto row = static_cast<std::size_t>(at.y);
      if (column >= grid.columns || row >= grid.rows) continue;
      const Point past = at - Point{static_cast<double>(column), static_cast<double>(row)};
      const double share = excess / (4 * spokes);
      double* corner = &quadrant[row * stride + column];
      corner[0] += share * (1 - past.x) * (1 - past.y);
      corner[1] += share * past.x * (1 - past.y);
      corner[stride] += share * (1 - past.x) * past.y;
      corner[stride + 1] += share * past.x * past.y;
    }
  }
  std::vector<Complex> torus(columns * rows);
  for (std::size_t row = 0; row < grid.rows; ++row) {
    for (std::size_t column = 0; column < grid.columns; ++column) {
      for (const std::size_t y : {row, (rows - row) % rows}) {
        for (const std::size_t x : {column, (columns - column) % columns}) {
          torus[y * columns + x] += quadrant[row * stride + column];
        }
      }
    }
  }
  return torus;
}

}  // namespace

Matrix trend_covariance(const Call& call, const Domain& window, const TrendTerms& trend, const Regression& fit,
                        const Moments& model) {
  const auto grid = GridNodes::shared(call, window, trend, trend.flat() && window.facts().fills_bounds ? 64 : 256);
  const Design design = design_on_nodes(trend, window.frame(), *grid);
  const std::size_t count = design.columns;
  const Matrix bread = inverse(fit.information);
  if (bread.empty()) throw failure("the information of the trend's fit is singular");
  const std::size_t columns = fourier_size(2 * grid->columns);
  const std::size_t rows = fourier_size(2 * grid->rows);
  const double square = grid->side * grid->side;

  // J^-1 is applied first: covariates such as northings would otherwise cancel to nothing.
  std::vector<std::vector<Complex>> masses(count, std::vector<Complex>(columns * rows));
  Matrix squares(count * count);  // the integral of f f'
  std::vector<double> f(count);
  for (std::size_t node = 0; node < design.rows(); ++node) {
    const double expected = std::exp(design.predictor(node, fit.coefficients));
    const std::size_t at = grid->squares[node] / grid->columns * columns + grid->squares[node] % grid->columns;
    for (std::size_t a = 0; a < count; ++a) {
      f[a] = expected * std::inner_product(design.row(node), design.row(node) + count, &bread[a * count], 0.0);
      masses[a][at] += f[a];
      for (std::size_t b = 0; b <= a; ++b) squares[a * count + b] += f[a] * f[b] / grid->weights[node];
    }
  }
  std::vector<Complex> excess = excess_by_offset(*grid, model, columns, rows);
  // Pairs within one square are counted at the nodes instead, since f may vary there.
  const double within_a_square = excess[0].real();
  fourier_transform(excess, columns);
  for (std::vector<Complex>& mass : masses) fourier_transform(mass, columns);
  Matrix covariance = bread;
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      double sum = 0;  // by Parseval's theorem
      for (std::size_t wave = 0; wave < excess.size(); ++wave) {
        sum += (excess[wave].real() - within_a_square) * (masses[a][wave] * std::conj(masses[b][wave])).real();
      }
      sum = sum / (static_cast<double>(excess.size()) * square) + within_a_square * squares[a * count + b];
      covariance[b * count + a] = covariance[a * count + b] += sum;
    }
  }
  return covariance;
}

}  // namespace stipple
