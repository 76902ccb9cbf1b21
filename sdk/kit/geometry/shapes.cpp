#include <stipple/kit/geometry/edge_index.hpp>
#include <stipple/kit/geometry/polygons.hpp>
#include <stipple/kit/geometry/shapes.hpp>
#include <stipple/kit/random/piece_sampler.hpp>
#include <stipple/wrapper/lazy.hpp>

namespace stipple {
namespace {

void require_room(const PieceSampler& sampler) {
  if (!(sampler.mass() > 0)) {
    throw bad_input("", "points cannot be drawn in a domain with no area or length", "Check its geometry.");
  }
}

class PolygonShape final : public Shape {
 public:
  PolygonShape(Frame frame, Paths outline, CurvedOutline curved, Domain within)
      : frame_(std::move(frame)), outline_(std::move(outline)) {
    const Box bounds = box_of(outline_.points);
    bool on_bounds = outline_.path_ends.size() == 1;
    each_edge(outline_.view(), [&](Point a, Point b) {
      on_bounds = on_bounds && ((a.x == b.x && (a.x == bounds.x0 || a.x == bounds.x1)) ||
                                (a.y == b.y && (a.y == bounds.y0 || a.y == bounds.y1)));
    });
    if (!curved.file.empty() || within) curves_ = std::make_unique<Curves>(std::move(curved), std::move(within));
    facts_ = {frame_.raw(),
              2,
              area(outline_.view()),
              bounds,
              on_bounds && !curves_,
              outline_.view(),
              curves_ ? curves_->outline.file.view() : stipple_paths{}};
  }

  std::span<const Piece> pieces() const override { return sampler().pieces(); }

  void draw(Random& random, std::span<double> x, std::span<double> y) const override {
    if (x.empty()) return;
    require_room(sampler());
    sampler().draw(random, x, y);
    if (!curves_) return;
    for (std::size_t i = 0; i < x.size(); ++i) {
      for (int tries = 0; !holds({x[i], y[i]}); ++tries) {
        if (tries == 100000) throw bad_input("", "a polygon is too thin to hold a point", "Check its geometry.");
        sampler().draw(random, x.subspan(i, 1), y.subspan(i, 1));
      }
    }
  }

  bool contains(Point p) const override { return test(p, true); }
  bool holds(Point p) const override { return test(p, false); }
  Point snap(Point p) const override { return contains(p) ? p : edges().nearest(p); }

  double edge_distance(Point p) const override {
    const Box& box = facts_.bounds;
    if (facts_.fills_bounds && covers(box, p))
      return std::min({p.x - box.x0, box.x1 - p.x, p.y - box.y0, box.y1 - p.y});
    return distance(edges().nearest(p), p);
  }

 private:
  struct Curves {
    Curves(CurvedOutline curved, Domain parent) : outline(std::move(curved)), within(std::move(parent)) {}
    CurvedOutline outline;
    Domain within;
    Lazy<RingIndex> rings;
  };

  bool test(Point p, bool with_edge) const {
    const Box& box = facts_.bounds;
    if (facts_.fills_bounds) return covers(box, p) && (with_edge || (p.x < box.x1 && p.y < box.y1));
    const bool curved = curves_ && !curves_->outline.file.empty();
    const double tolerance = curved ? curves_->outline.tolerance : rounding_error(box);
    if (!covers(padded(box, tolerance), p)) return false;
    if (curves_ && curves_->within && !curves_->within.contains(p)) return false;
    const RingIndex* rings = &rings_.get([&] { return RingIndex(facts_.outline, tolerance); });
    if (curved) {
      if (!rings->near_edge(p)) return rings->inside(p);
      // So close to a curved edge only the file's own drawing can tell.
      frame_.to_file({&p.x, 1}, {&p.y, 1});
      rings = &curves_->rings.get([&] { return RingIndex(facts_.file_outline, 0); });
    }
    return rings->inside(p) || (with_edge && rings->near_edge(p));
  }

  const PieceSampler& sampler() const {
    return sampler_.get([&] { return PieceSampler(triangulated(facts_.outline), 2); });
  }
  const SegmentIndex& edges() const {
    return edges_.get([&] { return SegmentIndex(segments_of(facts_.outline)); });
  }

  Frame frame_;
  Paths outline_;
  std::unique_ptr<Curves> curves_;
  Lazy<PieceSampler> sampler_;
  Lazy<RingIndex> rings_;
  Lazy<SegmentIndex> edges_;
};

class NetworkShape final : public Shape {
 public:
  NetworkShape(Frame frame, Paths lines, SharedShape window)
      : frame_(std::move(frame)),
        lines_(std::move(lines)),
        window_(std::move(window)),
        sampler_(segments_of(lines_.view()), 1) {
    facts_ = {frame_.raw(), 1, sampler_.mass(), box_of(lines_.points), false, lines_.view(), {}};
  }

  std::span<const Piece> pieces() const override { return sampler_.pieces(); }
  void draw(Random& random, std::span<double> x, std::span<double> y) const override {
    if (!x.empty()) require_room(sampler_);
    sampler_.draw(random, x, y);
  }
  bool contains(Point p) const override { return distance(snap(p), p) <= rounding_error(facts_.bounds); }
  bool holds(Point p) const override { return window_->holds(p); }
  Point snap(Point p) const override {
    return index_.get([&] { return SegmentIndex(sampler_.pieces()); }).nearest(p);
  }
  double edge_distance(Point p) const override { return window_->edge_distance(p); }

 private:
  Frame frame_;
  Paths lines_;
  SharedShape window_;
  PieceSampler sampler_;
  Lazy<SegmentIndex> index_;
};

template <class T, class... Arguments>
SharedShape make_shape(Arguments&&... arguments) {
  Value value = make_value<T>(std::forward<Arguments>(arguments)...);
  const Shape* shape = &unbox<T>(value.raw());
  return {std::move(value), shape};
}

}  // namespace

SharedShape make_polygons(Frame frame, Paths outline, CurvedOutline curved, Domain within) {
  return make_shape<PolygonShape>(std::move(frame), std::move(outline), std::move(curved), std::move(within));
}

SharedShape make_network(Frame frame, Paths lines, SharedShape window) {
  return make_shape<NetworkShape>(std::move(frame), std::move(lines), std::move(window));
}

double edge_tolerance(const Box& bounds, const Frame& frame) {
  return 100 * rounding_error(bounds) + (frame.geographic() ? 5e-8 * longer_side(bounds) : 0);
}

}  // namespace stipple
