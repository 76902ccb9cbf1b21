// Coordinate frames, by PROJ.
#include <fmt/core.h>
#include <proj.h>

#include <map>
#include <numbers>

#include <stipple/kit/gis/datum_check.hpp>
#include <stipple/kit/pool.hpp>

namespace stipple::gdal {
namespace {

constexpr double kRadians = std::numbers::pi / 180;

/// One operation with a context of its own, for one thread at a time.
class Operation {
 public:
  explicit Operation(const std::string& definition) { keep(proj_create(context_.get(), definition.c_str())); }
  Operation(const std::string& from, const std::string& to) {
    keep(proj_create_crs_to_crs(context_.get(), from.c_str(), to.c_str(), nullptr));
    keep(proj_normalize_for_visualization(context_.get(), operation_.get()));  // x is east
  }

  Point apply(PJ_DIRECTION direction, Point p) const {
    const PJ_COORD image = proj_trans(operation_.get(), direction, proj_coord(p.x, p.y, 0, HUGE_VAL));
    return std::isfinite(image.xy.x) && std::isfinite(image.xy.y) ? Point{image.xy.x, image.xy.y}
                                                                  : Point{kMissing, kMissing};
  }

  PJ_CONTEXT* context() const { return context_.get(); }
  PJ* raw() const { return operation_.get(); }

 private:
  static PJ_CONTEXT* offline_context() {
    PJ_CONTEXT* context = proj_context_create();
    proj_context_set_enable_network(context, 0);
    proj_log_level(context, PJ_LOG_NONE);
    return context;
  }
  void keep(PJ* made) {
    operation_.reset(made);
    if (made == nullptr) {
      throw bad_input("", "there is no way to convert between the coordinate systems of the inputs",
                      "Check their `crs`, or convert one file in a GIS.");
    }
  }

  std::unique_ptr<PJ_CONTEXT, Freeing<proj_context_destroy>> context_{offline_context()};
  std::unique_ptr<PJ, Freeing<proj_destroy>> operation_;
};

/// From another system to a frame's own.
struct Import {
  Import(const std::string& from, const std::string& to) : operation(from, to), check(from, to) {}

  Operation operation;
  mutable DatumCheck check;
};

/// The middle of the shortest range of longitudes that holds the points, which may cross the date line.
double central_longitude(std::span<const Point> points) {
  const Box box = box_of(points);
  Box turned = kEmptyBox;
  for (const Point p : points) turned = joined(turned, box_of(Point{p.x < 0 ? p.x + 360 : p.x, p.y}));
  // Outlines that reach both -180 and 180 and little else wrap the earth; they do not cross the line.
  return width(turned) < width(box) && width(turned) > 0 ? centre(turned).x : centre(box).x;
}

/// Lambert's azimuthal equal-area projection; for data that covers more than a hemisphere, the cylindrical one.
std::string equal_area_plane(OGRSpatialReferenceH reference, std::span<const Point> points) {
  const Box box = box_of(points);
  const Point middle{central_longitude(points), centre(box).y};
  const bool wide = std::any_of(points.begin(), points.end(), [&](Point p) {
    return std::sin(p.y * kRadians) * std::sin(middle.y * kRadians) +
               std::cos(p.y * kRadians) * std::cos(middle.y * kRadians) * std::cos((p.x - middle.x) * kRadians) <
           -0.1;
  });
  const std::string earth =
      fmt::format("+a={} +b={}", OSRGetSemiMajor(reference, nullptr), OSRGetSemiMinor(reference, nullptr));
  if (wide || (width(box) >= 360 && middle.x == centre(box).x)) {
    return fmt::format("+proj=cea +lat_ts=30 +lon_0={} +over {}", centre(box).x, earth);
  }
  return fmt::format("+proj=laea +lon_0={} +lat_0={} {}", middle.x, middle.y, earth);
}

class ProjFrame {
 public:
  using Offers = Interfaces<Frame>;

