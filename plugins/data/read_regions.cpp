#include <fmt/core.h>

#include <stipple/kit/geometry/partitions.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/timed_values.hpp>
#include <stipple/kit/time/written_time.hpp>
#include <stipple/wrapper/component.hpp>

#include "plugins/data/counts/attributes.hpp"
#include "plugins/data/counts/counts.hpp"
#include "plugins/data/counts/join.hpp"
#include "plugins/data/counts/levels.hpp"
#include "plugins/data/files/layer_file.hpp"
#include "plugins/data/files/table_file.hpp"
#include "plugins/data/layers/overlap.hpp"
#include "plugins/data/layers/source.hpp"
#include "plugins/data/tables/selection.hpp"
#include "plugins/data/tables/titles.hpp"

namespace stipple {
namespace {

class ReadRegions {
 public:
  static constexpr auto name = "read.regions";
  static constexpr auto summary = "Reads regions from a GIS file, with counts from it or from a table.";
  static constexpr auto manual = R"(
Features with the same `id` form one region. Invalid polygons are repaired, with a warning. Regions may overlap, and
each keeps its own count. Regions in longitude and latitude are projected to an equal-area plane in metres, and results
are written back in degrees. Other regions keep the unit of their file, which is then that of every distance in the
pipeline.

A count that was withheld may be an interval: `<5`, `1-9` or `10+`. For a table with `*` or the like, see `symbols`.

With `time`, or wide = "time", each region has a count for each period. See tables.md and time.md for the rules, and
publishers.md for the keys that the downloads of the larger offices need.)";

  struct Options : ShapeOptions, IdOptions, KeyOptions, WhereOptions, CountOptions, SheetOptions {
    std::optional<FilePath> table;
    std::optional<Domain> network;

    static void declare(OptionList<Options>& list) {
      list.include<ShapeOptions>();
      list.include<IdOptions>();
      list.add("table", &Options::table, "A CSV file or workbook of counts, or of other facts about the regions.");
      list.include<KeyOptions>();
      list.include<WhereOptions>();
      list.include<CountOptions>();
      list.include<SheetOptions>();
      list.add("network", &Options::network, "Each region is then the part of this network that lies within it.");
    }
  };

  static void results(ResultList& list) {
    list.main(RegionsValue::Offers{}, "The columns region, count and area, those of `by`, and any time.");
  }

  static void check(const Options& options) {
    const auto needs = [](const char* key, bool is_set, bool has_other, const char* other) {
      if (!is_set || has_other) return;
      throw bad_input(key, fmt::format("`{}` has no use without {}", key, other),
                      fmt::format("Set that too, or remove `{}`.", key));
    };
    if (options.table && !options.id) {
      throw bad_input("table", "a table is joined by the regions' ids, but `id` is not set",
                      "Name the column of the GIS file that holds them.");
    }
    if (options.key && !options.table)
      throw bad_input("key", "there is a `key` but no `table`", "Add it, or use `id`.");
    needs("id_pattern", options.id_pattern.has_value(), options.id.has_value(), "`id`");
    needs("key_pattern", options.key_pattern.has_value(), options.table.has_value(), "a `table`");
    needs("aliases", options.aliases.has_value(), options.table.has_value(), "a `table`");
    needs("wide", options.wide == "regions", options.table.has_value(), "a `table`");
    needs("time", !options.time.empty(), options.has_counts(), "`count`");
    for (const auto& [key, is_set] :
         std::initializer_list<std::pair<const char*, bool>>{{"cumulative", options.cumulative == true},
                                                             {"corrections", options.corrections != "error"},
                                                             {"during", !options.during.empty()},
                                                             {"period", options.period.has_value()},
                                                             {"gaps", options.gaps.has_value()},
                                                             {"dates_are", options.dates_are.has_value()},
                                                             {"date_order", options.date_order.has_value()},
                                                             {"weeks", options.weeks.has_value()}}) {
      needs(key, is_set, options.has_time(), "`time`, or wide = \"time\"");
    }
    if (options.wide == "time" && !options.time.empty())
      throw bad_input("time", "with wide = \"time\", the times are the columns' titles", "Remove `time`.");
    if (options.wide == "regions" && (options.key || options.count))
      throw bad_input("wide", "with a column for each region, no column holds the keys or all the counts",
                      "Remove `key` and `count`.");
    if (options.id_pattern) const IdPattern pattern(*options.id_pattern, "id_pattern");
    if (options.key_pattern) const IdPattern pattern(*options.key_pattern, "key_pattern");
    if (!options.during.empty()) span_of(options.during);
    if (options.period) period_length(*options.period, true);
    if (!options.by.empty() && !options.has_counts())
      throw bad_input("by", "there is no count to split", "Set `count`.");
    for (const std::string& title : options.by) {
      if (std::ranges::count(options.time, title) > 0)
        throw bad_input("by", fmt::format("'{}' is in `time` too", title), "Remove it from `by`.");
      if (title == "x" || title == "y" || title == "region" || title == "count" || title == "area" ||
          (title == kTimeMark && options.has_time()) || std::ranges::count(options.by, title) > 1) {
        throw bad_input("by", fmt::format("results would have two columns called '{}'", title), "Rename that column.");
      }
    }
  }

