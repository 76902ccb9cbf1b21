#include <fmt/core.h>

#include <stipple/kit/fields/raster_field.hpp>
#include <stipple/kit/geometry/cutting.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/regions.hpp>

#include "plugins/data/region_values.hpp"
#include "plugins/data/tables/titles.hpp"

namespace stipple {
namespace {

class RegionField {
 public:
  static constexpr auto name = "field.regions";
  static constexpr auto summary = "A field that is constant on each region, such as population density by tract.";
  static constexpr auto manual = R"(
A field is a map of numbers. This one turns a column into a `weight`, an `offset` or a covariate:

    people = { use = "field.regions", regions = "districts", column = "population" }
    poverty = { use = "field.regions", regions = "districts", column = "percent_poor", per_area = false }

The regions need not be those of the counts. For a column in another table, read the boundaries again with that table.

The US census's codes for no value, such as -666666666, count as no value. Name others in `symbols` where the regions
are read. The field has no value outside the regions. It is saved on a grid with 256 cells along the longer side, but
placement follows the regions exactly.)";

  struct Options {
    Regions regions;
    std::string column;
    bool per_area;

    static void declare(OptionList<Options>& list) {
      list.add("regions", &Options::regions, "The regions.");
      list.add("column", &Options::column, "A column of their file or table, or \"count\".");
      list.add("per_area", &Options::per_area,
               "Divide by each region's area, as suits people or expected cases. Turn it off for a rate or an index.")
          .fallback_toml("true");
    }
  };
  using Offers = Interfaces<Field, Table>;

  static void results(ResultList& list) { list.main(Offers{}, "The columns x, y and value."); }

  static Value run(const Options& options, const Call& call) {
    const Partition& partition = options.regions.partition();
    std::vector<double> values = region_values(options.regions, options.column, call);
    if (options.per_area) account_for_division(options.column, values, call);
    std::vector<std::string> lacking;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (std::isnan(values[i]) || (partition.measures()[i] == 0 && values[i] != 0))
        lacking.emplace_back(partition.names()[i]);
      if (options.per_area) values[i] /= partition.measures()[i];
    }
    if (lacking.size() == values.size()) {
      throw bad_input(
          "column", fmt::format("no region has one value of '{}'", options.column),
          fmt::format("Its cells are empty, or differ between the rows of a region. Choose rows with `where`. If "
                      "they are parts of a whole, read the regions again with count = \"{}\" and "
                      "duplicates = \"sum\", and use column = \"count\".",
                      options.column));
    }
    if (!lacking.empty()) {
      call.warn("column",
                fmt::format("no value of '{}', or no area, in {}: {}\nThe field has no data there.", options.column,
                            counted(static_cast<double>(lacking.size()), "region"), listed(lacking)));
    }
    return make_value<RegionField>(partition, std::move(values));
  }

  RegionField(Partition partition, std::vector<double> values)
      : partition_(std::move(partition)),
        frame_(partition_.frame()),
        lattice_(lattice_over(partition_.bounds(), frame_, 256)),
        values_(std::move(values)) {}

  stipple_field field() const { return {frame_.raw(), true, 0, lattice_}; }

  void evaluate(const Frame& frame, std::span<const double> x, std::span<const double> y, double* out) const {
    Coordinates own;
    if (!frame_.same_plane(frame)) {
      own = {{x.begin(), x.end()}, {y.begin(), y.end()}};
      frame_.convert(frame, own.x, own.y);
      x = own.x;
      y = own.y;
    }
    for (const std::int32_t part : partition_.locate(x, y)) {
      *out++ = part < 0 ? kMissing : values_[static_cast<std::size_t>(part)];
    }
  }

  void cut(const Frame& frame, int dimension, std::span<const Piece> pieces, const PieceReceiver& receive) const {
    if (dimension > partition_.dimension()) {
      throw bad_input("", "a field on a network has no values in the plane", "Make it from polygons.");
    }
    each_fragment(
        pieces, dimension, [&](std::span<double> x, std::span<double> y) { frame_.convert(frame, x, y); },
        1e-7 * longer_side(partition_.bounds()),
        [&](const Fragment& fragment) { dimension == 2 ? cut_area(fragment, receive) : cut_line(fragment, receive); });
  }

  Columns table() const {
    const auto tabulate = [&] {
      Coordinates centres = cell_centres(lattice_);
      frame_.to_plane(centres.x, centres.y);
      std::vector<double> values(centres.size());
      evaluate(frame_, centres.x, centres.y, values.data());
      return tabulate_field(lattice_, std::move(values));
    };
    return table_.get(tabulate).view();
  }

 private:
  struct Triangles {
    std::vector<Piece> pieces;
    std::vector<double> values;
    SlabTree tree;
  };

  /// A covariate that is divided by mistake still gives a fit, with a coefficient that means nothing.
  static void account_for_division(const std::string& column, const std::vector<double>& values, const Call& call) {
    call.tally("values divided by the area of their region", static_cast<double>(values.size()));
    if (!names_a_rate(column) && std::none_of(values.begin(), values.end(), [](double v) { return v < 0; })) return;
    call.warn("column", fmt::format("'{}' seems to be a rate or an index, but is divided by each region's area\n"
                                    "To use its values as they are, set per_area = false.",
                                    column));
  }

  void cut_area(const Fragment& fragment, const PieceReceiver& receive) const {
    const Triangles& all = triangles_.get([&] {
      Triangles made;
      for (std::size_t part = 0; part < partition_.size(); ++part) {
        if (std::isnan(values_[part])) continue;
        for (const Piece& piece : partition_.part(part).pieces()) {
          made.pieces.push_back(piece);
          made.values.push_back(values_[part]);
        }
      }
      made.tree = SlabTree(made.pieces);
      return made;
    });
    fragment.each_near(all.tree, [&](std::uint32_t item) {
      Fragment common = fragment;
      common.keep_within(all.pieces[item]);
      if (!common.empty()) common.each_piece([&](const Piece& piece) { receive(piece, all.values[item]); });
    });
  }

  void cut_line(const Fragment& fragment, const PieceReceiver& receive) const {
    for (const Piece& part :
         split_at_crossings(fragment.image_segment(), edges_.get([&] { return edges_of(partition_); }))) {
      const Point middle = centre(part, 1);
      double value = kMissing;
      evaluate(frame_, {&middle.x, 1}, {&middle.y, 1}, &value);
      const Point end = fragment.home_of(part.b);
      if (!std::isnan(value)) receive({fragment.home_of(part.a), end, end}, value);
    }
  }

  Partition partition_;
  Frame frame_;
  Lattice lattice_;
  std::vector<double> values_;
  Lazy<Triangles> triangles_;
  Lazy<SegmentIndex> edges_;
  Lazy<ColumnSet> table_;
};

const Register<RegionField> registered;

}  // namespace
}  // namespace stipple
