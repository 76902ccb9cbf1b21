// Births, deaths and moves of a cluster model's parents (Møller and Waagepetersen 2004), with the offspring integrated
// over each region. Only the parents within reach of the regions' bounds are kept; the rest follow their prior.
#include <numeric>

#include <stipple/kit/hidden/brood_shares.hpp>
#include <stipple/kit/hidden/hidden_chain.hpp>
#include <stipple/kit/limits.hpp>
#include <stipple/kit/random/distributions.hpp>
#include <stipple/kit/random/gamma.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple {
namespace {

double sum_of(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }
double area_of(const Box& box) { return width(box) * height(box); }

class BroodChain final : public HiddenChain {
 public:
  BroodChain(HiddenProblem problem, const Random& random)
      : HiddenChain(std::move(problem), random),
        shares_(mesh_, typical_side(problem_.partition, counts_)),
        law_(model_at(values_).cluster()),
        kernel_(model_at(values_), shares_.sides()),
        background_(10 * CellKernel::kTail / std::pow(longer_side(problem_.partition.bounds()), 2)),
        changes_(counts_.size()),
        steps_(values_.size(), 0.05),
        exact_(std::count(censored_.begin(), censored_.end(), 1) == 0) {
    const std::vector<double> nodes = mesh_.node_masses(mesh_.patch_masses(coefficients()));
    trend_masses_ = mesh_.region_masses(nodes);
    background_mass_ = background_ * sum_of(trend_masses_);
    shares_.weigh(nodes);
    for (std::size_t j = 0; j < mesh_.means.size(); ++j) {
      double squares = 0;
      for (std::size_t i = 0; i < mesh_.patch_weights.size(); ++i) {
        squares += mesh_.patch_weights[i] * std::pow(mesh_.patch_covariates[i * mesh_.means.size() + j], 2);
      }
      steps_[1 + j] = 2 * std::sqrt(sum_of(mesh_.patch_weights) / squares / sum_of(counts_));
    }
    start_among_cases(nodes);
    masses_ = recount(kernel_, trend_masses_, parents_);
    rate_ = sum_of(counts_) / sum_of(masses_);
    steps_[0] = 2 / std::sqrt(1 + sum_of(worths_));
    move_level();
  }

  std::vector<double> factors() const override {
    const CellGrid& grid = mesh_.grid;
    const CellKernel kernel(model_at(values_), {&grid.side, 1});
    const double scale = std::exp(mesh_.intercept(std::log(rate_), coefficients()));
    std::vector<double> factors(grid.size(), scale * background_);
    for (const Parent& parent : parents_) {
      if ((&parent - parents_.data()) % 1024 == 1023) problem_.call.progress(0);
      const Box box = padded(box_of(parent.at), kernel.reach());
      const std::size_t first = grid.column_of(box.x0);
      const std::size_t last = grid.column_of(box.x1);
      for (std::size_t row = grid.row_of(box.y0); row <= grid.row_of(box.y1); ++row) {
        for (std::size_t column = first; column <= last; ++column) {
          const Point cell{static_cast<double>(column) + 0.5, static_cast<double>(row) + 0.5};
          const double square = squared_distance(grid.corner + grid.side * cell, parent.at);
          factors[row * grid.columns + column] += scale * parent.weight * kernel.at(square);
        }
      }
    }
    return factors;
  }

 private:
  struct Parent {
    Point at{};
    double weight = 0;
    std::vector<Share> shares;
  };

  Cluster model_at(const std::vector<double>& values) const { return Cluster(problem_.family.with(values)); }
  Box ground(const CellKernel& kernel) const { return padded(problem_.partition.bounds(), kernel.reach()); }
  bool accept(double log_ratio) { return std::log(random_.uniform()) < log_ratio; }
  Point draw_in(const Box& box) { return {random_.uniform(box.x0, box.x1), random_.uniform(box.y0, box.y1)}; }
  double draw_weight() {
    return std::isinf(law_.weight_shape) ? 1 : draw_gamma(random_, law_.weight_shape) / law_.weight_shape;
  }
  std::vector<Parent> draw_parents(const Box& box, double intensity) {
    if (!(intensity * area_of(box) <= kMostPoints / 100)) {
      throw bad_input("model", "the model has too many parents to sample", "Give it fewer, or smaller clusters.");
    }
    std::vector<Parent> drawn(static_cast<std::size_t>(draw_poisson(random_, intensity * area_of(box))));
    for (Parent& parent : drawn) parent = {draw_in(box), draw_weight(), {}};
    return drawn;
  }
  void find_shares(const CellKernel& kernel, Parent& parent) {
    spend(400 + 6 * static_cast<double>(shares_.find(kernel, parent.at, parent.shares)));
  }

