// What the summaries of pairs share.
#pragma once

#include <stipple/kit/summaries/pairs.hpp>

#include "plugins/summaries/parts/intensity_option.hpp"

namespace stipple {

struct PairOptions : IntensityOptions {
  std::optional<std::string> correction;

  static void declare(OptionList<PairOptions>& list) {
    list.add("correction", &PairOptions::correction,
             "For the edge; by default \"translation\", and on a network \"isotropic\".")
        .choices({"translation", "isotropic", "border", "none"});
    list.include<IntensityOptions>();
  }

  PairCorrection correction_on(const Domain& domain) const;
};

/// A summary of the pairs of all the points.
class PairSummary {
 public:
  std::vector<double> curve(const CurveRequest& request) const;
  std::unique_ptr<Tracker> track(const CurveRequest& request) const;

 protected:
  /// The r and the correction of `shape` are filled in later, and so is a bandwidth of 0.
  PairSummary(PairOptions options, PairDefinition shape) : options_(std::move(options)), shape_(std::move(shape)) {
    options_.check();
  }

 private:
  PairDefinition definition(const CurveRequest& request) const;

  PairOptions options_;
  PairDefinition shape_;
};

}  // namespace stipple
