#include <fmt/core.h>

#include <atomic>

#include <stipple/abi/draft/current_call.h>
#include <stipple/kit/gis/datum_check.hpp>
#include <stipple/kit/text/encoding.hpp>

namespace stipple::gdal {
namespace {

std::atomic<const stipple_current_call_api*> current_call = nullptr;

/// The datums on GRS 80 and WGS 84 agree to a metre or two, but for a few whose shifts PROJ knows. Maps on a sphere,
/// such as those of MODIS and of weather models, take WGS 84's degrees as they are.
bool is_as_wgs84(const Reference& system) {
  const double major = OSRGetSemiMajor(system.get(), nullptr);
  const double minor = OSRGetSemiMinor(system.get(), nullptr);
  return major == minor || (std::abs(major - 6378137) < 1 && std::abs(minor - 6356752.3) < 1);
}

std::string described(const Reference& system) {
  const char* name = OSRGetName(system.get());
  const char* datum = OSRGetAttrValue(system.get(), "DATUM", 0);
  std::string plain = datum == nullptr ? "unknown" : datum;
  std::replace(plain.begin(), plain.end(), '_', ' ');
  return fmt::format("'{}' (datum: {})", excerpt(name == nullptr ? "unknown" : name), excerpt(plain));
}

}  // namespace

void warn_through(const stipple_call& call) {
  const void* service = call.query == nullptr ? nullptr : call.query(&call, STIPPLE_CURRENT_CALL);
  if (service != nullptr) current_call = static_cast<const stipple_current_call_api*>(service);
}

DatumCheck::DatumCheck(const std::string& from, const std::string& to) {
  const Reference source = from_wkt(from);
  const Reference target = from_wkt(to);
  if (!source || !target || (is_as_wgs84(source) && is_as_wgs84(target))) return;
  // In either direction the same words, so that a step says them once.
  const std::pair<std::string, std::string> names = std::minmax(described(source), described(target));
  warning_ = fmt::format(
      "no datum shift is known here between {} and {}, so none is applied, and places may be off by hundreds of "
      "metres\n"
      "Look up the EPSG code of the file's true system and give it as `crs`, or convert the file in a GIS.",
      names.first, names.second);
}

// PROJ chooses by the place, and asking it takes as long as a thousand conversions. So the box that counts as examined
// grows by a tenth each time.
void DatumCheck::examine(PJ_CONTEXT* context, PJ* operation, Point p) {
  const std::unique_ptr<PJ, Freeing<proj_destroy>> used(proj_trans_get_last_used_operation(operation));
  ballpark_ = proj_coordoperation_has_ballpark_transformation(context, used ? used.get() : operation) != 0;
  examined_ = joined(examined_, box_of(p));
  examined_ = padded(examined_, 0.05 * longer_side(examined_));
}

void DatumCheck::warn() {
  const stipple_current_call_api* service = current_call;
  const stipple_call* call = service == nullptr ? nullptr : service->get();
  if (call != nullptr && std::exchange(warned_, call->seed) != call->seed) call->warn(call, "", warning_.c_str());
}

}  // namespace stipple::gdal
