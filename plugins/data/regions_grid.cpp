#include <fmt/core.h>

#include <stipple/kit/geometry/partitions.hpp>
#include <stipple/kit/geometry/polygons.hpp>
#include <stipple/kit/limits.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/regions.hpp>

namespace stipple {
namespace {

class Grid {
 public:
  static constexpr auto name = "regions.grid";
  static constexpr auto summary = "Cuts a domain into the cells of a grid.";
  static constexpr auto manual = R"(
The grid covers the domain's bounding rectangle. Cells are clipped to the domain, those outside it are left out, and
the rest are named `<column>_<row>` from `1_1` at the lower left. A point on a shared edge belongs to the cell to its
right or above it.)";

  struct Options {
    Domain domain;
    std::optional<double> size;
    std::optional<std::size_t> k;

    static void declare(OptionList<Options>& list) {
      list.add("domain", &Options::domain, "The window or network.");
      list.add("k", &Options::k, "The grid has k by k cells.").at_least(1);
      list.add("size", &Options::size, "Or: the side of square cells, in the domain's unit (metres for degrees).")
          .positive();
    }
  };

  static void results(ResultList& list) { list.main(RegionsValue::Offers{}, "The cells, without counts."); }

  static void check(const Options& options) {
    if (options.k.has_value() == options.size.has_value()) {
      throw bad_input("k", "a grid takes either `k` or `size`", "Give one of them.");
    }
    if (options.k) require_few("k", static_cast<double>(*options.k), static_cast<double>(*options.k));
  }

  static Value run(const Options& options, const Call& call) {
    const Domain& domain = options.domain;
    Box box = domain.bounds();
    if (shorter_side(box) == 0) box = padded(box, 1e-6 * longer_side(box));  // a network along one line
    const auto cells_along = [&](double length) {
      return options.k ? static_cast<double>(*options.k) : std::max(1.0, std::ceil(length / *options.size - 1e-9));
    };
    require_few("size", cells_along(width(box)), cells_along(height(box)));
    const auto lines = [&](double from, double to) {
      const double count = cells_along(to - from);
      std::vector<double> at;
      for (std::size_t i = 0; i < static_cast<std::size_t>(count); ++i) {
        at.push_back(
            from + (options.k ? (to - from) * static_cast<double>(i) / count : *options.size * static_cast<double>(i)));
      }
      at.push_back(to);
      return at;
    };
    Grid grid(domain, lines(box.x0, box.x1), lines(box.y0, box.y1), call);
    const Block all{0, 0, grid.xs_.size() - 1, grid.ys_.size() - 1};
    grid.cells_.resize(all.x1 * all.y1);
    grid.fill(all, domain.dimension() == 1 ? rectangle(box) : copy_of(domain.facts().outline));
    return make_regions(grid.partition());
  }

 private:
  struct Block {
    std::size_t x0, y0, x1, y1;
  };

  Grid(Domain domain, std::vector<double> xs, std::vector<double> ys, const Call& call)
      : domain_(std::move(domain)), frame_(domain_.frame()), xs_(std::move(xs)), ys_(std::move(ys)), call_(call) {}

  static void require_few(const char* key, double columns, double rows) {
    if (columns * rows <= kMostGridCells) return;
    throw bad_input(
        key,
        fmt::format("{} by {} cells pass the limit of {}", readable(columns), readable(rows), readable(kMostGridCells)),
        "Use larger cells.");
  }

  Box box_of(const Block& block) const { return {xs_[block.x0], ys_[block.y0], xs_[block.x1], ys_[block.y1]}; }

  /// Halves the block again and again, so that each cell is clipped from a small part of the outline.
  void fill(const Block& block, Paths within) {
    const Box box = box_of(block);
    const double share = area(within.view()) / (width(box) * height(box));
    if (!(share > 1e-12)) return;
    const bool full = share > 1 - 1e-12;
    if (block.x1 - block.x0 == 1 && block.y1 - block.y0 == 1) {
      const bool curved = domain_.dimension() == 2 && domain_.facts().file_outline.path_count > 0;
      cells_[block.y0 * (xs_.size() - 1) + block.x0] =
          make_polygons(frame_, full ? rectangle(box) : std::move(within), {}, curved ? domain_ : Domain());
      return;
    }
    if (!full) call_.progress(0);
    Block first = block;
    Block second = block;
    if (block.x1 - block.x0 > block.y1 - block.y0) {
      first.x1 = second.x0 = (block.x0 + block.x1) / 2;
    } else {
      first.y1 = second.y0 = (block.y0 + block.y1) / 2;
    }
    for (const Block& half : {first, second})
      fill(half, full ? rectangle(box_of(half)) : clipped(within.view(), box_of(half)));
  }

  Partition partition() {
    std::vector<std::string> names;
    const std::size_t columns = xs_.size() - 1;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      if (cells_[i].value) names.push_back(fmt::format("{}_{}", i % columns + 1, i / columns + 1));
    }
    std::erase_if(cells_, [](const SharedShape& cell) { return !cell.value; });
    if (domain_.dimension() == 1) return partition_network(domain_, std::move(names), std::move(cells_), false);
    return make_partition(frame_, std::move(names), std::move(cells_), domain_);
  }

  Domain domain_;
  Frame frame_;
  std::vector<double> xs_;
  std::vector<double> ys_;
  Call call_;
  std::vector<SharedShape> cells_;
};

const Register<Grid> registered;

}  // namespace
}  // namespace stipple
