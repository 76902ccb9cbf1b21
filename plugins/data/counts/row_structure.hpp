// How the several rows of a region differ, and whether adding them up would count cases twice.
#pragma once

#include "plugins/data/counts/entries.hpp"
#include "plugins/data/tables/sheet.hpp"

namespace stipple {

/// The rows with this cell hold the sum of the others, or nearly.
struct TotalClass {
  std::size_t column;
  std::string value;
  CountEntry example;
  bool labelled;  // the cell says "Total" or the like, and the counts bear that out
};

struct ClassOverlap {
  std::size_t column;
  std::string how;
};

/// Columns that together give a time.
struct TimeColumns {
  std::vector<std::size_t> columns;
  bool running_totals;
};

/// Looks at the entries of the first regions of a large table, and at all of a small one.
class RowStructure {
 public:
  /// `columns` are those that could tell rows apart: neither counts, nor keys, nor times that are read already.
  RowStructure(const Sheet& sheet, const std::vector<CountEntry>& entries, std::vector<std::size_t> columns);

  /// Whether any region has several entries for one time.
  bool repeats() const { return by_group_.count < entries_.size(); }
  /// Whether each of the column's values stands about equally often in every region, as sex does and a count does not.
  bool holds_classes(std::size_t column) const;
  /// The fewest and coarsest columns that tell a region's entries apart; nothing if none do. `given` do so already.
  std::optional<std::vector<std::size_t>> telling_apart(const std::vector<std::size_t>& given = {}) const;
  /// In the order in which they first stand.
  std::vector<std::string> values_of(std::size_t column) const;

  std::vector<TotalClass> total_classes() const;
  std::optional<ClassOverlap> overlapping_classes() const;
  /// An entry that is exactly the sum of the others of its region, if every region has one.
  std::optional<CountEntry> unmarked_total() const;
  std::optional<TimeColumns> time_columns(const std::string& count_title) const;
  /// Whether the counts hardly ever fall from one of the entries' own times to the next. `steps` are those times.
  bool rises_with_time(const std::vector<double>& steps, const std::string& count_title) const;
  /// With each region's times as classes like any other, since one of them may stand for all.
  RowStructure across_times(const std::vector<std::size_t>& time_columns) const;

  /// Leaves out the entries whose cell is not, or is, this value.
  void choose(std::size_t column, std::string_view value, bool keep);

 private:
  struct Classes {
    std::vector<std::uint32_t> of_entry;
    std::size_t count = 0;
  };
  Classes refined(const Classes& classes, std::size_t column) const;
  Classes values(std::size_t column) const { return refined({std::vector<std::uint32_t>(entries_.size()), 1}, column); }
  void group();
  std::optional<TotalClass> as_total(std::size_t column, const Classes& values, std::uint32_t value,
                                     const std::vector<double>& sums) const;
  std::optional<ClassOverlap> overlap_in(std::size_t column) const;
  bool rises(const std::vector<double>& times, const std::string& count_title) const;

  const Sheet& sheet_;
  std::vector<CountEntry> entries_;  // sorted by region and time
  std::vector<std::size_t> columns_;
  Classes by_group_;  // of region and time
};

}  // namespace stipple
