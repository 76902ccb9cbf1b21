#include <numeric>

#include <stipple/kit/hidden/hidden_chain.hpp>
#include <stipple/kit/random/censored.hpp>

namespace stipple {

HiddenChain::HiddenChain(HiddenProblem problem, const Random& random)
    : problem_(std::move(problem)),
      mesh_(*problem_.mesh),
      random_(random),
      values_(problem_.start),
      counts_(mesh_.region_count) {
  values_[0] = 0;
  const std::vector<double> masses = mesh_.region_masses(mesh_.node_masses(mesh_.patch_masses(coefficients())));
  std::vector<CensoredCount> observed;
  for (std::size_t i = 0; i < masses.size(); ++i) {
    observed.push_back({problem_.least[i], problem_.most[i], std::log(masses[i])});
  }
  const double level = censored_log_rate(observed);
  if (!std::isfinite(level)) {
    throw bad_input("regions", "the counts do not tell the rate of cases",
                    "Some region with weight must have a case, and some count an upper limit.");
  }
  impute(level, masses);
}

void HiddenChain::impute(double level, std::span<const double> masses) {
  for (std::size_t i = 0; i < counts_.size(); ++i) {
    if (!(masses[i] > 0)) continue;
    const double least = problem_.least[i];
    const double most = problem_.most[i];
    counts_[i] = least == most ? least : draw_censored({least, most, std::log(masses[i])}, level, random_);
  }
}

}  // namespace stipple
