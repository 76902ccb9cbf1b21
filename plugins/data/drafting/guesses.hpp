// Which columns of a user's files hold the counts, the population and a covariate.
#pragma once

#include "plugins/data/counts/entries.hpp"
#include "plugins/data/tables/sheet.hpp"

namespace stipple {

/// The rows of a sheet that belong to regions.
struct RegionRows {
  const Sheet& sheet;
  RowRegions regions;
  std::optional<std::size_t> id;  // the column that names them
};

struct GuessedCount {
  std::vector<std::size_t> columns;
  double total = 0;          // of the cells that are numbers
  double least = kInfinity;  // of those above 0
  bool zeros = false;
  bool fractional = false;
  bool gaps = false;
  bool negatives = false;                 // small ones, which are more likely corrections than codes
  std::vector<std::string> symbols = {};  // cells that are neither counts nor missing
  int merit = 0;                          // above 0 if its title says that it holds counts
};

/// With either decimal mark and any flag.
std::optional<double> number_in(std::string_view cell);

/// Nothing if the cells cannot be counts.
std::optional<GuessedCount> as_counts(const RegionRows& rows, const std::vector<std::size_t>& columns);

/// The columns that could each hold the counts, the likeliest first.
std::vector<GuessedCount> guess_counts(const RegionRows& rows);

/// A column with one number for each region, whose title suggests people or expected cases.
std::optional<std::size_t> guess_population(const RegionRows& rows, std::size_t count);
/// A column with one number for each region, which is a rate or an index but not that of the cases.
std::optional<std::size_t> guess_covariate(const RegionRows& rows, std::size_t count);

}  // namespace stipple
