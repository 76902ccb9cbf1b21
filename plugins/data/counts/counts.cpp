#include "plugins/data/counts/counts.hpp"

#include <fmt/core.h>

#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/timed_values.hpp>

#include "plugins/data/counts/stated_counts.hpp"

namespace stipple {
namespace {

constexpr std::uint32_t kNoRow = CountEntry::kNoRow;

/// Takes the stated counts to regions and periods, and settles what the table leaves out.
class CountCompleter {
 public:
  CountCompleter(const Sheet& sheet, StatedCounts stated, const RegionList& regions, const CountOptions& options,
                 const LayerCures& cures, const Call& call)
      : sheet_(sheet),
        stated_(std::move(stated)),
        entries_(stated_.entries),
        timeline_(stated_.timeline),
        regions_(regions),
        options_(options),
        cures_(cures),
        call_(call),
        has_rows_(regions.ids.size()) {
    for (const CountEntry& entry : entries_) has_rows_[entry.region] = true;
  }

  ReadCounts complete() {
    if (timeline_) add_up_periods();
    add_up_merged();
    add_absent();
    settle_missing();
    if (timeline_) settle_unknown_periods();
    round_fractions();

    Counts counts;
    std::vector<std::size_t> rows;
    double read = 0;
    double intervals = 0;
    for (const CountEntry& entry : entries_) {
      counts.regions.push_back(static_cast<std::int32_t>(entry.region));
      counts.least.push_back(entry.count.least);
      counts.most.push_back(entry.count.most);
      if (!options_.by.empty()) rows.push_back(stated_.stratum_rows[entry.stratum]);
      entry.is_exact() ? read += entry.count.least : ++intervals;
    }
    for (const std::string& title : options_.by)
      sheet_.add_column(counts.marks, title, sheet_.column(title, "by"), rows, ColumnUse::kClasses);
    call_.tally("cases read", read + stated_.left_out);
    call_.tally("cases left out", stated_.left_out);
    if (intervals > 0) call_.tally("further counts known only as intervals", intervals);
    if (stated_.left_out > 0)
      call_.warn("unmatched", counted(stated_.left_out, "case") + " left out, in rows that match no region");
    return {std::move(counts), std::move(timeline_)};
  }

 private:
  std::size_t periods() const { return timeline_ ? timeline_->periods.size() : 1; }

  std::string describe(const CountEntry& entry) const {
    const bool timed = timeline_ && entry.row != kNoRow;
    return fmt::format("{} ({}{})", excerpt(regions_.names[entry.region]),
                       entry.row == kNoRow ? "no row" : sheet_.where(entry.row),
                       timed ? ", " + period_text(timeline_->periods[entry.time], timeline_->span.form) : "");
  }

  /// Adds up the entries of each cell. `expected(cell)` is how many there should be.
  template <class Expected>
  void add_up(Expected expected) {
    std::size_t kept = 0;
    for (std::size_t first = 0, end = 0; first < entries_.size(); first = end) {
      CountEntry sum = entries_[first];
      for (end = first + 1; end < entries_.size() && entries_[end].in_cell_of(sum); ++end) {
        if (std::isnan(filled(entries_[end].count, options_).least)) sum.row = entries_[end].row;
        sum.count = filled_sum(sum.count, entries_[end].count, options_);
      }
      if (end - first < expected(sum)) {
        ++absent_;
        if (options_.missing == "unknown") sum.count.most = kInfinity;
      }
      entries_[kept++] = sum;
    }
    entries_.resize(kept);
  }

  void add_up_periods() {
    std::erase_if(entries_, [&](const CountEntry& entry) { return timeline_->period_of_step[entry.time] < 0; });
    for (CountEntry& entry : entries_) entry.time = static_cast<std::uint32_t>(timeline_->period_of_step[entry.time]);
    const bool cumulative = options_.cumulative.value_or(false);
    add_up([&](const CountEntry& cell) { return cumulative ? 0 : timeline_->coverage[cell.time].steps; });
  }