  static Value run(const Options& options, const Call& call) { return ReadRegions(options, call).read(); }

 private:
  ReadRegions(const Options& options, const Call& call)
      : options_(options),
        call_(call),
        layer_(blaming("path",
                       [&] {
                         return read_layer(options.path, options.layer.value_or(""),
                                           options.table ? std::nullopt : options.encoding, call,
                                           {.most_features = kMostRegions, .wants_shapes = true});
                       })),
        features_(Sheet::of_layer(layer_, file_name(options.path), options, call)) {}

  Value read() {
    if (options_.table) read_table();
    std::vector<const Sheet*> sheets{&features_};
    if (table_) sheets.push_back(&*table_);
    const std::vector<RowChoice> choices = choose_rows(sheets, options_, call_);
    const std::vector<bool> chosen = rows_passing(features_, choices);
    const bool own_counts = !table_ && !options_.wide;
    RegionIds ids(layer_, features_, chosen, options_, own_counts ? options_.count : std::nullopt, call_);
    CountCells cells = table_ ? join_table(ids, choices) : own_cells(ids, chosen);
    const RegionList regions = ids.regions(
        cells.column_ids.empty() ? cells.row_ids : RowRegions(cells.column_ids.begin(), cells.column_ids.end()));
    call_.tally("regions", static_cast<double>(regions.names.size()));
    if (const auto left = std::ranges::count(chosen, false); left > 0)
      call_.tally("features not chosen", static_cast<double>(left));

    owners_ = regions.regions_of(ids.of_features());
    for (std::size_t row = 0; row < owners_.size(); ++row) {
      if (!owners_[row] && options_.where) layer_.features[row] = {};
    }
    const Source source(options_, std::move(layer_), call_, options_.network.value_or(Domain()));
    std::vector<SharedShape> parts = shapes(source, regions.names);
    nested_ = find_nested(parts, call_);
    ColumnSet attributes = attributes_of(regions, cells);
    std::optional<ReadCounts> read;
    if (options_.has_counts()) {
      const LayerCures cures{
          [&](std::size_t id) { return options_.table ? ids.cure_for_shared(id) : ""; },
          [&](const std::vector<bool>& lacking, const std::string& usual) { return cure_for_lacking(lacking, usual); }};
      read = read_counts(table_ ? *table_ : features_, std::move(cells), regions, options_, cures, call_);
    }
    warn_of_nested(regions.names);
    Partition partition = partition_of(source, regions.names, std::move(parts), options_);
    if (!read) return make_regions(std::move(partition), std::nullopt, std::move(attributes));
    if (!read->timeline) return make_regions(std::move(partition), std::move(read->counts), std::move(attributes));
    return make_timed_regions(std::move(partition), std::move(read->counts), std::move(attributes),
                              std::move(read->timeline->span), std::move(read->timeline->periods));
  }

  /// The ids of all features help to find the header and the footnotes.
  void read_table() {
    const std::vector<std::string> ids = known_ids(features_, options_);
    const KeyMatcher matcher(ids, options_);
    Wanted wanted{{}, [&](std::string_view key) { return matcher.could_match(key); }, options_.wide == "regions"};
    if (options_.wide == "regions") {
      wanted.is_data = [](std::string_view cell) { return is_figure(cell) || parse_time(cell); };
    } else {
      wanted.columns.push_back(options_.key.value_or(*options_.id));
    }
    if (options_.count && !options_.wide) wanted.columns.push_back(*options_.count);
    for (const auto* titles : {&options_.time, &options_.by})
      wanted.columns.insert(wanted.columns.end(), titles->begin(), titles->end());
    table_ = blaming("table", [&] { return read_sheet(*options_.table, options_, wanted, call_); });
  }

