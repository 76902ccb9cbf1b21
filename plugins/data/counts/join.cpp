#include "plugins/data/counts/join.hpp"

#include <fmt/core.h>

#include <set>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/tables/folding.hpp"

namespace stipple {
namespace {

std::vector<bool> ids_with_rows(const RowRegions& rows, std::size_t count) {
  std::vector<bool> found(count);
  for (const std::optional<std::size_t>& id : rows) {
    if (id) found[*id] = true;
  }
  return found;
}

/// The ids in a key such as "E06000052, E06000053" or "Cedar and Dunlin"; none unless each part is one.
std::vector<std::size_t> ids_listed_in(std::string key, const KeyIndex& index) {
  for (std::size_t at = 0; (at = key.find(" and ", at)) != std::string::npos;) key.replace(at, 5, ",");
  std::vector<std::size_t> ids;
  for (std::string_view rest = key; !rest.empty();) {
    const std::string_view part = rest.substr(0, rest.find_first_of(",;/+&|"));
    rest.remove_prefix(std::min(part.size() + 1, rest.size()));
    if (trimmed(part).empty()) continue;
    const std::optional<std::size_t> id = index.find(trimmed(part));
    if (!id) return {};
    ids.push_back(*id);
  }
  return ids;
}

/// The commonest length of the texts.
std::size_t usual_length(const std::vector<std::string_view>& texts) {
  std::unordered_map<std::size_t, std::size_t> counts;
  std::size_t usual = 0;
  for (const std::string_view text : texts) {
    if (++counts[text.size()] > counts[usual]) usual = text.size();
  }
  return usual;
}

/// For names with a word before or after them, as in "LK Ahrweiler" or "Autauga County, AL".
std::optional<Trimming> trimming_of_names(const std::vector<std::string_view>& keys,
                                          const std::vector<std::string>& ids) {
  const KeyIndex index(ids);
  for (const char* text : {"^([^,]+)", R"(^\S+ (.+))", R"(^(.+) \S+$)", R"(^([^,]+) [^ ,]+,)"}) {
    const IdPattern pattern(text, "");
    std::set<std::size_t> matched;
    for (const std::string_view key : keys) {
      const std::string_view name = pattern.id_in(key).value_or(key);
      if (const std::optional<std::size_t> id = name != key ? index.find(name) : std::nullopt) matched.insert(*id);
    }
    if (matched.size() > 1 && 2 * matched.size() > std::min(keys.size(), ids.size())) return Trimming{false, text};
  }
  return std::nullopt;
}

/// Skipping is offered only for rows that are not plainly those of regions.
std::string cure_for_strays(const DistinctCells& keys, const std::vector<std::string_view>& strays,
                            const KeyMatcher& matcher, const RowRegions& rows, bool skipped) {
  const std::vector<bool> has_rows = ids_with_rows(rows, matcher.ids().size());
  const auto matched = static_cast<std::size_t>(std::ranges::count(has_rows, true));
  if (const auto trimming =
          4 * matched < keys.texts.size() ? suggest_trimming(keys.texts, matcher.ids()) : std::nullopt)
    return fmt::format("Most keys match if they or the ids are cut: set {}.", trimming->line());
  if (matched == 0) return "No row matches: check `id` and `key`.";
  const KeyMends mends = suggest_mends(strays, matcher, rows);
  std::string cure;
  if (!mends.merges.empty())
    cure += "For one count of several regions, set " + toml_table("merge", mends.merges) + ". ";
  if (!mends.aliases.empty()) cure += "For another spelling, set " + toml_table("aliases", mends.aliases) + ". ";
  if (!cure.empty() || skipped || strays.empty()) return cure;
  if (matched == has_rows.size()) return "Correct the rows, or set unmatched = \"skip\".";
  const auto lacking = static_cast<std::size_t>(std::find(has_rows.begin(), has_rows.end(), false) - has_rows.begin());
  return fmt::format(
      "Some regions have no row, such as {}. If a key stands for one of them, name it in `aliases`, and if "
      "for several, in `merge`. Only for rows that lie outside the map, set unmatched = \"skip\".",
      excerpt(matcher.ids()[lacking]));
}

}  // namespace

bool are_row_numbers(const DistinctCells& cells) {
  const std::size_t first = !cells.texts.empty() && cells.texts[0] == "0" ? 0 : 1;
  std::size_t row = 0;
  while (row < cells.texts.size() && cells.texts[row] == std::to_string(first + row)) ++row;
  return row == cells.of_row.size();
}

std::size_t find_key(const Sheet& table, const KeyMatcher& matcher, const std::optional<std::string>& key,
                     const std::string& id, const Call& call) {
  const char* blamed = key ? "key" : "table";
  if (const std::optional<std::size_t> column = table.find(key.value_or(id), blamed)) return *column;
  std::vector<std::size_t> fitting;
  for (std::size_t column = 0; column < std::min<std::size_t>(table.header().size(), 50); ++column) {
    const DistinctCells cells = table.distinct(column);
    const std::vector<bool> found = ids_with_rows(matcher.match(cells), matcher.ids().size());
    const auto matched = static_cast<std::size_t>(std::ranges::count(found, true));
    if (2 * matched > std::min(found.size(), table.rows()) && !are_row_numbers(cells)) fitting.push_back(column);
  }
  const auto is_unnamed = [&](std::size_t column) { return table.header()[column].empty(); };
  if (!key && std::ranges::count_if(fitting, is_unnamed) == 1) {
    const std::size_t column = *std::ranges::find_if(fitting, is_unnamed);
    call.warn("table", fmt::format("{}: took the keys from column {}, which has no title", table.name(), column + 1));
    return column;
  }
  const auto titles =
      std::ranges::count_if(table.header(), [&](const std::string& title) { return matcher.could_match(title); });
  if (fitting.empty() && titles > 1) {
    throw bad_input(
        blamed,
        fmt::format("{} has no column '{}', but seems to have one for each region", table.name(), key.value_or(id)),
        R"(Set wide = "regions" in place of `key` and `count`, and name any column of dates as `time`.)");
  }
  try {
    return table.column(key.value_or(id), blamed);
  } catch (const Error& error) {
    const std::string cure =
        fitting.size() == 1
            ? " The ids seem to be in key = " + toml_text(table.titles_of(fitting[0])[is_unnamed(fitting[0]) ? 1 : 0]) +
                  "."
            : " Name the one with the ids as `key`.";
    throw Error(error.status(), error.key(), error.what() + cure);
  }
}

RowRegions join(const Sheet& table, std::size_t column, const KeyMatcher& matcher, const JoinOptions& options,
                const Call& call) {
  const std::vector<std::string>& ids = matcher.ids();
  const DistinctCells keys = table.distinct(column);
  const std::vector<KeyMatch> matches = matcher.match(keys.texts);
  RowRegions rows(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const KeyMatch& match = matches[keys.of_row[row]];
    rows[row] = match.id();
    if (match.ids.size() < 2) continue;
    throw bad_input(
        "table",
        fmt::format("{}, {}: the key '{}' could mean the region '{}' or '{}'", table.name(), table.where(row),
                    excerpt(table.cell(row, column)), excerpt(ids[match.ids[0]]), excerpt(ids[match.ids[1]])),
        "Write it exactly as the region's id. In a spreadsheet, format the column as text.");
  }
  matcher.account_for(keys.texts, matches, table.name(), call);
  const std::vector<bool> is_total = stray_totals(table, rows);
  const auto totals = static_cast<double>(std::count(is_total.begin(), is_total.end(), true));
  std::vector<std::string> places;
  std::vector<std::string_view> strays;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (rows[row] || (is_total[row] && table.skips_totals())) continue;
    const std::string_view key = table.cell(row, column);
    places.push_back(places.size() < 8 ? fmt::format("'{}' ({})", excerpt(key), table.where(row)) : "");
    if (!is_total[row] && keys.first_rows[keys.of_row[row]] == row) strays.push_back(key);
  }
  if (places.empty()) return rows;
  const std::string cause =
      fmt::format("{} of {} match{} no region: {}", counted(static_cast<double>(places.size()), "row"), table.name(),
                  places.size() == 1 ? "es" : "", listed(places));
  std::string cure(trimmed(cure_for_strays(keys, strays, matcher, rows, options.skip_unmatched)));
  if (options.skip_unmatched && std::ranges::any_of(rows, [](const auto& id) { return id.has_value(); })) {
    call.warn("unmatched", cure.empty() ? cause : cause + "\n" + cure);
    return rows;
  }
  if (totals > 0 && !table.skips_totals()) {
    cure = R"(To leave out totals, set totals = "skip". )" +
           (cure.empty() ? R"(If such a row is a place outside the map, set unmatched = "skip".)" : cure);
  }
  if (std::ranges::any_of(strays, [](std::string_view key) { return key.find("E+") != std::string_view::npos; }))
    cure = "A spreadsheet has cut the long keys short: open the original with that column as text.";
  throw bad_input(
      "table", cause,
      fmt::format("Regions are named by the column '{}', such as {}. {}", options.id, excerpt(ids.at(0)), cure));
}

