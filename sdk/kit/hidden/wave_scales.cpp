#include <Eigen/Core>

#include <stipple/kit/hidden/wave_scales.hpp>

namespace stipple {
namespace {

constexpr double kKnotSpacing = 0.25;

Eigen::Map<Eigen::ArrayXd> as_array(std::vector<double>& values) { return {values.data(), std::ssize(values)}; }

}  // namespace

WaveScales::WaveScales(const HiddenProblem& problem, Torus& torus, std::span<const double> counts)
    : amplitudes(torus.band_count()),
      precisions(amplitudes),
      sizes(amplitudes),
      slopes(problem.priors.size(), amplitudes),
      problem_(problem),
      torus_(torus),
      information_(amplitudes) {
  for (const std::uint32_t band : torus.bands()) ++sizes[band];
  std::map<double, double> cases_by_side;
  for (std::size_t region = 0; region < counts.size(); ++region) {
    if (counts[region] == 0) continue;
    cases_by_side[std::exp2(std::round(4 * std::log2(region_side(problem.partition, region))) / 4)] += counts[region];
  }
  // A square of side h keeps about exp(-(w h)^2 / 12) of a wave's power. The constant wave is lost in the intercept.
  const auto cells = static_cast<double>(problem.mesh->grid.size());
  for (std::size_t band = 1; band < information_.size(); ++band) {
    const double frequency = torus.frequency(band);
    for (const auto& [side, cases] : cases_by_side) {
      information_[band] += cases / cells * std::exp(-frequency * frequency * side * side / 12);
    }
  }
}

const std::vector<float>& WaveScales::knot(const std::vector<int>& index) {
  std::vector<float>& logs = knots_[index];
  if (!logs.empty()) return logs;
  std::vector<double> values = problem_.start;
  values[0] = 0;
  for (std::size_t j = 0; j < index.size(); ++j) values[problem_.priors[j].place] = std::exp(kKnotSpacing * index[j]);
  for (const double each : torus_.spectrum(LatentField(problem_.family.with(values)))) {
    logs.push_back(static_cast<float>(std::log(each)));
  }
  return logs;
}

void WaveScales::set(std::span<const double> logs) {
  const std::size_t count = logs.size();
  std::vector<double>& log_spectrum = amplitudes;
  std::fill(log_spectrum.begin(), log_spectrum.end(), 0.0);
  for (std::vector<double>& slope : slopes) std::fill(slope.begin(), slope.end(), 0.0);
  std::vector<int> index(count);
  std::vector<double> shares(count);
  for (std::size_t corner = 0; corner < (std::size_t{1} << count); ++corner) {
    const auto upper = [&](std::size_t j) { return ((corner >> j) & 1U) != 0; };
    for (std::size_t j = 0; j < count; ++j) {
      const double below = std::floor(logs[j] / kKnotSpacing);
      index[j] = static_cast<int>(below) + (upper(j) ? 1 : 0);
      shares[j] = upper(j) ? logs[j] / kKnotSpacing - below : 1 + below - logs[j] / kKnotSpacing;
    }
    const Eigen::ArrayXd found = Eigen::Map<const Eigen::ArrayXf>(knot(index).data(), std::ssize(sizes)).cast<double>();
    // The last round gives the value itself.
    for (std::size_t along = 0; along <= count; ++along) {
      double weight = 1;
      for (std::size_t j = 0; j < count; ++j) weight *= j != along ? shares[j] : (upper(j) ? 1 : -1) / kKnotSpacing;
      as_array(along < count ? slopes[along] : log_spectrum) += weight * found;
    }
  }
  const Eigen::ArrayXd priors = as_array(log_spectrum).exp();
  as_array(precisions) = 1 / (1 + priors * as_array(information_));
  as_array(amplitudes) = (priors * as_array(precisions)).sqrt();
  variance = (as_array(sizes) * priors).sum() / static_cast<double>(torus_.size());
}

}  // namespace stipple
