#include <array>

#include <stipple/kit/geometry/paths.hpp>
#include <stipple/kit/summaries/bins.hpp>
#include <stipple/kit/summaries/moving_grid.hpp>
#include <stipple/kit/summaries/trackers.hpp>

namespace stipple {
namespace {

/// Each place lists the distances to one neighbour more than the highest order. A move takes at most one away, so an
/// attempt needs no search for the next, and only a commit refills the lists.
class NeighbourTracker final : public Tracker {
 public:
  NeighbourTracker(const Points& points, NeighbourTracking tracking)
      : tracking_(std::move(tracking)),
        domain_(points.domain()),
        bins_(tracking_.r, rounding_error(domain_.bounds())),
        depth_(tracking_.orders.back() + 1),
        sets_(tracking_.scale ? 2 : 1),
        row_(bins_.size() + 1),
        points_(domain_.bounds(), points.x(), points.y(), tracking_.sight * bins_.last()),
        counts_(sets_ * (tracking_.orders.size() + 1) * row_),
        curve_(sets_ * tracking_.orders.size() * bins_.size()),
        own_(depth_) {
    if (const auto& at = tracking_.places)
      fixed_.emplace(domain_.bounds(), at->x, at->y, tracking_.sight * bins_.last());
    const std::size_t count = places().size();
    lists_.resize(count * depth_);
    slots_.assign(count, kUntouched);
    for (std::uint32_t i = 0; i < count; ++i) {
      views_.push_back(view_from(places()[i]));
      search(places()[i], self(i), list(i));
      tally(views_[i], list(i), 1, counts_.data());
    }
  }

  std::span<const double> curve() override {
    const std::int32_t* counts = pending_ ? trial_.data() : counts_.data();
    const std::size_t length = bins_.size();
    const double each = 1 / static_cast<double>(views_.size());
    double* out = curve_.data();
    for (std::size_t set = 0; set < sets_; ++set, counts += row_) {
      const std::int32_t* served = counts + tracking_.orders.size() * row_;
      for (std::size_t order = 0; order < tracking_.orders.size(); ++order, counts += row_, out += length) {
        std::int32_t sum = 0;
        if (!tracking_.border) {
          for (std::size_t k = 0; k < length; ++k) out[k] = (sum += counts[k]) * each;
          continue;
        }
        auto inside = static_cast<double>(views_.size());
        for (std::size_t k = 0; k < length; ++k) out[k] = (sum += counts[k]) / (inside -= served[k]);
      }
    }
    return curve_;
  }

  void attempt(std::size_t point, Point to) override {
    pending_ = true;
    moved_ = static_cast<std::uint32_t>(point);
    arrival_ = to;
    trial_ = counts_;
    changes_.clear();
    for (const auto [place, square] : within_lists(places().near(points_[moved_], self(moved_)))) {
      slots_[place] = static_cast<std::uint32_t>(changes_.size());
      changes_.push_back({place, square, kInfinity});
    }
    const std::span<const MovingGrid::Near> around = places().near(to, self(moved_));
    if (!fixed_) {
      select(around, own_.data());
      own_view_ = view_from(to);
      tally(views_[moved_], list(moved_), -1, trial_.data());
      tally(own_view_, own_.data(), 1, trial_.data());
    }
    for (const auto [place, square] : within_lists(around)) {
      if (slots_[place] == kUntouched) {
        changes_.push_back({place, kInfinity, square});
      } else {
        changes_[slots_[place]].gained = square;
      }
    }
    changed_lists_.resize(std::max(changed_lists_.size(), changes_.size() * depth_));
    for (std::size_t i = 0; i < changes_.size(); ++i) apply(changes_[i], &changed_lists_[i * depth_]);
  }

  void commit() override {
    pending_ = false;
    counts_.swap(trial_);
    points_.move(moved_, arrival_);
    if (!fixed_) {
      views_[moved_] = own_view_;
      std::copy(own_.begin(), own_.end(), list(moved_));
    }
    for (std::size_t i = 0; i < changes_.size(); ++i) {
      const std::uint32_t place = changes_[i].place;
      const double* changed = &changed_lists_[i * depth_];
      double* kept = list(place);
      const double horizon = kept[depth_ - 1];
      std::copy_n(changed, depth_, kept);
      if (changed[depth_ - 1] > horizon) kept[depth_ - 1] = next_beyond(place, horizon);
    }
  }

  void undo() override { pending_ = false; }

 private:
  static constexpr std::uint32_t kUntouched = ~0U;

  /// How a place's distances are counted: in each set, to how many r they belong.
  struct View {
    double scale;
    std::array<std::uint32_t, 2> ends;
  };
  /// Squared distances, infinite for none.
  struct Change {
    std::uint32_t place;
    double lost;
    double gained;
  };

  MovingGrid& places() { return fixed_ ? *fixed_ : points_; }
  std::uint32_t self(std::uint32_t place) const { return fixed_ ? MovingGrid::kNobody : place; }
  double* list(std::uint32_t place) { return &lists_[place * depth_]; }

