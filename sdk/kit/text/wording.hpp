// Pieces of messages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stipple {

/// Without white space at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);
/// ASCII letters in lower case.
std::string lower_case(std::string_view text);

/// "a, b, c", or past `most` items "a, b and 7 more". It is on one line.
std::string listed(const std::vector<std::string>& items, std::size_t most = 8);
/// "1 row", "1,200 rows".
std::string counted(double count, std::string_view noun);
/// Up to six significant digits, and whole numbers in full with thousands separators.
std::string readable(double number);

/// "Did you mean 'x'? " if one of the candidates is close to `name`, else "".
std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates);
/// `did_you_mean`, then "The <plural> are: a, b, c."
std::string choose_from(std::string_view name, const std::vector<std::string>& candidates, std::string_view plural);

}  // namespace stipple
