// A trend's values at points and on pieces.
#pragma once

#include <stipple/wrapper/domain.hpp>
#include <stipple/wrapper/trend.hpp>

namespace stipple {

/// The offset, if there is one, then the covariates.
std::vector<Field> fields_of(const TrendTerms& trend);
bool is_stepwise(const TrendTerms& trend);
/// The side of the cells on which the trend's fields say that they are smooth, in a domain with these bounds.
double smooth_side(const TrendTerms& trend, const Box& bounds);

/// The logarithm of the trend at points of `frame`; minus infinity where it is 0 or a field has no value.
/// Throws bad input where the offset is negative or a value is infinite.
void log_trend(const TrendTerms& trend, const Frame& frame, std::span<const double> x, std::span<const double> y,
               double* out);

/// Cuts a domain wherever a field of the trend jumps, leaving out the parts where one has no value. If the trend is
/// stepwise, each piece comes with its logarithm there.
void cut_by_trend(const TrendTerms& trend, const Domain& domain, const PieceReceiver& receive);

/// What identifies a trend to Call::memo, besides the geometry.
struct TrendKey {
  TrendKey(const TrendTerms& trend, const Value& geometry);
  std::vector<const stipple_value*> values;
  std::string numbers;
};

/// "(x, y)" as the user's file has them.
std::string place_text(const Frame& frame, Point p);

}  // namespace stipple
