#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace re2 {
class RE2;
}

namespace stipple {

/// A regular expression whose first group is an id. RE2 takes linear time, whatever a pipeline gives it.
class IdPattern {
 public:
  /// Throws bad input, against `key`, unless it is well formed and has a group.
  IdPattern(const std::string& text, const char* key);
  std::optional<std::string_view> id_in(std::string_view text) const;

 private:
  std::shared_ptr<const re2::RE2> expression_;
};

}  // namespace stipple
