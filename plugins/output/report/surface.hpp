#pragma once

#include <stipple/kit/numerics/statistics.hpp>
#include <stipple/wrapper/table.hpp>

#include "plugins/output/report/json.hpp"

namespace stipple {

/// Spectra on one grid of frequencies, averaged over blocks of it and over the repeats, to be drawn as an image.
class Surface {
 public:
  /// Whether the columns are wx, wy and value, with some rows.
  static bool fits(const Columns& table);

  /// The first table sets the grid.
  explicit Surface(const Columns& table);
  void add(const Columns& table);
  Json to_json() const;

 private:
  struct Axis {
    explicit Axis(std::span<const double> frequencies);
    /// `blocks` for a frequency outside the grid.
    std::size_t block(double frequency) const;

    double start;
    double width;  // of a block
    std::size_t blocks;
    std::size_t pooled;  // frequencies in each
  };

  Axis across_;
  Axis up_;
  std::vector<Spread> blocks_;
};

}  // namespace stipple
