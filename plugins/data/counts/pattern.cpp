#include "plugins/data/counts/pattern.hpp"

#include <re2/re2.h>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/error.hpp>

namespace stipple {

IdPattern::IdPattern(const std::string& text, const char* key)
    : expression_(std::make_shared<re2::RE2>(text, re2::RE2::Quiet)) {
  if (expression_->ok() && expression_->NumberOfCapturingGroups() > 0) return;
  throw bad_input(key,
                  "the pattern '" + excerpt(text) + "' " +
                      (expression_->ok() ? "has no group" : "cannot be read: " + excerpt(expression_->error())),
                  R"(Put brackets round the part that is the id, and single quotes round it all, as in '^(\d{5})'.)");
}

std::optional<std::string_view> IdPattern::id_in(std::string_view text) const {
  re2::StringPiece groups[2];
  const bool found = expression_->Match({text.data(), text.size()}, 0, text.size(), re2::RE2::UNANCHORED, groups, 2);
  if (!found || groups[1].empty()) return std::nullopt;
  return trimmed({groups[1].data(), groups[1].size()});
}

}  // namespace stipple
