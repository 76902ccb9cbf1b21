// The two kinds of domain: polygons and networks.
#pragma once

#include <stipple/kit/geometry/paths.hpp>
#include <stipple/wrapper/domain.hpp>

namespace stipple {

/// A domain that the kit made, which can therefore be a part of its partitions.
class Shape {
 public:
  using Offers = Interfaces<Domain>;
  Shape() = default;
  Shape(const Shape&) = delete;
  Shape& operator=(const Shape&) = delete;
  virtual ~Shape() = default;

  const Shape& domain() const { return *this; }
  const stipple_domain& facts() const { return facts_; }

  virtual std::span<const Piece> pieces() const = 0;
  virtual void draw(Random& random, std::span<double> x, std::span<double> y) const = 0;
  virtual bool contains(Point p) const = 0;
  /// Like `contains`, but of the shapes that share an edge only one holds a point on it.
  virtual bool holds(Point p) const = 0;
  virtual Point snap(Point p) const = 0;
  virtual double edge_distance(Point p) const = 0;

 protected:
  stipple_domain facts_{};
};

struct SharedShape {
  Value value;
  const Shape* shape = nullptr;

  const Shape* operator->() const { return shape; }
};

/// Polygons in a file of degrees have edges that are straight there and curved in the plane.
struct CurvedOutline {
  Paths file;
  double tolerance = 0;  // the outline in the plane strays less than this from the curves
};

/// From valid polygons. `within` is a domain with curved edges that the polygons were cut from, if any.
SharedShape make_polygons(Frame frame, Paths outline, CurvedOutline curved = {}, Domain within = {});

/// `window` is the area that the lines were observed in or cut to.
SharedShape make_network(Frame frame, Paths lines, SharedShape window);

/// How far a point may lie outside a domain with these bounds through the limits of arithmetic and of projection.
double edge_tolerance(const Box& bounds, const Frame& frame);

}  // namespace stipple
