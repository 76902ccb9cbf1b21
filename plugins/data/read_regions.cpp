#include <fmt/core.h>

#include <unordered_set>

#include <stipple/kit/geometry/partitions.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/component.hpp>

#include "plugins/data/layers/apart.hpp"
#include "plugins/data/layers/layer_file.hpp"
#include "plugins/data/layers/source.hpp"
#include "plugins/data/tables/join.hpp"
#include "plugins/data/tables/table_file.hpp"

namespace stipple {
namespace {

struct ReadRegions {
  static constexpr auto name = "read.regions";
  static constexpr auto summary = "Reads regions from a GIS file, with counts from it or from a table.";
  static constexpr auto manual = R"(
Features with the same `id` form one region. Invalid polygons are repaired, with a warning. Regions may overlap, and
each keeps its own count. Regions in longitude and latitude are projected to an equal-area plane in metres, and results
are written back in degrees. Other regions keep the unit of their file, which is then that of every distance in the
pipeline.

A count that was withheld may be an interval: `<5`, `1-9` or `10+`. For a table with `*` or the like, see `symbols`.)";

  struct Options : ShapeOptions, CountOptions, SheetOptions {
    std::optional<std::string> id;
    std::optional<FilePath> table;
    std::optional<std::string> key;
    std::optional<Domain> network;

    static void declare(OptionList<Options>& list) {
      list.include<ShapeOptions>();
      list.add("id", &Options::id, "The column that names the regions. Without it they are numbered from 1.");
      list.add("table", &Options::table, "A CSV file or workbook with a row for each region, or with `by` several.");
      list.add("key", &Options::key, "The column of `table` that holds the ids, if it is not called like `id`.");
      list.include<CountOptions>();
      list.include<SheetOptions>();
      list.add("network", &Options::network, "Each region is then the part of this network that lies within it.");
    }
  };

  static void results(ResultList& list) { list.main(RegionsValue::Offers{}, "The columns region, count and area."); }

  static void check(const Options& options) {
    if (options.table && !options.id) {
      throw bad_input("table", "a table is joined by the regions' ids, but `id` is not set",
                      "Name the column of the GIS file that holds them.");
    }
    if (options.key && !options.table)
      throw bad_input("key", "there is a `key` but no `table`", "Add it, or use `id`.");
    if (!options.by.empty() && !options.count) throw bad_input("by", "there is no count to split", "Set `count`.");
    for (const std::string& title : options.by) {
      if (title == "x" || title == "y" || title == "region" || title == "count" || title == "area" ||
          std::count(options.by.begin(), options.by.end(), title) > 1) {
        throw bad_input("by", fmt::format("results would have two columns called '{}'", title), "Rename that column.");
      }
    }
  }

  static Value run(const Options& options, const Call& call) {
    const auto read = [&] {
      return read_layer(options.path, options.layer.value_or(""), options.table ? std::nullopt : options.encoding, call,
                        {.most_features = kMostRegions, .wants_shapes = true});
    };
    const Source source(options, blaming("path", read), call, options.network.value_or(Domain()));
    const Sheet features = Sheet::of_layer(source.layer(), source.name(), options, call);
    std::vector<std::string> names;
    const RowRegions owners = name_regions(source.layer(), features, options, names, call);
    call.tally("regions", static_cast<double>(names.size()));

    std::optional<Sheet> table;
    RowRegions rows;
    if (options.table) {
      const KeyIndex index(names);
      Wanted wanted{{options.key.value_or(*options.id)},
                    [&](std::string_view key) { return !index.candidates(key).empty(); }};
      if (options.count) wanted.columns.push_back(*options.count);
      wanted.columns.insert(wanted.columns.end(), options.by.begin(), options.by.end());
      table = blaming("table", [&] { return read_sheet(*options.table, options, wanted, call); });
      rows = join(*table, names, index,
                  {*options.id, options.key, options.unmatched == "skip", options.totals == "skip"}, call);
    }
    std::optional<Counts> counts;
    if (options.count) counts = read_counts(table ? *table : features, table ? rows : owners, names, options, call);
    ColumnSet attributes;
    if (table) add_attributes(*table, rows, names.size(), attributes);
    add_attributes(features, owners, names.size(), attributes);
    return make_regions(shapes(source, owners, names, options, call), std::move(counts), std::move(attributes));
  }