  /// A cell of a merged region is counted whole or by its parts, as where boundaries change, but not both.
  void add_up_merged() {
    std::vector<CountEntry> wholes;
    std::vector<CountEntry> parts;
    std::vector<std::size_t> part_count(regions_.names.size());
    std::vector<bool> counts_parts(regions_.names.size());
    for (CountEntry entry : entries_) {
      const std::size_t id =
          std::exchange(entry.region, static_cast<std::uint32_t>(*regions_.region_of_id[entry.region]));
      (regions_.is_part[id] ? parts : wholes).push_back(entry);
      if (regions_.is_part[id]) counts_parts[entry.region] = true;
    }
    for (std::size_t id = 0; id < has_rows_.size(); ++id) {
      if (!regions_.is_part[id]) continue;
      const std::size_t region = *regions_.region_of_id[id];
      ++part_count[region];
      if (has_rows_[id] || !counts_parts[region] || options_.missing != "error") continue;
      throw bad_input(
          "merge",
          fmt::format("{} has no count for '{}', a part of '{}'", sheet_.name(), excerpt(regions_.ids[id]),
                      excerpt(regions_.names[region])),
          "If the count of another part covers it, give the merged region that part's id, and list only the "
          "rest. If not, say what it means with `missing`.");
    }
    entries_ = std::move(parts);
    sort_entries(entries_, sheet_);
    add_up([&](const CountEntry& cell) { return part_count[cell.region]; });
    entries_.empty() ? void(entries_ = std::move(wholes))
                     : void(entries_.insert(entries_.end(), wholes.begin(), wholes.end()));
    sort_entries(entries_, sheet_);
    const auto both =
        std::ranges::adjacent_find(entries_, [](const CountEntry& a, const CountEntry& b) { return a.in_cell_of(b); });
    if (both == entries_.end()) return;
    if (options_.cumulative == true) {
      throw bad_input(
          "merge",
          fmt::format("{} has running totals both for '{}' and for its parts", sheet_.name(),
                      excerpt(regions_.names[both->region])),
          "If the totals of the whole start from 0, list its id among the parts. If not, read the times before "
          "and after the change in two steps.");
    }
    throw bad_input("merge",
                    fmt::format("{} counts both {} and a part of it ({})", sheet_.name(), describe(both[1]),
                                sheet_.where(both->row)),
                    "If that count covers the parts, leave out their rows with `where`. If it does not, list its id "
                    "among the parts.");
  }

  /// A table that is split by marks or times often lists only the combinations that have cases.
  void add_absent() {
    const std::size_t strata = stated_.stratum_rows.size();
    const bool every_stratum = options_.missing == "unknown";
    std::vector<bool> counted_at_all(regions_.names.size());
    for (std::size_t id = 0; id < has_rows_.size(); ++id) {
      if (has_rows_[id]) counted_at_all[*regions_.region_of_id[id]] = true;
    }
    std::vector<CountEntry> series;
    auto next = entries_.begin();
    for (std::uint32_t region = 0; region < regions_.names.size(); ++region) {
      const std::size_t before = series.size();
      for (; next != entries_.end() && next->region == region; ++next) {
        if (!every_stratum && (series.size() == before || !series.back().in_series_of(*next))) series.push_back(*next);
      }
      const std::size_t more = every_stratum ? strata : series.size() == before ? 1 : 0;
      require_at_most(static_cast<double>(every_stratum ? regions_.names.size() * strata : series.size() + more) *
                          static_cast<double>(periods()),
                      kMostCounts, sheet_.name(), "combinations of region, `by` and period",
                      "Split by fewer columns, set a longer `period`, or set missing = \"zero\".");
      for (std::uint32_t stratum = 0; stratum < more; ++stratum) series.push_back({region, stratum, 0, kNoRow, {}});
    }
    std::vector<CountEntry> all;
    all.reserve(series.size() * periods());
    next = entries_.begin();
    for (CountEntry cell : series) {
      const bool lacks = !counted_at_all[cell.region] || every_stratum;
      cell = {cell.region, cell.stratum, 0, kNoRow, lacks ? Interval{kMissing, kMissing} : Interval{0, 0}};
      for (; cell.time < periods(); ++cell.time) {
        sheet_.pulse(all.size());
        const bool stated = next != entries_.end() && next->in_cell_of(cell);
        const bool expected = !timeline_ || timeline_->coverage[cell.time].steps > 0;
        all.push_back(stated ? *next++ : cell);
        if (!expected && counted_at_all[cell.region]) all.back().count = {0, 0};
        absent_ += !stated && !lacks && expected ? 1 : 0;
      }
    }
    absent_ += static_cast<double>((regions_.names.size() * strata - series.size()) * periods());
    entries_ = std::move(all);
  }

