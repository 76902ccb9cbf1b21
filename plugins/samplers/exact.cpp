#include <stipple/kit/time/time_options.hpp>
#include <stipple/kit/time/timed_values.hpp>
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
    std::vector<TimeKey> during;

    static void declare(OptionList<Options>& list) {
      list.add("model", &Options::model, "A model with a value for each parameter.");
      list.add("domain", &Options::domain, "The window or network.");
      list.add("during", &Options::during,
               "The first and the last time. Each point then gets a `time` that is uniform between them. The model's "
               "intensity is that of the whole span.");
    }
  };

  static void results(ResultList& list) { list.main(PointsValue::Offers{}, "The pattern."); }

  static void check(const Options& options) {
    if (!options.during.empty()) span_of(options.during);
  }

  static Value run(const Options& options, const Call& call) {
    if (options.model.offers(Parameters::id)) Parameters(options.model).require_values("model");
    Random random = call.random();
    Points points(blaming("model", [&] { return options.model.simulate(call, options.domain, random); }));
    call.tally("points", static_cast<double>(points.size()));
    if (options.during.empty()) return points;
    Pattern pattern = points.blank();
    static_cast<Coordinates&>(pattern) = points.in(points.frame());
    pattern.marks.borrow(points.marks(), points);
    TimeSpan span = span_of(options.during);
    std::vector<double> times(points.size());
    for (double& time : times) time = draw_time(span.whole, span.form, random);
    return make_timed_points(std::move(pattern), std::move(span), std::move(times));
  }
};

const Register<Exact> registered;

}  // namespace
}  // namespace stipple