  static RowRegions name_regions(const Layer& layer, const Sheet& features, const Options& options,
                                 std::vector<std::string>& names, const Call& call) {
    if (std::all_of(layer.features.begin(), layer.features.end(),
                    [](const Feature& f) { return f.polygons.empty(); })) {
      throw bad_input("path", features.name() + " has no polygons",
                      "For points use read.points; for lines, read.domain.");
    }
    const std::size_t column = options.id ? features.column(*options.id, "id") : 0;
    const bool counted_here = options.count && !options.table;
    const std::size_t count = counted_here ? features.column(*options.count, "count") : 0;
    const auto id_of = [&](std::size_t row) {
      return options.id ? std::string(features.cell(row, column)) : std::to_string(row + 1);
    };
    std::unordered_set<std::string> with_area;
    std::vector<std::string> bare;
    for (std::size_t row = 0; row < features.rows(); ++row) {
      features.pulse(row);
      layer.features[row].polygons.empty() ? bare.push_back(std::to_string(row + 1))
                                           : void(with_area.insert(id_of(row)));
    }
    std::vector<std::string> without_area;
    for (std::size_t row = 0; row < features.rows() && options.id && !bare.empty(); ++row) {
      if (!id_of(row).empty() && !with_area.contains(id_of(row))) without_area.push_back(id_of(row));
    }
    if (!bare.empty()) {
      call.warn("path", fmt::format("{} has no polygon in feature {}{}\nPoints and lines add no area to a region.",
                                    features.name(), listed(bare),
                                    without_area.empty() ? "" : ", so there is no area for " + listed(without_area)));
    }
    std::unordered_map<std::string, std::size_t> known;
    RowRegions owners(features.rows());
    for (std::size_t row = 0; row < features.rows(); ++row) {
      features.pulse(row);
      std::string id = id_of(row);
      // A label or a border line is no region, and no second row of one.
      const bool has_count = counted_here && !features.cell(row, count).empty();
      if (layer.features[row].polygons.empty() && !has_count && (id.empty() || with_area.contains(id))) continue;
      if (id.empty()) {
        throw bad_input("id", fmt::format("{}, {}: '{}' is empty", features.name(), features.where(row), *options.id),
                        "Give every region an id, or choose another column.");
      }
      const auto [entry, added] = known.try_emplace(id, names.size());
      if (added) names.push_back(std::move(id));
      owners[row] = entry->second;
    }
    return owners;
  }

  /// A region whose rows differ in a column has no value there.
  static void add_attributes(const Sheet& sheet, const RowRegions& rows, std::size_t count, ColumnSet& attributes) {
    constexpr std::size_t kNone = SIZE_MAX;
    require_at_most(static_cast<double>(count * sheet.header().size()), kMostTableCells, sheet.name(),
                    "cells once it is joined to the regions", "Delete the columns that you do not need.");
    std::unordered_set<std::string> taken;
    for (const Column& column : attributes.view()) taken.insert(column.name);
    for (std::size_t column = 0; column < sheet.header().size(); ++column) {
      const std::string& title = sheet.header()[column];
      if (!taken.insert(title).second) continue;
      std::vector<std::size_t> chosen(count, kNone);
      for (std::size_t row = 0; row < rows.size(); ++row) {
        sheet.pulse(row);
        if (!rows[row]) continue;
        std::size_t& first = chosen[*rows[row]];
        if (first == kNone) first = row;
        if (first < rows.size() && sheet.cell(first, column) != sheet.cell(row, column)) first = kNone - 1;
      }
      try {
        sheet.add_column(attributes, title, column, chosen);
      } catch (const Error& error) {
        if (error.status() != STIPPLE_BAD_INPUT) throw;
        // Numbers in doubt stop only a step that uses them, which finds them as text.
        std::vector<std::string> texts;
        for (const std::size_t row : chosen) texts.emplace_back(row < rows.size() ? sheet.cell(row, column) : "");
        attributes.texts(title, texts);
      }
    }
  }

  static Partition shapes(const Source& source, const RowRegions& owners, const std::vector<std::string>& names,
                          const Options& options, const Call& call) {
    std::vector<std::vector<std::size_t>> members(names.size());
    for (std::size_t feature = 0; feature < owners.size(); ++feature) {
      if (owners[feature]) members[*owners[feature]].push_back(feature);
    }
    std::vector<SharedShape> parts(names.size());
    const auto repaired = std::make_unique<bool[]>(names.size());
    call.parallel_blocks(names.size(), 16, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) parts[i] = source.polygons(members[i], repaired[i]);
    });
    std::vector<std::string> invalid;
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (repaired[i]) invalid.push_back(names[i]);
    }
    if (!invalid.empty()) {
      call.warn("path", fmt::format("repaired the invalid polygons of {} in {}: {}",
                                    counted(static_cast<double>(invalid.size()), "region"), source.name(),
                                    listed(invalid, 20)));
    }
    if (!options.network) return make_partition(source.frame(), names, std::move(parts));
    if (options.network->dimension() != 1)
      throw bad_input("network", "this domain is not a network", "Give one of lines.");
    Box bounds = kEmptyBox;
    for (const SharedShape& part : parts) bounds = joined(bounds, part->facts().bounds);
    if (!meet(bounds, options.network->bounds())) {
      throw bad_input(
          "network",
          fmt::format("the layers do not meet: the regions run {}, and the network {}",
                      extent_text(bounds, source.frame()), extent_text(options.network->bounds(), source.frame())),
          "Check each one's `crs`, and that x and y are not swapped.");
    }
    return partition_network(*options.network, names, std::move(parts), true);
  }
};

const Register<ReadRegions> registered;

}  // namespace
}  // namespace stipple
