// Cutting triangles and segments along lattices and along other triangles.
#pragma once

#include <array>
#include <functional>

#include <stipple/kit/geometry/edge_index.hpp>
#include <stipple/kit/geometry/slab_tree.hpp>
#include <stipple/wrapper/partition.hpp>

namespace stipple {

/// A convex polygon or a segment, seen in two coordinate systems that are related linearly across it. It is cut in
/// the `image`, such as a raster's columns and rows, and gives its pieces at `home`.
class Fragment {
 public:
  Fragment(const Piece& home, const Piece& image, int dimension);

  bool empty() const { return size_ < dimension_ + 1; }
  Box image_bounds() const;
  /// The segment in the image, for dimension 1.
  Piece image_segment() const { return {corners_[0].image, corners_[1].image, corners_[1].image}; }
  /// The place at home of a point on that segment.
  Point home_of(Point image) const;

  /// Removes and returns the part where cross(direction, image - through) < 0, which is right of that line.
  Fragment split_off(Point through, Point direction);
  /// Keeps the part within a triangle of the image.
  void keep_within(const Piece& triangle);

  /// Calls `visit(item)` for the shapes that may meet the image.
  template <class Visit>
  void each_near(const SlabTree& shapes, Visit&& visit) const {
    std::array<Point, std::tuple_size_v<decltype(corners_)>> image;
    const auto count = static_cast<std::size_t>(size_);
    for (std::size_t i = 0; i < count; ++i) image[i] = corners_[i].image;
    shapes.each_near({image.data(), count}, visit);
  }

  /// Leaves out slivers that only rounding made.
  void each_piece(const std::function<void(const Piece&)>& visit) const;

 private:
  struct Corner {
    Point home;
    Point image;
  };
  explicit Fragment(int dimension) : dimension_(dimension) {}
  void add(const Corner& corner);

  std::array<Corner, 10> corners_;
  int size_ = 0;
  int dimension_;
};

using CellVisitor = std::function<void(const Fragment&, std::size_t column, std::size_t row)>;

/// Cuts a fragment at the whole numbers of its image, and visits the parts in cells from (0, 0) up to the given size.
void cut_by_cells(Fragment fragment, std::size_t columns, std::size_t rows, const CellVisitor& visit);

/// Cuts pieces along the square grid of this side that has a corner at the lower left of `box`.
std::vector<Piece> cut_by_grid(std::span<const Piece> pieces, int dimension, const Box& box, double side);

using Mapping = std::function<void(std::span<double> x, std::span<double> y)>;

/// Visits fragments that cover the pieces, each so small that `map` is linear across it to within `tolerance`.
/// Parts that have no image are left out.
void each_fragment(std::span<const Piece> pieces, int dimension, const Mapping& map, double tolerance,
                   const std::function<void(const Fragment&)>& visit);

SegmentIndex edges_of(const Partition& polygons);
std::vector<Piece> split_at_crossings(const Piece& segment, const SegmentIndex& edges);

}  // namespace stipple
