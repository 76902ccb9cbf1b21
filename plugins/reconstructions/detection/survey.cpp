#include "plugins/reconstructions/detection/survey.hpp"

#include <fmt/core.h>

#include <stipple/kit/fields/cell_limit.hpp>
#include <stipple/kit/limits.hpp>
#include <stipple/kit/patterns/placement.hpp>
#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/reconstructions/detection/seen_weight.hpp"

namespace stipple {

Survey::Survey(const Call& call, Regions regions, const std::variant<double, Field>& detection, const TrendTerms& trend)
    : regions_(std::move(regions)), detection_(detection), seen_trend_(trend.shape()) {
  const Partition& partition = regions_.partition();
  scatters_ = RegionScatters::shared(call, partition, trend.shape());
  const Field* field = std::get_if<Field>(&detection);
  require_cells_within_limit(call, fields_of(trend), partition);
  if (field != nullptr) blaming("detection", [&] { require_cells_within_limit(call, {*field}, partition); });
  if (field != nullptr) seen_trend_.offset = seen_weight(*field, trend.offset);
  const Shared<RegionScatters> seen_scatters = RegionScatters::shared(call, partition, seen_trend_);
  const double log_constant = field != nullptr ? 0 : std::log(std::get<double>(detection));
  log_exposures_.resize(partition.size());
  log_seen_exposures_.resize(partition.size());
  for (std::size_t part = 0; part < partition.size(); ++part) {
    log_exposures_[part] = (*scatters_)[part].log_integral();
    log_seen_exposures_[part] = (*seen_scatters)[part].log_integral() + log_constant;
    if (part % 256 == 255) call.progress(static_cast<double>(part) / static_cast<double>(partition.size()));
  }
  estimate_rates(trend.intercept);
  const Law law = prior();
  if (const double total = std::accumulate(law.mean.begin(), law.mean.end(), 0.0); !(total <= kMostPoints)) {
    throw bad_input(
        "detection",
        fmt::format("there would be about {:.3g} points, past the limit of {}", total, readable(kMostPoints)),
        "Check the detection probability, and the model's intensity if it has one.");
  }
}

CensoredCount Survey::seen(std::size_t row) const {
  return {regions_.counts().least[row], regions_.counts().most[row], log_seen_exposures_[part_of(row)]};
}

void Survey::estimate_rates(double intercept) {
  const stipple_counts& counts = regions_.counts();
  const auto strata = strata_of(counts);
  log_rates_.assign(counts.count, intercept);
  if (!std::isnan(intercept) && strata.size() <= 1) return;
  double total = 0;
  for (const auto& [marks, rows] : strata) {
    std::vector<CensoredCount> observed;
    for (const std::size_t row : rows) observed.push_back(seen(row));
    const double log_rate = censored_log_rate(observed);
    if (!(log_rate < kInfinity)) {
      throw bad_input(
          "regions",
          fmt::format("no count{} has an upper limit and any weight, so the rate is unknown", one_line(marks)),
          "Give at least some counts exactly, or give a model with an intensity.");
    }
    if (log_rate == -kInfinity && std::isnan(intercept)) unseen_[rows[0]] = marks;
    for (const std::size_t row : rows) log_rates_[row] = log_rate;
    total += std::exp(log_rate);
  }
  if (std::isnan(intercept)) return;
  // The model's rate is that of all marks together, and they share it as their counts do.
  for (double& log_rate : log_rates_) {
    log_rate = intercept + (total > 0 ? log_rate - std::log(total) : -std::log(static_cast<double>(strata.size())));
  }
}

Regions Survey::draw_seen_counts(Random& random) const {
  const stipple_counts& counts = regions_.counts();
  Counts drawn;
  drawn.regions.assign(counts.regions, counts.regions + counts.count);
  for (std::size_t row = 0; row < counts.count; ++row)
    drawn.least.push_back(draw_censored(seen(row), log_rates_[row], random));
  return Regions(make_regions(regions_.partition(), std::move(drawn)));
}

Coordinates Survey::draw_missed(const Call& call, std::size_t row, Random& random) const {
  if (const auto found = unseen_.find(row); found != unseen_.end()) {
    call.warn("regions", fmt::format("nothing was seen{}, so the estimated rate is 0 and no missed points are added\n"
                                     "To assume a rate, give a model with an intensity.",
                                     found->second));
  }
  const Scatter& scatter = (*scatters_)[part_of(row)];
  const Field* field = std::get_if<Field>(&detection_);
  if (field == nullptr)
    return scatter.poisson(call, random, log_rates_[row] + std::log1p(-std::get<double>(detection_)));
  const Coordinates all = scatter.poisson(call, random, log_rates_[row]);
  const std::vector<double> chances = seen_weight(*field, Field()).at(regions_.partition().frame(), all.x, all.y);
  Coordinates missed;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (random.uniform() > chances[i]) missed.push_back(all[i]);
  }
  return missed;
}

Survey::Law Survey::prior() const {
  std::vector<double> means(log_exposures_.size());
  for (std::size_t row = 0; row < log_rates_.size(); ++row) {
    means[part_of(row)] += std::exp(log_rates_[row] + log_exposures_[part_of(row)]);
  }
  return {means, means};
}

Survey::Law Survey::posterior() const {
  Law law = prior();
  const std::vector<double> shares = detected_share();
  for (std::size_t part = 0; part < shares.size(); ++part) {
    if (law.mean[part] > 0) law.variance[part] = law.mean[part] *= 1 - shares[part];
  }
  for (std::size_t row = 0; row < log_rates_.size(); ++row) {
    const CensoredCount count = seen(row);
    const bool known = count.least == count.most || !(std::exp(log_rates_[row] + count.log_exposure) > 0);
    const CensoredLaw own = known ? CensoredLaw{0, count.least, 0} : censored_law(count, log_rates_[row]);
    law.mean[part_of(row)] += own.mean;
    law.variance[part_of(row)] += own.variance;
  }
  return law;
}

std::vector<double> Survey::detected_share() const {
  std::vector<double> shares;
  for (std::size_t part = 0; part < log_exposures_.size(); ++part) {
    shares.push_back(std::min(std::exp(log_seen_exposures_[part] - log_exposures_[part]), 1.0));
  }
  return shares;
}

}  // namespace stipple
