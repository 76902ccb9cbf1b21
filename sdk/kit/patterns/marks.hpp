#pragma once

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/points.hpp>

namespace stipple {

/// A mark's value as a pipeline gives it.
using MarkValue = std::variant<double, std::string>;

/// Throws bad input, against the option `mark`, if the points lack it.
const Column& find_mark(const Points& points, const std::string& mark);

/// The points whose mark has this value. Throws bad input, against the option `key`, for text that the mark never
/// takes.
std::vector<std::size_t> rows_with_mark(const Points& points, const std::string& mark, const MarkValue& value,
                                        const char* key);

}  // namespace stipple