  /// Where a sheet has its counts, but for the ids of its rows. `key` is the column of those.
  CountCells cells_of(const Sheet& sheet, std::optional<std::size_t> key, const KeyMatcher* matcher) const {
    std::vector<std::size_t> used(key ? 1 : 0, key.value_or(0));
    for (const std::string& title : options_.by) used.push_back(sheet.column(title, "by"));
    for (const std::string& title : options_.time) used.push_back(sheet.column(title, "time"));
    for (const auto& entry : options_.where.value_or(WhereOptions::Where())) {
      if (const std::optional<std::size_t> column = sheet.find(entry.first, "where")) used.push_back(*column);
    }
    CountCells cells;
    if (options_.wide == "regions") return cells_by_region(sheet, used, *matcher, call_);
    if (options_.wide == "time") cells = cells_by_period(sheet, used, options_.count, call_);
    if (options_.count && !options_.wide) cells.columns = {sheet.column(*options_.count, "count")};
    cells.key = key;
    return cells;
  }

  CountCells own_cells(const RegionIds& ids, const std::vector<bool>& chosen) {
    CountCells cells = cells_of(features_, options_.id ? features_.find(*options_.id, "id") : std::nullopt, nullptr);
    for (std::size_t row = 0; row < chosen.size(); ++row) {
      if (chosen[row]) cells.row_ids.push_back(ids.of_features()[row]);
    }
    if (cells.row_ids.size() < chosen.size()) table_.emplace(features_).keep(chosen);
    return cells;
  }

  CountCells join_table(RegionIds& ids, const std::vector<RowChoice>& choices) {
    const KeyMatcher matcher(ids.all(), options_);
    std::vector<bool> kept = rows_passing(*table_, choices);
    const std::optional<std::size_t> key =
        options_.wide == "regions" ? std::nullopt
                                   : std::optional(find_key(*table_, matcher, options_.key, *options_.id, call_));
    if (options_.where) {
      const RowRegions rows = key ? matcher.match(table_->distinct(*key)) : RowRegions();
      for (const RowChoice& choice : choices) {
        if (choice.sheet != &*table_ || !key) continue;
        warn_if_layer_disagrees(choice, rows, ids);
        drop_regions_by(choice, rows, ids);
      }
      for (std::size_t row = 0; row < rows.size(); ++row)
        kept[row] = kept[row] && (!rows[row] || ids.is_kept(*rows[row]));
      if (const auto left = std::ranges::count(kept, false); left > 0)
        call_.tally("rows not chosen", static_cast<double>(left));
      table_->keep(kept);
    }
    CountCells cells = cells_of(*table_, key, &matcher);
    if (key) cells.row_ids = join(*table_, *key, matcher, {*options_.id, options_.unmatched == "skip"}, call_);
    for (std::size_t i = cells.column_ids.size(); i-- > 0;) {
      if (ids.is_kept(cells.column_ids[i])) continue;
      for (auto* list : {&cells.columns, &cells.column_ids})
        list->erase(list->begin() + static_cast<std::ptrdiff_t>(i));
    }
    if (!key && cells.columns.empty())
      throw bad_input("where", "no region that is kept has a column", "Change or remove it.");
    return cells;
  }

  /// The layer's `year` may be that of its boundaries, and the table's that of its cases.
  void warn_if_layer_disagrees(const RowChoice& choice, const RowRegions& rows, const RegionIds& ids) const {
    const std::string& title = table_->header()[choice.column];
    if (!features_.find(title, "where")) return;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (!choice.passes[row] || !rows[row] || ids.is_kept(*rows[row])) continue;
      return call_.warn(
          "where",
          fmt::format("both files have a column '{}', and the region '{}' is left out although its row is chosen "
                      "({})\nIf the columns mean different things, rename one.",
                      excerpt(title), excerpt(ids.all()[*rows[row]]), table_->where(row)));
    }
  }

  /// A column with one value for each region, such as its state or its income, chooses regions and not only rows.
  void drop_regions_by(const RowChoice& choice, const RowRegions& rows, RegionIds& ids) const {
    const std::string& title = table_->header()[choice.column];
    RowRegions first(ids.all().size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (!rows[row]) continue;
      if (!first[*rows[row]]) first[*rows[row]] = row;
      if (table_->cell(row, choice.column) != table_->cell(*first[*rows[row]], choice.column)) return;
    }
    std::vector<bool> dropped(first.size());
    std::vector<std::string> names;
    for (std::size_t id = 0; id < first.size(); ++id) {
      dropped[id] = first[id] && !choice.passes[*first[id]] && ids.is_kept(id);
      if (dropped[id]) names.push_back(excerpt(ids.all()[id]));
    }
    if (names.empty() || names_a_stratum(title)) return;
    ids.drop(dropped);
    call_.warn("where",
               fmt::format("left out {} whose '{}' is not chosen: {}",
                           counted(static_cast<double>(names.size()), "region"), excerpt(title), listed(names)));
  }

