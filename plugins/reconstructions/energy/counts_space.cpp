#include <stipple/kit/patterns/placement.hpp>
#include <stipple/kit/summaries/kernel_intensity.hpp>

#include "plugins/reconstructions/energy/search_space.hpp"

namespace stipple {
namespace {

class CountsSpace final : public SearchSpace {
 public:
  CountsSpace(const Call& call, const SearchSpaceOptions& options, Random& random)
      : call_(call),
        weight_(TrendTerms::of_weight(options.field()), options.regions->partition().frame()),
        placement_(call, {*options.regions, options.no_weight}, weight_.trend(), "intensity", random) {
    const Partition& partition = options.regions->partition();
    const Domain domain(partition);
    setting_.input = options.points;
    setting_.elsewhere = true;
    require_same_units(domain, "regions");
    rows_ = dealt_rows(placement_.size(), random);
    for (std::size_t part = 0; part < partition.size(); ++part) {
      parts_.push_back(partition.part(part));
      part_of_.resize(placement_.start(part + 1), part);
    }

    const HeldIntensity unit({}, domain.frame());
    setting_.input_intensity = unit.times(mean_intensity(options.points));
    setting_.output_intensity = unit.times(static_cast<double>(placement_.size()) / domain.measure());
    if (options.asks_for("flat") || placement_.size() == 0) return;
    // What is coarser than the plot cannot be learnt from it, and counts as trend.
    const double plot = shorter_side(options.points.domain().bounds());
    const double region = std::sqrt(domain.measure() / static_cast<double>(partition.size()));
    setting_.bandwidth =
        options.bandwidth.value_or(std::max({plot / 2, region / 2, KernelIntensity::least_bandwidth(domain)}));
    const Coordinates placed = placement_.draw(random);
    const Field smooth = KernelIntensity(call, domain, placed.x, placed.y, setting_.bandwidth).field(call);
    setting_.output_intensity = {TrendTerms::of_weight(smooth), domain.frame()};
  }

  Coordinates draw(Random& random) override { return placement_.draw(random); }

  std::optional<Move> jump(Random& random) override {
    Move move{random.below(part_of_.size()), {}};
    const std::size_t part = part_of_[move.point];
    if (const Scatter* weighted = placement_.scatter(part)) {
      weighted->draw(call_, random, {&move.to.x, 1}, {&move.to.y, 1});
    } else {
      parts_[part].draw(random, {&move.to.x, 1}, {&move.to.y, 1});
    }
    return move;
  }

  double density(const Move& move) const override {
    const std::size_t part = part_of_[move.point];
    if (!parts_[part].contains(move.to)) return 0;
    return placement_.scatter(part) != nullptr ? weight_.at(move.to) : 1;
  }

  Points pattern(Coordinates points) const override {
    Pattern made = placement_.pattern(std::move(points));
    carry_marks(rows_, made);
    return Points(make_points(std::move(made)));
  }

 private:
  Call call_;
  HeldIntensity weight_;
  Placement placement_;
  std::vector<std::size_t> rows_;
  std::vector<Domain> parts_;
  std::vector<std::size_t> part_of_;
};

}  // namespace

std::unique_ptr<SearchSpace> make_counts_space(const Call& call, const SearchSpaceOptions& options, Random& random) {
  return std::make_unique<CountsSpace>(call, options, random);
}

}  // namespace stipple
