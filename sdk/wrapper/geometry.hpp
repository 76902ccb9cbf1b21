// The ABI's plain shapes, with a little arithmetic.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include <stipple/abi/geometry.h>
#include <stipple/wrapper/value.hpp>

// In the global namespace, where the types are, so that they are found from anywhere.
inline stipple_point operator+(stipple_point a, stipple_point b) { return {a.x + b.x, a.y + b.y}; }
inline stipple_point operator-(stipple_point a, stipple_point b) { return {a.x - b.x, a.y - b.y}; }
inline stipple_point operator*(double factor, stipple_point a) { return {factor * a.x, factor * a.y}; }
inline bool operator==(stipple_point a, stipple_point b) { return a.x == b.x && a.y == b.y; }

namespace stipple {

using Point = stipple_point;
using Box = stipple_box;
using Piece = stipple_piece;

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double squared_distance(Point a, Point b) { return dot(a - b, a - b); }
inline double distance(Point a, Point b) { return std::sqrt(squared_distance(a, b)); }

inline constexpr Box kEmptyBox{kInfinity, kInfinity, -kInfinity, -kInfinity};
inline double width(const Box& box) { return box.x1 - box.x0; }
inline double height(const Box& box) { return box.y1 - box.y0; }
inline double longer_side(const Box& box) { return std::max(width(box), height(box)); }
inline double shorter_side(const Box& box) { return std::min(width(box), height(box)); }
inline Point centre(const Box& box) { return {(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2}; }
inline Box box_of(Point p) { return {p.x, p.y, p.x, p.y}; }
inline Box padded(const Box& box, double by) { return {box.x0 - by, box.y0 - by, box.x1 + by, box.y1 + by}; }
inline Box joined(const Box& a, const Box& b) {
  return {std::min(a.x0, b.x0), std::min(a.y0, b.y0), std::max(a.x1, b.x1), std::max(a.y1, b.y1)};
}
inline Box box_of(std::span<const Point> points) {
  Box box = kEmptyBox;
  for (const Point p : points) box = joined(box, box_of(p));
  return box;
}
inline Box box_of(const Piece& piece) { return joined(box_of(piece.a), joined(box_of(piece.b), box_of(piece.c))); }
inline bool meet(const Box& a, const Box& b) { return a.x0 <= b.x1 && b.x0 <= a.x1 && a.y0 <= b.y1 && b.y0 <= a.y1; }
inline bool covers(const Box& box, Point p) { return meet(box, box_of(p)); }

/// Area if the dimension is 2, length if it is 1.
inline double measure(const Piece& piece, int dimension) {
  return dimension == 2 ? std::abs(cross(piece.b - piece.a, piece.c - piece.a)) / 2 : distance(piece.a, piece.b);
}
inline Point centre(const Piece& piece, int dimension) {
  return dimension == 2 ? (1.0 / 3) * (piece.a + piece.b + piece.c) : 0.5 * (piece.a + piece.b);
}

inline std::span<const Point> path_of(const stipple_paths& paths, std::size_t index) {
  return {paths.points + (index == 0 ? 0 : paths.path_ends[index - 1]), paths.points + paths.path_ends[index]};
}

}  // namespace stipple