  ColumnSet attributes_of(const RegionList& regions, const CountCells& cells) const {
    const Symbols symbols(options_.symbols);
    const bool has_parts = options_.merge || options_.id_pattern || options_.key_pattern;
    const std::vector<std::size_t> wide = options_.wide ? cells.columns : std::vector<std::size_t>();
    ColumnSet attributes;
    if (options_.table && cells.key) {
      add_attributes({*table_, regions.regions_of(cells.row_ids), has_parts ? cells.key : std::nullopt, wide},
                     regions.names.size(), symbols, attributes);
    }
    const std::optional<std::size_t> id = has_parts && options_.id ? features_.find(*options_.id, "id") : std::nullopt;
    add_attributes({features_, owners_, id, options_.table ? std::vector<std::size_t>() : wide}, regions.names.size(),
                   symbols, attributes);
    return attributes;
  }

  std::string cure_for_levels(const std::vector<bool>& wanted) const {
    const std::optional<TomlEntry> level = choose_level({features_, owners_, wanted.size()}, nested_, wanted);
    return level ? fmt::format("To keep one level, set {}.", toml_table("where", {*level}))
                 : "Choose among them with `where`.";
  }

  /// A region that is another level, or lies outside the table's area, has neither zero cases nor an unknown number.
  std::string cure_for_lacking(const std::vector<bool>& lacking, const std::string& usual) const {
    std::vector<bool> wanted = lacking;
    wanted.flip();
    if (std::ranges::any_of(nested_,
                            [&](const NestedPair& pair) { return lacking[pair.inner] != lacking[pair.outer]; }))
      return features_.name() + " has regions that lie inside others. " + cure_for_levels(wanted);
    const std::optional<TomlEntry> area = choose_area({features_, owners_, wanted.size()}, wanted);
    if (area)
      return fmt::format("The table covers only a part of {}. To keep that, set {}.", features_.name(),
                         toml_table("where", {*area}));
    return usual + " If they are counted with another region, use `merge`; if they are outside the study, `where`.";
  }

  void warn_of_nested(const std::vector<std::string>& names) const {
    if (nested_.empty()) return;
    std::vector<std::string> pairs;
    for (const auto [inner, outer] : nested_)
      pairs.push_back(pairs.size() < 4 ? fmt::format("{} in {}", excerpt(names[inner]), excerpt(names[outer])) : "");
    call_.warn("path", fmt::format("{} has {} inside others: {}\nWhere regions overlap, area, people and cases may be "
                                   "counted twice. {}",
                                   features_.name(), counted(static_cast<double>(pairs.size()), "region"),
                                   listed(pairs, 4), cure_for_levels(std::vector(names.size(), true))));
  }

  std::vector<SharedShape> shapes(const Source& source, const std::vector<std::string>& names) const {
    std::vector<std::vector<std::size_t>> members(names.size());
    for (std::size_t feature = 0; feature < owners_.size(); ++feature) {
      if (owners_[feature]) members[*owners_[feature]].push_back(feature);
    }
    std::vector<SharedShape> parts(names.size());
    const auto repaired = std::make_unique<bool[]>(names.size());
    call_.parallel_blocks(names.size(), 16, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) parts[i] = source.polygons(members[i], repaired[i]);
    });
    std::vector<std::string> invalid;
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (repaired[i]) invalid.push_back(names[i]);
    }
    if (!invalid.empty()) {
      call_.warn("path", fmt::format("repaired the invalid polygons of {} in {}: {}",
                                     counted(static_cast<double>(invalid.size()), "region"), source.name(),
                                     listed(invalid, 20)));
    }
    return parts;
  }

  static Partition partition_of(const Source& source, const std::vector<std::string>& names,
                                std::vector<SharedShape> parts, const Options& options) {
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

  const Options& options_;
  Call call_;
  Layer layer_;  // until its shapes are made
  Sheet features_;
  std::optional<Sheet> table_;  // or the chosen features, if they have the counts
  RowRegions owners_;           // the region of each feature
  std::vector<NestedPair> nested_;
};

const Register<ReadRegions> registered;

}  // namespace
}  // namespace stipple
