#pragma once

#include <stipple/kit/trend/trend_values.hpp>

namespace stipple {

/// An intensity that stays as it is while points move: a trend, seen from one frame. It is 0 where it has no value.
class HeldIntensity {
 public:
  HeldIntensity(TrendTerms trend, Frame frame)
      : trend_(std::move(trend)), frame_(std::move(frame)), factor_(std::exp(trend_.intercept)) {}

  const TrendTerms& trend() const { return trend_; }
  HeldIntensity times(double factor) const {
    TrendTerms scaled = trend_;
    scaled.intercept += std::log(factor);
    return {scaled, frame_};
  }

  double at(Point p) const {
    if (trend_.flat()) return factor_;
    double value = 0;
    if (trend_.covariates.empty()) {
      trend_.offset.evaluate(frame_, {&p.x, 1}, {&p.y, 1}, &value);
      if (value >= 0 && value < kInfinity) return factor_ * value;
    }
    log_trend(trend_, frame_, {&p.x, 1}, {&p.y, 1}, &value);
    return std::exp(value);
  }

  std::vector<double> at(std::span<const double> x, std::span<const double> y) const {
    std::vector<double> values(x.size());
    log_trend(trend_, frame_, x, y, values.data());
    for (double& value : values) value = std::exp(value);
    return values;
  }

 private:
  TrendTerms trend_;
  Frame frame_;
  double factor_;
};

}  // namespace stipple
