#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace stipple {

/// Finds regions by the keys of a table. A key that a spreadsheet has changed, by dropping zeros in front, adding
/// ".0" or changing the letter case, still matches as long as it can mean only one region.
class KeyIndex {
 public:
  explicit KeyIndex(const std::vector<std::string>& names);
  std::optional<std::size_t> find(std::string_view key) const;

 private:
  std::unordered_map<std::string, std::size_t> exact_;
  std::unordered_map<std::string, std::optional<std::size_t>> loose_;
};

}  // namespace stipple
