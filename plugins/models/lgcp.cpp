#include <fmt/core.h>

#include <numbers>
#include <numeric>

#include <stipple/kit/fields/gaussian_field.hpp>
#include <stipple/kit/random/distributions.hpp>
#include <stipple/wrapper/latent_field.hpp>
#include <stipple/wrapper/model.hpp>
#include <stipple/wrapper/moments.hpp>
#include <stipple/wrapper/simulate.hpp>

#include "plugins/models/limits/limited_model.hpp"
#include "plugins/models/log_gaussian/excess.hpp"
#include "plugins/models/thinning/thinning.hpp"

namespace stipple {
namespace {

using std::numbers::pi;

class LogGaussianCox {
 public:
  static constexpr auto name = "model.lgcp";
  static constexpr auto summary = "Independent points under a random intensity whose logarithm is a Gaussian field.";
  static constexpr auto manual = R"(
The log-Gaussian Cox process: a risk that varies from place to place beyond what the offset and the covariates explain.
The random intensity is trend(u) exp(Z(u) - variance / 2), so the trend is its mean. Z has the covariance

    C(r) = variance exp(-(r / scale)^power),    and g(r) = exp(C(r))

Z is drawn by circulant embedding on a randomly shifted grid, and is constant on each cell. By default neighbouring
cells have a correlation of 0.9 or more, with 32 to 2,048 cells along the longer side.

Møller, Syversveen and Waagepetersen (1998).)";
  static constexpr auto references =
      "Møller, J., Syversveen, A. R. and Waagepetersen, R. (1998). Log Gaussian Cox processes. Scandinavian Journal of "
      "Statistics 25, 451–482.";

  struct Options {
    double variance;
    double scale;
    double power;
    std::optional<std::size_t> resolution;

    static void declare(OptionList<Options>& list) {
      list.add("variance", &Options::variance, "Of the Gaussian field, which is the logarithm of the relative risk.")
          .positive()
          .at_most(100)
          .estimated();
      list.add("scale", &Options::scale, "The distance over which the risk changes: there the correlation is 1 / e.")
          .positive()
          .length()
          .estimated();
      list.add("power", &Options::power, "1 gives a rough field, 2 a smooth one.")
          .at_least(0.1)
          .at_most(2)
          .fallback(1)
          .held();
      list.add("resolution", &Options::resolution, "Cells of the simulated field along the domain's longer side.")
          .at_least(2)
          .at_most(4096);
    }
  };
  using Offers = Interfaces<Simulate, Moments, LatentField>;

  LogGaussianCox(const Options& options, TrendTerms trend)
      : options_(options), trend_(std::move(trend)), excess_(options.variance, options.power) {}

  double covariance(double distance) const { return excess_.covariance(distance / options_.scale); }
  double pair_correlation(double r) const { return std::exp(covariance(r)); }
  double k(double r) const { return pi * r * r + options_.scale * options_.scale * excess_.within(r / options_.scale); }
  double spectral_density(double frequency) const {
    const double intensity = std::exp(trend_.intercept);
    const double transform = options_.scale * options_.scale * excess_.transform(frequency * options_.scale);
    return intensity * (1 + intensity * transform) / (4 * pi * pi);
  }

  Value simulate(const Call& call, const Domain& domain, Random& random) const {
    Thinning thinning(call, domain, trend_);
    const Box& box = domain.bounds();
    const double side = cell_side(call, box);
    // With a spare cell for the shift, which makes the field stationary.
    const auto columns = static_cast<std::size_t>(std::ceil(width(box) / side)) + 1;
    const auto rows = static_cast<std::size_t>(std::ceil(height(box) / side)) + 1;
    const std::string variant =
        fmt::format("{} {} {} {} {}", columns, rows, options_.variance, options_.scale / side, options_.power);
    const Pulse pulse = [&] { call.progress(0); };
    const auto field = call.memo({}, variant, [&] {
      return GaussianField(
          columns, rows, [&](double cells) { return covariance(cells * side); }, pulse);
    });
    if (field->error() > GaussianField::kTolerance) {
      call.warn("", fmt::format("`scale` is so large beside the domain that the field's covariances may be off by "
                                "{:.2g}% of the variance\nLower `resolution` or `scale` in the model.",
                                100 * field->error()));
    }
    const Point corner{box.x0 - side * random.uniform(), box.y0 - side * random.uniform()};
    std::vector<double> factors = field->draw(random, pulse);
    for (double& factor : factors) factor = std::exp(factor - options_.variance / 2);
    return thinning.pattern(
        [&](Thinning& thin) { return scatter(call, thin, factors, columns, corner, side, random); });
  }

 private:
  double cell_side(const Call& call, const Box& box) const {
    const double fine = options_.scale * std::min(0.1, std::pow(0.1, 1 / options_.power));
    const double cells = options_.resolution ? static_cast<double>(*options_.resolution)
                                             : std::clamp(std::ceil(longer_side(box) / fine), 32.0, 2048.0);
    const double side = longer_side(box) / cells;
    if (covariance(side) < 0.7 * options_.variance) {
      call.warn("",
                fmt::format("the field changes faster than its cells of side {:.3g} can follow, so points cluster "
                            "too strongly at that distance\nRaise `resolution` in the model, or use a smaller domain.",
                            side));
    }
    return side;
  }

  static Coordinates scatter(const Call& call, Thinning& thinning, const std::vector<double>& factors,
                             std::size_t columns, Point corner, double side, Random& random) {
    const double mass = thinning.ceiling() * side * side;
    require_drawable(mass * std::accumulate(factors.begin(), factors.end(), 0.0),
                     "Points are drawn at the trend's highest value, then thinned. Lower `variance`, or flatten the "
                     "trend's peaks.");
    Coordinates points;
    Coordinates strip;
    double gap = draw_exponential(random);  // the cells' masses are laid end to end under one Poisson process
    for (std::size_t row = 0; row < factors.size() / columns; ++row) {
      strip.resize(0);
      for (std::size_t column = 0; column < columns; ++column) {
        gap -= mass * factors[row * columns + column];
        while (gap < 0) {
          const Point cell{static_cast<double>(column) + random.uniform(), static_cast<double>(row) + random.uniform()};
          strip.push_back(corner + side * cell);
          gap += draw_exponential(random);
        }
      }
      thinning.keep(random, strip);
      for (std::size_t i = 0; i < strip.size(); ++i) points.push_back(strip[i]);
      if (row % 64 == 63) call.progress(static_cast<double>(row * columns) / static_cast<double>(factors.size()));
    }
    return points;
  }

  Options options_;
  TrendTerms trend_;
  LogGaussianExcess excess_;
};

const Register<LimitedModel<ModelComponent<LogGaussianCox>>> registered;

}  // namespace
}  // namespace stipple
