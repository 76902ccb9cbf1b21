// The key `where`: choosing rows by their cells.
#pragma once

#include "plugins/data/tables/sheet.hpp"

namespace stipple {

struct WhereOptions {
  using Where = Map<std::vector<std::variant<double, std::string>>>;
  std::optional<Where> where;

  static void declare(OptionList<WhereOptions>& list) {
    list.add("where", &WhereOptions::where,
             R"(Keeps the rows or features with these values, as in { sex = "F", age = ["0-4", "5-9"] }. )"
             R"(Also ">=30", "<5" and "!=Total".)");
  }
};

/// One entry of `where`, as it applies to one sheet.
struct RowChoice {
  const Sheet* sheet;
  std::size_t column;
  std::vector<bool> passes;
};

/// An entry applies to each sheet that has its column. Throws bad input if none has, or if no row passes it.
std::vector<RowChoice> choose_rows(const std::vector<const Sheet*>& sheets, const WhereOptions& options,
                                   const Call& call);

/// The rows of a sheet that pass all of its choices. Throws bad input if it has rows and none does.
std::vector<bool> rows_passing(const Sheet& sheet, const std::vector<RowChoice>& choices);

/// Both, for a step with one sheet. It tallies the rows that are left out.
std::vector<bool> rows_where(const Sheet& sheet, const WhereOptions& options, const Call& call);

}  // namespace stipple
