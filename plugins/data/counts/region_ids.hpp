// From the features of a layer to regions: which are kept, what they are called, and which are one.
#pragma once

#include <functional>

#include "plugins/data/counts/entries.hpp"
#include "plugins/data/tables/sheet.hpp"

namespace stipple {

struct IdOptions {
  std::optional<std::string> id = {};
  std::optional<std::string> id_pattern = {};
  std::optional<Map<std::vector<std::string>>> merge = {};
  std::optional<std::string> same_id = {};

  static void declare(OptionList<IdOptions>& list) {
    list.add("id", &IdOptions::id, "The column that names the regions. Without it they are numbered from 1.");
    list.add("id_pattern", &IdOptions::id_pattern,
             R"(A regular expression whose first group is the id within that column, such as '^(\d{6})'.)");
    list.add("merge", &IdOptions::merge,
             R"(Regions made of several, as in { "AB" = ["A", "B"] }. The table may count the whole or its parts.)");
    list.add("same_id", &IdOptions::same_id,
             "Separate features with one id become one region, with a warning unless this is \"merge\".")
        .choices({"warn", "merge"});
  }
};

/// The regions, and the ids under which a table may count them. Without `merge` and `where`, the two are the same.
struct RegionList {
  std::vector<std::string> names;
  std::vector<std::string> ids;
  RowRegions region_of_id;
  std::vector<bool> is_part;  // for each id, whether `merge` lists it

  static RegionList of(const std::vector<std::string>& names);
  RowRegions regions_of(RowRegions rows) const;
};

/// The ids of all features, and those that `merge` names.
std::vector<std::string> known_ids(const Sheet& features, const IdOptions& options);

class RegionIds {
 public:
  /// `count` is the layer's own column of counts, if that is to be read.
  RegionIds(const Layer& layer, const Sheet& features, const std::vector<bool>& chosen, const IdOptions& options,
            const std::optional<std::string>& count, const Call& call);

  /// Those of the features, chosen or not, and those that `merge` names.
  const std::vector<std::string>& all() const { return ids_; }
  /// The id of each feature that is kept.
  const RowRegions& of_features() const { return owners_; }
  bool is_kept(std::size_t id) const { return !dropped_[id]; }
  /// Leaves out the features with these ids.
  void drop(const std::vector<bool>& ids);

  /// `counted` gives the id of each row that has counts. Throws bad input for a merge that cannot be made.
  RegionList regions(const RowRegions& counted) const;

  /// What to do if this id is on separate features, which may be different places; else "".
  std::string cure_for_shared(std::size_t id) const;

 private:
  std::size_t add(std::string id);
  void add_merges();
  void warn_of_shared(const Layer& layer, const Call& call);

  const Sheet& features_;
  const IdOptions& options_;
  std::vector<std::string> ids_;
  std::unordered_map<std::string, std::size_t> known_;
  RowRegions owners_;
  std::size_t in_layer_ = 0;  // the number of ids that features have
  std::vector<bool> dropped_;
  std::vector<bool> shared_;
  RowRegions merged_into_;
};

}  // namespace stipple
