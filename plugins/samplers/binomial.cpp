#include <stipple/kit/fields/far_fields.hpp>
#include <stipple/kit/limits.hpp>
#include <stipple/kit/patterns/scatter.hpp>
#include <stipple/wrapper/component.hpp>

namespace stipple {
namespace {

struct Binomial {
  static constexpr auto name = "sampler.binomial";
  static constexpr auto summary = "Draws a fixed number of independent points.";
  static constexpr auto manual = "";

  struct Options {
    Domain domain;
    std::size_t n;
    std::optional<Field> weight;

    static void declare(OptionList<Options>& list) {
      list.add("domain", &Options::domain, "The window or network.");
      list.add("n", &Options::n, "How many points.").at_least(0).at_most(kMostPoints);
      list.add("weight", &Options::weight, "Points fall in proportion to it; without it, uniformly.");
    }
  };

  static void results(ResultList& list) { list.main(PointsValue::Offers{}, "The pattern."); }

  static Value run(const Options& options, const Call& call) {
    Shared<Scatter> scatter;
    if (options.weight && options.n > 0) {
      const TrendTerms trend = TrendTerms::of_weight(*options.weight);
      scatter = blaming("weight", [&] { return Scatter::shared(call, options.domain, trend); });
      explaining_far_fields(trend, "weight", options.domain, [&] { scatter->require_not_empty("weight", "weight"); });
    }
    Pattern pattern = Pattern::on(options.domain);
    pattern.resize(options.n);
    call.parallel_blocks(options.n, 1U << 16U, [&](std::size_t begin, std::size_t end) {
      Random random = call.random(begin);
      const std::span x(&pattern.x[begin], end - begin);
      const std::span y(&pattern.y[begin], end - begin);
      scatter ? scatter->draw(call, random, x, y) : options.domain.draw(random, x, y);
    });
    return make_points(std::move(pattern));
  }
};

const Register<Binomial> registered;

}  // namespace
}  // namespace stipple