  /// Parents that fall in a region, or within reach of a network, are moved to evenly spaced ranks among the cases.
  void start_among_cases(const std::vector<double>& nodes) {
    parents_ = draw_parents(ground(kernel_), law_.parent_intensity);
    std::vector<Share> reached;
    const auto outside = std::partition(parents_.begin(), parents_.end(), [&](const Parent& parent) {
      if (problem_.partition.dimension() == 1) return shares_.find(kernel_, parent.at, reached) > 0;
      return problem_.partition.locate({&parent.at.x, 1}, {&parent.at.y, 1})[0] >= 0;
    });
    const double spacing = sum_of(counts_) / std::max(1.0, static_cast<double>(outside - parents_.begin()));
    double gap = spacing * random_.uniform();
    auto next = parents_.begin();
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const Mesh::Node& node = mesh_.nodes[i];
      gap -= counts_[node.region] * nodes[i] / trend_masses_[node.region];
      for (; gap < 0 && next != outside; gap += spacing) (next++)->at = node.centre;
    }
  }

  static void add(const Parent& parent, double sign, std::vector<double>& masses) {
    for (const Share& share : parent.shares) masses[share.region] += sign * parent.weight * share.mass;
  }
  /// Finds every parent's shares anew, and returns the regions' masses.
  std::vector<double> recount(const CellKernel& kernel, std::vector<double> trend_masses,
                              std::vector<Parent>& parents) {
    for (double& mass : trend_masses) mass *= background_;
    for (Parent& parent : parents) {
      find_shares(kernel, parent);
      add(parent, 1, trend_masses);
    }
    return trend_masses;
  }
  double log_likelihood(std::size_t region, double mean) const {
    if (censored_[region] != 0) return law_of(region, mean).log_probability;
    return (counts_[region] > 0 ? counts_[region] * std::log(mean) : 0) - mean;
  }
  double log_likelihood(const std::vector<double>& masses, double rate) const {
    double sum = 0;
    for (std::size_t i = 0; i < masses.size(); ++i) sum += log_likelihood(i, rate * masses[i]);
    return sum;
  }
  /// Without this, a chain could drop its parents and explain weakly clustered counts by the background at a vast rate.
  double log_penalty(double total_mass) const {
    return -10 * (cases_ + 10) * std::max(0.0, background_mass_ / total_mass - 0.05);
  }
  /// Exact counts give the rate a gamma law. With intervals it takes a Metropolis step.
  void move_level() {
    cases_ = sum_of(counts_);
    total_mass_ = sum_of(masses_);
    if (exact_) {
      rate_ = draw_gamma(random_, cases_) / total_mass_;
      return;
    }
    const double rate = rate_ * std::exp(steps_[0] * draw_normal(random_));
    if (accept_and_tune(0, log_likelihood(masses_, rate) - log_likelihood(masses_, rate_))) rate_ = rate;
  }

  /// Takes one parent's offspring away and adds another's, if that is accepted. If all counts are exact, the rate is
  /// integrated out, and must be drawn anew before it is used.
  bool exchange(const Parent& leaving, const Parent& coming, double log_odds) {
    add(leaving, -1, changes_);
    add(coming, 1, changes_);
    touched_.clear();
    double total_change = 0;
    for (const Parent* parent : {&leaving, &coming}) {
      for (const Share& share : parent->shares) {
        const double change = std::exchange(changes_[share.region], 0);
        if (change == 0) continue;
        touched_.push_back({share.region, change});
        total_change += change;
        const double mass = masses_[share.region];
        if (!exact_) {
          log_odds +=
              log_likelihood(share.region, rate_ * (mass + change)) - log_likelihood(share.region, rate_ * mass);
        } else if (counts_[share.region] > 0) {
          log_odds += counts_[share.region] * std::log(1 + change / mass);
        }
      }
    }
    if (exact_) log_odds -= cases_ * std::log1p(total_change / total_mass_);
    if (!accept(log_odds + log_penalty(total_mass_ + total_change) - log_penalty(total_mass_))) return false;
    for (const Share& share : touched_) masses_[share.region] += share.mass;
    total_mass_ += total_change;
    return true;
  }

