#include "plugins/data/tables/keys.hpp"

#include <stipple/kit/text/wording.hpp>

namespace stipple {
namespace {

std::string loosened(std::string_view key) {
  if (key.starts_with('\'')) key.remove_prefix(1);  // a spreadsheet's mark for text
  if (key.size() > 3 && key.starts_with("=\"") && key.ends_with('"')) key = key.substr(2, key.size() - 3);
  const std::size_t digits = std::min(key.find_first_not_of("0123456789"), key.size());
  const std::string_view rest = key.substr(digits);
  const bool whole = rest.empty() || ((rest[0] == '.' || rest[0] == ',') && rest.size() <= 3 &&
                                      rest.find_first_not_of('0', 1) == std::string_view::npos);
  if (digits == 0 || !whole) return lower_case(key);
  const std::size_t zeros = std::min(key.find_first_not_of('0'), digits - 1);
  return std::string(key.substr(zeros, digits - zeros));
}

}  // namespace

KeyIndex::KeyIndex(const std::vector<std::string>& names) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    exact_.emplace(names[i], i);
    const auto [entry, added] = loose_.emplace(loosened(names[i]), i);
    if (!added) entry->second.reset();
  }
}

std::optional<std::size_t> KeyIndex::find(std::string_view key) const {
  if (const auto found = exact_.find(std::string(key)); found != exact_.end()) return found->second;
  const auto found = loose_.find(loosened(key));
  return found == loose_.end() ? std::nullopt : found->second;
}

}  // namespace stipple
