#include "plugins/reconstructions/detection/seen_weight.hpp"

#include <fmt/core.h>

#include <stipple/kit/trend/trend_values.hpp>

namespace stipple {
namespace {

void require_probability(double value, const Frame& frame, Point at) {
  if (value > 0 && value <= 1) return;
  throw bad_input(
      "detection",
      fmt::format("the detection probability {} at {}",
                  std::isnan(value) ? "has no value" : fmt::format("is {:.6g}", value), place_text(frame, at)),
      "It must be above 0 and at most 1 throughout the regions. Divide percentages by 100, and give "
      "regions that were not surveyed an unknown count.");
}

class SeenWeight {
 public:
  using Offers = Interfaces<Field>;
  SeenWeight(Field detection, Field offset) : detection_(std::move(detection)), offset_(std::move(offset)) {}

  stipple_field field() const {
    // No frame claims to be the plane of both fields, so whoever draws from the pieces checks each draw.
    const bool one_plane = !offset_ || detection_.frame().same_plane(offset_.frame());
    return {one_plane ? detection_.frame().raw() : nullptr,
            detection_.stepwise() && (!offset_ || offset_.stepwise()),
            std::max(detection_.resolution(), offset_.resolution()),
            {}};
  }

  void evaluate(const Frame& frame, std::span<const double> x, std::span<const double> y, double* out) const {
    detection_.evaluate(frame, x, y, out);
    for (std::size_t i = 0; i < x.size(); ++i) require_probability(out[i], frame, {x[i], y[i]});
    if (!offset_) return;
    const std::vector<double> factors = offset_.at(frame, x, y);
    for (std::size_t i = 0; i < x.size(); ++i) out[i] *= factors[i];
  }

  void cut(const Frame& frame, int dimension, std::span<const Piece> pieces, const PieceReceiver& receive) const {
    double whole = 0;
    double covered = 0;
    for (const Piece& piece : pieces) whole += measure(piece, dimension);
    detection_.cut(frame, dimension, pieces, [&](const Piece& piece, double chance) {
      covered += measure(piece, dimension);
      if (detection_.stepwise()) require_probability(chance, frame, centre(piece, dimension));
      if (!offset_) return receive(piece, chance);
      offset_.cut(frame, dimension, {&piece, 1},
                  [&](const Piece& part, double factor) { receive(part, chance * factor); });
    });
    if (covered >= 0.999 * whole) return;
    throw bad_input("detection",
                    fmt::format("the detection probability has no value on {:.3g}% of the region round {}",
                                100 * (1 - covered / whole), place_text(frame, centre(pieces[0], dimension))),
                    "It must cover every region. Check that the layers meet, and each one's `crs`.");
  }

 private:
  Field detection_;
  Field offset_;
};

}  // namespace

Field seen_weight(const Field& detection, const Field& offset) {
  return Field(make_value<SeenWeight>(detection, offset));
}

}  // namespace stipple
