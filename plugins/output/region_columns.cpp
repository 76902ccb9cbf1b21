#include "plugins/output/region_columns.hpp"

#include <set>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/timed_values.hpp>

namespace stipple {
namespace {

/// A column of a table that differs between the rows of every region has none.
bool has_values(const Column& column, std::size_t rows) {
  std::size_t row = 0;
  while (row < rows && is_missing(column, row)) ++row;
  return row < rows && *column.name != '\0';
}

}  // namespace

std::vector<RegionColumns::Attribute> RegionColumns::choose(const Columns& attributes, const Columns& own) const {
  const auto key = [&](const std::string& name) { return any_case_ ? lower_case(name) : name; };
  std::set<std::string> results;
  for (const Column& column : own) results.insert(key(column.name));
  std::set<std::string> taken = results;
  for (const Column& column : attributes) taken.insert(key(column.name));
  std::vector<Attribute> chosen;
  for (const Column& column : attributes) {
    if (!has_values(column, attributes.row_count)) continue;
    std::string name = column.name;
    for (bool clashes = results.contains(key(name)); clashes; clashes = !taken.insert(key(name)).second)
      name += "_input";
    chosen.push_back({column.name, name, column.is_text});
  }
  return chosen;
}

RegionColumns::Rows RegionColumns::rows_of(const Regions& regions) {
  const Regions shown = with_gaps_as_counts(regions);
  const Columns own = Table(shown).columns();
  const Columns attributes = regions.attributes();
  if (!attributes_) attributes_ = choose(attributes, own);
  Rows rows{{}, std::vector<std::size_t>(own.row_count)};
  rows.columns.borrow(own, shown);
  for (std::size_t row = 0; row < own.row_count; ++row)
    rows.parts[row] = shown.has_counts() ? static_cast<std::size_t>(shown.counts().regions[row]) : row;

  std::set<std::string> saved;
  for (const auto& [name, saved_name, is_text] : *attributes_) {
    const Column* column = attributes.find(name);
    if (column != nullptr && (is_text || !column->is_text)) saved.insert(name);
    if (!saved.contains(name)) {
      is_text ? rows.columns.texts(saved_name, std::vector<std::string>(own.row_count))
              : rows.columns.numbers(saved_name, std::vector(own.row_count, kMissing));
    } else if (is_text == column->is_text) {
      Column renamed = *column;
      renamed.name = saved_name.c_str();
      rows.columns.pick(stipple_columns{&renamed, 1, attributes.row_count}, rows.parts, regions);
    } else {
      std::vector<std::string> texts;
      for (const std::size_t part : rows.parts) texts.push_back(cell_text(*column, part));
      rows.columns.texts(saved_name, texts);
    }
  }
  for (const Column& column : attributes) {
    if (saved.contains(column.name) || !has_values(column, attributes.row_count) || std::exchange(warned_, true))
      continue;
    call_.warn("",
               "the cells of this step have different attributes, and only those of the first are saved, which "
               "leaves out '" +
                   excerpt(column.name) + "'\nTo keep them all, use a step for each file.");
  }
  return rows;
}

}  // namespace stipple
