#include <fmt/core.h>

#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/component.hpp>

#include "plugins/data/confine.hpp"
#include "plugins/data/layers/source.hpp"
#include "plugins/data/tables/sheet.hpp"

namespace stipple {
namespace {

struct ReadPoints {
  static constexpr auto name = "read.points";
  static constexpr auto summary = "Reads a point pattern from a table or a GIS file.";
  static constexpr auto manual = R"(
A table without `crs` is taken to be in the coordinates of the domain's file. The domain is the area that was
surveyed, and it includes its edge.)";

  struct Options : SourceOptions, ConfineOptions, SheetOptions {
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
      list.include<ConfineOptions>();
      list.include<SheetOptions>();
    }
  };

  struct Found {
    Sheet sheet;
    std::vector<Point> points;
    std::vector<std::size_t> rows;
    std::string crs;
  };

  static void results(ResultList& list) { list.main(PointsValue::Offers{}, "The columns x, y and the marks."); }

  static void check(const Options& options) {
    for (const std::string& mark : options.marks) {
      if (mark == "x" || mark == "y" || std::count(options.marks.begin(), options.marks.end(), mark) > 1) {
        throw bad_input("marks", fmt::format("the points would have two columns called '{}'", mark),
                        "Rename or remove it.");
      }
    }
  }

  static Value run(const Options& options, const Call& call) {
    const Found found = blaming(
        "path", [&] { return is_table_file(options.path) ? from_table(options, call) : from_layer(options, call); });
    const Frame own = frame_for(chosen_crs(options.crs, found.crs), found.points, found.sheet.name());
    const Frame frame = options.domain ? options.domain->frame() : own;
    Coordinates plane;
    for (const Point p : found.points) plane.push_back(p);
    frame.import(own, plane.x, plane.y);
    frame.to_plane(plane.x, plane.y);
    call.tally("points read", static_cast<double>(plane.size()));

    const Domain domain = options.domain ? *options.domain : bounding_domain(plane, frame, call);
    const auto describe = [&](std::size_t i) {
      return fmt::format("({}, {}) in {}, {}", found.points[i].x, found.points[i].y, found.sheet.name(),
                         found.sheet.where(found.rows[i]));
    };
    const std::vector<std::size_t> kept = confine(plane, domain, options, describe, call);
    Pattern pattern = Pattern::on(domain);
    pattern.simulated = false;
    pattern.x = ColumnSet::gather(plane.x.data(), kept);
    pattern.y = ColumnSet::gather(plane.y.data(), kept);
    const std::vector<std::size_t> rows = ColumnSet::gather(found.rows.data(), kept);
    for (const std::string& mark : options.marks) {
      found.sheet.add_column(pattern.marks, mark, found.sheet.column(mark, "marks"), rows);
    }
    return make_points(std::move(pattern));
  }

  static Found from_table(const Options& options, const Call& call) {
    Found found{Sheet::read(options.path, options, {options.x, options.y}, call), {}, {}, {}};
    const std::vector<double> x = found.sheet.numbers(found.sheet.column(options.x, "x"), "x");
    const std::vector<double> y = found.sheet.numbers(found.sheet.column(options.y, "y"), "y");
    for (std::size_t row = 0; row < x.size(); ++row) {
      if (std::isnan(x[row] + y[row])) throw no_location(found.sheet, row);
      found.points.push_back({x[row], y[row]});
    }
    found.rows = found.sheet.all_rows();
    if (x.empty()) {
      call.warn("path", found.sheet.name() + " has no rows, so the pattern is empty");
    } else {
      refuse_total(found.sheet, x.size() - 1);
    }
    return found;
  }

  /// A spreadsheet's last row of sums would pass for a point.
  static void refuse_total(const Sheet& sheet, std::size_t row) {
    for (std::size_t column = 0; column < sheet.header().size(); ++column) {
      const std::string word = lower_case(sheet.cell(row, column));
      if (word != "total" && word != "totals" && word != "grand total" && word != "sum") continue;
      throw bad_input("path",
                      fmt::format("{}, {}: this row looks like a total, not a point", sheet.name(), sheet.where(row)),
                      fmt::format("Delete it. If it is a point, move it up or change '{}'.", sheet.cell(row, column)));
    }
  }

  static Found from_layer(const Options& options, const Call& call) {
    const Layer layer = gis().read_layer(options.path, options.layer.value_or(""));
    for (const std::string& file : layer.files) call.read_file(file);
    const bool assumption_void = layer.crs_assumed && options.domain && !options.domain->frame();
    Found found{Sheet::of_layer(layer, file_name(options.path), options), {}, {}, assumption_void ? "" : layer.crs};
    for (std::size_t row = 0; row < layer.features.size(); ++row) {
      const std::vector<Point>& points = layer.features[row].points;
      if (points.empty()) throw no_location(found.sheet, row);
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
