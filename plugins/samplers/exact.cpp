#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/parameters.hpp>
#include <stipple/wrapper/points.hpp>
#include <stipple/wrapper/simulate.hpp>

namespace stipple {
namespace {

struct Exact {
  static constexpr auto name = "sampler.exact";
  static constexpr auto summary = "Draws a pattern from a model that can simulate itself.";
  static constexpr auto manual = "";

  struct Options {
    Simulate model;
    Domain domain;

    static void declare(OptionList<Options>& list) {
      list.add("model", &Options::model, "A model with a value for each parameter.");
      list.add("domain", &Options::domain, "The window or network.");
    }
  };

  static void results(ResultList& list) { list.main(PointsValue::Offers{}, "The pattern."); }

  static Value run(const Options& options, const Call& call) {
    if (options.model.offers(Parameters::id)) Parameters(options.model).require_values("model");
    Random random = call.random();
    Points points(blaming("model", [&] { return options.model.simulate(call, options.domain, random); }));
    call.tally("points", static_cast<double>(points.size()));
    return points;
  }
};

const Register<Exact> registered;

}  // namespace
}  // namespace stipple
