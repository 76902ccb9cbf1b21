// The rows of the regressions to which fits of point patterns reduce.
#pragma once

#include <stipple/wrapper/points.hpp>
#include <stipple/wrapper/trend.hpp>

namespace stipple {

/// A row for each location: 1 for the intercept, the covariates, then any statistics of interaction.
struct Design {
  std::size_t columns = 0;
  std::vector<double> values;   // row by row
  std::vector<double> offsets;  // added to the linear predictor; minus infinity where the intensity is 0

  /// The trend at points of `frame`, with `extra` columns of 0 after it. The offsets are the logarithm of the trend's.
  static Design of_trend(const TrendTerms& trend, const Frame& frame, const Coordinates& places, std::size_t extra = 0);

  std::size_t rows() const { return offsets.size(); }
  const double* row(std::size_t index) const { return &values[index * columns]; }
  double* row(std::size_t index) { return &values[index * columns]; }

  double predictor(std::size_t index, std::span<const double> coefficients) const {
    double sum = offsets[index];
    for (std::size_t j = 0; j < columns; ++j) sum += values[index * columns + j] * coefficients[j];
    return sum;
  }

  /// Throws bad input, against `points`, if the trend is 0 or has no data at one of these observed places.
  void require_possible(const Frame& frame, const Coordinates& places) const;
};

}  // namespace stipple
