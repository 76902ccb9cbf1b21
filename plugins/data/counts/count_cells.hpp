// Where a table has its counts, and what their cells say.
#pragma once

#include <set>

#include "plugins/data/counts/key_matcher.hpp"
#include "plugins/data/times/time_column.hpp"

namespace stipple {

/// A count stands in each of the columns of each row that has an id.
struct CountCells {
  std::vector<std::size_t> columns;
  RowRegions row_ids;                          // all 0 if the columns have the ids
  std::optional<std::size_t> key = {};         // the column that gave those
  std::vector<std::size_t> column_ids = {};    // if there is a column for each region
  std::optional<TimeTexts> column_times = {};  // if there is a column for each period
};

/// The columns whose titles are times, such as 3/29/21, 2019 or cases_2019, with those times. Titles with different
/// words round their times are different things, and `stem` gives the words of those to take.
struct PeriodColumns {
  std::vector<std::size_t> columns;
  TimeTexts times;
  std::vector<std::string> stems;  // all that there are, if it could not choose
};
PeriodColumns find_period_columns(const Sheet& sheet, const std::vector<std::size_t>& others,
                                  const std::optional<std::string>& stem);

/// The cells of a table with a column for each period, or for each region. `used` are the columns that other keys name.
/// They warn of the rest, and throw bad input if no column has counts.
CountCells cells_by_period(const Sheet& sheet, const std::vector<std::size_t>& used,
                           const std::optional<std::string>& stem, const Call& call);
CountCells cells_by_region(const Sheet& sheet, const std::vector<std::size_t>& used, const KeyMatcher& matcher,
                           const Call& call);

/// What the key `symbols` says.
class Symbols {
 public:
  /// Throws bad input for a meaning that is neither a number nor an interval.
  explicit Symbols(const std::optional<Map<std::string>>& given);
  const Map<Interval>& all() const { return meanings_; }
  std::optional<Interval> find(std::string_view cell, std::optional<double> number) const;

 private:
  Map<Interval> meanings_;
};

class CountParser {
 public:
  CountParser(const Sheet& sheet, const Symbols& symbols, bool allows_negative)
      : sheet_(sheet), symbols_(symbols), allows_negative_(allows_negative), decimals_(sheet.header().size()) {}

  /// NaN for no value. Throws bad input, which names the `region`, for anything else that is no count.
  Interval count(std::size_t row, std::size_t column, const std::string& region);
  /// 0 unless the cell is a number.
  double plain_count(std::size_t row, std::size_t column);
  /// Warns of the flags that were passed over.
  void account(const Call& call) const;

 private:
  char decimal(std::size_t column);
  Error no_count(std::size_t row, std::size_t column, const std::string& region, std::optional<Interval> count) const;

  const Sheet& sheet_;
  const Symbols& symbols_;
  bool allows_negative_;
  std::vector<char> decimals_;
  std::set<std::string> flags_;
  double flagged_ = 0;
  double unavailable_ = 0;
};

}  // namespace stipple
