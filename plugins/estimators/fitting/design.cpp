#include "plugins/estimators/fitting/design.hpp"

#include <fmt/core.h>

#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/trend/trend_values.hpp>

namespace stipple {

Design Design::of_trend(const TrendTerms& trend, const Frame& frame, const Coordinates& places, std::size_t extra) {
  Design design{1 + trend.covariates.size() + extra, {}, std::vector<double>(places.size())};
  design.values.resize(design.columns * places.size());
  log_trend(TrendTerms::of_weight(trend.offset), frame, places.x, places.y, design.offsets.data());
  for (std::size_t i = 0; i < places.size(); ++i) design.row(i)[0] = 1;
  for (std::size_t j = 0; j < trend.covariates.size(); ++j) {
    const std::vector<double> values = trend.covariates[j].at(frame, places.x, places.y);
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (std::isinf(values[i])) {
        throw bad_input(
            "model", fmt::format("the covariate '{}' is infinite at {}", trend.names[j], place_text(frame, places[i])),
            "For the logarithm of a density that can be 0, use `offset` instead.");
      }
      if (std::isnan(values[i])) design.offsets[i] = -kInfinity;
      design.row(i)[1 + j] = std::isnan(values[i]) ? 0 : values[i];
    }
  }
  return design;
}

void Design::require_possible(const Frame& frame, const Coordinates& places) const {
  std::vector<std::string> impossible;
  for (std::size_t i = 0; i < rows(); ++i) {
    if (offsets[i] == -kInfinity) impossible.push_back(impossible.size() < 3 ? place_text(frame, places[i]) : "");
  }
  if (impossible.empty()) return;
  throw bad_input("points",
                  fmt::format("the offset is 0, or a field has no data, at {}: {}",
                              counted(static_cast<double>(impossible.size()), "point"), listed(impossible, 3)),
                  "Fill in the field there, or leave those points out with a smaller domain.");
}

}  // namespace stipple
