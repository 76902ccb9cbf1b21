// Where PROJ knows no shift between two datums, it keeps longitude and latitude as they are, and calls that a ballpark
// transformation. The result can be hundreds of metres off.
#pragma once

#include <proj.h>

#include <optional>

#include <stipple/kit/gis/backend.hpp>

namespace stipple::gdal {

/// Watches the conversions of one operation, on one thread at a time, and warns each step that is given such a result.
class DatumCheck {
 public:
  /// The systems are WKT.
  DatumCheck(const std::string& from, const std::string& to);

  /// Call it after `operation` has converted the point, which is in the first system.
  void note(PJ_CONTEXT* context, PJ* operation, Point p) {
    if (!warning_.empty() && !ballpark_ && !covers(examined_, p)) examine(context, operation, p);
    if (ballpark_) warn();
  }

 private:
  void warn();
  void examine(PJ_CONTEXT* context, PJ* operation, Point p);

  std::string warning_;  // empty if no shift between the two could matter
  Box examined_ = kEmptyBox;
  bool ballpark_ = false;
  std::optional<std::uint64_t> warned_;  // the seed of the last cell that was
};

}  // namespace stipple::gdal
