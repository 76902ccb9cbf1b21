#include <stipple/kit/chains/sites.hpp>
#include <stipple/kit/magnitudes.hpp>
#include <stipple/kit/numerics/quadrature.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/parameters.hpp>

namespace stipple {
namespace {

struct Rmise {
  static constexpr auto name = "measure.rmise";
  static constexpr auto summary = "How far apart two conditional intensities are over the domain.";
  static constexpr auto manual = R"(
The root of the integral, over the domain of `points`, of the squared difference between the conditional intensity of
`model` given `points` and that of `reference_model` given `reference` (Michelsen 2024).)";
  static constexpr auto references =
      "Michelsen, J. (2024). Reconstructing point patterns from spatially aggregated data. Master's thesis, University "
      "of Gothenburg.";

  struct Options {
    Points points;
    Gibbs model;
    Points reference;
    Gibbs reference_model;
    std::optional<std::size_t> quadrature;

    static void declare(OptionList<Options>& list) {
      list.add("points", &Options::points, "One pattern, such as a reconstruction.");
      list.add("model", &Options::model, "Its model.");
      list.add("reference", &Options::reference, "The other pattern.");
      list.add("reference_model", &Options::reference_model, "Its model.");
      list.add("quadrature", &Options::quadrature,
               "Cells along the longer side; by default several to the range of interaction.")
          .at_least(1)
          .at_most(4096);
    }
  };

  static void results(ResultList& list) { list.main(TableValue::Offers{}, "The column value."); }

  static Value run(const Options& options, const Call& call) {
    Parameters(options.model).require_values("model");
    Parameters(options.reference_model).require_values("reference_model");
    const Domain domain = options.points.domain();
    const Frame frame = domain.frame();
    const std::size_t cells = options.quadrature.value_or(
        std::max(quadrature_cells(options.model, domain), quadrature_cells(options.reference_model, domain)));
    // Where only one trend has data the other still counts, so the nodes follow neither's fields.
    const Shared<Quadrature> nodes =
        Quadrature::shared(call, domain, {}, std::max<std::size_t>(cells, options.quadrature ? 1 : 128));
    const auto log_intensity = [&](const Points& points, const Gibbs& model, const char* key) {
      std::vector<Site> sites = sites_of(points, model, frame, key);
      Box bounds = domain.bounds();
      for (const Site& site : sites) bounds = joined(bounds, box_of(place_of(site)));
      return Configuration(model, std::move(sites), bounds).log_intensity_at(call, frame, sites_at(*nodes, model));
    };
    const std::vector<double> first = log_intensity(options.points, options.model, "points");
    const std::vector<double> second = log_intensity(options.reference, options.reference_model, "reference");
    double integral = 0;
    for (std::size_t i = 0; i < first.size(); ++i) {
      const double difference = std::exp(first[i]) - std::exp(second[i]);
      integral += nodes->weights[i] * difference * difference;
    }
    return make_row({{"value", finite_from_model(std::sqrt(integral), "the difference of the intensities")}});
  }
};

const Register<Rmise> registered;

}  // namespace
}  // namespace stipple
