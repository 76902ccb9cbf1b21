#include <fmt/core.h>

#include <numbers>

#include <stipple/wrapper/model.hpp>
#include <stipple/wrapper/simulate.hpp>

#include "plugins/models/limits/limited_model.hpp"
#include "plugins/models/thinning/thinning.hpp"

namespace stipple {
namespace {

/// The proposals with no earlier one within the radius. They are independent, so their order serves as their age.
Coordinates survivors(const Call& call, const Coordinates& proposals, const Box& box, double radius) {
  const auto count = static_cast<double>(proposals.size() + 1);
  const double side = std::max({radius, std::sqrt(width(box) * height(box) / count), longer_side(box) / count});
  const auto columns = static_cast<std::size_t>(width(box) / side) + 3;  // with an empty cell at either end
  const auto rows = static_cast<std::size_t>(height(box) / side) + 3;
  // Each cell's proposals form a list from the latest back. Indices count from 1, and 0 ends a list.
  std::vector<std::uint32_t> latest(columns * rows);
  std::vector<std::uint32_t> previous(proposals.size());
  const auto crowded = [&](std::size_t cell, Point p) {
    for (const std::size_t middle : {cell, cell - columns, cell + columns}) {
      for (const std::size_t near : {middle, middle - 1, middle + 1}) {
        for (std::uint32_t j = latest[near]; j != 0; j = previous[j - 1]) {
          if (squared_distance(p, proposals[j - 1]) <= radius * radius) return true;
        }
      }
    }
    return false;
  };
  Coordinates kept;
  for (std::uint32_t i = 0; i < proposals.size(); ++i) {
    if (i % 65536 == 0) call.progress(0);
    const Point p = proposals[i];
    const std::size_t cell = (static_cast<std::size_t>((p.y - box.y0) / side) + 1) * columns +
                             static_cast<std::size_t>((p.x - box.x0) / side) + 1;
    if (!crowded(cell, p)) kept.push_back(p);
    previous[i] = std::exchange(latest[cell], i + 1);
  }
  return kept;
}

class MaternHardcore {
 public:
  static constexpr auto name = "model.matern_hardcore";
  static constexpr auto summary = "Poisson proposals, less those with an older one too close (Matérn's type II).";
  static constexpr auto manual = R"(
Proposals are Poisson in the whole plane, each with a random age. One survives if no older proposal, itself a survivor
or not, lies within the radius. That leaves the intensity

    exp(intercept) = (1 - exp(-kappa pi radius^2)) / (pi radius^2)

so give either `kappa` or `intensity`. An offset or covariates thin the survivors further: together they must not
multiply the intensity by more than 1. Matérn (1960).)";
  static constexpr auto references =
      "Matérn, B. (1960). Spatial variation. Meddelanden från Statens Skogsforskningsinstitut 49(5).";

  struct Options {
    double kappa;
    double radius;

    double disc() const { return std::numbers::pi * radius * radius; }
    double log_intensity() const { return std::log(-std::expm1(-kappa * disc()) / disc()); }

    static void declare(OptionList<Options>& list) {
      list.add("kappa", &Options::kappa, "Proposals per unit area.").positive().length(-2).derived();
      list.add("radius", &Options::radius, "No two points are this close.").positive().length().estimated();
    }
  };
  using Offers = Interfaces<Simulate>;

  static void complete(Options& options, TrendOptions& trend) {
    if (std::exp(trend.intercept) * options.disc() >= 1) {
      throw bad_input("radius",
                      fmt::format("with this radius the intensity stays below {:.6g}, however many proposals there are",
                                  1 / options.disc()),
                      "Lower `radius` or `intensity`. `model.hardcore` packs points more tightly.");
    }
    if (std::abs(options.log_intensity() - trend.intercept) > 1e-6) {
      throw bad_input("kappa", fmt::format("`kappa` gives the intensity {:.6g}", std::exp(options.log_intensity())),
                      "Give either `kappa` or the intensity, and the other follows.");
    }
    if (std::isnan(trend.intercept) || std::isnan(options.kappa)) derive(options, trend);
  }
  static void derive(Options& options, TrendOptions& trend) {
    if (std::isnan(trend.intercept)) {
      trend.intercept = options.log_intensity();
    } else {
      options.kappa = -std::log1p(-std::exp(trend.intercept) * options.disc()) / options.disc();
    }
  }

  MaternHardcore(const Options& options, TrendTerms trend) : options_(options), trend_(std::move(trend)) {}

  Value simulate(const Call& call, const Domain& domain, Random& random) const {
    Thinning thinning(call, domain, trend_);
    const double intensity = std::exp(trend_.intercept);
    if (thinning.peak() > intensity * (1 + 1e-9)) {
      throw bad_input(
          "",
          fmt::format("the offset and covariates multiply the intensity by up to {:.4g}", thinning.peak() / intensity),
          "They can only thin a hard-core pattern. Rescale them so that their factor is at most 1.");
    }
    thinning.fix_ceiling(intensity);
    return thinning.pattern([&](Thinning& thin) {
      const Box box = padded(domain.bounds(), options_.radius);
      Coordinates points = survivors(call, poisson_in_box(random, box, options_.kappa), box, options_.radius);
      thin.keep(random, points);
      return points;
    });
  }

 private:
  Options options_;
  TrendTerms trend_;
};

const Register<LimitedModel<ModelComponent<MaternHardcore>>> registered;

}  // namespace
}  // namespace stipple
