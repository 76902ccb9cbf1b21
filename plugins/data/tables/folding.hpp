// Texts that look alike, made equal.
#pragma once

#include <string>
#include <string_view>

namespace stipple {

/// Without the differences of letter case, width and composition (Unicode's NFKC_Casefold), and with single spaces.
std::string folded(std::string_view text);
/// Without the accents of Latin, Greek and Cyrillic letters, after `folded`.
std::string unaccented(std::string_view text);
/// `folded`, and without spaces and underscores.
std::string folded_title(std::string_view title);

}  // namespace stipple
