// What every reconstruction from counts shares: how many points each region gets, where they may lie, and their marks.
#pragma once

#include <map>

#include <stipple/kit/patterns/scatter.hpp>
#include <stipple/wrapper/options.hpp>
#include <stipple/wrapper/regions.hpp>

namespace stipple {

struct PlacementOptions {
  Regions regions;
  std::string no_weight;

  static void declare(OptionList<PlacementOptions>& list) {
    list.add("regions", &PlacementOptions::regions, "The regions with their counts.");
    list.add("no_weight", &PlacementOptions::no_weight, "What to do in a region that has cases but no weight anywhere.")
        .choices({"error", "uniform"})
        .fallback("error");
  }
};

/// The counts of each combination of marks, which has a rate of its own. Its key suits a message: " for week 3", or "".
std::map<std::string, std::vector<std::size_t>> strata_of(const stipple_counts& counts);

/// Throws bad input if even the least counts are too many to place. Call it before any long work.
void require_placeable(const Regions& regions);

/// The points of one reconstruction lie in the order of the counts, and so region by region.
class Placement {
 public:
  /// Draws the counts that are intervals. Throws bad input that names the regions whose cases cannot be placed;
  /// `weight_key` is the option that the trend came from. `log_risks`, if there are any, raise each region's rate.
  Placement(const Call& call, const PlacementOptions& options, const TrendTerms& trend, const char* weight_key,
            Random& random, std::span<const double> log_risks = {});

  std::size_t size() const { return starts_.back(); }
  /// The points of a part are those from `start(part)` up to `start(part + 1)`.
  std::size_t start(std::size_t part) const { return starts_[part]; }
  /// The number of points for each of the regions' counts.
  std::span<const double> counts() const { return counts_; }
  /// Null where points are uniform.
  const Scatter* scatter(std::size_t part) const;

  /// Independent points in proportion to the trend.
  Coordinates draw(Random& random) const;
  /// Adds `region` and the marks that split the counts.
  Pattern pattern(Coordinates points) const;

 private:
  void draw_intervals(Random& random, std::span<const double> log_risks);
  void check_room(const PlacementOptions& options, const char* weight_key) const;

  Call call_;
  Regions regions_;
  Shared<RegionScatters> scatters_;
  std::vector<double> counts_;
  std::vector<std::size_t> starts_;
};

}  // namespace stipple
