// What a file shows of regions: their counts, the periods that have none, and their attributes.
#pragma once

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/regions.hpp>

namespace stipple {

/// One file has the same columns for every cell of a step, so the attributes are those of the first.
class RegionColumns {
 public:
  /// With `any_case`, names that differ only in letter case are the same, as they are in most GIS formats.
  RegionColumns(const Call& call, bool any_case) : call_(call), any_case_(any_case) {}

  struct Rows {
    ColumnSet columns;
    std::vector<std::size_t> parts;  // the region of each row
  };
  Rows rows_of(const Regions& regions);

 private:
  struct Attribute {
    std::string name;
    std::string saved_name;
    bool is_text;
  };
  std::vector<Attribute> choose(const Columns& attributes, const Columns& own) const;

  Call call_;
  bool any_case_;
  std::optional<std::vector<Attribute>> attributes_;
  bool warned_ = false;
};

}  // namespace stipple
