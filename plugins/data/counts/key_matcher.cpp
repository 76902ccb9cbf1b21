#include "plugins/data/counts/key_matcher.hpp"

#include <fmt/core.h>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/tables/folding.hpp"

namespace stipple {
namespace {

using Way = KeyMatch::Way;
constexpr std::size_t kNone = std::string_view::npos;
constexpr std::string_view kDigits = "0123456789";

/// The summary level, variant and component before "US", as in 1400000US or 860Z200US; or the shorter 14000US.
std::size_t census_prefix(std::string_view key) {
  const std::size_t us = key.find("US");
  const bool fits = (us == 5 || us == 7) && key.size() > us + 2 && key.find_first_not_of(kDigits) >= 3;
  return fits && key.substr(0, us).find(' ') == kNone ? us + 2 : 0;
}

std::string_view stripped(std::string_view text, std::string_view signs) {
  text.remove_prefix(std::min(text.find_first_not_of(signs), text.size()));
  return text.substr(0, text.find_last_not_of(signs) + 1);
}

/// A pattern counts digits from the front, so it must not be given a code that has lost its first.
void warn_of_lost_zeros(std::span<const std::string_view> keys, const std::string& table, const Call& call) {
  std::string_view longest;
  std::string_view shortest;
  for (const std::string_view key : keys) {
    if (key.empty() || key.find_first_not_of(kDigits) != kNone) continue;
    if (key[0] == '0') return;
    if (key.size() > longest.size()) longest = key;
    if (shortest.empty() || key.size() < shortest.size()) shortest = key;
  }
  if (longest.size() != shortest.size() + 1) return;
  call.warn("key_pattern",
            fmt::format("{}: the key '{}' is a digit shorter than '{}', and may have lost a zero in front\n"
                        "If so, let the pattern count from the end, as in '^(\\d+)\\d{{6}}$'.",
                        table, shortest, longest));
}

}  // namespace

std::optional<std::pair<std::string_view, std::string_view>> code_and_name(std::string_view key) {
  const auto is_code = [](std::string_view text) { return has_digit(text) && text.find(' ') == kNone; };
  const std::size_t bracket = key.ends_with(')') || key.ends_with(']') ? key.find_last_of("([") : kNone;
  if (bracket != kNone && bracket > 0 && is_code(key.substr(bracket)))
    return std::pair(stripped(key.substr(bracket), "()[]"), trimmed(key.substr(0, bracket)));
  std::size_t end = key.find_first_of(" :|");
  if (const std::size_t digits = key.find_first_not_of(kDigits); digits > 1 && digits < end && digits != kNone)
    end = key[digits] == '-' || key[digits] == '_' ? digits : end;
  if (end == kNone) return std::nullopt;
  const std::string_view code = stripped(key.substr(0, end), "()[].,");
  const std::string_view name = stripped(key.substr(end), " :|-_");
  const bool tagged = key[end] == ':' || key.starts_with('[');
  return (is_code(code) || (tagged && !code.empty())) && is_words(name) ? std::optional(std::pair(code, name))
                                                                        : std::nullopt;
}

KeyMatcher::KeyMatcher(const std::vector<std::string>& ids, const KeyOptions& options) : ids_(ids), index_(ids) {
  if (std::ranges::any_of(ids, census_prefix)) {
    std::vector<std::string> bare;
    for (const std::string& id : ids) bare.push_back(id.substr(census_prefix(id)));
    without_prefixes_.emplace(bare);
  }
  if (options.key_pattern) pattern_.emplace(*options.key_pattern, "key_pattern");
  for (const auto& [key, id] : options.aliases.value_or(Map<std::string>())) {
    // If only the first is a region, the two can only be meant the other way round.
    const std::optional<std::size_t> target = index_.find(id);
    const std::optional<std::size_t> found = target ? target : index_.find(key);
    if (!found) {
      throw bad_input("aliases",
                      fmt::format("'{}' is to stand for '{}', which is no region", excerpt(key), excerpt(id)),
                      did_you_mean(id, ids) + "Write the table's key first, and then the region's id.");
    }
    aliases_.push_back(target ? key : id);
    aliased_ids_.push_back(*found);
  }
  alias_index_ = KeyIndex(aliases_);
}

std::string_view KeyMatcher::trimmed_key(std::string_view key) const {
  return pattern_ ? pattern_->id_in(key).value_or(key) : key;
}

KeyMatch KeyMatcher::match_alone(std::string_view key) const {
  const std::string_view id = trimmed_key(key);
  const std::string_view bare = id.substr(census_prefix(id));
  for (const std::string_view form : {key, id, bare, code_and_name(id).value_or(std::pair(id, id)).first}) {
    const std::optional<std::size_t> alias = aliases_.empty() ? std::nullopt : alias_index_.find(form);
    if (alias) return {{aliased_ids_[*alias]}, Way::kAlias};
  }
  KeyMatch match{index_.candidates(id)};
  if (!match.ids.empty() || (bare.size() < id.size()) == without_prefixes_.has_value()) return match;
  return {(without_prefixes_ ? *without_prefixes_ : index_).candidates(bare), Way::kPrefix};
}

std::vector<std::size_t> KeyMatcher::by_code_and_name(std::string_view key) const {
  const auto parts = code_and_name(trimmed_key(key));
  if (!parts) return {};
  const auto [code, name] = *parts;
  // A list of several codes is no code and name.
  for (std::string_view rest = name; !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find_first_of(" ,;/+&"));
    if (word.size() == code.size() && has_digit(word) && index_.find(word)) return {};
    rest.remove_prefix(std::min(word.size() + 1, rest.size()));
  }
  const std::vector<std::size_t> ids = index_.candidates(code);
  return ids.empty() ? index_.candidates(name) : ids;
}

