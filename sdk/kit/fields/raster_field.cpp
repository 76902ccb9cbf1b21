#include <stipple/kit/fields/raster_field.hpp>
#include <stipple/kit/geometry/projection.hpp>

namespace stipple {
namespace {

class RasterField {
 public:
  using Offers = Interfaces<Field, Table>;

  RasterField(Frame frame, const Lattice& lattice, std::vector<double> values, bool longitudes)
      : frame_(std::move(frame)), lattice_(lattice), values_(std::move(values)), longitudes_(longitudes) {}

  stipple_field field() const { return {frame_.raw(), true, 0, lattice_}; }
  Columns table() const {
    return table_.get([&] { return tabulate_field(lattice_, values_); }).view();
  }

  void evaluate(const Frame& frame, std::span<const double> x, std::span<const double> y, double* out) const {
    Coordinates file;
    if (frame.geographic() || !frame_.same_file_system(frame)) {
      file = {{x.begin(), x.end()}, {y.begin(), y.end()}};
      to_file(frame, file.x, file.y);
      x = file.x;
      y = file.y;
    }
    // The outer edge belongs to the raster.
    const Box all = padded({0, 0, static_cast<double>(lattice_.columns), static_cast<double>(lattice_.rows)}, 1e-9);
    for (std::size_t i = 0; i < x.size(); ++i) {
      const Point cell = to_cells({x[i], y[i]});
      out[i] = covers(all, cell) ? value(std::min(static_cast<std::size_t>(cell.x), lattice_.columns - 1),
                                         std::min(static_cast<std::size_t>(cell.y), lattice_.rows - 1))
                                 : kMissing;
    }
  }

  void cut(const Frame& frame, int dimension, std::span<const Piece> pieces, const PieceReceiver& receive) const {
    const Mapping map = [&](std::span<double> x, std::span<double> y) {
      to_file(frame, x, y);
      for (std::size_t i = 0; i < x.size(); ++i) {
        const Point cell = to_cells({x[i], y[i]});
        x[i] = cell.x;
        y[i] = cell.y;
      }
    };
    const CellVisitor visit = [&](const Fragment& cell, std::size_t column, std::size_t row) {
      const double found = value(column, row);
      if (!std::isnan(found)) cell.each_piece([&](const Piece& piece) { receive(piece, found); });
    };
    constexpr double kOfACell = 1e-3;
    each_fragment(pieces, dimension, map, kOfACell,
                  [&](const Fragment& fragment) { cut_by_cells(fragment, lattice_.columns, lattice_.rows, visit); });
  }

 private:
  double value(std::size_t column, std::size_t row) const { return values_[row * lattice_.columns + column]; }

  void to_file(const Frame& from, std::span<double> x, std::span<double> y) const {
    from.to_file(x, y);
    frame_.import(from, x, y);
  }

  Point to_cells(Point p) const {
    if (longitudes_) {
      const double middle =
          lattice_point(lattice_, static_cast<double>(lattice_.columns) / 2, static_cast<double>(lattice_.rows) / 2).x;
      p.x -= 360 * std::round((p.x - middle) / 360);
    }
    const double determinant = cross(lattice_.across, lattice_.down);
    p = p - lattice_.origin;
    return {cross(p, lattice_.down) / determinant, cross(lattice_.across, p) / determinant};
  }

  Frame frame_;
  Lattice lattice_;
  std::vector<double> values_;
  bool longitudes_;
  Lazy<ColumnSet> table_;
};

}  // namespace

Value make_raster_field(Frame frame, const Lattice& lattice, std::vector<double> values, bool longitudes) {
  longitudes = longitudes || frame.geographic();
  return make_value<RasterField>(std::move(frame), lattice, std::move(values), longitudes);
}

Lattice lattice_over(const Box& box, const Frame& frame, std::size_t cells) {
  Box file = box;
  if (frame.geographic()) {
    // The box's corners may lie off the earth, so it is probed on a grid.
    constexpr int kProbes = 32;
    Coordinates probes{{centre(box).x}, {centre(box).y}};
    for (int i = 0; i <= kProbes; ++i) {
      for (int j = 0; j <= kProbes; ++j)
        probes.push_back({box.x0 + width(box) * i / kProbes, box.y0 + height(box) * j / kProbes});
    }
    frame.to_file(probes.x, probes.y);
    file = kEmptyBox;
    for (std::size_t i = 0; i < probes.size(); ++i) {
      const double longitude = probes.x[i] - 360 * std::round((probes.x[i] - probes.x[0]) / 360);
      if (!std::isnan(longitude)) file = joined(file, box_of(Point{longitude, probes.y[i]}));
    }
  }
  const double side = longer_side(file) / static_cast<double>(cells);
  const auto count = [side](double length) {
    return static_cast<std::size_t>(std::max(1.0, std::ceil(length / side - 1e-9)));
  };
  return {count(width(file)), count(height(file)), {file.x0, file.y1}, {side, 0}, {0, -side}};
}

Coordinates cell_centres(const Lattice& lattice) {
  Coordinates centres;
  for (std::size_t row = 0; row < lattice.rows; ++row) {
    for (std::size_t column = 0; column < lattice.columns; ++column) {
      centres.push_back(lattice_point(lattice, static_cast<double>(column) + 0.5, static_cast<double>(row) + 0.5));
    }
  }
  return centres;
}

ColumnSet tabulate_field(const Lattice& lattice, std::vector<double> values) {
  Coordinates centres = cell_centres(lattice);
  ColumnSet columns;
  columns.numbers("x", std::move(centres.x)).key().numbers("y", std::move(centres.y)).key();
  columns.numbers("value", std::move(values));
  return columns;
}

}  // namespace stipple
