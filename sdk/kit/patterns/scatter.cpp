#include <fmt/core.h>

#include <set>

#include <stipple/kit/geometry/cutting.hpp>
#include <stipple/kit/limits.hpp>
#include <stipple/kit/patterns/scatter.hpp>
#include <stipple/kit/random/distributions.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple {
namespace {

constexpr std::size_t kBatch = 4096;

double log_sum(double a, double b) {
  const auto [low, high] = std::minmax(a, b);
  return low == -kInfinity ? high : high + std::log1p(std::exp(low - high));
}

/// The coefficients that some fields have been asked for with.
class Requests {
 public:
  bool is_first(const std::string& coefficients) {
    const std::lock_guard lock(mutex_);
    if (known_.size() == 4096) known_.clear();
    return known_.insert(coefficients).second;
  }

 private:
  std::mutex mutex_;
  std::set<std::string> known_;
};

/// Fits and parameter draws use each set of coefficients once. The memo would fill with copies of all the pieces, so a
/// trend with covariates enters it only when it is asked for again.
template <class Make, class T = std::invoke_result_t<Make>>
Shared<T> shared_by_trend(const Call& call, const TrendTerms& trend, const Value& geometry, Make make) {
  const TrendKey key(trend, geometry);
  if (!trend.covariates.empty()) {
    const auto requests = call.memo(key.values, "", [] { return std::make_unique<Requests>(); });
    if ((*requests)->is_first(key.numbers)) return Shared<T>(make_value<T>(make()));
  }
  return call.memo(key.values, key.numbers, make);
}

void warn_of_detail(const Call& call) {
  call.warn("",
            "a formula has detail finer than the grid on which it was bounded, so narrow peaks may get too few "
            "points\nRaise `resolution` in the formula's step.");
}

}  // namespace

Scatter::Scatter(Domain domain, TrendTerms trend, double grid_side)
    : domain_(std::move(domain)),
      trend_(std::move(trend)),
      frame_(domain_.frame()),
      stepwise_(is_stepwise(trend_)),
      direct_(stepwise_ && !frame_.geographic()) {
  // Edges that were cut in another plane are followed closely, not exactly, so each draw is then checked.
  for (const Field& field : fields_of(trend_)) direct_ = direct_ && frame_.same_plane(field.frame());
  std::vector<Piece> pieces;
  std::vector<double> logs;
  double covered = 0;
  cut_by_trend(trend_, domain_, [&](const Piece& piece, double log_value) {
    covered += measure(piece, domain_.dimension());
    if (log_value == -kInfinity) return;
    pieces.push_back(piece);
    logs.push_back(log_value);
  });
  coverage_ = covered / domain_.measure();
  if (!stepwise_) bound_smooth_trend(pieces, logs, grid_side);
  log_scale_ = logs.empty() ? -kInfinity : *std::max_element(logs.begin(), logs.end());
  if (log_scale_ == -kInfinity) return;
  levels_ = std::move(logs);
  for (double& level : levels_) level = std::exp(level - log_scale_);
  sampler_ = PieceSampler(std::move(pieces), domain_.dimension(), levels_);
  if (stepwise_) {
    log_integral_ = log_mass();
    return;
  }
  // A floor keeps every piece in play, so that what the grid missed can still be met.
  const double floor = 1e-2 * sampler_.mass() / domain_.measure();
  for (double& level : levels_) level = std::max(level, floor);
  sampler_ = PieceSampler(sampler_.pieces(), domain_.dimension(), levels_);
}

void Scatter::bound_smooth_trend(std::vector<Piece>& pieces, std::vector<double>& logs, double grid_side) {
  const int dimension = domain_.dimension();
  pieces = cut_by_grid(pieces, dimension, domain_.bounds(), std::min(grid_side, longer_side(domain_.bounds()) / 2));
  logs.resize(pieces.size());
  constexpr std::size_t kProbes = 7;
  Coordinates probes;
  std::vector<double> values(kBatch * kProbes);
  for (std::size_t first = 0; first < pieces.size(); first += kBatch) {
    const std::size_t count = std::min(kBatch, pieces.size() - first);
    probes.resize(0);
    for (const Piece& piece : std::span(pieces).subspan(first, count)) {
      const Point middle = centre(piece, dimension);
      for (const Point p : {middle, piece.a, piece.b, piece.c, 0.5 * (piece.a + piece.b), 0.5 * (piece.b + piece.c),
                            0.5 * (piece.c + piece.a)}) {
        probes.push_back(p + 1e-4 * (middle - p));  // off the edge, where a field may jump
      }
    }
    log_trend(trend_, frame_, probes.x, probes.y, values.data());
    for (std::size_t i = 0; i < count; ++i) {
      const auto [least, most] = std::minmax_element(&values[i * kProbes], &values[i * kProbes] + kProbes);
      log_integral_ = log_sum(log_integral_, values[i * kProbes] + std::log(measure(pieces[first + i], dimension)));
      // Room for a peak between the probes: more where they differ more.
      logs[first + i] = *most + 0.02 + (*most > *least ? 0.25 * std::min(*most - *least, 2.0) : 0);
    }
  }
}

Shared<Scatter> Scatter::shared(const Call& call, const Domain& domain, const TrendTerms& trend) {
  return shared_by_trend(call, trend, domain,
                         [&] { return Scatter(domain, trend, smooth_side(trend, domain.bounds())); });
}

