// Finding the code that stands for a coordinate system.
#include <cpl_conv.h>

#include <stipple/kit/gis/writing.hpp>

namespace stipple::gdal {
namespace {

/// The coordinates in a system of a place in WGS 84.
std::optional<Point> coordinates_in(OGRSpatialReferenceH reference, Point place) {
  const Reference earth = from_wkt(SRS_WKT_WGS84_LAT_LONG);
  const Reference target(OSRClone(reference));
  OSRSetAxisMappingStrategy(target.get(), OAMS_TRADITIONAL_GIS_ORDER);
  const Owned<OCTDestroyCoordinateTransformation> way(OCTNewCoordinateTransformation(earth.get(), target.get()));
  if (!way || OCTTransform(way.get(), 1, &place.x, &place.y, nullptr) == 0) return std::nullopt;
  return place;
}

}  // namespace

bool has_own_shift(OGRSpatialReferenceH reference) { return to_wkt(reference).starts_with("BOUNDCRS"); }

std::optional<CrsCode> stated_code(OGRSpatialReferenceH reference) {
  const char* authority = OSRGetAuthorityName(reference, nullptr);
  if (authority == nullptr) return std::nullopt;
  CrsCode found{authority, ""};
  const char* code = OSRGetAuthorityCode(reference, nullptr);
  if (code == nullptr) return std::nullopt;
  found.code = code;
  return found;
}

Reference coded_system_like(OGRSpatialReferenceH reference) {
  constexpr int kSameButForNames = 70;  // PROJ's confidence, in per cent
  if (const std::optional<CrsCode> stated = stated_code(reference)) {
    Reference coded(OSRNewSpatialReference(nullptr));
    const std::string urn = "urn:ogc:def:crs:" + stated->authority + "::" + stated->code;
    return OSRSetFromUserInput(coded.get(), urn.c_str()) == OGRERR_NONE ? std::move(coded) : nullptr;
  }
  int count = 0;
  int* confidence = nullptr;
  OGRSpatialReferenceH* matches = OSRFindMatches(reference, nullptr, &count, &confidence);
  Reference found(count > 0 && confidence[0] >= kSameButForNames ? OSRClone(matches[0]) : nullptr);
  OSRFreeSRSArray(matches);
  CPLFree(confidence);
  return found;
}

bool coincide(OGRSpatialReferenceH reference, OGRSpatialReferenceH coded) {
  constexpr double kEarthRadius = 6371000;
  Box used{0, 0, 0, 0};
  if (OSRGetAreaOfUse(coded, &used.x0, &used.y0, &used.x1, &used.y1, nullptr) == 0) used = {0, 0, 0, 0};
  if (used.x1 < used.x0) used.x1 += 360;  // across the date line
  const Point middle{std::remainder(0.5 * (used.x0 + used.x1), 360), 0.5 * (used.y0 + used.y1)};
  const std::optional<Point> own = coordinates_in(reference, middle);
  const std::optional<Point> other = coordinates_in(coded, middle);
  if (!own || !other) return !own && !other;
  const double metres = OSRIsGeographic(reference) != 0 ? kEarthRadius * OSRGetAngularUnits(reference, nullptr)
                                                        : OSRGetLinearUnits(reference, nullptr);
  return metres * distance(*own, *other) < 1;
}

}  // namespace stipple::gdal
