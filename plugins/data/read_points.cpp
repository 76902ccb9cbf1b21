#include <fmt/core.h>

#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/timed_values.hpp>
#include <stipple/wrapper/component.hpp>

#include "plugins/data/confine.hpp"
#include "plugins/data/files/layer_file.hpp"
#include "plugins/data/files/table_file.hpp"
#include "plugins/data/layers/overlap.hpp"
#include "plugins/data/layers/source.hpp"
#include "plugins/data/tables/folding.hpp"
#include "plugins/data/tables/selection.hpp"
#include "plugins/data/times/point_times.hpp"

namespace stipple {
namespace {

struct ReadPoints {
  static constexpr auto name = "read.points";
  static constexpr auto summary = "Reads a point pattern from a table or a GIS file.";
  static constexpr auto manual = R"(
A table without `crs` is taken to be in the coordinates of the domain's file. The domain is the area that was
surveyed, and it includes its edge.

With `time`, each point has a time, and `during` is the span that was observed: points outside it are left out.)";

  struct Options : SourceOptions, WhereOptions, TimeOptions, ConfineOptions, SheetOptions {
    std::optional<Domain> domain;
    std::string x;
    std::string y;
    std::vector<std::string> marks;

    static void declare(OptionList<Options>& list) {
      list.include<SourceOptions>();
      list.add("domain", &Options::domain, "Where points could lie. Without it, their bounding rectangle.");
      list.add("x", &Options::x, "The column of x, easting or longitude in a table.").fallback("x");
      list.add("y", &Options::y, "The column of y, northing or latitude in a table.").fallback("y");
      list.add("marks", &Options::marks, "Further columns that the points carry along.");
      list.include<WhereOptions>();
      list.include<TimeOptions>();
      list.include<ConfineOptions>();
      list.include<SheetOptions>();
    }
  };

  struct Found {
    Sheet sheet;
    std::vector<Point> points;
    std::vector<std::size_t> rows;
    std::string crs;
    std::optional<PointTimes> times = {};
  };

  static void results(ResultList& list) {
    list.main(PointsValue::Offers{}, "The columns x, y, the marks and any time.");
  }

  static void check(const Options& options) {
    const std::string x = folded_title(options.x);
    const std::string y = folded_title(options.y);
    if ((x == "lat" || x.find("latitude") != std::string::npos) &&
        (y == "lon" || y == "lng" || y.find("long") != std::string::npos)) {
      throw bad_input("x", "latitude and longitude are swapped: x is the longitude, and y the latitude",
                      fmt::format("Set x = \"{}\" and y = \"{}\".", options.y, options.x));
    }
    if (options.time.empty() && (!options.during.empty() || options.date_order || options.weeks))
      throw bad_input("", "`during`, `date_order` and `weeks` have no use without `time`", "Name the column of times.");
    if (!options.during.empty()) span_of(options.during);
    for (const std::string& mark : options.marks) {
      if (mark == "x" || mark == "y" || (mark == kTimeMark && !options.time.empty()) ||
          std::count(options.marks.begin(), options.marks.end(), mark) > 1) {
        throw bad_input("marks", fmt::format("the points would have two columns called '{}'", mark),
                        "Rename or remove it.");
      }
    }
  }

  static Value run(const Options& options, const Call& call) {
    const Found found = blaming(
        "path", [&] { return is_table_file(options.path) ? from_table(options, call) : from_layer(options, call); });
    const Frame own = frame_for(chosen_crs(options.crs, found.crs), found.points, found.sheet.name(), call);
    const Frame frame = options.domain ? options.domain->frame() : own;
    Coordinates plane;
    for (const Point p : found.points) plane.push_back(p);
    const Coordinates sample = sample_of(plane);
    call.parallel_blocks(plane.size(), 1U << 15U, [&](std::size_t begin, std::size_t end) {
      const std::span x(&plane.x[begin], end - begin);
      const std::span y(&plane.y[begin], end - begin);
      frame.import(own, x, y);
      frame.to_plane(x, y);
    });
    call.tally("points read", static_cast<double>(plane.size()));

    const Domain domain = options.domain ? *options.domain : bounding_domain(plane, frame, call);
    const auto describe = [&](std::size_t i) {
      return fmt::format("({}, {}) in {}, {}", found.points[i].x, found.points[i].y, found.sheet.name(),
                         found.sheet.where(found.rows[i]));
    };
    const auto explain = [&] { return why_no_overlap(sample, own, domain.bounds(), frame); };
    const std::vector<std::size_t> kept = confine(plane, domain, options, {describe, explain}, call);
    Pattern pattern = Pattern::on(domain);
    pattern.simulated = false;
    pattern.x = ColumnSet::gather(plane.x.data(), kept);
    pattern.y = ColumnSet::gather(plane.y.data(), kept);
    const std::vector<std::size_t> rows = ColumnSet::gather(found.rows.data(), kept);
    for (const std::string& mark : options.marks) {
      found.sheet.add_column(pattern.marks, mark, found.sheet.column(mark, "marks"), rows, ColumnUse::kMark);
    }
    if (!found.times) return make_points(std::move(pattern));
    return make_timed_points(std::move(pattern), found.times->span, ColumnSet::gather(found.times->times.data(), rows));
  }

