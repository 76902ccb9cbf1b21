// By Green's theorem the area is a sum over the arcs that bound it: those of the disc's own circle that no other disc
// covers, and those of the other circles that lie within the disc and in no third one. With a radius of 1, an arc from
// a to b (as seen from its centre c) adds (angle + c x (b - a)) / 2.
//
// No disc covers more than half of an equal circle, so each circle is handled on half circles, where a place is ordered
// by a coordinate and needs no angle. The angles of the arcs are added by multiplying complex numbers, which leaves a
// single arc tangent for the whole area.
#include "plugins/models/uncovered_disc.hpp"

#include <numbers>

namespace stipple {
namespace {

/// From `from` anticlockwise to `to`, both unit vectors from the centre.
struct Arc {
  Point from;
  Point to;
};

/// The arc of a unit circle that the unit disc at `offset` covers; `squared` is its squared distance, below 4.
Arc covered_by(Point offset, double squared) {
  const Point across = std::sqrt(1 / squared - 0.25) * Point{-offset.y, offset.x};
  return {0.5 * offset - across, 0.5 * offset + across};
}

/// `p` in the frame whose x axis is the unit vector `axis`.
Point seen_along(Point axis, Point p) { return {dot(axis, p), cross(axis, p)}; }

/// A sum of angles, each at most a quarter turn either way.
class Turning {
 public:
  void add(Point turn) {
    const Point before = heading_;
    heading_ = {before.x * turn.x - before.y * turn.y, before.x * turn.y + before.y * turn.x};
    // Where y changes sign, a quarter turn has crossed the negative x axis if the two headings lean that way.
    if (std::signbit(before.y) != std::signbit(heading_.y) && before.x + heading_.x < 0) {
      laps_ += std::signbit(before.y) ? -1 : 1;
    }
  }
  double angle() const { return std::atan2(heading_.y, heading_.x) + 2 * std::numbers::pi * laps_; }

 private:
  Point heading_{1, 0};
  int laps_ = 0;
};

/// What is left of an arc of the right half circle, where y rises along the circle. The arcs are kept in a buffer that
/// has room for one more than the number of cuts.
class OpenArcs {
 public:
  OpenArcs(const Arc& whole, Arc* buffer) : arcs_(buffer) { arcs_[0] = whole; }

  std::span<const Arc> all() const { return {arcs_, size_}; }

  void cut(const Arc& covered) {
    if (covered.from.x <= 0 && covered.to.x <= 0) return;
    const double low = covered.from.x > 0 ? covered.from.y : -2;
    const double high = covered.to.x > 0 ? covered.to.y : 2;
    for (std::size_t i = size_; i-- > 0;) {
      Arc& arc = arcs_[i];
      if (high <= arc.from.y || low >= arc.to.y || low >= high) continue;
      if (low > arc.from.y) {
        if (high < arc.to.y) arcs_[size_++] = {covered.to, arc.to};
        arc.to = covered.from;
      } else if (high < arc.to.y) {
        arc.from = covered.to;
      } else {
        arc = arcs_[--size_];
      }
    }
  }

 private:
  Arc* arcs_;
  std::size_t size_ = 1;
};

struct Disc {
  Point centre;
  double squared;
};

double uncovered_area(std::span<const Disc> discs, Arc* own_cover, Arc* buffer) {
  constexpr double kSamePlace = 1e-24;
  Turning turning;
  double chords = 0;
  // An arc is taken in two steps through its half circle's middle, so that each is well under a half turn.
  const auto add_turn = [&](Point from, Point to) {
    turning.add({from.x, -from.y});
    turning.add(to);
  };

  for (std::size_t i = 0; i < discs.size(); ++i) {
    if (discs[i].squared < kSamePlace) return 0;
    own_cover[i] = covered_by(discs[i].centre, discs[i].squared);
  }
  for (const double side : {1.0, -1.0}) {
    OpenArcs open({{0, -1}, {0, 1}}, buffer);
    for (std::size_t i = 0; i < discs.size() && !open.all().empty(); ++i) {
      open.cut({side * own_cover[i].from, side * own_cover[i].to});
    }
    for (const Arc& arc : open.all()) add_turn(arc.from, arc.to);
  }

  for (std::size_t i = 0; i < discs.size(); ++i) {
    // In the frame of this circle whose x axis points at the origin.
    const double apart = std::sqrt(discs[i].squared);
    const Point axis = (-1 / apart) * discs[i].centre;
    const Point corner{apart / 2, std::sqrt(1 - discs[i].squared / 4)};
    OpenArcs open({{corner.x, -corner.y}, corner}, buffer);
    bool twin = false;
    for (std::size_t j = 0; j < discs.size() && !open.all().empty(); ++j) {
      const Point offset = discs[j].centre - discs[i].centre;
      const double squared = dot(offset, offset);
      twin = twin || (squared < kSamePlace && j < i);
      if (squared < 4 && squared >= kSamePlace) open.cut(covered_by(seen_along(axis, offset), squared));
    }
    if (twin) continue;
    // These arcs bound the area from outside, so they are walked backwards. The centre is at (-apart, 0).
    for (const Arc& arc : open.all()) {
      add_turn(arc.to, arc.from);
      chords += apart * (arc.to.y - arc.from.y);
    }
  }
  return (turning.angle() + chords) / 2;
}

}  // namespace

double uncovered_fraction(Neighbours others, double radius) {
  constexpr std::size_t kFew = 64;
  std::array<Disc, kFew> few_discs;
  std::array<Arc, 2 * kFew + 1> few_arcs;
  std::vector<Disc> many_discs(others.size() > kFew ? others.size() : 0);
  std::vector<Arc> many_arcs(others.size() > kFew ? 2 * others.size() + 1 : 0);
  Disc* discs = many_discs.empty() ? few_discs.data() : many_discs.data();
  Arc* arcs = many_arcs.empty() ? few_arcs.data() : many_arcs.data();

  const double scale = 1 / radius;
  std::size_t count = 0;
  for (const Neighbour& other : others) {
    const Point centre = scale * other.offset;
    discs[count] = {centre, dot(centre, centre)};
    count += discs[count].squared < 4 ? 1U : 0U;
  }
  if (count == 0) return 1;
  // In a crowd the nearest discs cover the most, which ends the work on each circle soonest.
  if (count > 8) std::sort(discs, discs + count, [](const Disc& a, const Disc& b) { return a.squared < b.squared; });
  return std::clamp(uncovered_area({discs, count}, arcs, arcs + count) / std::numbers::pi, 0.0, 1.0);
}

}  // namespace stipple
