#include "plugins/data/region_values.hpp"

#include <fmt/core.h>

#include <map>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/timed_values.hpp>

#include "plugins/data/tables/folding.hpp"
#include "plugins/data/tables/numbers.hpp"
#include "plugins/data/tables/toml_text.hpp"

namespace stipple {
namespace {

std::vector<double> numbers_in_text(const Regions& regions, const Column& column, const Call& call) {
  const std::size_t count = regions.partition().size();
  std::vector<double> as_point(count, kMissing);
  std::vector<double> as_comma(count, kMissing);
  bool point_fits = true;
  bool comma_fits = true;
  std::optional<std::size_t> doubtful;
  double flagged = 0;
  const auto refusal = [&](std::size_t row, const std::string& cure) {
    return bad_input("column",
                     fmt::format("the column '{}' does not hold plain numbers: region '{}' has '{}'", column.name,
                                 excerpt(regions.partition().names()[row]), excerpt(cell_text(column, row))),
                     cure);
  };
  for (std::size_t row = 0; row < count; ++row) {
    const std::string cell = cell_text(column, row);
    if (is_missing_mark(cell) || is_unavailable(cell)) continue;
    const std::string_view bare = without_flag(cell);
    flagged += bare.size() < cell.size() ? 1 : 0;
    as_point[row] = parse_number(bare, '.').value_or(kMissing);
    as_comma[row] = parse_number(bare, ',').value_or(kMissing);
    point_fits = point_fits && !std::isnan(as_point[row]);
    comma_fits = comma_fits && !std::isnan(as_comma[row]);
    if (as_point[row] != as_comma[row]) doubtful = doubtful.value_or(row);
    if (point_fits || comma_fits) continue;
    throw refusal(row,
                  fmt::format("Correct the cell. If it stands for no value, set symbols = {{ {} = \"unknown\" }} where "
                              "the regions are read. For a category such as urban or rural, add a column of 1 and 0.",
                              toml_text(excerpt(cell))));
  }
  if (point_fits && comma_fits && doubtful) throw refusal(*doubtful, "Set `decimal` where the regions are read.");
  if (flagged > 0)
    call.warn("column", fmt::format("passed over the flag after {} of '{}'", counted(flagged, "value"), column.name));
  return point_fits ? as_point : as_comma;
}

/// The annotation values of the American Community Survey: -222222222, -333333333, and so on.
bool is_census_code(double value) {
  return value <= -222222222 && value >= -999999999 && std::fmod(value, 111111111) == 0;
}

/// -9, -99, 999, -8888, -999.9 and their kind.
bool looks_like_code(double value) {
  std::string digits = exact_text(std::abs(value));
  std::erase(digits, '.');
  const bool repeated = digits.find_first_not_of(digits[0]) == std::string::npos && digits[0] >= '6';
  return repeated && (value <= -9 || value >= 999 || value == 99);
}

void settle_codes(const Regions& regions, const std::string& column, std::vector<double>& values, const Call& call) {
  double least = kInfinity;
  double most = -kInfinity;
  std::map<double, std::vector<std::string>> holders;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!is_census_code(values[i]) && !looks_like_code(values[i])) {
      least = std::fmin(least, values[i]);
      most = std::fmax(most, values[i]);
      continue;
    }
    holders[values[i]].push_back(excerpt(regions.partition().names()[i]));
    if (is_census_code(values[i])) values[i] = kMissing;
  }
  for (const auto& [code, names] : holders) {
    const std::string fact = fmt::format("'{}' is {} in {}", excerpt(column), exact_text(code), listed(names));
    if (is_census_code(code)) {
      call.warn("column", fact + ", which is the US census's code for no value, and is taken so");
    } else if (least <= most &&
               (code < 0 ? (least >= 0 || code < least - 2 * (most - least)) : code > 3 * most - 2 * least)) {
      call.warn("column", fmt::format("{}, far from its other values\nIf that is a code for no value, set "
                                      "symbols = {{ \"{}\" = \"unknown\" }} where the regions are read.",
                                      fact, exact_text(code)));
    }
  }
}

}  // namespace

std::vector<double> region_values(const Regions& regions, const std::string& column, const Call& call) {
  if (column == "count" && regions.has_counts()) {
    warn_if_periods_are_added(call, regions);
    return regions.totals();
  }
  const Columns attributes = regions.attributes();
  const Column* found = attributes.find(column);
  for (const Column& other : attributes) {
    if (found == nullptr && folded_title(other.name) == folded_title(column)) found = &other;
  }
  if (found == nullptr) {
    throw bad_input("column", fmt::format("the regions have no column '{}'", column),
                    choose_from(column, attributes.names(), "columns"));
  }
  std::vector<double> values = found->is_text ? numbers_in_text(regions, *found, call)
                                              : std::vector(found->numbers, found->numbers + attributes.row_count);
  settle_codes(regions, column, values, call);
  return values;
}

}  // namespace stipple
