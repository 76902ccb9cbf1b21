#include <stipple/kit/patterns/marks.hpp>
#include <stipple/kit/summaries/trackers.hpp>

#include "plugins/summaries/parts/limited_summary.hpp"
#include "plugins/summaries/parts/pair_summary.hpp"

namespace stipple {
namespace {

class CrossK {
 public:
  static constexpr auto name = "summary.cross_k";
  static constexpr auto summary = "The points of one type within r of a point of another, over their intensity.";
  static constexpr auto manual = R"(
As summary.k, over the pairs from a point of the type `from` to one of the type `to`. Independent types give pi r^2,
whatever each does by itself. Without `intensity` the sum is divided by n_from n_to / |W|^2. With "kernel", each type has
its own estimate.)";
  static constexpr auto references =
      "Møller, J. and Waagepetersen, R. (2004). Statistical Inference and Simulation for Spatial Point Processes. "
      "Chapman and Hall/CRC, Boca Raton.";

  struct Options : PairOptions {
    std::string mark;
    MarkValue from;
    MarkValue to;
    IntensityChoice to_intensity;

    static void declare(OptionList<Options>& list) {
      list.add("mark", &Options::mark, "The mark that holds the types.");
      list.add("from", &Options::from, "The type that distances are measured from.");
      list.add("to", &Options::to, "The type that is counted.");
      list.include<PairOptions>();
      declare_intensity(
          list.add("to_intensity", &Options::to_intensity, "That of the type `to`, if it is not `intensity`."));
    }
  };

  explicit CrossK(const Options& options) : options_(options), second_(options) {
    if (options.to_intensity && !options.intensity) {
      throw bad_input("to_intensity", "only one of the two types has an intensity",
                      "Give that of `from` as `intensity`.");
    }
    if (options.to_intensity) second_.intensity = options.to_intensity;
    if (!second_.kernel()) options.check();
  }

  std::vector<double> curve(const CurveRequest& request) const {
    return pair_curve(request.call, request.points, definition(request), weights(request, true));
  }

  std::unique_ptr<Tracker> track(const CurveRequest& request) const {
    if (request.points.domain().dimension() == 1) return nullptr;
    PairTracking tracking{definition(request), weights(request, false)};
    if (options_.intensity) {
      tracking.from = options_.held(request, of_type(request.reference, options_.from));
      tracking.to = second_.held(request, of_type(request.reference, options_.to));
    }
    return track_pairs(request.call, request.points, std::move(tracking));
  }

 private:
  PairDefinition definition(const CurveRequest& request) const {
    return {request.r, PairStatistic::kK, options_.correction_on(request.points.domain())};
  }

  std::vector<std::size_t> rows_of(const Points& points, const MarkValue& type) const {
    try {
      return rows_with_mark(points, options_.mark, type, "");
    } catch (const Error& error) {
      throw Error(error.status(), "", error.what());  // the step that runs has no option `mark`
    }
  }

  Points of_type(const Points& points, const MarkValue& type) const {
    return Points(make_points(points.subset(rows_of(points, type))));
  }

  /// A tracker divides by the intensities itself.
  PairWeights weights(const CurveRequest& request, bool over_intensity) const {
    const Points& points = request.points;
    const auto of = [&](const MarkValue& type, const IntensityOptions& source, double left_out) {
      const std::vector<std::size_t> rows = rows_of(points, type);
      std::vector<double> intensity(
          rows.size(), std::max(static_cast<double>(rows.size()) - left_out, 1.0) / points.domain().measure());
      if (source.intensity) {
        intensity = source.at_points(request, of_type(points, type), of_type(request.standard(), type));
        if (!over_intensity) intensity.assign(rows.size(), 1);
      }
      std::vector<double> weights(points.size());
      for (std::size_t i = 0; i < rows.size(); ++i) weights[rows[i]] = 1 / intensity[i];
      return weights;
    };
    return {of(options_.from, options_, 0), of(options_.to, second_, options_.from == options_.to ? 1 : 0)};
  }

  Options options_;
  IntensityOptions second_;
};

const Register<LimitedSummary<CrossK>> registered;

}  // namespace
}  // namespace stipple