void Scatter::require_not_empty(const char* key, const char* noun) const {
  if (!empty()) return;
  throw bad_input(key, fmt::format("the {} is 0 or has no data everywhere in the domain", noun),
                  "Check that the layers meet.");
}

std::vector<Scatter::Excess> Scatter::thin(Random& random, std::span<double> x, std::span<double> y,
                                           double* log_values) const {
  std::vector<std::size_t> chosen(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    chosen[i] = sampler_.choose(random);
    const Point p = sampler_.draw(chosen[i], random);
    x[i] = p.x;
    y[i] = p.y;
  }
  std::vector<Excess> excesses;
  if (direct_) {
    for (std::size_t i = 0; i < x.size(); ++i) log_values[i] = log_scale_ + std::log(levels_[chosen[i]]);
    return excesses;
  }
  log_trend(trend_, frame_, x, y, log_values);
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (frame_.geographic() && !domain_.contains({x[i], y[i]})) log_values[i] = -kInfinity;
    if (stepwise_) continue;
    const double level = std::exp(log_values[i] - log_scale_);
    if (level > levels_[chosen[i]]) excesses.push_back({chosen[i], level});
    if (random.uniform() * levels_[chosen[i]] >= level) log_values[i] = -kInfinity;
  }
  return excesses;
}

void Scatter::propose(const Call& call, Random& random, std::span<double> x, std::span<double> y,
                      double* log_values) const {
  if (!thin(random, x, y, log_values).empty()) warn_of_detail(call);
}

Scatter Scatter::raised(const Call& call, const std::vector<Excess>& excesses) const {
  warn_of_detail(call);
  call.progress(0);
  Scatter copy = *this;
  for (const Excess& excess : excesses) {
    if (!std::isfinite(excess.level)) {
      throw bad_input("", "a formula rises too steeply to be drawn from", "Smooth it, or cap it with min(...).");
    }
    copy.levels_[excess.piece] = std::max(copy.levels_[excess.piece], 2 * excess.level);
  }
  copy.sampler_ = PieceSampler(sampler_.pieces(), domain_.dimension(), copy.levels_);
  return copy;
}

bool Scatter::draw_some(Random& random, std::size_t proposals, Coordinates& kept, std::vector<Excess>& excesses) const {
  Coordinates batch;
  batch.resize(proposals);
  std::vector<double> logs(proposals);
  excesses = thin(random, batch.x, batch.y, logs.data());
  for (std::size_t i = 0; i < proposals; ++i) {
    if (logs[i] > -kInfinity) kept.push_back(batch[i]);
  }
  return excesses.empty();
}

void Scatter::draw(const Call& call, Random& random, std::span<double> x, std::span<double> y) const {
  if (direct_) return sampler_.draw(random, x, y);
  std::optional<Scatter> higher;  // for this draw alone, so that no other depends on it
  Coordinates kept;
  std::vector<Excess> excesses;
  for (std::size_t tried = 0; kept.size() < x.size();) {
    const Scatter& current = higher ? *higher : *this;
    const std::size_t proposals = std::min(kBatch, x.size() - kept.size() + tried / 4);
    tried += proposals;
    if (!current.draw_some(random, proposals, kept, excesses)) {
      higher = current.raised(call, excesses);
      kept.resize(0);
    }
    if (tried > 2000000 + 100000 * x.size()) {
      throw bad_input("", "hardly any location has weight: the formula's peaks are far narrower than its grid",
                      "Raise `resolution`, or give the weight as a raster.");
    }
    if (proposals == kBatch) call.progress(0);
  }
  std::copy_n(kept.x.begin(), x.size(), x.begin());
  std::copy_n(kept.y.begin(), y.size(), y.begin());
}

Coordinates Scatter::poisson(const Call& call, Random& random, double log_factor) const {
  Coordinates kept;
  if (empty()) return kept;
  const double mean = std::exp(log_mass() + log_factor);
  if (!(mean <= kMostPoints)) {
    throw bad_input(
        "", fmt::format("the model would give about {:.3g} points, past the limit of {}", mean, readable(kMostPoints)),
        "The intercept is the logarithm of the points per unit area, in the domain's unit. Lower it, or "
        "set `intensity` instead.");
  }
  auto left = static_cast<std::size_t>(draw_poisson(random, mean));
  if (direct_) {
    kept.resize(left);
    sampler_.draw(random, kept.x, kept.y);
    return kept;
  }
  for (std::vector<Excess> excesses; left > 0; left -= std::min(left, kBatch)) {
    if (left > kBatch) call.progress(0);
    if (!draw_some(random, std::min(left, kBatch), kept, excesses)) {
      return raised(call, excesses).poisson(call, random, log_factor);
    }
  }
  return kept;
}

RegionScatters::RegionScatters(Partition partition, TrendTerms trend)
    : partition_(std::move(partition)),
      trend_(std::move(trend)),
      grid_side_(smooth_side(trend_, partition_.bounds())),
      parts_(partition_.size()) {}

Shared<RegionScatters> RegionScatters::shared(const Call& call, const Partition& partition, const TrendTerms& trend) {
  return shared_by_trend(call, trend, partition, [&] { return RegionScatters(partition, trend); });
}

const Scatter& RegionScatters::operator[](std::size_t part) const {
  return parts_[part].get([&] { return Scatter(partition_.part(part), trend_, grid_side_); });
}

}  // namespace stipple
