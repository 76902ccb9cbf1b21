#include <fmt/core.h>

#include <stipple/kit/fields/cell_limit.hpp>
#include <stipple/kit/limits.hpp>
#include <stipple/kit/patterns/placement.hpp>
#include <stipple/kit/random/censored.hpp>
#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/timed_values.hpp>

namespace stipple {
namespace {

std::size_t part_of(const stipple_counts& counts, std::size_t index) {
  return static_cast<std::size_t>(counts.regions[index]);
}

/// "'a' (3 cases)", for lists in messages.
std::string with_cases(const char* region, double cases) {
  return fmt::format("'{}' ({})", region, counted(cases, "case"));
}

void require_within_limit(const Regions& regions, std::span<const double> cases) {
  const double total = std::accumulate(cases.begin(), cases.end(), 0.0);
  if (total <= kMostPoints) return;
  const auto largest = static_cast<std::size_t>(std::max_element(cases.begin(), cases.end()) - cases.begin());
  throw bad_input(
      "regions",
      fmt::format("{} pass the limit of {} points; the most are in {}", counted(total, "case"), readable(kMostPoints),
                  with_cases(regions.partition().names()[part_of(regions.counts(), largest)], cases[largest])),
      "Check that the column holds counts, or place a share of them.");
}

}  // namespace

void require_placeable(const Regions& regions) {
  require_within_limit(regions, {regions.counts().least, regions.counts().count});
}

std::map<std::string, std::vector<std::size_t>> strata_of(const stipple_counts& counts) {
  std::map<std::string, std::vector<std::size_t>> strata;
  for (std::size_t i = 0; i < counts.count; ++i) {
    std::string marks;
    for (const Column& mark : Columns(counts.marks)) marks += fmt::format(" for {} {}", mark.name, cell_text(mark, i));
    strata[marks].push_back(i);
  }
  return strata;
}

Placement::Placement(const Call& call, const PlacementOptions& options, const TrendTerms& trend, const char* weight_key,
                     Random& random, std::span<const double> log_risks)
    : call_(call), regions_(options.regions) {
  const stipple_counts& counts = regions_.counts();
  const Partition& partition = regions_.partition();
  require_placeable(regions_);
  counts_.assign(counts.least, counts.least + counts.count);
  if (!trend.flat()) {
    scatters_ = RegionScatters::shared(call, partition, trend.shape());
    std::vector<bool> wanted(partition.size());
    for (std::size_t i = 0; i < counts.count; ++i) {
      if (counts.most[i] > 0) wanted[part_of(counts, i)] = true;
    }
    blaming(weight_key, [&] {
      require_cells_within_limit(call, fields_of(trend), partition, wanted);
      call.parallel_blocks(wanted.size(), 1 + wanted.size() / 256, [&](std::size_t begin, std::size_t end) {
        for (std::size_t part = begin; part < end; ++part) {
          if (wanted[part]) (*scatters_)[part];
        }
      });
    });
  }
  if (!std::equal(counts.least, counts.least + counts.count, counts.most)) draw_intervals(random, log_risks);

  require_within_limit(regions_, counts_);
  starts_.assign(partition.size() + 1, 0);
  for (std::size_t i = 0; i < counts.count; ++i)
    starts_[part_of(counts, i) + 1] += static_cast<std::size_t>(counts_[i]);
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  check_room(options, weight_key);
  call.tally("cases placed", static_cast<double>(size()));
}

void Placement::draw_intervals(Random& random, std::span<const double> log_risks) {
  const stipple_counts& counts = regions_.counts();
  const std::vector<bool> open = in_open_periods(regions_);
  if (std::find(open.begin(), open.end(), true) != open.end())
    call_.warn("regions", "in periods of which only least counts are known, only those cases are placed");
  for (const auto& [marks, members] : strata_of(counts)) {
    if (open[members[0]]) continue;
    std::vector<CensoredCount> observed;
    for (const std::size_t i : members) {
      const std::size_t part = part_of(counts, i);
      const double exposure =
          scatters_ ? (*scatters_)[part].log_integral() : std::log(regions_.partition().measures()[part]);
      observed.push_back({counts.least[i], counts.most[i], exposure + (log_risks.empty() ? 0 : log_risks[part])});
    }
    const double log_rate = censored_log_rate(observed);
    if (!(log_rate < kInfinity)) {
      throw bad_input(
          "regions",
          fmt::format("no count{} has an upper limit, so the rate of cases cannot be estimated", one_line(marks)),
          "Give at least some counts exactly, or as closed intervals such as 1-9.");
    }
    if (log_rate == -kInfinity &&
        std::any_of(members.begin(), members.end(), [&](std::size_t i) { return counts.most[i] > 0; })) {
      call_.warn("regions",
                 fmt::format("no count{} is known to be above 0, so the intervals get no cases", one_line(marks)));
    }
    for (std::size_t k = 0; k < members.size(); ++k) counts_[members[k]] = draw_censored(observed[k], log_rate, random);
  }
}

void Placement::check_room(const PlacementOptions& options, const char* weight_key) const {
  const Partition& partition = regions_.partition();
  std::vector<std::string> no_area;
  std::vector<std::string> no_weight;
  std::vector<std::string> patchy;
  bool any_data = false;
  for (std::size_t part = 0; part < partition.size(); ++part) {
    const auto cases = static_cast<double>(start(part + 1) - start(part));
    if (cases == 0) continue;
    if (!(partition.measures()[part] > 0)) {
      no_area.push_back(with_cases(partition.names()[part], cases));
    } else if (scatters_) {
      const Scatter& found = (*scatters_)[part];
      any_data = any_data || found.coverage() > 0;
      if (found.empty() || found.coverage() < 0.5) {
        (found.empty() ? no_weight : patchy).push_back(with_cases(partition.names()[part], cases));
      }
    }
  }
  const auto regions = [](const std::vector<std::string>& names) {
    return counted(static_cast<double>(names.size()), "region");
  };
  if (!no_area.empty()) {
    throw bad_input("regions",
                    fmt::format("there are cases in {} with no {}: {}", regions(no_area),
                                partition.dimension() == 2 ? "area" : "length", listed(no_area)),
                    "Mend the geometry, or move the cases to another region.");
  }
  if (!patchy.empty()) {
    call_.warn(weight_key,
               fmt::format("the weight has no data on more than half of {}: {}\nTheir cases go where it has.",
                           regions(patchy), listed(patchy)));
  }
  if (no_weight.empty()) return;
  const std::string cause =
      fmt::format("there are cases in {} with no weight: {}", regions(no_weight), listed(no_weight));
  if (options.no_weight == "uniform") return call_.warn(weight_key, cause + "\nThey are placed uniformly.");
  throw bad_input(weight_key, cause,
                  any_data ? "Correct the weight, or set no_weight = \"uniform\" to place those cases uniformly."
                           : "The weight has no data in any region with cases: the layers may not meet. Check each "
                             "one's `crs`, or set no_weight = \"uniform\".");
}

const Scatter* Placement::scatter(std::size_t part) const {
  if (!scatters_) return nullptr;
  const Scatter& found = (*scatters_)[part];
  return found.empty() ? nullptr : &found;
}

Coordinates Placement::draw(Random& random) const {
  Coordinates points;
  points.resize(size());
  const std::uint64_t seed = random.bits();
  constexpr std::size_t kBlock = 1U << 16U;
  call_.parallel_blocks(size(), kBlock, [&](std::size_t begin, std::size_t end) {
    Random stream(seed, begin);
    auto part = static_cast<std::size_t>(std::upper_bound(starts_.begin(), starts_.end(), begin) - starts_.begin()) - 1;
    for (; begin < end; ++part) {
      const std::size_t count = std::min(end, start(part + 1)) - begin;
      if (count == 0) continue;
      const std::span x(&points.x[begin], count);
      const std::span y(&points.y[begin], count);
      if (const Scatter* weighted = scatter(part)) {
        weighted->draw(call_, stream, x, y);
      } else {
        regions_.partition().part(part).draw(stream, x, y);
      }
      begin += count;
    }
  });
  return points;
}

Pattern Placement::pattern(Coordinates points) const {
  const stipple_counts& counts = regions_.counts();
  const Partition& partition = regions_.partition();
  Pattern pattern{std::move(points), {}, partition.frame(), partition, regions_};
  std::vector<std::int32_t> parts;
  std::vector<std::size_t> rows;
  parts.reserve(size());
  for (std::size_t i = 0; i < counts.count; ++i) {
    parts.insert(parts.end(), static_cast<std::size_t>(counts_[i]), counts.regions[i]);
    if (counts.marks.column_count > 0) rows.resize(parts.size(), i);
  }
  pattern.marks.codes("region", std::move(parts), partition.names(), partition);
  pattern.marks.pick(counts.marks, rows, regions_);
  return pattern;
}

}  // namespace stipple