  void settle_missing() {
    std::vector<std::string> places;
    std::vector<bool> lacks(regions_.names.size());
    std::vector<bool> has_no_row(regions_.names.size());
    for (CountEntry& entry : entries_) {
      entry.count = filled(entry.count, options_);
      if (!std::isnan(entry.count.least) || lacks[entry.region]) continue;
      lacks[entry.region] = true;
      has_no_row[entry.region] = entry.row == kNoRow;
      places.push_back(places.size() < 8 ? describe(entry) : "");
    }
    if (!places.empty()) {
      const char* usual = R"(Fill them in, or say what they mean with missing = "zero" or missing = "unknown".)";
      throw bad_input("count",
                      fmt::format("{} has no count for {}: {}", sheet_.name(),
                                  counted(static_cast<double>(places.size()), "region"), listed(places)),
                      has_no_row == lacks ? cures_.for_lacking(has_no_row, usual) : usual);
    }
    if (absent_ == 0 || options_.missing != "error") return;
    std::vector<std::string> splits = options_.by;
    if (timeline_) splits.emplace_back("time");
    call_.warn(options_.by.empty() ? "time" : "by",
               fmt::format("{} lacks rows for {} of region and {}, which get no cases\n"
                           "Set missing = \"zero\" if that is right, or \"unknown\" if they were withheld.",
                           sheet_.name(), counted(absent_, "combination"), listed(splits)));
  }

  /// A period in which every count is unknown is a gap. In one with a gap in it, only least counts are known.
  void settle_unknown_periods() {
    std::vector<bool> known(periods());
    for (CountEntry& entry : entries_) {
      if (entry.count.least > 0 || entry.count.most < kInfinity) known[entry.time] = true;
      if (!timeline_->coverage[entry.time].whole) entry.count.most = kInfinity;
    }
    if (std::ranges::count(known, true) == 0) return;
    std::vector<Period> kept;
    std::vector<std::uint32_t> places;
    for (std::size_t i = 0; i < known.size(); ++i) {
      places.push_back(static_cast<std::uint32_t>(kept.size()));
      (known[i] ? kept : timeline_->span.gaps).push_back(timeline_->periods[i]);
    }
    std::erase_if(entries_, [&](const CountEntry& entry) { return !known[entry.time]; });
    for (CountEntry& entry : entries_) entry.time = places[entry.time];
    std::ranges::sort(timeline_->span.gaps, {}, &Period::start);
    timeline_->periods = std::move(kept);
  }

  /// Systematic rounding: a count goes up when the running sum of fractions, from a random start, passes a whole
  /// number.
  void round_fractions() {
    std::vector<std::string> fractional;
    double carried = call_.random().uniform();
    for (CountEntry& entry : entries_) {
      const double count = entry.count.least;
      double whole = std::round(count);
      if (std::abs(count - whole) > 1e-9) {
        fractional.push_back(fractional.size() < 3 ? fmt::format("{} for {}", count, describe(entry)) : "");
        carried += count - std::floor(count);
        whole = std::floor(count) + std::floor(carried);
        carried -= std::floor(carried);
      }
      entry.count = {whole, entry.count.most == count ? whole : std::ceil(entry.count.most)};
    }
    if (fractional.empty()) return;
    const auto count = static_cast<double>(fractional.size());
    if (options_.fractional == "round") return call_.tally("counts rounded", count);
    throw bad_input(
        "count", fmt::format("{} has {}: {}", sheet_.name(), counted(count, "fractional count"), listed(fractional, 3)),
        "Check that the column holds counts and not rates. To round without bias, set fractional = \"round\".");
  }

  const Sheet& sheet_;
  StatedCounts stated_;
  std::vector<CountEntry>& entries_;
  std::optional<Timeline>& timeline_;
  const RegionList& regions_;
  const CountOptions& options_;
  const LayerCures& cures_;
  Call call_;
  std::vector<bool> has_rows_;  // for each id, at any time
  double absent_ = 0;           // cells that lack a row, or some of their rows
};

}  // namespace

ReadCounts read_counts(const Sheet& sheet, CountCells cells, const RegionList& regions, const CountOptions& options,
                       const LayerCures& cures, const Call& call) {
  StatedCounts stated = read_stated_counts(sheet, std::move(cells), regions.ids, options, cures, call);
  return CountCompleter(sheet, std::move(stated), regions, options, cures, call).complete();
}

}  // namespace stipple
