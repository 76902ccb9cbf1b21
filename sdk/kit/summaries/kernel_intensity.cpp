#include <fmt/core.h>

#include <numbers>

#include <stipple/kit/fields/raster_field.hpp>
#include <stipple/kit/geometry/cutting.hpp>
#include <stipple/kit/magnitudes.hpp>
#include <stipple/kit/numerics/vector_math.hpp>
#include <stipple/kit/summaries/kernel_intensity.hpp>

namespace stipple {
namespace {

/// The cells of a lattice that meet a domain, each with a place in the domain at or near its centre.
struct CoveredCells {
  CoveredCells(const Domain& domain, std::size_t count)
      : lattice(lattice_over(domain.bounds(), domain.frame(), count)) {
    Coordinates centres = cell_centres(lattice);
    Coordinates corners = centres;
    for (std::size_t i = 0; i < corners.size(); ++i) corners.set(i, corners[i] + 0.5 * (lattice.across + lattice.down));
    domain.frame().to_plane(centres.x, centres.y);
    domain.frame().to_plane(corners.x, corners.y);
    for (std::size_t i = 0; i < centres.size(); ++i) {
      const double radius = 1.05 * distance(centres[i], corners[i]);
      if (std::isnan(radius)) continue;
      const Point place = domain.snap(centres[i]);
      if (distance(place, centres[i]) > radius) continue;
      cells.push_back(i);
      places.push_back(place);
    }
  }

