#include "plugins/reconstructions/energy/search.hpp"

#include <stipple/kit/random/distributions.hpp>

namespace stipple {

void Trace::record(std::size_t step, double energy) {
  if ((step & (stride_ - 1)) != 0) return;
  if (steps_.size() == 400) {
    for (std::size_t i = 0; i < 200; ++i) {
      steps_[i] = steps_[2 * i];
      energies_[i] = energies_[2 * i];
    }
    steps_.resize(200);
    energies_.resize(200);
    stride_ *= 2;
  }
  finish(step, energy);
}

void Trace::finish(std::size_t step, double energy) {
  steps_.push_back(static_cast<double>(step));
  energies_.push_back(energy);
}

Value Trace::table() const {
  ColumnSet columns;
  columns.numbers("step", steps_).key().numbers("energy", energies_);
  return make_table(std::move(columns));
}

Searched search(const Call& call, const Schedule& schedule, SearchSpace& space, Energy& energy, Coordinates& points,
                Random& random) {
  using Method = Schedule::Method;
  const auto steps = static_cast<double>(schedule.steps);
  const double cooling = schedule.method == Method::kAnneal ? std::pow(0.01, 1 / steps) : 1;
  double temperature = schedule.temperature;
  std::vector<double> densities(points.size());
  for (std::size_t i = space.held(); i < points.size(); ++i) densities[i] = space.density({i, points[i]});

  Searched done;
  std::size_t idle = 0;
  for (; done.steps < schedule.steps && !done.stalled; ++done.steps, temperature *= cooling) {
    if (done.steps % 256 == 0) call.progress(static_cast<double>(done.steps) / steps);
    done.trace.record(done.steps, energy.value());
    const bool local = random.uniform() < schedule.local_share;
    std::optional<Move> move;
    if (local) {
      const std::size_t point = space.held() + random.below(points.size() - space.held());
      move = {point, points[point] + schedule.local_sd * Point{draw_normal(random), draw_normal(random)}};
    } else {
      move = space.jump(random);
    }
    const double density = move ? space.density(*move) : 0;
    if (!(density > 0)) continue;

    // Metropolis targets exp(-E / T), so it corrects the jumps for their density. Annealing targets that times the
    // density of each point, so that a trend which no term holds survives; it corrects the local moves.
    double ratio = 1;
    if (schedule.method == Method::kMetropolis && !local) ratio = densities[move->point] / density;
    if (schedule.method == Method::kAnneal && local) ratio = density / densities[move->point];
    const double before = energy.value();
    const double slack = schedule.method == Method::kImprove ? 0 : temperature * std::log(ratio / random.uniform());
    if (energy.try_move(move->point, move->to, before + slack)) {
      points.set(move->point, move->to);
      densities[move->point] = density;
      ++done.accepted;
    }
    idle = energy.value() < before ? 0 : idle + 1;
    done.stalled = schedule.method == Method::kImprove && idle >= schedule.patience;
  }
  done.trace.finish(done.steps, energy.value());
  return done;
}

}  // namespace stipple
