#include <fmt/core.h>

#include <stipple/kit/limits.hpp>
#include <stipple/kit/patterns/scatter.hpp>
#include <stipple/kit/summaries/kernel_intensity.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/reconstructions/energy/search_space.hpp"

namespace stipple {
namespace {

/// The places of the domain fall into strata, and each point stays in its own. They are the regions and the rest; or
/// the new ground and the kept window; or just one.
class WindowSpace final : public SearchSpace {
 public:
  WindowSpace(const Call& call, const SearchSpaceOptions& options, Random& random)
      : call_(call),
        window_(options.points.domain()),
        domain_(options.domain.value_or(window_)),
        regions_(options.regions.value_or(Regions())),
        keep_(options.keep),
        home_(options.points.in(domain_.frame())),
        rows_(home_.size()) {
    setting_.input = options.points;
    setting_.elsewhere = domain_.raw() != window_.raw() || keep_;
    if (setting_.elsewhere) require_same_units(domain_, "domain");
    blaming("intensity", [&] { choose_trend(options); });
    std::iota(rows_.begin(), rows_.end(), 0);
    if (setting_.elsewhere) extend(options, random);
    setting_.output_intensity = scaled_to(rows_.size(), *scatter_);

    members_.resize(regions_ ? regions_.partition().size() + 1 : 2);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      strata_.push_back(regions_ ? stratum(home_[i]) : 0);
      if (i >= held_) members_[strata_[i]].push_back(i);
    }
  }

  Coordinates draw(Random& random) override {
    Coordinates points = home_;
    points.resize(rows_.size());
    std::vector<std::size_t> filled(members_.size());
    std::size_t left = rows_.size() - held_;
    for (std::size_t tries = 1000 * left + 100000; left > 0 && tries > 0; --tries) {
      if (tries % 65536 == 0) call_.progress(0);
      const Point place = next_place(random);
      const std::size_t where = stratum(place);
      if (filled[where] == members_[where].size()) continue;
      points.set(members_[where][filled[where]++], place);
      --left;
    }
    if (left > 0 && !regions_) {
      throw bad_input("domain", "there is next to no room for new points outside the observed window",
                      "Give a larger domain.");
    }
    if (left > 0) call_.warn("regions", "some regions are so small that their points start where the input has them");
    return points;
  }

  std::optional<Move> jump(Random& random) override {
    const Point place = next_place(random);
    const std::vector<std::size_t>& members = members_[stratum(place)];
    if (members.empty()) return std::nullopt;
    return Move{members[random.below(members.size())], place};
  }

  double density(const Move& move) const override {
    if (domain_.dimension() == 2 && !domain_.contains(move.to)) return 0;
    return stratum(move.to) == strata_[move.point] ? setting_.output_intensity.at(move.to) : 0;
  }

  Points pattern(Coordinates points) const override {
    Pattern made{std::move(points), {}, domain_.frame(), domain_, regions_};
    if (regions_) {
      std::vector<std::int32_t> parts;
      for (const std::size_t where : strata_) parts.push_back(static_cast<std::int32_t>(where) - 1);
      made.marks.codes("region", std::move(parts), regions_.partition().names(), regions_);
    }
    if (setting_.input.size() > 0) carry_marks(rows_, made);
    return Points(make_points(std::move(made)));
  }

 private:
  static HeldIntensity scaled_to(std::size_t count, const Scatter& scatter) {
    TrendTerms trend = scatter.trend();
    trend.intercept = std::log(static_cast<double>(count)) - scatter.log_integral();
    return {trend, scatter.domain().frame()};
  }

  Shared<Scatter> scatter_on(const Domain& domain, const Field& field) const {
    const TrendTerms trend = TrendTerms::of_weight(field);
    if (!setting_.kernel) return Scatter::shared(call_, domain, trend);
    // Each input has its own, which would only crowd the memo.
    return Shared<Scatter>(make_value<Scatter>(domain, trend, longer_side(domain.bounds())));
  }

