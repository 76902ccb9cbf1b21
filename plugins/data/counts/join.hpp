// From the rows of a table to regions, and what to do about those that match none.
#pragma once

#include "plugins/data/counts/key_matcher.hpp"
#include "plugins/data/tables/toml_text.hpp"

namespace stipple {

struct JoinOptions {
  std::string id;  // the regions' column, for messages
  bool skip_unmatched = false;
};

/// The column that `key` names, or else the one called like `id`, or else one without a title that holds the ids.
std::size_t find_key(const Sheet& table, const KeyMatcher& matcher, const std::optional<std::string>& key,
                     const std::string& id, const Call& call);

/// Whether the cells count up from 0 or 1, as the names of rows do that R and pandas write.
bool are_row_numbers(const DistinctCells& cells);

/// The id of each row. Throws bad input for a key that is ambiguous, or that matches none and is not to be skipped.
RowRegions join(const Sheet& table, std::size_t column, const KeyMatcher& matcher, const JoinOptions& options,
                const Call& call);

/// Which rows have no region and say "total" or the like.
std::vector<bool> stray_totals(const Sheet& sheet, const RowRegions& regions);

/// What would make keys match that belong to regions without a row.
struct KeyMends {
  std::vector<TomlEntry> merges;   // for keys that list several ids
  std::vector<TomlEntry> aliases;  // for names that are spelt otherwise
};
KeyMends suggest_mends(const std::vector<std::string_view>& strays, const KeyMatcher& matcher, const RowRegions& rows);

/// A pattern that cuts the ids or the keys so that most match. IBGE's codes have a last digit that DATASUS leaves out.
struct Trimming {
  bool of_ids;
  std::string pattern;

  std::string line() const { return std::string(of_ids ? "id" : "key") + "_pattern = '" + pattern + "'"; }
};
std::optional<Trimming> suggest_trimming(const std::vector<std::string_view>& keys,
                                         const std::vector<std::string>& ids);

}  // namespace stipple
