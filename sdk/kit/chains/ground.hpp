#pragma once

#include <stipple/kit/patterns/scatter.hpp>

namespace stipple {

/// Where the points of a chain may go, and what the trend is there.
class Ground {
 public:
  /// `scatter` is that of the domain and must outlive the ground. If it is null, the trend is flat.
  Ground(Domain domain, const Scatter* scatter)
      : domain_(std::move(domain)), frame_(domain_.frame()), scatter_(scatter) {}

  const Domain& domain() const { return domain_; }
  bool flat() const { return scatter_ == nullptr; }
  /// The logarithm of the integral of the bounds under which `propose` draws.
  double log_mass() const { return flat() ? std::log(domain_.measure()) : scatter_->log_mass(); }

  Point uniform(Random& random) const {
    const Box& box = domain_.bounds();
    Point p{};
    if (domain_.facts().fills_bounds) {
      p.x = random.uniform(box.x0, box.x1);
      p.y = random.uniform(box.y0, box.y1);
    } else {
      domain_.draw(random, {&p.x, 1}, {&p.y, 1});
    }
    return p;
  }

  /// A place in proportion to the trend, and the trend's logarithm there. That is minus infinity if the draw was
  /// thinned away, which happens with a probability that does not depend on the pattern.
  double propose(const Call& call, Random& random, Point& p) const {
    double log_value = 0;
    if (flat()) {
      p = uniform(random);
    } else {
      scatter_->propose(call, random, {&p.x, 1}, {&p.y, 1}, &log_value);
    }
    return log_value;
  }

  double log_trend_at(Point p) const {
    double log_value = 0;
    if (!flat()) log_trend(scatter_->trend(), frame_, {&p.x, 1}, {&p.y, 1}, &log_value);
    return log_value;
  }

  struct Move {
    Point to{};
    double log_trend = -kInfinity;  // there; minus infinity if the move is impossible
    double log_ratio = 0;           // of the trends and the proposal densities
    bool jump = true;
  };

  /// A mixture of three proposals, each reversible by itself. Short steps settle a point among its neighbours; jumps by
  /// the trend follow its peaks; uniform jumps find room where the peaks are full.
  Move propose_move(const Call& call, Random& random, Point from, double log_trend_from, double range) const {
    Move move;
    const double kind = random.uniform();
    if (kind < 0.4 && domain_.dimension() == 2 && range > 0) {
      const double step = std::min(range, longer_side(domain_.bounds()) / 2) * (kind < 0.1 ? 0.25 : 1);
      move.to.x = from.x + random.uniform(-step, step);
      move.to.y = from.y + random.uniform(-step, step);
      move.jump = false;
      if (!domain_.contains(move.to)) return move;
    } else if (kind > 0.85) {
      move.to = uniform(random);
    } else {
      move.log_trend = propose(call, random, move.to);
      return move;
    }
    move.log_trend = log_trend_at(move.to);
    move.log_ratio = move.log_trend - log_trend_from;
    return move;
  }

 private:
  Domain domain_;
  Frame frame_;
  const Scatter* scatter_;
};

}  // namespace stipple
