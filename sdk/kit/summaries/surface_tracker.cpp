#include <numbers>

#include <stipple/kit/summaries/bins.hpp>
#include <stipple/kit/summaries/kernel_intensity.hpp>
#include <stipple/kit/summaries/trackers.hpp>

namespace stipple {
namespace {

/// The centres of equal cells along one side, and the Gaussian kernel at them.
class Side {
 public:
  Side(double low, double high, const SurfaceTracking& tracking)
      : size_(static_cast<std::size_t>(std::max(1.0, std::ceil((high - low) / tracking.gap - 1e-9)))),
        gap_((high - low) / static_cast<double>(size_)),
        first_(low + gap_ / 2),
        rate_(0.5 / (tracking.bandwidth * tracking.bandwidth)),
        decay_(std::exp(-2 * rate_ * gap_ * gap_)) {}

  std::size_t size() const { return size_; }
  double gap() const { return gap_; }
  double centre(std::size_t i) const { return first_ + static_cast<double>(i) * gap_; }

  /// Outwards from the nearest centre, each value is the last times a ratio that shrinks by a constant factor.
  void kernel(double at, std::vector<double>& out) const {
    out.resize(size_);
    const double position = gap_ > 0 ? (at - first_) / gap_ + 0.5 : 0;
    const std::size_t nearest = std::min(static_cast<std::size_t>(std::max(position, 0.0)), size_ - 1);
    const double offset = centre(nearest) - at;
    out[nearest] = std::exp(-rate_ * offset * offset);
    double ratio = std::exp(-rate_ * gap_ * (gap_ + 2 * offset));
    for (std::size_t i = nearest + 1; i < size_; ++i, ratio *= decay_) out[i] = out[i - 1] * ratio;
    ratio = std::exp(-rate_ * gap_ * (gap_ - 2 * offset));
    for (std::size_t i = nearest; i > 0; --i, ratio *= decay_) out[i - 1] = out[i] * ratio;
  }

 private:
  std::size_t size_;
  double gap_;
  double first_;
  double rate_;
  double decay_;
};

class SurfaceTracker final : public Tracker {
 public:
  SurfaceTracker(const Call& call, const Points& points, const Domain& domain, const SurfaceTracking& tracking)
      : across_(domain.bounds().x0, domain.bounds().x1, tracking),
        up_(domain.bounds().y0, domain.bounds().y1, tracking),
        points_(points.in(points.frame())),
        sums_(across_.size() * up_.size()),
        trial_(sums_.size()) {
    if (!tracking.levels.empty()) levels_.emplace(tracking.levels, 0);
    const Shared<KernelMass> mass = KernelMass::shared(call, domain, tracking.bandwidth);
    const double factor = domain.measure() / (static_cast<double>(points.size()) * 2 * std::numbers::pi *
                                              tracking.bandwidth * tracking.bandwidth);
    // Every cell that may meet the domain counts, or a thin one would have none; but none too far for the kernel.
    const double slack = std::min(std::hypot(across_.gap(), up_.gap()) / 2, 2 * tracking.bandwidth);
    for (std::uint32_t i = 0; i < sums_.size(); ++i) {
      const Point centre{across_.centre(i % across_.size()), up_.centre(i / across_.size())};
      if (distance(domain.snap(centre), centre) <= slack) places_.push_back({i, factor / mass->at(centre)});
    }
    if (places_.empty())
      throw bad_input("", "the domain is too thin for a grid of kernel intensities", "Give a larger `bandwidth`.");
    curve_.resize(levels_ ? levels_->size() : places_.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      across_.kernel(points[i].x, new_x_);
      up_.kernel(points[i].y, new_y_);
      double* sum = sums_.data();
      for (const double y : new_y_) {
        for (const double x : new_x_) *sum++ += x * y;
      }
    }
  }

  std::span<const double> curve() override {
    const double* sums = pending_ ? trial_.data() : sums_.data();
    if (!levels_) {
      for (std::size_t i = 0; i < places_.size(); ++i) curve_[i] = sums[places_[i].cell] * places_[i].factor;
      return curve_;
    }
    counts_.assign(curve_.size() + 1, 0);
    for (const Place& place : places_) ++counts_[levels_->of(std::max(sums[place.cell] * place.factor, 0.0))];
    double below = 0;
    for (std::size_t k = 0; k < curve_.size(); ++k)
      curve_[k] = (below += counts_[k]) / static_cast<double>(places_.size());
    return curve_;
  }

  void attempt(std::size_t point, Point to) override {
    pending_ = true;
    moved_ = point;
    arrival_ = to;
    across_.kernel(points_[point].x, old_x_);
    up_.kernel(points_[point].y, old_y_);
    across_.kernel(to.x, new_x_);
    up_.kernel(to.y, new_y_);
    const std::size_t columns = across_.size();
    for (std::size_t row = 0; row < up_.size(); ++row) {
      const double gain = new_y_[row];
      const double loss = old_y_[row];
      for (std::size_t column = 0; column < columns; ++column) {
        trial_[row * columns + column] =
            sums_[row * columns + column] + (gain * new_x_[column] - loss * old_x_[column]);
      }
    }
  }

  void commit() override {
    pending_ = false;
    sums_.swap(trial_);
    points_.set(moved_, arrival_);
  }

  void undo() override { pending_ = false; }

 private:
  struct Place {
    std::uint32_t cell;
    double factor;
  };

  Side across_;
  Side up_;
  Coordinates points_;
  std::optional<Bins> levels_;
  std::vector<Place> places_;
  std::vector<double> sums_;
  std::vector<double> trial_;
  std::vector<double> curve_;
  std::vector<std::int32_t> counts_;
  std::vector<double> old_x_, old_y_, new_x_, new_y_;
  bool pending_ = false;
  std::size_t moved_ = 0;
  Point arrival_{};
};

}  // namespace

std::unique_ptr<Tracker> track_surface(const Call& call, const Points& points, const SurfaceTracking& tracking) {
  return std::make_unique<SurfaceTracker>(call, points, points.domain(), tracking);
}

}  // namespace stipple