  View view_from(Point p) const {
    View view{tracking_.scale ? std::sqrt(std::max(tracking_.scale->at(p), 1e-300)) : 1, {bins_.size(), bins_.size()}};
    if (tracking_.border) {
      const double edge = domain_.edge_distance(p);
      view.ends = {bins_.count_up_to(edge), bins_.count_up_to(edge * view.scale)};
    }
    return view;
  }

  /// Those places whose lists reach that far.
  std::span<const MovingGrid::Near> within_lists(std::span<const MovingGrid::Near> candidates) {
    sifted_.resize(std::max(sifted_.size(), candidates.size() + 1));
    MovingGrid::Near* out = sifted_.data();
    for (const MovingGrid::Near& near : candidates) {
      *out = near;
      out += near.square <= list(near.point)[depth_ - 1] ? 1 : 0;
    }
    return {sifted_.data(), out};
  }

  /// The smallest squares, ascending. Every candidate sinks through the whole list, which takes no branch.
  void select(std::span<const MovingGrid::Near> candidates, double* out) const {
    std::fill_n(out, depth_, kInfinity);
    for (const MovingGrid::Near& near : candidates) {
      for (std::size_t k = depth_ - 1; k > 0; --k) out[k] = std::min(out[k], std::max(out[k - 1], near.square));
      out[0] = std::min(out[0], near.square);
    }
  }
  void search(Point p, std::uint32_t except, double* out) { select(points_.near(p, except), out); }

  /// The last entry of a list whose other entries are all the neighbours nearer than `horizon`, and maybe some at it.
  double next_beyond(std::uint32_t place, double horizon) {
    std::size_t within = 0;
    double next = kInfinity;
    for (const MovingGrid::Near& near : points_.near(places()[place], self(place))) {
      within += near.square <= horizon ? 1U : 0U;
      next = std::min(next, near.square > horizon ? near.square : kInfinity);
    }
    return within >= depth_ ? horizon : next;
  }

  void count(const View& view, std::size_t order, double square, std::int32_t sign, std::int32_t* counts) const {
    const double apart = std::sqrt(square);
    for (std::size_t set = 0; set < sets_; ++set) {
      std::int32_t* row = counts + (set * (tracking_.orders.size() + 1) + order) * row_;
      row[std::min(bins_.of(set == 0 ? apart : apart * view.scale), view.ends[set])] += sign;
      if (tracking_.border) row[view.ends[set]] -= sign;
    }
  }

  // After the rows of its orders, each set has one that counts the places by how many r they serve.
  void tally(const View& view, const double* squares, std::int32_t sign, std::int32_t* counts) const {
    const std::size_t orders = tracking_.orders.size();
    for (std::size_t order = 0; order < orders; ++order)
      count(view, order, squares[tracking_.orders[order] - 1], sign, counts);
    for (std::size_t set = 0; set < sets_; ++set) counts[(set * (orders + 1) + orders) * row_ + view.ends[set]] += sign;
  }

  void apply(const Change& change, double* after) {
    slots_[change.place] = kUntouched;
    const double* before = list(change.place);
    double previous = 0;
    for (std::size_t k = 0; k < depth_; ++k) {
      double next = kInfinity;
      if (k + 1 < depth_) next = before[k + 1];
      const double kept = before[k] < change.lost ? before[k] : next;
      after[k] = std::min(kept, std::max(previous, change.gained));
      previous = kept;
    }
    for (std::size_t order = 0; order < tracking_.orders.size(); ++order) {
      const std::size_t k = tracking_.orders[order] - 1;
      if (after[k] == before[k]) continue;
      count(views_[change.place], order, before[k], -1, trial_.data());
      count(views_[change.place], order, after[k], 1, trial_.data());
    }
  }

  NeighbourTracking tracking_;
  Domain domain_;
  Bins bins_;
  std::size_t depth_;
  std::size_t sets_;
  std::size_t row_;
  MovingGrid points_;
  std::optional<MovingGrid> fixed_;
  std::vector<View> views_;
  std::vector<double> lists_;  // squared distances; infinite past the reach
  std::vector<std::int32_t> counts_;
  std::vector<double> curve_;

  bool pending_ = false;
  std::uint32_t moved_ = 0;
  Point arrival_{};
  View own_view_{};
  std::vector<double> own_;
  std::vector<std::int32_t> trial_;
  std::vector<Change> changes_;
  std::vector<double> changed_lists_;
  std::vector<std::uint32_t> slots_;  // of each place in `changes_`
  std::vector<MovingGrid::Near> sifted_;
};

}  // namespace

std::unique_ptr<Tracker> track_neighbours(const Points& points, NeighbourTracking tracking) {
  return std::make_unique<NeighbourTracker>(points, std::move(tracking));
}

}  // namespace stipple