bool KeyMatcher::could_match(std::string_view key) const {
  return !match_alone(key).ids.empty() || !by_code_and_name(key).empty();
}

/// Only a region without a key of its own is matched so, and only if no other id or key is the same without accents.
void KeyMatcher::match_accents(std::span<const std::string_view> keys, std::vector<KeyMatch>& matches) const {
  std::vector<bool> taken(ids_.size());
  std::unordered_multimap<std::string, std::size_t> strays;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    for (const std::size_t id : matches[i].ids) taken[id] = true;
    if (matches[i].ids.empty()) strays.emplace(unaccented(trimmed_key(keys[i])), i);
  }
  std::unordered_map<std::string, std::vector<std::size_t>> alike;
  for (std::size_t id = 0; id < ids_.size() && !strays.empty(); ++id) {
    if (std::string bare = unaccented(ids_[id]); strays.count(bare) == 1) alike[std::move(bare)].push_back(id);
  }
  for (const auto& [bare, ids] : alike) {
    if (ids.size() == 1 && !taken[ids[0]]) matches[strays.find(bare)->second] = {ids, Way::kAccents};
  }
}

std::vector<KeyMatch> KeyMatcher::match(std::span<const std::string_view> keys) const {
  std::vector<KeyMatch> matches;
  std::size_t compound = 0;
  for (const std::string_view key : keys) {
    matches.push_back(match_alone(key));
    const bool plain = !matches.back().ids.empty() && matches.back().way != Way::kAlias;
    compound += !plain && code_and_name(trimmed_key(key)) ? 1U : 0U;
  }
  std::vector<bool> taken(ids_.size());
  for (const KeyMatch& match : matches) {
    if (match.id() && match.way == Way::kPlain) taken[*match.id()] = true;
  }
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (matches[i].ids.empty() && 2 * compound > keys.size())
      matches[i] = {by_code_and_name(keys[i]), Way::kCodeAndName};
    // Beside a region's own row, "07001 of which in town" is something else.
    const bool loose = matches[i].way == Way::kPrefix || matches[i].way == Way::kCodeAndName;
    if (loose && matches[i].id() && taken[*matches[i].id()]) matches[i] = {};
  }
  match_accents(keys, matches);
  return matches;
}

RowRegions KeyMatcher::match(const DistinctCells& keys) const {
  const std::vector<KeyMatch> matches = match(keys.texts);
  RowRegions rows;
  for (const std::uint32_t key : keys.of_row) rows.push_back(matches[key].id());
  return rows;
}

void KeyMatcher::account_for(std::span<const std::string_view> keys, const std::vector<KeyMatch>& matches,
                             const std::string& table, const Call& call) const {
  std::vector<bool> aliased(ids_.size());
  std::unordered_map<Way, std::vector<std::string>> pairs;
  std::string_view prefix;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const std::optional<std::size_t> id = matches[i].id();
    if (!id || matches[i].way == Way::kPlain) continue;
    if (matches[i].way == Way::kAlias) aliased[*id] = true;
    std::vector<std::string>& examples = pairs[matches[i].way];
    examples.push_back(examples.size() < 20 ? fmt::format("'{}' as '{}'", excerpt(keys[i]), excerpt(ids_[*id])) : "");
    // A ZIP code can have the digits of a county.
    const std::string_view level = keys[i].substr(0, census_prefix(keys[i]) > 0 ? 3 : 0);
    if (level.empty() || matches[i].way != Way::kPrefix ||
        std::exchange(prefix, prefix.empty() ? level : prefix).empty() || level == prefix)
      continue;
    throw bad_input("table",
                    fmt::format("{} has keys of the census's levels {} and {} that match regions, such as '{}'", table,
                                prefix, level, excerpt(keys[i])),
                    fmt::format("Choose one level, as in key_pattern = '^{}.*US(.+)'.", prefix));
  }
  for (const auto& [way, most, words] : {std::tuple(Way::kPrefix, 1U, "without the census's prefix"),
                                         std::tuple(Way::kCodeAndName, 1U, "as a code and a name"),
                                         std::tuple(Way::kAccents, 20U, "without regard to accents")}) {
    if (!pairs.contains(way)) continue;
    call.warn("table",
              fmt::format("{}: matched {} {}: {}", table, counted(static_cast<double>(pairs[way].size()), "key"), words,
                          listed(pairs[way], most)));
  }
  if (pattern_) warn_of_lost_zeros(keys, table, call);
  std::vector<std::string> unused;
  for (std::size_t i = 0; i < aliases_.size(); ++i) {
    if (!aliased[aliased_ids_[i]]) unused.push_back(excerpt(aliases_[i]));
  }
  if (!unused.empty())
    call.warn("aliases", fmt::format("no key of {} is {}, so that alias is not used", table, listed(unused)));
}

}  // namespace stipple
