// Fields on lattices.
#pragma once

#include <stipple/wrapper/field.hpp>
#include <stipple/wrapper/points.hpp>

namespace stipple {

/// A field that is constant on each cell. `values` go row by row, with NaN for no data. With `longitudes`, x is the
/// same place 360 further on. It also offers a table.
Value make_raster_field(Frame frame, const Lattice& lattice, std::vector<double> values, bool longitudes = false);

/// Square cells over a box of the frame's plane, `cells` along its longer side, with the first row at the top.
Lattice lattice_over(const Box& box, const Frame& frame, std::size_t cells);
/// In file coordinates, row by row.
Coordinates cell_centres(const Lattice& lattice);
/// The columns x, y and value.
ColumnSet tabulate_field(const Lattice& lattice, std::vector<double> values);

}  // namespace stipple
