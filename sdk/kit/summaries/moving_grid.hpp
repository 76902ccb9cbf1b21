#pragma once

#include <stipple/kit/summaries/cell_layout.hpp>
#include <stipple/wrapper/points.hpp>

namespace stipple {

/// Finds the points within a fixed reach of a place, while they move.
class MovingGrid {
 public:
  struct Near {
    std::uint32_t point;
    double square;  // of the distance
  };
  static constexpr std::uint32_t kNobody = ~0U;

  MovingGrid(const Box& box, std::span<const double> x, std::span<const double> y, double reach)
      : layout_(box, reach * (1 + 1e-6), x.size()), reach_(reach), rows_(layout_.size()), found_(x.size() + 1) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      places_.push_back({x[i], y[i]});
      insert(static_cast<std::uint32_t>(i));
    }
  }

  std::size_t size() const { return places_.size(); }
  Point operator[](std::size_t point) const { return places_[point]; }

  /// All but `except`. The result is valid until the next call.
  std::span<const Near> near(Point p, std::uint32_t except) {
    const double limit = reach_ * reach_;
    const std::size_t column = layout_.column(p.x);
    const std::size_t top = layout_.row(p.y + reach_);
    Near* out = found_.data();
    for (std::size_t row = layout_.row(p.y - reach_); row <= top; ++row) {
      for (const Entry& entry : rows_[row * layout_.columns() + column]) {
        const double square = squared_distance(p, entry.at);
        *out = {entry.point, square};
        out += static_cast<int>(square <= limit) & static_cast<int>(entry.point != except);
      }
    }
    return {found_.data(), out};
  }

  void move(std::uint32_t point, Point to) {
    each_row(places_[point], [point](std::vector<Entry>& row) {
      *std::find_if(row.begin(), row.end(), [point](const Entry& entry) { return entry.point == point; }) = row.back();
      row.pop_back();
    });
    places_[point] = to;
    insert(point);
  }

 private:
  struct Entry {
    Point at;
    std::uint32_t point;
  };

  template <class Visit>
  void each_row(Point p, Visit visit) {
    const std::size_t column = layout_.column(p.x);
    const std::size_t first = layout_.row(p.y) * layout_.columns();
    for (std::size_t c = column - (column > 0 ? 1 : 0); c < std::min(column + 2, layout_.columns()); ++c) {
      visit(rows_[first + c]);
    }
  }
  void insert(std::uint32_t point) {
    each_row(places_[point], [&](std::vector<Entry>& row) { row.push_back({places_[point], point}); });
  }

  CellLayout layout_;
  double reach_;
  std::vector<Point> places_;
  /// Each cell lists the points of its left and right neighbours too: searches are far commoner than moves, and so
  /// run over three lists, not nine.
  std::vector<std::vector<Entry>> rows_;
  std::vector<Near> found_;
};

}  // namespace stipple
