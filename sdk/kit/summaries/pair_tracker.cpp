#include <stipple/kit/summaries/moving_grid.hpp>
#include <stipple/kit/summaries/pair_sums.hpp>
#include <stipple/kit/summaries/trackers.hpp>

namespace stipple {
namespace {

class PairTracker final : public Tracker {
 public:
  PairTracker(const Call& call, const Points& points, PairTracking tracking)
      : tracking_(std::move(tracking)),
        rule_(call, points.domain(), tracking_.definition),
        grid_(points.domain().bounds(), points.x(), points.y(), rule_.reach()),
        sums_(rule_.size()),
        curve_(tracking_.definition.r.size()) {
    for (std::uint32_t i = 0; i < points.size(); ++i) {
      sites_.push_back(site(i, points[i]));
      rule_.add_site(sites_[i], 1, sums_.data());
      for (const auto [other, square] : grid_.near(points[i], i)) {
        if (other < i) rule_.add_pair(sites_[i], sites_[other], std::sqrt(square), 1, sums_.data());
      }
    }
  }

  std::span<const double> curve() override {
    if (pending_ && !std::isfinite(arrival_.from + arrival_.to)) {
      std::fill(curve_.begin(), curve_.end(), kInfinity);
    } else {
      rule_.curve(pending_ ? trial_.data() : sums_.data(), curve_.data());
    }
    return curve_;
  }

  // On a copy of the sums, so that refused moves leave no rounding error behind.
  void attempt(std::size_t point, Point to) override {
    pending_ = true;
    moved_ = static_cast<std::uint32_t>(point);
    arrival_ = site(moved_, to);
    trial_ = sums_;
    if (arrival_.from == 0 && arrival_.to == 0) return;
    add(sites_[moved_], -1);
    add(arrival_, 1);
  }

  void commit() override {
    pending_ = false;
    sums_.swap(trial_);
    sites_[moved_] = arrival_;
    grid_.move(moved_, arrival_.at);
  }

  void undo() override { pending_ = false; }

 private:
  PairSite site(std::uint32_t point, Point at) const {
    const double from = tracking_.from ? tracking_.from->at(at) : 1;
    const double to = tracking_.to ? tracking_.to->at(at) : from;
    const auto over = [](double weight, double intensity) { return weight == 0 ? 0 : weight / intensity; };
    return rule_.site(at, over(tracking_.weights.from[point], from), over(tracking_.weights.to[point], to));
  }

  void add(const PairSite site, double sign) {
    rule_.add_site(site, sign, trial_.data());
    for (const auto [other, square] : grid_.near(site.at, moved_)) {
      rule_.add_pair(site, sites_[other], std::sqrt(square), sign, trial_.data());
    }
  }

  PairTracking tracking_;
  PairSums rule_;
  MovingGrid grid_;
  std::vector<PairSite> sites_;
  std::vector<double> sums_;
  std::vector<double> trial_;
  std::vector<double> curve_;
  bool pending_ = false;
  std::uint32_t moved_ = 0;
  PairSite arrival_{};
};

}  // namespace

std::unique_ptr<Tracker> track_pairs(const Call& call, const Points& points, PairTracking tracking) {
  return std::make_unique<PairTracker>(call, points, std::move(tracking));
}

}  // namespace stipple