  void choose_trend(const SearchSpaceOptions& options) {
    const Points& input = setting_.input;
    if (setting_.elsewhere && options.asks_for("kernel")) {
      throw bad_input("intensity", "there is no kernel intensity beyond the observed window",
                      "Give a field, or \"flat\".");
    }
    setting_.bandwidth = options.bandwidth.value_or(default_kernel_bandwidth(window_));
    setting_.kernel = !setting_.elsewhere && input.size() > 0 && (!options.intensity || options.asks_for("kernel"));
    const Field field =
        setting_.kernel ? KernelIntensity(call_, input, setting_.bandwidth).field(call_) : options.field();
    scatter_ = scatter_on(domain_, field);
    scatter_->require_not_empty("intensity", "intensity");
    Shared<Scatter> observed = setting_.elsewhere ? scatter_on(window_, field) : scatter_;
    if (observed->empty()) observed = scatter_on(window_, {});
    setting_.input_intensity = scaled_to(input.size(), *observed);
    for (std::size_t i = 0; i < input.size(); ++i) {
      if (setting_.input_intensity.at(input[i]) > 0) continue;
      throw bad_input(
          "intensity",
          fmt::format("the intensity is 0 or has no value at the point {}", place_text(input.frame(), input[i])),
          "Give a field that is positive at every observed point.");
    }
  }

  void extend(const SearchSpaceOptions& options, Random& random) {
    const Field field = options.field();
    const double factor = field ? 1 : mean_intensity(setting_.input);
    double mass = std::exp(scatter_->log_integral());
    if (keep_) {
      held_ = home_.size();
      for (std::size_t i = 0; i < held_; ++i) {
        if (distance(domain_.snap(home_[i]), home_[i]) <= 1e-7 * longer_side(domain_.bounds())) continue;
        throw bad_input(
            "domain", fmt::format("the observed point {} is outside the domain", place_text(domain_.frame(), home_[i])),
            "To keep the window, give a domain that contains it.");
      }
      const Shared<Scatter> observed = scatter_on(window_, field);
      if (!observed->empty()) mass -= std::exp(observed->log_integral());
    }
    const double added = std::round(std::max(factor * mass, 0.0));
    if (!(added <= kMostPoints / 100)) {
      throw bad_input("domain", fmt::format("it would take {} to fill the domain", counted(added, "point")),
                      "Check that the domain, the points and the intensity are in the same unit.");
    }
    if (added == 0) call_.warn("domain", "at this intensity the domain has no room for a new point");
    rows_.resize(held_);
    const std::vector<std::size_t> dealt = dealt_rows(static_cast<std::size_t>(added), random);
    rows_.insert(rows_.end(), dealt.begin(), dealt.end());
    rows_.resize(held_ + static_cast<std::size_t>(added));
  }

  std::size_t stratum(Point p) const {
    if (regions_) {
      regions_.partition().frame().convert(domain_.frame(), {&p.x, 1}, {&p.y, 1});
      const std::int32_t part = regions_.partition().locate({&p.x, 1}, {&p.y, 1})[0];
      return part < 0 ? 0 : static_cast<std::size_t>(part) + 1;
    }
    if (!keep_) return 0;
    window_.frame().convert(domain_.frame(), {&p.x, 1}, {&p.y, 1});
    return window_.contains(p) ? 1 : 0;
  }

  Point next_place(Random& random) {
    if (unused_ == 0) {
      unused_ = 512;
      places_.resize(unused_);
      scatter_->draw(call_, random, places_.x, places_.y);
    }
    return places_[--unused_];
  }

  Call call_;
  Domain window_;
  Domain domain_;
  Regions regions_;
  bool keep_;
  Coordinates home_;               // the input, in the domain's frame
  std::vector<std::size_t> rows_;  // of the input, that each point takes its marks from
  Shared<Scatter> scatter_;
  std::vector<std::size_t> strata_;
  std::vector<std::vector<std::size_t>> members_;  // those that move
  Coordinates places_;
  std::size_t unused_ = 0;
};

}  // namespace

std::unique_ptr<SearchSpace> make_window_space(const Call& call, const SearchSpaceOptions& options, Random& random) {
  return std::make_unique<WindowSpace>(call, options, random);
}

}  // namespace stipple