  /// Drops the rows that `where` and `during` leave out, and gives the former numbers of the rest.
  static std::vector<std::size_t> choose(Found& found, const Options& options, const Call& call) {
    std::vector<std::size_t> rows = found.sheet.all_rows();
    const auto keep = [&](const std::vector<bool>& kept) {
      found.sheet.keep(kept);
      std::size_t row = 0;
      std::erase_if(rows, [&](std::size_t /*number*/) { return !kept[row++]; });
    };
    if (options.where) keep(rows_where(found.sheet, options, call));
    if (options.time.empty()) return rows;
    found.times = read_point_times(found.sheet, options, call);
    keep(found.times->within);
    return rows;
  }

  static Found from_table(const Options& options, const Call& call) {
    Found found{read_sheet(options.path, options, {{options.x, options.y}, is_figure}, call), {}, {}, {}};
    const std::vector<std::size_t> columns{found.sheet.column(options.x, "x"), found.sheet.column(options.y, "y")};
    found.sheet.settle_last_total(columns);
    choose(found, options, call);
    const std::vector<double> x = found.sheet.numbers(columns[0], "x");
    const std::vector<double> y = found.sheet.numbers(columns[1], "y");
    for (std::size_t row = 0; row < x.size(); ++row) {
      if (!is_location({x[row], y[row]})) throw no_location(found.sheet, row);
      found.points.push_back({x[row], y[row]});
    }
    found.rows = found.sheet.all_rows();
    if (x.empty()) call.warn("path", found.sheet.name() + " has no rows, so the pattern is empty");
    return found;
  }

  static Found from_layer(const Options& options, const Call& call) {
    const Layer layer =
        read_layer(options.path, options.layer.value_or(""), options.encoding, call, {.wants_shapes = true});
    const std::string name = file_name(options.path);
    const bool assumption_void = layer.crs_assumed && options.domain && !options.domain->frame();
    if (layer.crs.empty() && !options.crs && !options.domain) {
      call.warn("path", name + " names no coordinate system, so its x and y are taken as a plane\nSet `crs`.");
    }
    Found found{Sheet::of_layer(layer, name, options, call), {}, {}, assumption_void ? "" : layer.crs};
    const std::vector<std::size_t> features = choose(found, options, call);
    for (std::size_t row = 0; row < features.size(); ++row) {
      const std::vector<Point>& points = layer.features[features[row]].points;
      if (points.empty() || !std::all_of(points.begin(), points.end(), is_location))
        throw no_location(found.sheet, row);
      found.points.insert(found.points.end(), points.begin(), points.end());
      found.rows.resize(found.points.size(), row);
    }
    return found;
  }

  static Error no_location(const Sheet& sheet, std::size_t row) {
    return bad_input("path", fmt::format("{}, {}: there is no point here", sheet.name(), sheet.where(row)),
                     "Give it both coordinates, or delete it.");
  }

  static Domain bounding_domain(const Coordinates& points, const Frame& frame, const Call& call) {
    Box box = kEmptyBox;
    for (std::size_t i = 0; i < points.size(); ++i) box = joined(box, box_of(points[i]));
    if (!(shorter_side(box) > 0)) throw bad_input("", "the points span no area", "Give their `domain`.");
    call.warn("",
              "no `domain` is given, so the points' bounding rectangle stands for the area that was surveyed\n"
              "Intensities, fits and edge corrections depend on it. Counting in regions does not.");
    return Domain(make_polygons(frame, rectangle(box)).value);
  }
};

const Register<ReadPoints> registered;

}  // namespace
}  // namespace stipple
