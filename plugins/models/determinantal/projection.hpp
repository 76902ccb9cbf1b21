#pragma once

#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/points.hpp>

namespace stipple {

/// The determinantal process on a box whose kernel projects onto the waves cos(w.u) + sin(w.u). Each angular frequency
/// w must fit a whole number of times into the box. There is one point for each wave, and the time is cubic.
Coordinates draw_projection_process(const Call& call, const Box& box, const Coordinates& frequencies, Random& random);

}  // namespace stipple