  void move_parents() {
    const Box box = ground(kernel_);
    const double expected = law_.parent_intensity * area_of(box);
    const Parent none;
    Parent fresh;
    for (std::size_t left = 10 + static_cast<std::size_t>(2 * expected); left > 0; --left) {
      const auto count = static_cast<double>(parents_.size());
      if (random_.uniform() < 0.5) {
        fresh.at = draw_in(box);
        fresh.weight = draw_weight();
        find_shares(kernel_, fresh);
        if (exchange(none, fresh, std::log(expected / (count + 1)))) parents_.push_back(fresh);
      } else if (count > 0) {
        Parent& dying = parents_[random_.below(parents_.size())];
        if (!exchange(dying, none, std::log(count / expected))) continue;
        std::swap(dying, parents_.back());
        parents_.pop_back();
      }
    }
    for (Parent& parent : parents_) {
      fresh.at = parent.at + kernel_.reach() * std::exp(random_.uniform(-3, -0.7)) * draw_normal_pair(random_);
      if (!covers(box, fresh.at)) continue;
      fresh.weight = parent.weight;
      find_shares(kernel_, fresh);
      if (exchange(parent, fresh, 0)) std::swap(parent, fresh);
      if (std::isinf(law_.weight_shape)) continue;
      fresh = parent;
      const double stretch = 0.5 * draw_normal(random_);
      fresh.weight *= std::exp(stretch);
      if (exchange(parent, fresh, law_.weight_shape * (stretch - fresh.weight + parent.weight)))
        std::swap(parent, fresh);
    }
  }

  bool accept_and_tune(std::size_t place, double log_odds) {
    const bool accepted = accept(log_odds);
    if (tuning()) steps_[place] *= std::exp(accepted ? 0.09 : -0.06);
    return accepted;
  }

  /// Accepts or rejects new masses, together with the rate that keeps the expected total as it is.
  bool judge(std::size_t place, std::vector<double>& masses, double log_odds) {
    const double before = sum_of(masses_);
    const double after = sum_of(masses);
    const double rate = rate_ * before / after;
    log_odds += log_penalty(after) - log_penalty(before);
    if (!accept_and_tune(place, log_odds + log_likelihood(masses, rate) - log_likelihood(masses_, rate_))) return false;
    masses_.swap(masses);
    rate_ = rate;
    return true;
  }

  /// Proposes a change of the parents' intensity together with the thinning or the births that go with it, which
  /// moves far when the counts say little about single parents.
  bool move_intensity(std::size_t place, double intensity, double log_odds) {
    const double ratio = intensity / law_.parent_intensity;
    std::vector<double> masses = masses_;
    std::vector<Parent> born = draw_parents(ground(kernel_), std::max(0.0, intensity - law_.parent_intensity));
    for (Parent& parent : born) {
      find_shares(kernel_, parent);
      add(parent, 1, masses);
    }
    std::vector<std::size_t> dead;
    for (std::size_t j = parents_.size(); j-- > 0 && ratio < 1;) {
      if (random_.uniform() < ratio) continue;
      dead.push_back(j);
      add(parents_[j], -1, masses);
    }
    if (!judge(place, masses, log_odds)) return false;
    for (const std::size_t j : dead) {
      std::swap(parents_[j], parents_.back());
      parents_.pop_back();
    }
    std::move(born.begin(), born.end(), std::back_inserter(parents_));
    return true;
  }