std::vector<bool> stray_totals(const Sheet& sheet, const RowRegions& regions) {
  const auto matched = std::find_if(regions.begin(), regions.end(), [](const auto& region) { return region; });
  std::vector<bool> totals(sheet.rows());
  for (std::size_t column = 0; column < sheet.header().size() && matched != regions.end(); ++column) {
    // A column such as sex may say "total" in the rows of regions too.
    if (is_total_label(sheet.cell(static_cast<std::size_t>(matched - regions.begin()), column))) continue;
    for (std::size_t row = 0; row < sheet.rows(); ++row) {
      sheet.pulse(row);
      if (!regions[row] && is_total_label(sheet.cell(row, column))) totals[row] = true;
    }
  }
  return totals;
}

KeyMends suggest_mends(const std::vector<std::string_view>& strays, const KeyMatcher& matcher, const RowRegions& rows) {
  constexpr std::size_t kMostTried = 200;
  constexpr std::size_t kMostSuggested = 8;
  const std::vector<bool> has_rows = ids_with_rows(rows, matcher.ids().size());
  std::vector<std::string> lacking;
  for (std::size_t id = 0; id < has_rows.size() && lacking.size() < kMostTried; ++id) {
    if (!has_rows[id]) lacking.push_back(matcher.ids()[id]);
  }
  KeyMends mends;
  for (const std::string_view key : std::span(strays).first(std::min(strays.size(), kMostTried))) {
    if (mends.merges.size() + mends.aliases.size() == kMostSuggested) break;
    const std::vector<std::size_t> ids = ids_listed_in(std::string(key), matcher.index());
    if (ids.size() > 1 && std::ranges::none_of(ids, [&](std::size_t id) { return has_rows[id]; })) {
      TomlEntry& merge = mends.merges.emplace_back(TomlEntry{std::string(key), {}});
      for (const std::size_t id : ids) merge.values.push_back(matcher.ids()[id]);
      continue;
    }
    // Codes that differ in a digit are different places.
    if (key.size() < 4 || has_digit(key)) continue;
    const auto is_near = [&](const std::string& id) {
      return !did_you_mean(unaccented(key), {unaccented(id)}).empty() ||
             unaccented(key).starts_with(unaccented(id) + ' ');
    };
    if (std::ranges::count_if(lacking, is_near) == 1)
      mends.aliases.push_back({std::string(key), {*std::ranges::find_if(lacking, is_near)}});
  }
  return mends;
}

