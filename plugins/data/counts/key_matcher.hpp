// From the keys of a table, as its publisher writes them, to the ids of regions.
#pragma once

#include "plugins/data/counts/entries.hpp"
#include "plugins/data/counts/keys.hpp"
#include "plugins/data/counts/pattern.hpp"
#include "plugins/data/tables/sheet.hpp"

namespace stipple {

struct KeyOptions {
  std::optional<std::string> key = {};
  std::optional<std::string> key_pattern = {};
  std::optional<Map<std::string>> aliases = {};

  static void declare(OptionList<KeyOptions>& list) {
    list.add("key", &KeyOptions::key, "The column of `table` that holds the ids, if it is not called like `id`.");
    list.add("key_pattern", &KeyOptions::key_pattern,
             R"(A regular expression whose first group is the id within a key, such as '^(\d{5})'.)");
    list.add("aliases", &KeyOptions::aliases, R"(Keys that stand for another id, as in { "46113" = "46102" }.)");
  }
};

struct KeyMatch {
  enum class Way { kPlain, kAlias, kPrefix, kCodeAndName, kAccents };
  std::vector<std::size_t> ids = {};  // several if the key is ambiguous
  Way way = Way::kPlain;

  std::optional<std::size_t> id() const { return ids.size() == 1 ? std::optional(ids[0]) : std::nullopt; }
};

/// Beyond what KeyIndex forgives, it knows the US census's prefix, a code and a name in one cell, and lost accents.
class KeyMatcher {
 public:
  /// Throws bad input for an alias that leads to no region. `ids` must outlive it.
  explicit KeyMatcher(const std::vector<std::string>& ids, const KeyOptions& options = {});

  const std::vector<std::string>& ids() const { return ids_; }
  const KeyIndex& index() const { return index_; }
  /// For telling rows of data from notes.
  bool could_match(std::string_view key) const;
  /// The different keys of a column are matched together, since the others decide what one can mean.
  std::vector<KeyMatch> match(std::span<const std::string_view> keys) const;
  /// The region of each row of a sheet whose key has only one.
  RowRegions match(const DistinctCells& keys) const;
  /// Warns of the keys that matched in a way that was not asked for, and of aliases that were not used.
  void account_for(std::span<const std::string_view> keys, const std::vector<KeyMatch>& matches,
                   const std::string& table, const Call& call) const;

 private:
  std::string_view trimmed_key(std::string_view key) const;
  KeyMatch match_alone(std::string_view key) const;
  std::vector<std::size_t> by_code_and_name(std::string_view key) const;
  void match_accents(std::span<const std::string_view> keys, std::vector<KeyMatch>& matches) const;

  const std::vector<std::string>& ids_;
  KeyIndex index_;
  std::optional<KeyIndex> without_prefixes_;  // if the ids have them
  std::optional<IdPattern> pattern_;
  std::vector<std::string> aliases_;
  std::vector<std::size_t> aliased_ids_;
  KeyIndex alias_index_{{}};
};

/// The code and the name of "355030 São Paulo", "DE11:Stuttgart" or "Alder (07001)".
std::optional<std::pair<std::string_view, std::string_view>> code_and_name(std::string_view key);

}  // namespace stipple