  bool move_kernel(std::size_t place, const Cluster& model, double log_odds) {
    const CellKernel kernel(model, shares_.sides());
    spare_ = parents_;
    std::erase_if(spare_, [&](const Parent& parent) { return !covers(ground(kernel), parent.at); });
    for (Parent& parent : draw_parents(ground(kernel), kernel.reach() > kernel_.reach() ? law_.parent_intensity : 0)) {
      if (!covers(ground(kernel_), parent.at)) spare_.push_back(std::move(parent));
    }
    std::vector<double> masses = recount(kernel, trend_masses_, spare_);
    if (!judge(place, masses, log_odds)) return false;
    parents_.swap(spare_);
    kernel_ = kernel;
    return true;
  }

  /// A parameter governs either the parents' intensity or the kernel. With `alone`, the parents stay as they are.
  bool move_own(const LogPrior& prior, bool alone) {
    const auto count = static_cast<double>(parents_.size());
    const double from = std::log(values_[prior.place]);
    const double to =
        from + (alone ? 2 / std::sqrt(count + 4) : std::min(steps_[prior.place], 0.5)) * draw_normal(random_);
    std::vector<double> values = values_;
    values[prior.place] = std::exp(to);
    const Cluster model = model_at(values);
    const double intensity = model.cluster().parent_intensity;
    const bool of_intensity = intensity != law_.parent_intensity;
    const double log_odds = prior.log_density(to) - prior.log_density(from);
    bool accepted = false;
    if (alone) {
      accepted = accept(log_odds + count * std::log(intensity / law_.parent_intensity) -
                        (intensity - law_.parent_intensity) * area_of(ground(kernel_)));
    } else {
      accepted =
          of_intensity ? move_intensity(prior.place, intensity, log_odds) : move_kernel(prior.place, model, log_odds);
    }
    if (accepted) {
      values_ = std::move(values);
      law_ = model.cluster();
    }
    return of_intensity;
  }

  void move_coefficient(std::size_t place) {
    const double before = values_[place];
    values_[place] += steps_[place] * draw_normal(random_);
    const std::vector<double> nodes = mesh_.node_masses(mesh_.patch_masses(coefficients()));
    std::vector<double> trend_masses = mesh_.region_masses(nodes);
    shares_.weigh(nodes);
    spare_ = parents_;
    std::vector<double> masses = recount(kernel_, trend_masses, spare_);
    spend(40 * static_cast<double>(mesh_.patch_weights.size()));
    if (judge(place, masses, 0)) {
      parents_.swap(spare_);
      trend_masses_ = std::move(trend_masses);
      return;
    }
    values_[place] = before;
    shares_.weigh(mesh_.node_masses(mesh_.patch_masses(coefficients())));
  }

  void move() override {
    constexpr int kRounds = 3;
    for (int round = 0; round < kRounds; ++round) {
      move_level();
      move_parents();
      for (const LogPrior& prior : problem_.priors) {
        if (!move_own(prior, false)) continue;
        for (int again = 0; again < 4; ++again) move_own(prior, again > 0);
      }
      for (const std::size_t j : problem_.covariates) move_coefficient(1 + j);
      move_level();
    }
    values_[0] = mesh_.intercept(std::log(rate_ * law_.parent_intensity), coefficients());
  }

  BroodShares shares_;
  stipple_cluster law_;
  CellKernel kernel_;
  double background_;  // the tails of ten parents, spread evenly, so that no case is impossible
  double background_mass_ = 0;
  std::vector<Parent> parents_;
  std::vector<Parent> spare_;
  std::vector<double> trend_masses_;
  std::vector<double> masses_;  // the counts have the means rate_ * masses_
  double rate_ = 0;
  double cases_ = 0;
  double total_mass_ = 0;
  std::vector<double> changes_;  // 0 between calls
  std::vector<Share> touched_;
  std::vector<double> steps_;  // of each parameter
  bool exact_;                 // no count is an interval
};

}  // namespace

std::unique_ptr<HiddenChain> make_brood_chain(HiddenProblem problem, const Random& random) {
  // So many cases pin every parent in its place, and the chain would add ever more of them.
  if (std::accumulate(problem.least.begin(), problem.least.end(), 0.0) > kMostPoints) {
    throw bad_input("regions", "the cases pass the limit of " + readable(kMostPoints) + " for a cluster model",
                    "Check that the column holds counts, or use model.lgcp or model.poisson.");
  }
  return std::make_unique<BroodChain>(std::move(problem), random);
}

}  // namespace stipple
