#include <stipple/kit/geometry/geos.hpp>

namespace stipple::geos {
namespace {

struct Context {
  Context() {
    GEOSContext_setErrorMessageHandler_r(
        handle, [](const char* message, void* kept) { *static_cast<std::string*>(kept) = message; }, &last_error);
  }
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context() { GEOS_finish_r(handle); }

  GEOSContextHandle_t handle = GEOS_init_r();
  std::string last_error;
};

Context& this_thread() {
  thread_local Context context;
  return context;
}

Geometry from_ring(std::span<const Point> ring) {
  GEOSCoordSequence* sequence =
      GEOSCoordSeq_copyFromBuffer_r(context(), &ring.data()->x, static_cast<unsigned>(ring.size()), 0, 0);
  return own(sequence == nullptr ? nullptr : GEOSGeom_createLinearRing_r(context(), sequence));
}

std::vector<GEOSGeometry*> released(std::span<Geometry> parts) {
  std::vector<GEOSGeometry*> raw;
  for (Geometry& part : parts) raw.push_back(part.release());
  return raw;
}

void add_ring(const GEOSGeometry* ring, Paths& out) {
  const GEOSCoordSequence* sequence = GEOSGeom_getCoordSeq_r(context(), ring);
  unsigned size = 0;
  GEOSCoordSeq_getSize_r(context(), sequence, &size);
  if (size == 0) return;
  out.points.resize(out.points.size() + size);
  GEOSCoordSeq_copyToBuffer_r(context(), sequence, &out.points[out.points.size() - size].x, 0, 0);
  out.end_path();
}

void add_polygons(const GEOSGeometry* geometry, Paths& out) {
  const int type = GEOSGeomTypeId_r(context(), geometry);
  if (type == GEOS_POLYGON && GEOSisEmpty_r(context(), geometry) == 0) {
    add_ring(GEOSGetExteriorRing_r(context(), geometry), out);
    const int holes = GEOSGetNumInteriorRings_r(context(), geometry);
    for (int i = 0; i < holes; ++i) add_ring(GEOSGetInteriorRingN_r(context(), geometry, i), out);
    out.end_polygon();
  } else if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION) {
    const int parts = GEOSGetNumGeometries_r(context(), geometry);
    for (int i = 0; i < parts; ++i) add_polygons(GEOSGetGeometryN_r(context(), geometry, i), out);
  }
}

}  // namespace

GEOSContextHandle_t context() { return this_thread().handle; }

Geometry own(GEOSGeometry* result) {
  if (result == nullptr) throw failure("a geometric operation failed: " + this_thread().last_error);
  return Geometry(result);
}

Geometry collection(int type, std::vector<Geometry> parts) {
  std::vector<GEOSGeometry*> raw = released(parts);
  return own(GEOSGeom_createCollection_r(context(), type, raw.data(), static_cast<unsigned>(raw.size())));
}

Geometry from_polygons(const stipple_paths& polygons) {
  std::vector<Geometry> parts;
  each_polygon(polygons, [&](std::size_t first, std::size_t end) {
    std::vector<Geometry> rings;
    for (std::size_t i = first; i < end; ++i) rings.push_back(from_ring(path_of(polygons, i)));
    std::vector<GEOSGeometry*> raw = released(rings);
    parts.push_back(
        own(GEOSGeom_createPolygon_r(context(), raw[0], raw.data() + 1, static_cast<unsigned>(raw.size() - 1))));
  });
  return collection(GEOS_MULTIPOLYGON, std::move(parts));
}

Paths to_polygons(const GEOSGeometry* geometry) {
  Paths paths;
  add_polygons(geometry, paths);
  return paths;
}

}  // namespace stipple::geos
