#include <fmt/core.h>

#include <numbers>

#include <stipple/kit/random/distributions.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/model.hpp>
#include <stipple/wrapper/moments.hpp>
#include <stipple/wrapper/simulate.hpp>

#include "plugins/models/determinantal/projection.hpp"
#include "plugins/models/limits/limited_model.hpp"
#include "plugins/models/thinning/thinning.hpp"

namespace stipple {
namespace {

using std::numbers::pi;

constexpr double kMostWaves = 6000;

void require_existence(const char* key, double intensity, double sigma) {
  if (!(intensity * pi * sigma * sigma > 1 + 1e-9)) return;
  throw bad_input(key,
                  fmt::format("no determinantal process has `sigma` {:.6g} and an intensity that reaches {:.6g}: it "
                              "needs intensity * pi * sigma^2 <= 1",
                              sigma, intensity),
                  fmt::format("Lower `sigma` to {:.4g} or less, or lower the intensity. For stronger repulsion use "
                              "`model.strauss` or `model.hardcore`.",
                              0.9995 / std::sqrt(pi * intensity)));
}

class GaussianDeterminantal {
 public:
  static constexpr auto name = "model.dpp_gaussian";
  static constexpr auto summary = "Mild repulsion whose moments are known exactly: the Gaussian determinantal process.";
  static constexpr auto manual = R"(
The joint intensity of any points is the determinant of sqrt(trend(u) trend(v)) exp(-|u - v|^2 / sigma^2), so that

    g(r) = 1 - exp(-2 r^2 / sigma^2)

It exists only if intensity * pi * sigma^2 <= 1, at the trend's highest value. It is drawn by the spectral method on a
torus round the domain, wide enough that its seam changes no correlation by more than 1e-10. The time grows with the cube
of the number of points on that torus, which may be at most 6,000.

Lavancier, Møller and Rubak (2015).)";
  static constexpr auto references =
      "Lavancier, F., Møller, J. and Rubak, E. (2015). Determinantal point process models and statistical inference. "
      "Journal of the Royal Statistical Society, Series B 77, 853–877.";

  struct Options {
    double sigma;

    static void declare(OptionList<Options>& list) {
      list.add("sigma", &Options::sigma, "The range of the repulsion.").positive().length().estimated();
    }
  };
  using Offers = Interfaces<Simulate, Moments>;

  static void complete(Options& options, TrendOptions& trend) {
    if (!trend.offset && trend.covariates.empty()) require_existence("sigma", std::exp(trend.intercept), options.sigma);
  }

  GaussianDeterminantal(const Options& options, TrendTerms trend) : sigma_(options.sigma), trend_(std::move(trend)) {}

  double pair_correlation(double r) const { return -std::expm1(-2 * r * r / (sigma_ * sigma_)); }
  double k(double r) const { return std::max(pi * r * r - pi * sigma_ * sigma_ / 2 * pair_correlation(r), 0.0); }
  double spectral_density(double frequency) const {
    const double intensity = std::exp(trend_.intercept);
    const double share = intensity * pi * sigma_ * sigma_;
    if (share > 1 + 1e-9) return kMissing;
    return intensity * (1 - share / 2 * std::exp(-sigma_ * sigma_ * frequency * frequency / 8)) / (4 * pi * pi);
  }

  Value simulate(const Call& call, const Domain& domain, Random& random) const {
    Thinning thinning(call, domain, trend_);
    require_existence("", thinning.peak(), sigma_);
    const double highest = 1 / (pi * sigma_ * sigma_);
    if (thinning.ceiling() > highest) thinning.fix_ceiling(highest);
    const Box torus = padded(domain.bounds(), 2.5 * sigma_);
    return thinning.pattern([&](Thinning& thin) {
      Coordinates points = draw_projection_process(call, torus, choose_waves(torus, thin.ceiling(), random), random);
      thin.keep(random, points);
      return points;
    });
  }

 private:
  /// Takes each wave of the torus with its eigenvalue as the probability.
  Coordinates choose_waves(const Box& torus, double intensity, Random& random) const {
    if (const double expected = intensity * width(torus) * height(torus); expected > kMostWaves) {
      throw bad_input("",
                      fmt::format("a determinantal pattern of about {} points, before thinning to the domain and the "
                                  "trend, is past the limit of {}",
                                  readable(std::round(expected)), readable(kMostWaves)),
                      "The time grows with the cube of the points. Use a smaller domain, or `model.strauss`.");
    }
    const double sigma = std::max(sigma_, 1e-7 * longer_side(torus));  // so that doubles can count the waves
    const double top = std::min(intensity * pi * sigma * sigma, 1 - 1e-16);
    const Point step{2 * pi / width(torus), 2 * pi / height(torus)};
    const double cutoff = 10 / sigma;  // eigenvalues beyond it are below exp(-25)
    const double most_x = std::ceil(cutoff / step.x);
    const double most_y = std::ceil(cutoff / step.y);
    const double columns = 2 * most_x + 1;
    // Geometric gaps pick candidates with the probability `top`, so the work follows the points, not the waves.
    const auto gap = [&] { return std::floor(draw_exponential(random) / -std::log1p(-top)); };
    Coordinates chosen;
    double index = gap();
    while (index < columns * (2 * most_y + 1)) {
      const double column = std::fmod(index, columns);
      const Point frequency{(column - most_x) * step.x, ((index - column) / columns - most_y) * step.y};
      if (random.uniform() < std::exp(-sigma * sigma * dot(frequency, frequency) / 4)) chosen.push_back(frequency);
      index += 1 + gap();
    }
    return chosen;
  }

  double sigma_;
  TrendTerms trend_;
};

const Register<LimitedModel<ModelComponent<GaussianDeterminantal>>> registered;

}  // namespace
}  // namespace stipple
