#include <fmt/core.h>

#include <stipple/kit/fields/raster_field.hpp>
#include <stipple/kit/fields/raster_tiles.hpp>
#include <stipple/wrapper/component.hpp>

#include "plugins/data/files/table_file.hpp"
#include "plugins/data/layers/overlap.hpp"
#include "plugins/data/layers/source.hpp"

namespace stipple {
namespace {

struct ReadField {
  static constexpr auto name = "read.field";
  static constexpr auto summary = "Reads a raster as a field that is constant on each cell.";
  static constexpr auto manual = R"(
A raster without a coordinate system is taken to be in that of the regions or domain that it is used with. Cells with
no data get no points. As a weight, values are densities: a raster of people per cell in degrees, whose cells shrink
towards the poles, slightly favours the side of a region that is nearer the equator.

Of a large raster, only the parts that later steps look at are read, so it may be far larger than the memory.)";

  struct Options {
    FilePath path;
    std::optional<int> band;
    std::optional<std::string> crs;
    std::optional<double> no_data;
    std::optional<Domain> domain;

    static void declare(OptionList<Options>& list) {
      list.add("path", &Options::path, "A GeoTIFF, an Esri grid, an .img or a GeoPackage; it may be zipped.");
      list.add("band", &Options::band, "The band, counted from 1; by default the first.").at_least(1).at_most(65535);
      list.add("crs", &Options::crs, "Replaces the file's coordinate system: a code, or \"planar\".");
      list.add(
          "no_data", &Options::no_data,
          "A number that stands for no data, though the file does not say so; as stored, before any scale and offset.");
      list.add("domain", &Options::domain, "Keeps only the rectangle of cells around this, as for saving a part.");
    }
  };

  static void results(ResultList& list) { list.main(Interfaces<Field, Table>{}, "The columns x, y and value."); }

  static Value run(const Options& options, const Call& call) {
    const Pulse pulse = [&] { call.progress(0); };
    const std::string file = file_name(options.path);
    StoredRaster stored =
        blaming("path", [&] { return gis().open_stored_raster(options.path, options.band.value_or(1), pulse); });
    Raster& raster = stored.raster;
    for (const std::string& warning : stored.warnings) call.warn("path", warning);
    for (const std::string& path : raster.files) call.read_file(path);
    if (raster.bands > 1 && !options.band) {
      call.warn("path",
                fmt::format("{} has {} bands, and the first is read\nChoose one with `band`.", file, raster.bands));
    }
    const std::string crs = chosen_crs(options.crs, raster.crs);
    const Frame frame = crs.empty() ? Frame() : gis().make_frame(crs, {});
    const bool longitudes = !crs.empty() && gis().is_geographic(crs);
    if (longitudes) frame_for(crs, inner_corners(raster.lattice), file, call);
    gis().warn_through(*call.raw());
    if (options.no_data) leave_out(as_stored(*options.no_data, stored), raster);
    if (options.domain) {
      const auto window = window_under(*options.domain, frame, raster.lattice, longitudes);
      if (!window) throw no_overlap(*options.domain, frame, raster.lattice, file);
      raster = cropped(std::move(raster), *window);
    }
    constexpr std::size_t kMostHeld = 1U << 22U;
    const Lattice lattice = raster.lattice;
    if (lattice.columns * lattice.rows > kMostHeld)
      return make_tiled_field(frame, std::move(stored).scaled(), longitudes);
    std::vector<double> values = blaming("path", [&] { return read_whole(raster, pulse); });
    warn_of_fillers(values, file, call);
    for (double& value : values) value = value * stored.scale + stored.offset;
    return make_raster_field(frame, lattice, std::move(values), longitudes);
  }

  /// A cell or so within the corners, since a raster of the whole earth may overlap its poles.
  static std::vector<Point> inner_corners(const Lattice& lattice) {
    const Point size{static_cast<double>(lattice.columns), static_cast<double>(lattice.rows)};
    const Point inset{std::min(1.0, size.x / 2), std::min(1.0, size.y / 2)};
    return {lattice_point(lattice, inset.x, inset.y), lattice_point(lattice, size.x - inset.x, size.y - inset.y)};
  }

  /// A user may also give the value as results show it. That is meant if the file cannot store the number, or if it is
  /// the scaled form of a usual code for no data and is none itself.
  static double as_stored(double given, const StoredRaster& band) {
    if ((band.scale == 1 && band.offset == 0) || band.scale == 0) return given;
    const auto is_usual = [&](double value) {
      const double power = std::log10(std::abs(value) + 1);  // whole for 0, 99, -9999 and so on
      return power == std::round(power) || value == -32768 || std::abs(value) == 32767 || value == 255 ||
             value == 65535 || std::abs(value) > 1e36 || (band.whole && (value == band.least || value == band.most));
    };
    double unscaled = (given - band.offset) / band.scale;
    if (std::abs(unscaled - std::round(unscaled)) < 0.01) unscaled = std::round(unscaled);
    const bool storable = !band.whole || (given == std::round(given) && given >= band.least && given <= band.most);
    return !storable || (is_usual(unscaled) && !is_usual(given)) ? unscaled : given;
  }

  static void leave_out(double filler, Raster& raster) {
    raster.read = [read = std::move(raster.read), filler](const Raster::Window& window, double* values) {
      read(window, values);
      // The file may have single precision, and the user fewer digits.
      const double slack = filler == std::round(filler) && std::abs(filler) < 1e15 ? 0 : 1e-6 * std::abs(filler);
      std::replace_if(
          values, values + window.columns * window.rows,
          [&](double value) { return std::abs(value - filler) <= slack; }, kMissing);
    };
  }

  static void warn_of_fillers(const std::vector<double>& values, const std::string& file, const Call& call) {
    const auto found = std::find_if(values.begin(), values.end(), [](double value) {
      return value == -9999 || value == -99999 || value == -32768 || (std::abs(value) > 1e36 && std::isfinite(value));
    });
    if (found == values.end()) return;
    call.warn(
        "no_data",
        fmt::format("{0} has cells of {1:.7g}, which are taken as data\nIf they stand for none, set no_data = {1:.7g}.",
                    file, *found));
  }

  static Error no_overlap(const Domain& domain, const Frame& frame, const Lattice& lattice, const std::string& file) {
    Box extent = kEmptyBox;
    for (const std::size_t column : {std::size_t{0}, lattice.columns}) {
      for (const std::size_t row : {std::size_t{0}, lattice.rows}) {
        extent = joined(extent, box_of(lattice_point(lattice, static_cast<double>(column), static_cast<double>(row))));
      }
    }
    Coordinates places;
    for (const Piece& piece : domain.pieces()) places.push_back(centre(piece, domain.dimension()));
    places = sample_of(places);
    domain.frame().to_file(places.x, places.y);
    return bad_input("domain",
                     fmt::format("{} runs {}, and the domain {}", file, extent_text(extent, frame),
                                 extent_text(domain.bounds(), domain.frame())),
                     why_no_overlap(places, domain.frame(), extent, frame) + "They have no cell in common.");
  }
};

const Register<ReadField> registered;

}  // namespace
}  // namespace stipple