std::optional<Trimming> suggest_trimming(const std::vector<std::string_view>& keys,
                                         const std::vector<std::string>& ids) {
  if (ids.empty() || !has_digit(ids[0])) return trimming_of_names(keys, ids);
  std::vector<std::string_view> codes;
  for (const std::string_view key : keys) codes.push_back(code_and_name(key).value_or(std::pair(key, key)).first);
  const std::vector<std::string_view> names(ids.begin(), ids.end());
  const bool of_ids = usual_length(names) > usual_length(codes);
  const std::vector<std::string_view>& longer = of_ids ? names : codes;
  const std::set<std::string_view> shorter(of_ids ? codes.begin() : names.begin(), of_ids ? codes.end() : names.end());
  const std::size_t length = usual_length(of_ids ? codes : names);
  // Shorter codes would match by chance.
  if (length < 4 || usual_length(longer) == length) return std::nullopt;
  for (const bool front : {true, false}) {
    std::set<std::string_view> cut;
    std::size_t matched = 0;
    for (const std::string_view text : longer) {
      const std::string_view part = text.substr(front || text.size() < length ? 0 : text.size() - length, length);
      matched += cut.insert(part).second ? shorter.count(part) : 0;
    }
    const bool apart = cut.size() == std::set(longer.begin(), longer.end()).size();
    if (!apart || matched < 2 || 2 * matched <= std::min(shorter.size(), cut.size())) continue;
    const char* tail = of_ids || codes == keys ? "$" : "\\b";
    return Trimming{of_ids, front ? fmt::format("^(.{{{}}})", length) : fmt::format("(\\w{{{}}}){}", length, tail)};
  }
  return std::nullopt;
}

}  // namespace stipple
