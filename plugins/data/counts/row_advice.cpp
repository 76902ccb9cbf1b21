#include "plugins/data/counts/row_advice.hpp"

#include <fmt/core.h>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/tables/titles.hpp"
#include "plugins/data/tables/toml_text.hpp"

namespace stipple {
namespace {

std::vector<std::string> titles_of(const Sheet& sheet, const std::vector<std::size_t>& columns) {
  std::vector<std::string> titles;
  for (const std::size_t column : columns) titles.push_back(sheet.header()[column]);
  return titles;
}

}  // namespace

std::string cure_for_overlap(const Sheet& sheet, const ClassOverlap& overlap) {
  return fmt::format("In '{}', {}. List classes that do not overlap in `where`.",
                     excerpt(sheet.header()[overlap.column]), overlap.how);
}

std::string cure_for_total(const Sheet& sheet, const TotalClass& total) {
  const std::string& title = sheet.header()[total.column];
  if (total.value.empty())
    return fmt::format("To keep only the others, set {}.", toml_table("where", {{title, {"!="}}}));
  return fmt::format("To keep only the totals, set {}; for only the others, {}.",
                     toml_table("where", {{title, {total.value}}}),
                     toml_table("where", {{title, {"!=" + total.value}}}));
}

std::string cure_for_running_totals(const Sheet& sheet, const std::vector<std::size_t>& time) {
  return fmt::format(
      "The counts hardly ever fall with time, so they seem to be running totals. If they are, set {}cumulative = true.",
      time.empty() ? "" : "time = " + toml_texts(titles_of(sheet, time)) + " and ");
}

std::string cure_for_repeats(const Sheet& sheet, const RowStructure& structure, const std::vector<std::size_t>& by,
                             const std::string& count_title, bool timed) {
  std::vector<std::size_t> known = by;
  std::string cure;
  const std::optional<TimeColumns> time = timed ? std::nullopt : structure.time_columns(count_title);
  if (time && (time->running_totals || !std::ranges::is_permutation(time->columns, by))) {
    cure = time->running_totals
               ? cure_for_running_totals(sheet, time->columns) + " "
               : "The rows differ in time: set time = " + toml_texts(titles_of(sheet, time->columns)) + ". ";
    known.insert(known.end(), time->columns.begin(), time->columns.end());
  }
  for (const TotalClass& total : structure.total_classes()) {
    cure += fmt::format("The rows whose '{}' is '{}' seem to be totals of the others. {} ",
                        excerpt(sheet.header()[total.column]), excerpt(total.value), cure_for_total(sheet, total));
    known.push_back(total.column);
  }
  if (const std::optional<ClassOverlap> overlap = structure.overlapping_classes())
    return cure + cure_for_overlap(sheet, *overlap);
  const std::optional<std::vector<std::size_t>> apart = structure.telling_apart(known);
  for (const std::size_t column : apart.value_or(std::vector<std::size_t>())) {
    const std::string& title = sheet.header()[column];
    const std::vector<std::string> values = structure.values_of(column);
    cure += fmt::format("The rows differ in '{}': {}. Keep one with {}", excerpt(title), excerpt(listed(values, 4)),
                        toml_table("where", {{title, {values[0]}}}));
    if (!names_a_quantity(title))
      cure += ", or if they are parts of the count, name the column in `by` or set duplicates = \"sum\"";
    cure += ". ";
  }
  if (!cure.empty()) return std::string(trimmed(cure));
  if (structure.unmarked_total()) return "In every region, one count is the sum of the others. Delete those rows.";
  return R"(No column tells the rows apart. Set duplicates = "sum" if they are parts of the region's count, or "same" if )"
         "each repeats the whole.";
}

}  // namespace stipple
