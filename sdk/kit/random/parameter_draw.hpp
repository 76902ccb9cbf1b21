#pragma once

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/options.hpp>
#include <stipple/wrapper/parameters.hpp>

namespace stipple {

/// For reconstructions that take a model.
struct ParameterDrawOptions {
  std::string parameters;

  static void declare(OptionList<ParameterDrawOptions>& list) {
    list.add("parameters", &ParameterDrawOptions::parameters,
             "With \"draw\", each repeat draws its own parameters from a fitted model's uncertainty, so that the "
             "patterns carry it. With \"estimate\", all use the estimates.")
        .choices({"draw", "estimate"})
        .fallback("draw");
  }

  /// The model for one cell. A model that was not fitted comes back as it is. The draw is normal, on the log scale for
  /// parameters that must be positive, and cut to where the model exists.
  Value model_for(const Call& call, const Value& model, Random& random) const;
};

}  // namespace stipple
