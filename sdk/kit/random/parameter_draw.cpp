#include <fmt/core.h>

#include <stipple/kit/random/distributions.hpp>
#include <stipple/kit/random/parameter_draw.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple {
namespace {

/// Cholesky's factor, row by row. A column that adds nothing to the earlier ones stays 0.
std::vector<double> lower_factor(std::vector<double> matrix, std::size_t count) {
  for (std::size_t j = 0; j < count; ++j) {
    const double whole = matrix[j * count + j];
    for (std::size_t i = j; i < count; ++i) {
      double& entry = matrix[i * count + j];
      for (std::size_t k = 0; k < j; ++k) entry -= matrix[i * count + k] * matrix[j * count + k];
      const double pivot = matrix[j * count + j];
      entry = i == j ? (entry > 1e-12 * whole ? std::sqrt(entry) : 0) : (pivot > 0 ? entry / pivot : 0);
    }
  }
  return matrix;
}

}  // namespace

Value ParameterDrawOptions::model_for(const Call& call, const Value& model, Random& random) const {
  if (parameters != "draw" || !model.offers(Parameters::id)) return model;
  const Parameters fitted(model);
  if (fitted.uncertainty() == nullptr) return model;
  const std::span<const Parameter> all = fitted.all();
  const auto covariance = [&](std::size_t i, std::size_t j) {
    return fitted.uncertainty()->covariance[i * all.size() + j];
  };

  std::vector<std::size_t> drawn;
  std::vector<std::string> fixed;
  for (const std::size_t i : fitted.estimated()) {
    if (all[i].derived) continue;
    if (covariance(i, i) == kInfinity) {
      throw bad_input("model",
                      fmt::format("the fit could not identify '{}', so there is no law to draw it from", all[i].name),
                      "Give the model a value that you can defend, or set parameters = \"estimate\" to use the fit's.");
    }
    std::isnan(covariance(i, i)) ? void(fixed.emplace_back(all[i].name)) : drawn.push_back(i);
  }
  if (!fixed.empty()) {
    call.warn("model",
              fmt::format("the fit has no standard error for {}, so every repeat uses the estimate", listed(fixed)));
  }
  const auto positive = [&](std::size_t i) { return all[i].low == 0 && all[i].value > 0; };
  std::vector<double> matrix;
  for (const std::size_t i : drawn) {
    for (const std::size_t j : drawn) {
      const double entry = covariance(i, j) / (positive(i) ? all[i].value : 1) / (positive(j) ? all[j].value : 1);
      matrix.push_back(std::isnan(entry) ? 0 : entry);
    }
  }
  const std::vector<double> factor = lower_factor(std::move(matrix), drawn.size());
  for (int attempt = 0; attempt < 1000; ++attempt) {
    std::vector<double> values = fitted.values();
    std::vector<double> normals;
    bool exists = true;
    for (std::size_t row = 0; row < drawn.size(); ++row) {
      normals.push_back(draw_normal(random));
      double shift = 0;
      for (std::size_t k = 0; k <= row; ++k) shift += factor[row * drawn.size() + k] * normals[k];
      double& value = values[drawn[row]];
      value = positive(drawn[row]) ? value * std::exp(shift) : value + shift;
      exists = exists && value >= all[drawn[row]].low && value <= all[drawn[row]].high;
    }
    if (exists) return fitted.with(values);
  }
  throw bad_input("model", "the fit's uncertainty lies almost wholly where the model does not exist",
                  "Set parameters = \"estimate\".");
}

}  // namespace stipple
