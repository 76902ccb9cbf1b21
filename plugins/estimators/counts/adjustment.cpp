#include "plugins/estimators/counts/adjustment.hpp"

#include "plugins/estimators/counts/information.hpp"

namespace stipple {
namespace {

/// Least squares of each parameter on the summaries.
class Slopes {
 public:
  explicit Slopes(const std::vector<const Trial*>& trials) {
    Simulated joint;
    for (const Trial* trial : trials) {
      std::vector<double>& row = joint.rows.emplace_back(trial->summaries);
      row.insert(row.end(), trial->theta.begin(), trial->theta.end());
    }
    const std::size_t count = trials[0]->summaries.size();
    const std::size_t all = joint.rows[0].size();
    const Matrix covariance = joint.covariance();
    const std::vector<double> means = joint.mean();
    Matrix squares(count * count);
    for (std::size_t at = 0; at < squares.size(); ++at) squares[at] = covariance[at / count * all + at % count];
    for (std::size_t j = 0; j < count; ++j) {
      // A summary that is constant, or repeats others, then gets no weight.
      double& own = squares[j * count + j];
      own = own > 1e-20 * (1 + means[j] * means[j]) ? own * (1 + 1e-6) : 1;
      centres_.emplace_back(means[j], std::sqrt(own));
    }
    const Matrix inverted = inverse(squares);
    if (inverted.empty()) throw failure("the summaries of the simulations are not finite");
    for (std::size_t j = count; j < all; ++j) {
      rows_.push_back(times(inverted, {&covariance[j * all], &covariance[j * all] + count}));
    }
  }

  /// What the difference between two sets of summaries predicts for the parameters.
  std::vector<double> effect(const std::vector<double>& summaries, const std::vector<double>& from) const {
    std::vector<double> change(rows_.size());
    for (std::size_t j = 0; j < rows_.size(); ++j) {
      for (std::size_t k = 0; k < from.size(); ++k) change[j] += rows_[j][k] * (summaries[k] - from[k]);
    }
    return change;
  }

  double surprise(const std::vector<double>& observed) const {
    double worst = 0;
    for (std::size_t k = 0; k < observed.size(); ++k)
      worst = std::max(worst, std::abs(observed[k] - centres_[k].first) / centres_[k].second);
    return worst;
  }

 private:
  std::vector<std::vector<double>> rows_;
  std::vector<std::pair<double, double>> centres_;  // the mean and standard deviation of each summary
};

Simulated corrected(const std::vector<const Trial*>& trials, const Slopes& slopes,
                    const std::vector<double>& observed) {
  Simulated sample;
  for (const Trial* trial : trials) {
    std::vector<double>& row = sample.rows.emplace_back(slopes.effect(trial->summaries, observed));
    for (std::size_t j = 0; j < row.size(); ++j) row[j] = trial->theta[j] - row[j];
  }
  return sample;
}

}  // namespace

Adjusted adjust(const std::vector<Trial>& trials, const std::vector<double>& observed, std::size_t keep) {
  std::vector<const Trial*> near;
  for (const Trial& trial : trials) {
    if (!trial.summaries.empty()) near.push_back(&trial);
  }
  const std::size_t least = 4 * (observed.size() + trials[0].theta.size());
  if (near.size() < least) {
    throw bad_input("priors", "hardly any simulation from these priors has about as many points as were counted",
                    "Move or narrow the priors, above all that of the intercept, or raise `simulations`.");
  }
  const Slopes wide(near);
  const Matrix metric = inverse(corrected(near, wide, observed).covariance());
  if (metric.empty()) {
    throw bad_input("priors", "the spread of the parameters that are drawn from these priors cannot be computed",
                    "Give each prior a range of plausible values, neither vast nor next to nothing.");
  }
  std::vector<std::pair<double, const Trial*>> ranked;
  for (const Trial* trial : near)
    ranked.emplace_back(quadratic_form(metric, wide.effect(trial->summaries, observed)), trial);
  std::sort(ranked.begin(), ranked.end());
  near.resize(std::min(std::max(keep, least), near.size()));
  for (std::size_t i = 0; i < near.size(); ++i) near[i] = ranked[i].second;

  const Slopes local(near);
  Adjusted adjusted{corrected(near, local, observed), local.surprise(observed)};
  // Residuals are smaller than the errors that they stand for, by the coefficients that were fitted.
  const std::vector<double> mean = adjusted.posterior.mean();
  const double widening = std::sqrt(static_cast<double>(near.size() + observed.size()) /
                                    static_cast<double>(near.size() - observed.size() - 1));
  for (std::vector<double>& row : adjusted.posterior.rows) {
    for (std::size_t j = 0; j < row.size(); ++j) row[j] = mean[j] + widening * (row[j] - mean[j]);
  }
  return adjusted;
}

}  // namespace stipple
