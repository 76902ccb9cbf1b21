#include <stipple/kit/hidden/hidden_chain.hpp>
#include <stipple/kit/magnitudes.hpp>

namespace stipple {

HiddenChain::HiddenChain(HiddenProblem problem, const Random& random)
    : problem_(std::move(problem)),
      mesh_(*problem_.mesh),
      random_(random),
      values_(problem_.start),
      counts_(mesh_.region_count),
      worths_(counts_),
      censored_(counts_.size()) {
  values_[0] = 0;
  const std::vector<double> masses = mesh_.region_masses(mesh_.node_masses(mesh_.patch_masses(coefficients())));
  std::vector<CensoredCount> observed;
  for (std::size_t i = 0; i < masses.size(); ++i) {
    observed.push_back(
        {problem_.least[i], problem_.most[i], std::log(finite_from_model(masses[i], "the range of the trend"))});
  }
  const double level = censored_log_rate(observed);
  if (!std::isfinite(level)) {
    throw bad_input("regions", "the counts do not tell the rate of cases",
                    "Some region must have a case and an `offset` above 0, and some count an upper limit. Check the "
                    "counts, and that the offset covers the regions.");
  }
  for (std::size_t i = 0; i < counts_.size(); ++i) {
    if (!(masses[i] > 0)) continue;
    counts_[i] = worths_[i] = problem_.least[i];
    if (problem_.least[i] == problem_.most[i]) continue;
    const double mean = std::exp(level) * masses[i];
    const CensoredLaw law = law_of(i, mean);
    censored_[i] = 1;
    counts_[i] = law.mean;
    worths_[i] = std::clamp(mean - law.variance, 0.0, law.mean);
  }
}

void HiddenChain::spend(double work) {
  work_ += work;
  if (work_ < reported_work_ + 1e7) return;
  reported_work_ = work_;
  problem_.call.progress(0);
}

}  // namespace stipple
