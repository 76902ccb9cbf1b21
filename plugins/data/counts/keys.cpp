#include "plugins/data/counts/keys.hpp"

#include <stipple/wrapper/argument.hpp>

#include "plugins/data/tables/folding.hpp"
#include "plugins/data/tables/numbers.hpp"

namespace stipple {
namespace {

std::string loosened(std::string_view written) {
  if (written.starts_with('\'')) written.remove_prefix(1);  // a spreadsheet's mark for text
  if (written.size() > 3 && written.starts_with("=\"") && written.ends_with('"')) {
    written = written.substr(2, written.size() - 3);
  }
  std::string key = folded(written);
  const std::size_t digits = std::min(key.find_first_not_of("0123456789"), key.size());
  const std::string_view rest = std::string_view(key).substr(digits);
  const bool thousands = digits <= 3 && rest.size() == 4;  // as in 1.000
  const bool whole = rest.empty() || ((rest[0] == '.' || rest[0] == ',') && !thousands &&
                                      rest.find_first_not_of('0', 1) == std::string_view::npos);
  if (digits == 0 || !whole) return key;
  const std::size_t zeros = std::min(key.find_first_not_of('0'), digits - 1);
  return key.substr(zeros, digits - zeros);
}

/// The whole number that a key such as 36,007 or 3.6007E+04 stands for.
std::optional<std::string> as_whole_number(const std::string& key, char decimal) {
  const std::optional<double> number = parse_number(key, decimal);
  if (!number || *number < 0 || *number >= 1e15 || *number != std::round(*number)) return std::nullopt;
  std::string whole = exact_text(*number);
  const std::size_t exponent = key.find('e');
  if (exponent == std::string::npos) return whole;
  // Without its sign, 1E5 is more likely a code. From 12 digits on, spreadsheets write an exponent and drop digits.
  const bool complete = whole.size() < 12 || exponent > whole.size();
  return key[exponent + 1] == '+' && complete ? std::optional(whole) : std::nullopt;
}

}  // namespace

KeyIndex::KeyIndex(const std::vector<std::string>& names) {
  constexpr std::size_t kMostAlike = 3;
  exact_.reserve(names.size());
  loose_.reserve(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!exact_.emplace(names[i], i).second) continue;
    std::string loose = loosened(names[i]);
    if (loose_.count(loose) < kMostAlike) loose_.emplace(std::move(loose), i);
  }
}

std::vector<std::size_t> KeyIndex::candidates(std::string_view key) const {
  if (const auto found = exact_.find(std::string(key)); found != exact_.end()) return {found->second};
  std::vector<std::size_t> regions;
  const auto look_up = [&](const std::string& form) {
    for (auto [entry, end] = loose_.equal_range(form); entry != end; ++entry) regions.push_back(entry->second);
  };
  const std::string loose = loosened(key);
  look_up(loose);
  if (!regions.empty()) {
    std::sort(regions.begin(), regions.end());
    return regions;
  }
  for (const char decimal : {'.', ','}) {
    if (const std::optional<std::string> whole = as_whole_number(loose, decimal)) look_up(*whole);
  }
  std::sort(regions.begin(), regions.end());
  regions.erase(std::unique(regions.begin(), regions.end()), regions.end());
  return regions;
}

std::optional<std::size_t> KeyIndex::find(std::string_view key) const {
  const std::vector<std::size_t> regions = candidates(key);
  return regions.size() == 1 ? std::optional(regions[0]) : std::nullopt;
}

}  // namespace stipple
