#pragma once

#include <vector>

#include <stipple/kit/random/alias_table.hpp>
#include <stipple/wrapper/geometry.hpp>

namespace stipple {

/// A uniform point in a triangle or on a segment.
inline Point draw_in(const Piece& piece, int dimension, Random& random) {
  const double u = random.uniform();
  if (dimension == 1) return piece.a + u * (piece.b - piece.a);
  // The gaps between two sorted uniform numbers are uniform on the triangle.
  const double v = random.uniform();
  return piece.a + (std::min(u, v) * (piece.b - piece.a) + std::abs(u - v) * (piece.c - piece.a));
}

/// Draws points from a density that is constant on each piece.
class PieceSampler {
 public:
  PieceSampler() = default;
  /// Without levels, the density is uniform.
  PieceSampler(std::vector<Piece> pieces, int dimension, std::span<const double> levels = {})
      : pieces_(std::move(pieces)), dimension_(dimension) {
    std::vector<double> masses(pieces_.size());
    for (std::size_t i = 0; i < masses.size(); ++i) {
      masses[i] = measure(pieces_[i], dimension) * (levels.empty() ? 1 : levels[i]);
    }
    table_ = AliasTable(masses);
  }

  const std::vector<Piece>& pieces() const { return pieces_; }
  double mass() const { return table_.total(); }

  std::size_t choose(Random& random) const { return table_.draw(random); }
  Point draw(std::size_t piece, Random& random) const { return draw_in(pieces_[piece], dimension_, random); }
  Point draw(Random& random) const { return draw(choose(random), random); }
  void draw(Random& stream, std::span<double> x, std::span<double> y) const {
    Random random = stream;  // a local copy stays in registers
    for (std::size_t i = 0; i < x.size(); ++i) {
      const Point p = draw(random);
      x[i] = p.x;
      y[i] = p.y;
    }
    stream = random;
  }

 private:
  std::vector<Piece> pieces_;
  int dimension_ = 2;
  AliasTable table_;
};

}  // namespace stipple
