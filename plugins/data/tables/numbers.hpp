// Numbers as people write them.
#pragma once

#include <optional>
#include <string_view>

namespace stipple {

/// Empty, or a word for no value such as NA.
bool is_missing_mark(std::string_view cell);

inline bool has_digit(std::string_view text) { return text.find_first_of("0123456789") != std::string_view::npos; }

/// Digits that a number would not keep: with a zero in front, or more than 15 of them.
bool is_code(std::string_view cell);

/// The whole cell as a finite number, with `decimal` ('.' or ',') as its decimal mark. The other mark, a space or an
/// apostrophe may separate thousands, if it stands where such a separator does.
std::optional<double> parse_number(std::string_view cell, char decimal);

/// A cell without the flag that an office has put after its number, as in "27 p", "27 [r]" or "27*".
std::string_view without_flag(std::string_view cell);
/// Eurostat's ":" for a value that is not available, with any flag.
inline bool is_unavailable(std::string_view cell) { return without_flag(cell) == ":"; }

struct Interval {
  double least;
  double most;
};

/// A count that is given as "<5", "<=4", "1-9", "10+", ">9" or ">=10".
std::optional<Interval> parse_interval(std::string_view cell);

/// The ages or sizes in a class: an interval, also as in "15-24 years", "under 5", "A15-A34", "Y_LT20" or "Y_GE85".
std::optional<Interval> parse_class(std::string_view cell);

}  // namespace stipple
