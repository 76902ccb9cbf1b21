#include "plugins/estimators/fitting/fitted.hpp"

namespace stipple {

Value fitted_model(const Parameters& family, const Estimates& estimates) {
  constexpr double kNormalQuantile = 1.959963984540054;
  const std::vector<std::size_t> places = family.estimated();
  if (places.size() != estimates.values.size()) throw failure("an estimator found the wrong number of parameters");
  std::vector<double> values = family.values();
  const std::size_t count = values.size();
  std::vector<double> covariance(count * count, kMissing);
  std::vector<double> lower(count, kMissing);
  std::vector<double> upper(count, kMissing);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const std::size_t at = places[i];
    values[at] = estimates.values[i];
    for (std::size_t j = 0; j < places.size() && !estimates.covariance.empty(); ++j) {
      covariance[at * count + places[j]] = estimates.covariance[i * places.size() + j];
    }
    const double margin = kNormalQuantile * std::sqrt(covariance[at * count + at]);
    lower[at] = estimates.lower.empty() ? values[at] - margin : estimates.lower[i];
    upper[at] = estimates.upper.empty() ? values[at] + margin : estimates.upper[i];
  }
  const stipple_uncertainty uncertainty{covariance.data(), lower.data(), upper.data()};
  return family.with(values, &uncertainty);
}

}  // namespace stipple
