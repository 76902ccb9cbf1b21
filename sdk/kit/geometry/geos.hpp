// Owning access to GEOS's C interface, with a context for each thread.
#pragma once

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <memory>

#include <stipple/kit/geometry/paths.hpp>

namespace stipple::geos {

GEOSContextHandle_t context();

struct Destroy {
  void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(context(), geometry); }
};
using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;

/// Takes the result of a GEOS call, and throws its message if there is none.
Geometry own(GEOSGeometry* result);
/// Takes over the parts.
Geometry collection(int type, std::vector<Geometry> parts);

Geometry from_polygons(const stipple_paths& polygons);
Paths to_polygons(const GEOSGeometry* geometry);

}  // namespace stipple::geos
