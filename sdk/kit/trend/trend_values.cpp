#include <fmt/core.h>

#include <stipple/kit/trend/trend_values.hpp>

namespace stipple {
namespace {

/// What the value of the trend's field number `index` adds to its logarithm.
double log_term(const TrendTerms& trend, std::size_t index, double value, const Frame& frame, Point at) {
  if (std::isnan(value)) return -kInfinity;
  if (trend.offset && index == 0) {
    if (value < 0 || std::isinf(value)) {
      throw bad_input("", fmt::format("the weight or offset is {:.6g} at {}", value, place_text(frame, at)),
                      "It must be finite and not negative. If that value marks missing data, declare it as the "
                      "raster's no-data value; in a formula, use max(0, ...).");
    }
    return std::log(value);
  }
  const std::size_t covariate = trend.offset ? index - 1 : index;
  if (std::isinf(value)) {
    throw bad_input("",
                    fmt::format("the covariate '{}' is infinite at {}", trend.names[covariate], place_text(frame, at)),
                    "Covariates must be finite. For the logarithm of a density that can be 0, use `offset` instead.");
  }
  return trend.coefficients[covariate] * value;
}

}  // namespace

std::vector<Field> fields_of(const TrendTerms& trend) {
  std::vector<Field> fields = trend.covariates;
  if (trend.offset) fields.insert(fields.begin(), trend.offset);
  return fields;
}

bool is_stepwise(const TrendTerms& trend) {
  const std::vector<Field> fields = fields_of(trend);
  return std::all_of(fields.begin(), fields.end(), [](const Field& field) { return field.stepwise(); });
}

double smooth_side(const TrendTerms& trend, const Box& bounds) {
  std::size_t cells = 1;
  for (const Field& field : fields_of(trend)) cells = std::max(cells, field.resolution());
  return longer_side(bounds) / static_cast<double>(cells);
}

void log_trend(const TrendTerms& trend, const Frame& frame, std::span<const double> x, std::span<const double> y,
               double* out) {
  std::fill_n(out, x.size(), trend.intercept);
  const std::size_t offsets = trend.offset ? 1 : 0;
  double one = 0;
  std::vector<double> many(x.size() > 1 && !trend.flat() ? x.size() : 0);  // chains ask for one point at a time
  double* values = many.empty() ? &one : many.data();
  for (std::size_t index = 0; index < offsets + trend.covariates.size(); ++index) {
    (index < offsets ? trend.offset : trend.covariates[index - offsets]).evaluate(frame, x, y, values);
    for (std::size_t i = 0; i < x.size(); ++i) out[i] += log_term(trend, index, values[i], frame, {x[i], y[i]});
  }
}

void cut_by_trend(const TrendTerms& trend, const Domain& domain, const PieceReceiver& receive) {
  const std::vector<Field> fields = fields_of(trend);
  const Frame frame = domain.frame();
  const bool stepwise = is_stepwise(trend);
  const auto cut = [&](const auto& self, std::size_t index, std::span<const Piece> pieces, double level) -> void {
    if (index == fields.size()) {
      for (const Piece& piece : pieces) receive(piece, level);
      return;
    }
    fields[index].cut(frame, domain.dimension(), pieces, [&](const Piece& piece, double value) {
      const double term = stepwise ? log_term(trend, index, value, frame, centre(piece, domain.dimension())) : 0;
      self(self, index + 1, {&piece, 1}, level + term);
    });
  };
  cut(cut, 0, domain.pieces(), trend.intercept);
}

TrendKey::TrendKey(const TrendTerms& trend, const Value& geometry)
    : values{geometry.raw(), trend.offset.raw()}, numbers(fmt::format("{}", trend.intercept)) {
  for (const Field& covariate : trend.covariates) values.push_back(covariate.raw());
  for (const double coefficient : trend.coefficients) numbers += fmt::format(" {}", coefficient);
}

std::string place_text(const Frame& frame, Point p) {
  frame.to_file({&p.x, 1}, {&p.y, 1});
  return fmt::format("({:.9g}, {:.9g})", p.x, p.y);
}

}  // namespace stipple