  ProjFrame(std::string crs, std::span<const Point> points) : crs_(std::move(crs)), plane_(crs_) {
    const Reference reference = from_wkt(crs_);
    name_ = OSRGetName(reference.get());
    char* unit = nullptr;
    if (OSRIsGeographic(reference.get()) == 0) {
      OSRGetLinearUnits(reference.get(), &unit);
      unit_ = unit;
      return;
    }
    radians_per_unit_ = OSRGetAngularUnits(reference.get(), &unit);
    unit_ = unit;
    if (points.empty()) return;
    unit_ = "metre";
    // A few systems count in grads.
    std::vector<Point> degrees;
    if (std::abs(radians_per_unit_ / kRadians - 1) > 1e-9) {
      for (const Point p : points) degrees.push_back(radians_per_unit_ / kRadians * p);
    }
    projection_ = equal_area_plane(reference.get(), degrees.empty() ? points : degrees);
    plane_ += projection_;
    const Box box = box_of(points);
    west_ = box.x1 > 180 || box.x0 < -180 ? centre(box).x - 180 : -180;
  }

  stipple_frame frame() const {
    return {crs_.c_str(), name_.c_str(), plane_.c_str(), unit_.c_str(), !projection_.empty()};
  }

  void to_plane(std::size_t count, double* x, double* y) const {
    if (projection_.empty()) return;
    convert(projections_, count, x, y,
            [&](const Operation& projection, Point p) { return projection.apply(PJ_FWD, radians_per_unit_ * p); });
  }

  void to_file(std::size_t count, double* x, double* y) const {
    if (projection_.empty()) return;
    convert(projections_, count, x, y, [&](const Operation& projection, Point p) {
      // PROJ's inverse is a series that misses by up to a millimetre. Aiming off by the miss removes that.
      const Point first = projection.apply(PJ_INV, p);
      const Point second = projection.apply(PJ_INV, p + (p - projection.apply(PJ_FWD, first)));
      return wrapped((1 / radians_per_unit_) * (std::isnan(second.x) ? first : second));
    });
  }

  void import(const char* crs, std::size_t count, double* x, double* y) const {
    std::unique_lock lock(mutex_);
    const auto make = [from = std::string(crs), this] { return std::make_unique<Import>(from, crs_); };
    const Pool<Import>& imports = imports_.try_emplace(crs, make).first->second;
    lock.unlock();
    convert(imports, count, x, y, [&](const Import& by, Point p) {
      const Point image = by.operation.apply(PJ_FWD, p);
      if (!std::isnan(image.x)) by.check.note(by.operation.context(), by.operation.raw(), p);
      return projection_.empty() ? image : wrapped(image);
    });
  }

 private:
  /// With the longitude in the range that the file uses.
  Point wrapped(Point p) const {
    if (p.x < west_ - 1e-9 || p.x > west_ + 360 + 1e-9) p.x -= 360 * std::floor((p.x - west_) / 360);
    return p;
  }

  template <class Means, class Convert>
  static void convert(const Pool<Means>& pool, std::size_t count, double* x, double* y, Convert each) {
    pool.with([&](const Means& means) {
      for (std::size_t i = 0; i < count; ++i) {
        const Point image = each(means, Point{x[i], y[i]});
        x[i] = image.x;
        y[i] = image.y;
      }
    });
  }

  std::string crs_;
  std::string plane_;
  std::string name_;
  std::string unit_;
  std::string projection_;
  double radians_per_unit_ = kRadians;
  double west_ = -180;
  Pool<Operation> projections_{[this] { return std::make_unique<Operation>(projection_); }};
  mutable std::map<std::string, Pool<Import>> imports_;
  mutable std::mutex mutex_;
};

}  // namespace

Frame make_frame(const std::string& crs, std::span<const Point> points) {
  return Frame(make_value<ProjFrame>(crs, points));
}

}  // namespace stipple::gdal