  Lattice lattice;
  std::vector<std::size_t> cells;
  std::vector<Point> places;
};

/// Smooths each column of a grid, and returns the transpose.
std::vector<double> smoothed_down(const std::vector<double>& values, std::size_t columns,
                                  const std::vector<double>& kernel) {
  const std::size_t rows = values.size() / columns;
  std::vector<double> out(values.size());
  std::vector<double> line(columns);
  for (std::size_t row = 0; row < rows; ++row) {
    std::fill(line.begin(), line.end(), 0);
    for (std::size_t from = row - std::min(row, kernel.size() - 1); from < std::min(rows, row + kernel.size());
         ++from) {
      add_multiple(kernel[from > row ? from - row : row - from], {&values[from * columns], columns}, line.data());
    }
    for (std::size_t column = 0; column < columns; ++column) out[column * rows + row] = line[column];
  }
  return out;
}

double checked_bandwidth(const Domain& domain, double bandwidth) {
  if (!(domain.measure() > 0)) throw bad_input("", "the domain has no area or length", "Check its geometry.");
  require_magnitude("bandwidth", bandwidth, 0, kMostLength);
  const double least = KernelIntensity::least_bandwidth(domain);
  if (bandwidth >= least) return bandwidth;
  throw bad_input(
      "bandwidth",
      fmt::format("a bandwidth of {:.6g} is too fine for a domain {:.6g} across", bandwidth,
                  longer_side(domain.bounds())),
      fmt::format("Give at least {:.3g}, in the unit of the coordinates (metres for degrees).", 1.01 * least));
}

}  // namespace

double default_kernel_bandwidth(const Domain& domain) {
  const Box& box = domain.bounds();
  return std::max((shorter_side(box) > 0 ? shorter_side(box) : longer_side(box)) / 8,
                  KernelIntensity::least_bandwidth(domain));
}

SmoothedMass::SmoothedMass(const Box& box, double bandwidth)
    : box_(box),
      gap_(std::clamp(bandwidth / 8, longer_side(box) / 3072, longer_side(box) / 32)),
      columns_(static_cast<std::size_t>(width(box) / gap_) + 2),
      rows_(static_cast<std::size_t>(height(box) / gap_) + 2),
      kernel_(static_cast<std::size_t>(std::min(6 * bandwidth, longer_side(box)) / gap_) + 2),
      values_(columns_ * rows_) {
  for (std::size_t i = 0; i < kernel_.size(); ++i) {
    const double z = static_cast<double>(i) * gap_ / bandwidth;
    kernel_[i] = std::exp(-z * z / 2) / (bandwidth * std::sqrt(2 * std::numbers::pi));
  }
}

SmoothedMass::Position SmoothedMass::locate(Point p) const {
  const double x = std::clamp(p.x - box_.x0, 0.0, width(box_)) / gap_;
  const double y = std::clamp(p.y - box_.y0, 0.0, height(box_)) / gap_;
  const auto column = static_cast<std::uint32_t>(x);
  const auto row = static_cast<std::uint32_t>(y);
  return {row * columns_ + column, {x - column, y - row}};
}

void SmoothedMass::add(Point p, double mass) {
  const auto [node, past] = locate(p);
  values_[node] += mass * (1 - past.x) * (1 - past.y);
  values_[node + 1] += mass * past.x * (1 - past.y);
  values_[node + columns_] += mass * (1 - past.x) * past.y;
  values_[node + columns_ + 1] += mass * past.x * past.y;
}

void SmoothedMass::smooth() { values_ = smoothed_down(smoothed_down(values_, columns_, kernel_), rows_, kernel_); }

double SmoothedMass::at(Point p) const {
  const auto [node, past] = locate(p);
  return (1 - past.y) * ((1 - past.x) * values_[node] + past.x * values_[node + 1]) +
         past.y * ((1 - past.x) * values_[node + columns_] + past.x * values_[node + columns_ + 1]);
}

double SmoothedMass::own_share(Point p) const {
  const Point past = locate(p).past;
  const auto along = [&](double t) { return kernel_[0] + 2 * t * (1 - t) * (kernel_[1] - kernel_[0]); };
  return along(past.x) * along(past.y);
}

KernelMass::KernelMass(const Domain& domain, double bandwidth) : box_(domain.bounds()), bandwidth_(bandwidth) {
  if (domain.facts().fills_bounds) return;
  smoothed_.emplace(box_, bandwidth);
  for (const Piece& whole : domain.pieces()) {
    for (const Piece& piece : cut_by_grid({&whole, 1}, domain.dimension(), box_, smoothed_->gap())) {
      smoothed_->add(centre(piece, domain.dimension()), measure(piece, domain.dimension()));
    }
  }
  smoothed_->smooth();
}

Shared<KernelMass> KernelMass::shared(const Call& call, const Domain& domain, double bandwidth) {
  checked_bandwidth(domain, bandwidth);
  return call.memo({domain.raw()}, exact_text(bandwidth), [&] { return KernelMass(domain, bandwidth); });
}

double KernelMass::at(Point p) const {
  if (smoothed_) return smoothed_->at(p);
  const double scale = 1 / (bandwidth_ * std::numbers::sqrt2);
  return (std::erf((box_.x1 - p.x) * scale) + std::erf((p.x - box_.x0) * scale)) *
         (std::erf((box_.y1 - p.y) * scale) + std::erf((p.y - box_.y0) * scale)) / 4;
}

KernelIntensity::KernelIntensity(const Call& call, Domain domain, std::span<const double> x, std::span<const double> y,
                                 double bandwidth)
    : domain_(std::move(domain)),
      bandwidth_(bandwidth),
      mass_(KernelMass::shared(call, domain_, bandwidth)),
      points_(domain_.bounds(), bandwidth) {
  for (std::size_t i = 0; i < x.size(); ++i) points_.add({x[i], y[i]}, 1);
  points_.smooth();
}

double KernelIntensity::left_out(Point p) const {
  const double own = points_.own_share(p);
  return std::max(points_.at(p) - own, own / 10) / mass_->at(p);
}

Field KernelIntensity::field(const Call& call, std::size_t cells) const {
  if (cells == 0) {
    cells =
        static_cast<std::size_t>(std::clamp(std::round(8 * longer_side(domain_.bounds()) / bandwidth_), 64.0, 2048.0));
  }
  const auto covered = call.memo({domain_.raw()}, std::to_string(cells), [&] { return CoveredCells(domain_, cells); });
  std::vector<double> values(covered->lattice.columns * covered->lattice.rows, kMissing);
  for (std::size_t i = 0; i < covered->cells.size(); ++i) values[covered->cells[i]] = at(covered->places[i]);
  return Field(make_raster_field(domain_.frame(), covered->lattice, std::move(values)));
}

}  // namespace stipple
