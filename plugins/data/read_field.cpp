#include <stipple/kit/fields/raster_field.hpp>
#include <stipple/wrapper/component.hpp>

#include "plugins/data/layers/source.hpp"

namespace stipple {
namespace {

struct ReadField {
  static constexpr auto name = "read.field";
  static constexpr auto summary = "Reads a raster as a field that is constant on each cell.";
  static constexpr auto manual = R"(
A raster without a coordinate system is taken to be in that of the regions or domain that it is used with. Cells with
no data get no points. As a weight, values are densities: a raster of people per cell in degrees, whose cells shrink
towards the poles, slightly favours the side of a region that is nearer the equator.)";

  struct Options {
    FilePath path;
    int band;
    std::optional<std::string> crs;

    static void declare(OptionList<Options>& list) {
      list.add("path", &Options::path, "A GeoTIFF, an ESRI grid, an .img or a GeoPackage.");
      list.add("band", &Options::band, "The band, counted from 1.").at_least(1).at_most(65535).fallback(1);
      list.add("crs", &Options::crs, "Replaces the file's coordinate system: a code, or \"planar\".");
    }
  };

  static void results(ResultList& list) { list.main(Interfaces<Field, Table>{}, "The columns x, y and value."); }

  static Value run(const Options& options, const Call& call) {
    Raster raster = blaming("path", [&] { return gis().read_raster(options.path, options.band); });
    for (const std::string& file : raster.files) call.read_file(file);
    const std::string crs = chosen_crs(options.crs, raster.crs);
    return make_raster_field(crs.empty() ? Frame() : gis().make_frame(crs, {}), raster.lattice,
                             std::move(raster.values), !crs.empty() && gis().is_geographic(crs));
  }
};

const Register<ReadField> registered;

}  // namespace
}  // namespace stipple
