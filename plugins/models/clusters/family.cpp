#include "plugins/models/clusters/family.hpp"

#include <fmt/core.h>

#include <stipple/kit/random/distributions.hpp>

#include "plugins/models/thinning/thinning.hpp"

namespace stipple {
namespace {

constexpr auto kTooManyOffspring =
    "Offspring are drawn at the trend's highest value, then thinned. Lower `mu`, or flatten the trend's peaks.";

class Broods {
 public:
  Broods(const Call& call, const stipple_cluster& law, const std::function<Point(Random&)>& displacement,
         Thinning& thinning, Random& random)
      : call_(call), law_(law), displacement_(displacement), thinning_(thinning), random_(random) {}

  /// Every parent within reach of the domain has its brood.
  Coordinates from_parents(const Box& box) {
    require_drawable(thinning_.ceiling() * width(box) * height(box), kTooManyOffspring);
    const Coordinates parents = poisson_in_box(random_, box, law_.parent_intensity);
    for (std::size_t j = 0; j < parents.size(); ++j) add_offspring(parents[j], weight(0), kInfinity);
    return std::move(points_);
  }

  /// Finds the broods that touch the domain through one member each, however far away their parents are. Seen from a
  /// typical point, the parent is one displacement away, its weight is size-biased, and the siblings are a whole brood.
  /// A brood with n points in the domain is met n times that way, so it is kept with the probability 1 / n.
  Coordinates from_members() {
    const Coordinates members = thinning_.poisson(random_);
    for (std::size_t i = 0; i < members.size(); ++i) {
      const std::size_t before = points_.size();
      const Point parent = members[i] - displacement_(random_);
      const double most_siblings = 1 / random_.uniform() - 1;
      points_.push_back(members[i]);
      if (!add_offspring(parent, weight(1), most_siblings)) points_.resize(before);
    }
    return std::move(points_);
  }

 private:
  double weight(double bias) {
    return std::isinf(law_.weight_shape) ? 1 : draw_gamma(random_, law_.weight_shape + bias) / law_.weight_shape;
  }

  /// Stops and returns false as soon as more than `most` are kept.
  bool add_offspring(Point parent, double weight, double most) {
    const double mean = weight * thinning_.ceiling() / law_.parent_intensity;
    require_drawable(mean, kTooManyOffspring);
    const std::size_t before = points_.size();
    for (auto left = static_cast<std::size_t>(draw_poisson(random_, mean)); left > 0;) {
      batch_.resize(std::min<std::size_t>(left, 64));
      left -= batch_.size();
      for (std::size_t i = 0; i < batch_.size(); ++i) batch_.set(i, parent + displacement_(random_));
      thinning_.keep(random_, batch_);
      for (std::size_t i = 0; i < batch_.size(); ++i) points_.push_back(batch_[i]);
      if (++batches_ % 4096 == 0) call_.progress(0);
      if (static_cast<double>(points_.size() - before) > most) return false;
    }
    return true;
  }

  const Call& call_;
  const stipple_cluster& law_;
  const std::function<Point(Random&)>& displacement_;
  Thinning& thinning_;
  Random& random_;
  Coordinates points_;
  Coordinates batch_;
  std::size_t batches_ = 0;
};

}  // namespace

void complete_parents(ParentOptions& parents, TrendOptions& trend) {
  const double product = parents.kappa * parents.mu;
  if (std::isnan(trend.intercept)) {
    trend.intercept = std::log(product);
  } else if (std::isnan(parents.mu)) {
    parents.mu = std::exp(trend.intercept) / parents.kappa;
  } else if (std::isnan(parents.kappa)) {
    parents.kappa = std::exp(trend.intercept) / parents.mu;
  } else if (std::abs(std::log(product) - trend.intercept) > 1e-6) {
    throw bad_input("mu",
                    fmt::format("kappa times mu is {:.6g}, but the intensity, exp(intercept), is {:.6g}", product,
                                std::exp(trend.intercept)),
                    "They must be equal. Give two of the three, and the third follows.");
  }
}

Value simulate_clusters(const Call& call, const Domain& domain, const TrendTerms& trend, const stipple_cluster& law,
                        const std::function<Point(Random&)>& displacement, Random& random) {
  return Thinning(call, domain, trend).pattern([&](Thinning& thinning) {
    Broods broods(call, law, displacement, thinning, random);
    const Box box = padded(domain.bounds(), law.reach);
    // Whichever has fewer broods to try. Members win for wide clusters, and in slivers and scattered islands.
    const bool few_parents = law.parent_intensity * width(box) * height(box) <= thinning.expected_points();
    return few_parents ? broods.from_parents(box) : broods.from_members();
  });
}

}  // namespace stipple
