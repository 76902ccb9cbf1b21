#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace stipple {

/// Finds regions by the keys of a table. A key that a spreadsheet has changed, by dropping zeros in front, writing it
/// as another number or changing the letter case, still matches as long as it can mean only one region.
class KeyIndex {
 public:
  explicit KeyIndex(const std::vector<std::string>& names);
  std::optional<std::size_t> find(std::string_view key) const;
  /// The regions that a key could mean; of many, only the first few.
  std::vector<std::size_t> candidates(std::string_view key) const;

 private:
  std::unordered_map<std::string, std::size_t> exact_;
  std::unordered_multimap<std::string, std::size_t> loose_;
};

}  // namespace stipple
