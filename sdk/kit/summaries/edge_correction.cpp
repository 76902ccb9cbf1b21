#include <numbers>

#include <stipple/kit/summaries/edge_correction.hpp>

namespace stipple {
namespace {

using std::numbers::pi;

constexpr std::size_t kLines = 1024;
constexpr std::size_t kSteps = 48;  // of the table, from no shift to the reach
constexpr std::size_t kColumns = 2 * kSteps + 1;

/// Where evenly spaced horizontal lines enter and leave the window, from left to right.
std::vector<std::vector<double>> crossings(const Domain& window) {
  const Box& box = window.bounds();
  const double gap = height(box) / kLines;
  std::vector<std::vector<double>> lines(kLines);
  each_edge(window.facts().outline, [&](Point a, Point b) {
    if (a.y > b.y) std::swap(a, b);
    for (auto line = static_cast<std::size_t>(std::max(0.0, (a.y - box.y0) / gap - 1)); line < kLines; ++line) {
      const double y = box.y0 + (static_cast<double>(line) + 0.5) * gap;
      if (y >= b.y) break;
      if (y >= a.y) lines[line].push_back(a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y));
    }
  });
  for (std::vector<double>& line : lines) std::sort(line.begin(), line.end());
  return lines;
}

double overlap(const std::vector<double>& fixed, const std::vector<double>& moved, double shift) {
  double length = 0;
  for (std::size_t i = 0, j = 0; i + 1 < fixed.size() && j + 1 < moved.size();) {
    const double end = moved[j + 1] + shift;
    length += std::max(0.0, std::min(fixed[i + 1], end) - std::max(fixed[i], moved[j] + shift));
    (fixed[i + 1] < end ? i : j) += 2;
  }
  return length;
}

double share_in_rectangle(const Box& box, Point centre, double radius) {
  const auto half_arc = [radius](double gap) { return gap < radius ? std::acos(std::max(gap, 0.0) / radius) : 0; };
  const std::array<double, 4> halves{half_arc(centre.x - box.x0), half_arc(centre.y - box.y0),
                                     half_arc(box.x1 - centre.x), half_arc(box.y1 - centre.y)};
  double outside = 0;
  for (std::size_t side = 0; side < 4; ++side) outside += std::min(halves[side] + halves[(side + 1) % 4], pi / 2);
  return 1 - outside / (2 * pi);
}

}  // namespace

SetCovariance::SetCovariance(const Domain& window, double reach) {
  const Box& box = window.bounds();
  scale_ = {1 / width(box), 1 / height(box)};
  if (window.facts().fills_bounds) return;

  const std::vector<std::vector<double>> lines = crossings(window);
  const double gap = height(box) / kLines;
  const double across = std::clamp(reach, 1e-9 * width(box), width(box)) / kSteps;
  const double up = std::min(reach, height(box)) / gap;
  const auto stride = static_cast<std::size_t>(std::max(1.0, up / kSteps));
  rows_ = static_cast<std::size_t>(up) / stride + 2;
  scale_ = {1 / across, 1 / (gap * static_cast<double>(stride))};
  table_.resize(rows_ * kColumns);
  for (std::size_t row = 0; row < rows_; ++row) {
    for (std::size_t line = 0; line + row * stride < kLines; ++line) {
      for (std::size_t column = 0; column < kColumns; ++column) {
        table_[row * kColumns + column] +=
            overlap(lines[line + row * stride], lines[line], (static_cast<double>(column) - kSteps) * across);
      }
    }
  }
  const double whole = table_[kSteps];
  if (!(whole > 0)) {
    throw bad_input("", "the window is too thin for the translation correction", "Choose another `correction`.");
  }
  for (double& value : table_) value /= whole;
}

double SetCovariance::interpolate(Point shift) const {
  if (shift.y < 0) shift = -1 * shift;
  const double x = std::clamp(shift.x * scale_.x + kSteps, 0.0, kColumns - 1.000001);
  const double y = std::min(shift.y * scale_.y, static_cast<double>(rows_) - 1.000001);
  const auto column = static_cast<std::uint32_t>(x);
  const auto row = static_cast<std::uint32_t>(y);
  const double* corner = &table_[row * kColumns + column];
  const double low = corner[0] + (x - column) * (corner[1] - corner[0]);
  const double high = corner[kColumns] + (x - column) * (corner[kColumns + 1] - corner[kColumns]);
  return low + (y - row) * (high - low);
}

CircleShare::CircleShare(Domain window) : window_(std::move(window)), edges_(segments_of(window_.facts().outline)) {}

double CircleShare::share(Point centre, double radius) const {
  if (window_.facts().fills_bounds) return share_in_rectangle(window_.bounds(), centre, radius);
  // A spare cut does no harm, since each arc is tested by its middle; so corners and tangents need no special care.
  std::vector<double> cuts{-pi, pi};
  edges_.tree().each_meeting(padded(box_of(centre), radius), [&](std::uint32_t edge) {
    const Point start = edges_.segments()[edge].a - centre;
    const Point along = edges_.segments()[edge].b - edges_.segments()[edge].a;
    const double nearest = -dot(start, along) / dot(along, along);
    const Point foot = start + nearest * along;
    const double room = radius * radius - dot(foot, foot);
    if (room < -1e-9 * radius * radius) return;
    const double half = std::sqrt(std::max(room, 0.0) / dot(along, along));
    for (const double t : {nearest - half, nearest + half}) {
      if (t >= -1e-9 && t <= 1 + 1e-9) cuts.push_back(std::atan2(start.y + t * along.y, start.x + t * along.x));
    }
  });
  std::sort(cuts.begin(), cuts.end());
  double inside = 0;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const double middle = (cuts[i - 1] + cuts[i]) / 2;
    if (window_.contains(centre + radius * Point{std::cos(middle), std::sin(middle)})) inside += cuts[i] - cuts[i - 1];
  }
  return inside / (2 * pi);
}

}  // namespace stipple
