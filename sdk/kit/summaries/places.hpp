#pragma once

#include <stipple/wrapper/points.hpp>

namespace stipple {

/// Places that empty space is measured from: the centres of a grid of equal cells, at most `gap` wide, that lie in a
/// window; or places `gap` apart along a network. Throws bad input if there would be none, or too many.
Coordinates even_places(const Domain& domain, double gap);

}  // namespace stipple
