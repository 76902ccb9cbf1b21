#include <fmt/core.h>

#include <stipple/kit/geometry/partitions.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/component.hpp>

#include "plugins/data/layers/source.hpp"
#include "plugins/data/tables/counts.hpp"
#include "plugins/data/tables/keys.hpp"

namespace stipple {
namespace {

struct ReadRegions {
  static constexpr auto name = "read.regions";
  static constexpr auto summary = "Reads regions from a GIS file, with counts from it or from a table.";
  static constexpr auto manual = R"(
Features with the same `id` form one region. Invalid polygons are repaired, with a warning. Regions may overlap, and
each keeps its own count. Regions in longitude and latitude are projected to an equal-area plane in metres, and results
are written back in degrees. A count may be an interval: `<5`, `1-9` or `10+`.)";

  struct Options : SourceOptions, CountOptions, SheetOptions {
    std::optional<std::string> id;
    std::optional<FilePath> table;
    std::optional<std::string> key;
    std::optional<Domain> network;

    static void declare(OptionList<Options>& list) {
      list.include<SourceOptions>();
      list.add("id", &Options::id, "The column that names the regions. Without it they are numbered from 1.");
      list.add("table", &Options::table, "A CSV file or workbook with a row for each region.");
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
    const Source source(options, call, options.network.value_or(Domain()));
    const Sheet features = Sheet::of_layer(source.layer(), source.name(), options);
    std::vector<std::string> names;
    const RowRegions owners = name_regions(features, options, names);
    call.tally("regions", static_cast<double>(names.size()));

    std::optional<Sheet> table;
    RowRegions rows;
    if (options.table) {
      std::vector<std::string> wanted = options.by;
      wanted.insert(wanted.end(), {options.key.value_or(*options.id), options.count.value_or(*options.id)});
      table = blaming("table", [&] { return Sheet::read(*options.table, options, wanted, call); });
      rows = join(*table, names, options, call);
    }
    std::optional<Counts> counts;
    if (options.count) counts = read_counts(table ? *table : features, table ? rows : owners, names, options, call);
    ColumnSet attributes;
    if (table) add_attributes(*table, rows, names.size(), attributes);
    add_attributes(features, owners, names.size(), attributes);
    return make_regions(shapes(source, owners, names, options, call), std::move(counts), std::move(attributes));
  }

  static RowRegions name_regions(const Sheet& features, const Options& options, std::vector<std::string>& names) {
    const std::size_t column = options.id ? features.column(*options.id, "id") : 0;
    std::unordered_map<std::string, std::size_t> known;
    RowRegions owners;
    for (std::size_t row = 0; row < features.rows(); ++row) {
      std::string id = options.id ? std::string(features.cell(row, column)) : std::to_string(row + 1);
      if (id.empty()) {
        throw bad_input("id", fmt::format("{}, {}: '{}' is empty", features.name(), features.where(row), *options.id),
                        "Give every region an id, or choose another column.");
      }
      const auto [entry, added] = known.try_emplace(id, names.size());
      if (added) names.push_back(std::move(id));
      owners.emplace_back(entry->second);
    }
    return owners;
  }

  static RowRegions join(const Sheet& table, const std::vector<std::string>& names, const Options& options,
                         const Call& call) {
    const std::string title = options.key.value_or(*options.id);
    std::size_t column = 0;
    try {
      column = table.column(title, options.key ? "key" : "table");
    } catch (const Error& error) {
      throw Error(error.status(), error.key(), error.what() + std::string(" Name the one with the ids as `key`."));
    }
    const KeyIndex index(names);
    RowRegions rows;
    std::vector<std::string> strays;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const std::string_view key = table.cell(row, column);
      if (!rows.emplace_back(index.find(key))) strays.push_back(fmt::format("'{}' ({})", key, table.where(row)));
    }
    if (strays.empty()) return rows;
    const std::string cause =
        fmt::format("{} of {} match{} no region: {}", counted(static_cast<double>(strays.size()), "row"), table.name(),
                    strays.size() == 1 ? "es" : "", listed(strays));
    if (options.unmatched == "skip") {
      call.warn("unmatched", cause);
      return rows;
    }
    throw bad_input(
        "table", cause,
        fmt::format("Regions are named by the column '{}', such as {}. Correct the rows and delete any total, "
                    "or set unmatched = \"skip\".",
                    *options.id, names[0]));
  }

  /// A region whose rows differ in a column has no value there.
  static void add_attributes(const Sheet& sheet, const RowRegions& rows, std::size_t count, ColumnSet& attributes) {
    constexpr std::size_t kNone = SIZE_MAX;
    for (std::size_t column = 0; column < sheet.header().size(); ++column) {
      const std::string& title = sheet.header()[column];
      if (attributes.view().find(title) != nullptr) continue;
      std::vector<std::size_t> chosen(count, kNone);
      for (std::size_t row = 0; row < rows.size(); ++row) {
        if (!rows[row]) continue;
        std::size_t& first = chosen[*rows[row]];
        if (first == kNone) first = row;
        if (first < rows.size() && sheet.cell(first, column) != sheet.cell(row, column)) first = kNone - 1;
      }
      try {
        sheet.add_column(attributes, title, column, chosen);
      } catch (const Error&) {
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
    for (std::size_t feature = 0; feature < owners.size(); ++feature) members[*owners[feature]].push_back(feature);
    const auto& features = source.layer().features;
    if (std::all_of(features.begin(), features.end(),
                    [](const Feature& feature) { return feature.polygons.empty(); })) {
      throw bad_input("path", source.name() + " has no polygons",
                      "For points use read.points; for lines, read.domain.");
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
    return partition_network(*options.network, names, std::move(parts), true);
  }
};

const Register<ReadRegions> registered;

}  // namespace
}  // namespace stipple
