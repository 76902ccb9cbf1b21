#include "plugins/summaries/parts/intensity_option.hpp"

#include <fmt/core.h>

#include <numeric>

#include <stipple/abi/moments.h>
#include <stipple/kit/summaries/kernel_intensity.hpp>
#include <stipple/wrapper/parameters.hpp>

namespace stipple {
namespace {

TrendTerms intensity_of_model(const Value& model) {
  TrendTerms trend = Trend(model).terms();
  // A model with `moments` promises that its trend is its intensity, and so does one that is nothing but a trend.
  if (!model.offers(STIPPLE_MOMENTS) && model.offers(Parameters::id) &&
      Parameters(model).all().size() > 1 + trend.covariates.size()) {
    throw bad_input("", "the trend of this model is not its intensity, because its points interact",
                    "For `intensity`, fit model.poisson with the same covariates.");
  }
  if (std::isnan(std::accumulate(trend.coefficients.begin(), trend.coefficients.end(), trend.intercept))) {
    throw bad_input("", "the model in `intensity` lacks its intercept or coefficients", "Give them, or fit the model.");
  }
  return trend;
}

KernelIntensity kernel_of(const IntensityOptions& options, const Call& call, const Points& points) {
  try {
    return {call, points, options.kernel_bandwidth.value_or(default_kernel_bandwidth(points.domain()))};
  } catch (const Error& error) {
    throw Error(error.status(), "", error.what());  // the step that runs has no option `bandwidth`
  }
}

}  // namespace

void IntensityOptions::check() const {
  if (kernel_bandwidth && !kernel()) {
    throw bad_input("kernel_bandwidth", "there is no kernel for this bandwidth",
                    "Set intensity = \"kernel\", or remove it.");
  }
}

HeldIntensity IntensityOptions::held(const CurveRequest& request, const Points& standard) const {
  const Frame frame = request.points.frame();
  if (!kernel()) {
    const Value& input = std::get<IntensityInput>(*intensity);
    return {input.offers(Field::id) ? TrendTerms::of_weight(Field(input)) : intensity_of_model(input), frame};
  }
  if (standard.domain().raw() != request.points.domain().raw()) {
    throw bad_input("", "the kernel intensity of one window says nothing about another",
                    "Give the summary a field that covers both as its `intensity`, or none.");
  }
  const auto make = [&] { return kernel_of(*this, request.call, standard).field(request.call); };
  const bool lasts = standard.raw() == request.reference.raw();
  const std::string variant = exact_text(kernel_bandwidth.value_or(0));
  return {TrendTerms::of_weight(lasts ? *request.call.memo({standard.raw()}, variant, make) : make()), frame};
}

std::vector<double> IntensityOptions::at_points(const CurveRequest& request, const Points& points,
                                                const Points& standard) const {
  std::vector<double> values(points.size());
  if (kernel() && !request.reference) {
    const KernelIntensity estimate = kernel_of(*this, request.call, points);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = estimate.left_out(points[i]);
  } else {
    values = held(request, standard).at(points.x(), points.y());
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] > 0 && values[i] < kInfinity) continue;
    throw bad_input(
        "", fmt::format("the intensity is 0 or has no value at the point {}", place_text(points.frame(), points[i])),
        "Give the summary an `intensity` that is positive wherever points can lie.");
  }
  return values;
}

}  // namespace stipple
