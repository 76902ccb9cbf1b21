// From the cells of a table to the counts of regions.
#pragma once

#include "plugins/data/counts/count_cells.hpp"
#include "plugins/data/counts/region_ids.hpp"
#include "plugins/data/times/timeline.hpp"

namespace stipple {

struct CountOptions : PeriodOptions {
  std::optional<std::string> count;
  std::optional<std::string> wide;
  std::vector<std::string> by;
  std::optional<Map<std::string>> symbols;
  std::string missing;
  std::string fractional;
  std::string unmatched;
  std::string duplicates;

  static void declare(OptionList<CountOptions>& list) {
    list.add(
        "count", &CountOptions::count,
        "The column of counts, in `table` if there is one. With wide = \"time\", the word that their titles share, "
        "if there are several sets.");
    list.add("wide", &CountOptions::wide, "Whether the counts stand in a column for each period, or for each region.")
        .choices({"time", "regions"});
    list.add("by", &CountOptions::by, "Columns, such as sex, that split a count. Points carry them as marks.");
    list.add("symbols", &CountOptions::symbols,
             R"(What symbols in place of a number stand for, as in { "*" = "<5", "-99" = "unknown" }.)");
    list.add("missing", &CountOptions::missing, "What an empty cell, NA or a region without a row means.")
        .choices({"error", "zero", "unknown"})
        .fallback("error");
    list.add("fractional", &CountOptions::fractional,
             "With \"round\", each count goes to its floor or ceiling without bias, and the total stays within 1.")
        .choices({"error", "round"})
        .fallback("error");
    list.add("unmatched", &CountOptions::unmatched, "What to do with rows of `table` that match no region.")
        .choices({"error", "skip"})
        .fallback("error");
    list.add("duplicates", &CountOptions::duplicates,
             "Whether several rows of one region hold parts of its count (\"sum\") or each the whole (\"same\").")
        .choices({"error", "sum", "same"})
        .fallback("error");
    list.include<PeriodOptions>();
  }

  bool has_counts() const { return count || wide; }
  bool has_time() const { return !time.empty() || wide == "time"; }
};

/// Cures that need a look at the layer. Each gives "" if it has none.
struct LayerCures {
  /// For an id with several rows.
  std::function<std::string(std::size_t)> for_repeats = [](std::size_t /*id*/) { return ""; };
  /// For the regions that have no row at all. It is given the usual cure, which it may keep.
  std::function<std::string(const std::vector<bool>&, std::string)> for_lacking =
      [](const std::vector<bool>& /*lacking*/, std::string usual) { return usual; };
};

struct ReadCounts {
  Counts counts;
  std::optional<Timeline> timeline;
};

/// Tallies the cases that were read and left out. Rows without an id count as left out.
ReadCounts read_counts(const Sheet& sheet, CountCells cells, const RegionList& regions, const CountOptions& options,
                       const LayerCures& cures, const Call& call);

}  // namespace stipple
