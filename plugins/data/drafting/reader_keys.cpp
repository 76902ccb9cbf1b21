#include "plugins/data/drafting/reader_keys.hpp"

#include <fmt/core.h>

#include <map>

#include <stipple/kit/geometry/polygons.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/written_time.hpp>

#include "plugins/data/counts/count_cells.hpp"
#include "plugins/data/counts/levels.hpp"
#include "plugins/data/counts/row_advice.hpp"
#include "plugins/data/tables/titles.hpp"

namespace stipple {
namespace {

/// Offices withhold the counts below some limit, so the least that is shown is a guess at that limit. A dash in a table
/// without zeros is one.
std::string meaning_of(const std::string& symbol, const GuessedCount& counts) {
  const std::string word = lower_case(symbol);
  if ((symbol == "-" || symbol == "\u2013") && !counts.zeros) return "0";
  const bool withheld =
      !counts.fractional && counts.least >= 3 && counts.least <= 21 && word != "missing" && !word.starts_with("not ");
  return withheld ? fmt::format("{}-{}", counts.zeros ? 1 : 0, counts.least - 1) : "unknown";
}

class KeyDrafter {
 public:
  KeyDrafter(const Layer& layer, const Sheet& features, const Sheet& table, const GuessedJoin& join, const Call& call)
      : layer_(layer),
        features_(features),
        table_(table),
        join_(join),
        call_(call),
        has_table_(&table != &features),
        rows_{table, join.key || !has_table_ ? join.matches : RowRegions(table.rows(), 0),
              has_table_ ? join.key : join.id},
        has_rows_(join.ids.size()),
        kept_(join.ids.size(), true) {
    for (const std::optional<std::size_t>& id : join.matches) {
      if (id) has_rows_[*id] = true;
    }
  }

  DraftedKeys draft() {
    if (!choose_counts()) return {};
    if (has_table_ && join_.key) mend_keys();
    choose_regions();
    if (has_table_) split_rows();
    if (!where_.empty()) add(toml_table("where", where_), "check this: " + listed(reasons_, reasons_.size()));
    std::vector<TomlEntry> symbols;
    for (const std::string& symbol : counts_.symbols) symbols.push_back({symbol, {meaning_of(symbol, counts_)}});
    if (!symbols.empty())
      add(toml_table("symbols", symbols),
          R"(check this in the table's notes: a range such as "1-4", "0" or "unknown")");
    if (counts_.negatives)
      text_ += "# check this: some counts are negative. If they are codes, name them in `symbols`.\n";
    if (counts_.fractional) add(R"(fractional = "round")", "check this: some counts are not whole numbers");
    if (skips_totals_) add(R"(totals = "skip")", "some rows are totals of others");
    std::vector<std::string> lacking;
    for (std::size_t id = 0; id < kept_.size(); ++id) {
      if (kept_[id] && !has_rows_[id]) lacking.push_back(excerpt(join_.ids[id]));
    }
    if (!lacking.empty() || counts_.gaps) {
      // A table that writes its zeros means something else by an empty cell.
      const bool withheld = counts_.gaps && counts_.zeros;
      add(withheld ? R"(missing = "unknown")" : R"(missing = "zero")",
          fmt::format("check this: there is no count for {}; {}", lacking.empty() ? "some rows" : listed(lacking, 3),
                      withheld ? R"("zero" would mean no cases)" : R"("unknown" would estimate it)"));
    }
    return {std::move(text_), counts_.columns.size() == 1 ? counts_.columns[0] : SIZE_MAX, counts_.merit};
  }

 private:
  void add(const std::string& line, const std::string& comment) { text_ += line + "  # " + comment + "\n"; }
  const std::string& title(std::size_t column) const { return table_.header()[column]; }
  std::string titles(const std::vector<std::size_t>& columns) const {
    std::vector<std::string> texts;
    for (const std::size_t column : columns) texts.push_back(toml_text(title(column)));
    return listed(texts, texts.size());
  }
  void choose(TomlEntry entry, std::string reason) {
    where_.push_back(std::move(entry));
    reasons_.push_back(std::move(reason));
  }

  bool choose_counts() {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < join_.matches.size() && has_table_ && !join_.key; ++column) {
      if (join_.matches[column]) columns.push_back(column);
    }
    if (const std::optional<GuessedCount> counts = columns.empty() ? std::nullopt : as_counts(rows_, columns)) {
      counts_ = *counts;
      add(R"(wide = "regions")", "a column for each region");
      return true;
    }
    std::vector<GuessedCount> found = columns.empty() ? guess_counts(rows_) : std::vector<GuessedCount>();
    if (has_table_ && columns.empty() && choose_periods(found)) return true;
    if (found.empty()) return false;
    counts_ = found[0];
    const bool doubtful = counts_.merit <= 0 || names_moving_totals(title(counts_.columns[0])) ||
                          (found.size() > 1 && found[1].merit > 0);
    for (const GuessedCount& each : std::span(found).first(std::min<std::size_t>(found.size(), 8))) {
      const bool first = &each == found.data();
      add(fmt::format("{}count = {}", first ? "" : "# ", titles(each.columns)),
          fmt::format("{}the whole column adds up to {}", first && doubtful ? "check this: " : "",
                      readable(each.total)));
    }
    return true;
  }

  /// Of years, the latest is put first among the candidates. Shorter periods are read together.
  bool choose_periods(std::vector<GuessedCount>& candidates) {
    PeriodColumns periods = find_period_columns(table_, {rows_.id.value_or(SIZE_MAX)}, std::nullopt);
    const std::optional<GuessedCount> counts =
        periods.columns.size() < 2 ? std::nullopt : as_counts(rows_, periods.columns);
    if (!counts) return false;
    if (!parse_time(periods.times.texts[0])) {
      const auto merit = [&](const GuessedCount& each) {
        const auto at =
            static_cast<std::size_t>(std::ranges::find(periods.columns, each.columns[0]) - periods.columns.begin());
        return std::pair(-each.merit,
                         at < periods.columns.size() ? -number_in(periods.times.texts[at]).value_or(0) : 0);
      };
      std::ranges::stable_sort(candidates, {}, merit);
      text_ +=
          "# wide = \"time\"  # in place of `count`, if the numbered columns are periods that are all to be read\n";
      return false;
    }
    counts_ = *counts;
    counts_.merit = 1;
    add(R"(wide = "time")", "a column for each period");
    column_times_ = read_with_keys(periods.times);
    return true;
  }

  /// Adds the keys that the times need. Where only the user can know, the run will ask.
  std::vector<double> read_with_keys(const TimeTexts& texts) {
    TimeOptions options;
    std::optional<TimeKey> period;
    for (int attempt = 0; attempt < 3; ++attempt) {
      try {
        return read_times(texts, options, period).starts;
      } catch (const Error& error) {
        if (error.status() != STIPPLE_BAD_INPUT) throw;
        const std::string& key = error.key();
        if (key == "date_order" && !std::exchange(options.date_order, "dmy")) {
          text_ += "# date_order = \"dmy\"  # check this: remove the #, and write \"mdy\" if the month comes first\n";
        } else if (key == "weeks" && !std::exchange(options.weeks, "mmwr")) {
          add(R"(weeks = "mmwr")", "check this: some of these weeks are no ISO weeks");
        } else if (key == "period" && !std::exchange(period, "week")) {
          add(R"(period = "week")", R"(check this: the times could also be "month")");
        }
      }
    }
    return {};
  }

  /// For rows that match no region.
  void mend_keys() {
    const std::vector<bool> is_total = stray_totals(table_, rows_.regions);
    std::vector<std::string_view> strays;
    std::unordered_map<std::string_view, double> rows_of;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      skips_totals_ = skips_totals_ || is_total[row];
      const std::string_view key = table_.cell(row, *join_.key);
      if (!rows_.regions[row] && !is_total[row] && ++rows_of[key] == 1) strays.push_back(key);
    }
    const KeyMatcher matcher(join_.ids);
    const KeyMends mends = suggest_mends(strays, matcher, rows_.regions);
    if (!mends.merges.empty()) add(toml_table("merge", mends.merges), "one count for several regions");
    if (!mends.aliases.empty()) add(toml_table("aliases", mends.aliases), "check this: these names are only alike");
    for (const auto* entries : {&mends.merges, &mends.aliases}) {
      for (const TomlEntry& entry : *entries) {
        std::erase(strays, entry.key);
        for (const std::string& id : entry.values) has_rows_[*matcher.index().find(id)] = true;
      }
    }
    double rows = 0;
    std::vector<std::string> examples;
    for (const std::string_view key : strays) {
      rows += rows_of[key];
      examples.push_back(fmt::format("'{}'", excerpt(key)));
    }
    if (rows > 0)
      add(R"(unmatched = "skip")",
          fmt::format("check this: no region matches {}: {}", counted(rows, "row"), listed(examples, 3)));
  }

  /// One level of a layer that has several, or the part of it that the table covers.
  void choose_regions() {
    std::vector<SharedShape> shapes(join_.ids.size());
    for (std::size_t row = 0; row < layer_.features.size(); ++row) {
      const std::optional<std::size_t> id = join_.of_features[row];
      if (!id) continue;
      const Paths& drawn = layer_.features[row].polygons;
      shared_ids_ = shared_ids_ || shapes[*id].shape != nullptr;
      if (shapes[*id].shape == nullptr)
        shapes[*id] = make_polygons({}, is_valid(drawn.view()) ? drawn : repaired(drawn.view()));
    }
    if (shared_ids_)
      text_ +=
          "# check this: separate features have the same id. If they are different places, add a column of codes.\n";
    const LayerRegions regions{features_, join_.of_features, join_.ids.size()};
    const std::vector<NestedPair> nested = find_nested(shapes, call_);
    const std::optional<TomlEntry> entry =
        nested.empty() ? choose_area(regions, has_rows_) : choose_level(regions, nested, has_rows_);
    if (!entry && !nested.empty())
      text_ += "# check this: some regions lie inside others. Choose among them with `where`.\n";
    if (!entry) return;
    choose(*entry, nested.empty() ? "the part that the table covers" : "one of several levels of regions");
    const std::size_t column = features_.column(entry->key, "");
    for (std::size_t row = 0; row < features_.rows(); ++row) {
      if (join_.of_features[row])
        kept_[*join_.of_features[row]] = std::ranges::count(entry->values, features_.cell(row, column)) > 0;
    }
  }

  std::vector<CountEntry> entries() const {
    std::vector<double> steps = column_times_;
    std::ranges::sort(steps);
    std::vector<CountEntry> all;
    for (std::uint32_t row = 0; row < table_.rows(); ++row) {
      for (std::size_t i = 0; i < counts_.columns.size() && rows_.regions[row]; ++i) {
        const std::size_t id = *join_.matches[join_.key ? row : counts_.columns[i]];
        const auto step = !join_.key      ? 0
                          : steps.empty() ? static_cast<std::ptrdiff_t>(i)
                                          : std::ranges::lower_bound(steps, column_times_[i]) - steps.begin();
        const double count = number_in(table_.cell(row, counts_.columns[i])).value_or(kMissing);
        if (kept_[id])
          all.push_back({static_cast<std::uint32_t>(id), 0, static_cast<std::uint32_t>(step), row, {count, count}});
      }
    }
    return all;
  }

  /// For several rows of one region: times, totals, classes and different quantities.
  void split_rows() {
    std::vector<std::size_t> others;
    for (std::size_t column = 0; column < table_.header().size(); ++column) {
      if (column != rows_.id && !std::ranges::binary_search(counts_.columns, column)) others.push_back(column);
    }
    RowStructure structure(table_, entries(), others);
    const auto keep_one = [&](std::size_t column, const std::string& value, const std::string& reason) {
      choose({title(column), {value}}, reason);
      structure.choose(column, value, true);
    };
    const auto keep_one_of = [&](std::size_t column) {
      const std::vector<std::string> values = structure.values_of(column);
      const auto likeliest =
          std::ranges::find_if(values, [](const std::string& v) { return names_a_count(v) || v == "NR"; });
      if (values.size() < 2) return;
      keep_one(column, likeliest == values.end() ? values[0] : *likeliest,
               fmt::format("'{}' is one of {}", excerpt(title(column)), excerpt(listed(values, 4))));
    };
    for (const std::size_t column : others) {
      if (names_a_quantity(title(column)) && structure.repeats() && structure.holds_classes(column))
        keep_one_of(column);
    }
    for (const TotalClass& total : structure.total_classes()) {
      skips_totals_ = skips_totals_ || total.labelled;
      total.labelled ? structure.choose(total.column, total.value, false)
                     : keep_one(total.column, total.value,
                                fmt::format("'{}' seems to be the total of the other rows", excerpt(total.value)));
    }
    const std::string count_title = counts_.columns.size() == 1 ? title(counts_.columns[0]) : "";
    const bool by_period = join_.key && counts_.columns.size() > 1;
    const TimeColumns time = by_period ? TimeColumns{{}, structure.rises_with_time({}, count_title)}
                                       : structure.time_columns(count_title).value_or(TimeColumns());
    if (const std::optional<ClassOverlap> overlap = structure.overlapping_classes())
      text_ += "# check this: " + one_line(cure_for_overlap(table_, *overlap)) + "\n";
    const std::optional<std::vector<std::size_t>> apart = structure.telling_apart(time.columns);
    std::vector<std::size_t> by;
    bool adds = !apart;
    for (const std::size_t column : apart.value_or(std::vector<std::size_t>())) {
      const std::string& name = title(column);
      const bool reserved =
          name == "region" || name == "count" || name == "area" || name == "x" || name == "y" || name == "time";
      if (names_a_stratum(name) && !reserved) {
        by.push_back(column);
      } else if (structure.holds_classes(column)) {
        keep_one_of(column);
      } else {
        adds = true;  // the names of a region's parts
      }
    }
    if (!by.empty()) add("by = [" + titles(by) + "]", "check this: a count for each, so no class may hold another");
    if (adds && !shared_ids_) add(R"(duplicates = "sum")", "check this: the rows of a region are added up");
    const auto has_total = [&](std::size_t column) {
      return std::ranges::any_of(structure.values_of(column), is_whole_label);
    };
    skips_totals_ = skips_totals_ || std::ranges::any_of(by, has_total);
    add_time(time);
  }

  void add_time(const TimeColumns& time) {
    if (!time.columns.empty()) {
      add("time = " + (time.columns.size() == 1 ? titles(time.columns) : "[" + titles(time.columns) + "]"),
          "a count for each period; the points get times");
      std::vector<bool> chosen;
      for (std::size_t row = 0; row < table_.rows(); ++row)
        chosen.push_back(rows_.regions[row] && !table_.cell(row, time.columns.back()).empty() &&
                         !is_whole_label(table_.cell(row, time.columns.back())));
      read_with_keys(time_texts(table_, time.columns, chosen, std::nullopt));
    }
    if (!time.columns.empty() && !time.running_totals && !counts_.zeros && counts_.symbols.empty() &&
        counts_.least == 1)
      text_ += "# gaps = \"zero\"  # check this: remove the # if the table lists only the times that had cases\n";
    if (!time.running_totals && counts_.negatives && (!time.columns.empty() || !column_times_.empty())) {
      add(R"(corrections = "earlier")", "check this: negative counts are taken off the periods before them");
      counts_.negatives = false;
    }
    if (!time.running_totals) return;
    add("cumulative = true", "check this: the counts hardly ever fall, so they seem to be running totals");
    add(R"(corrections = "earlier")", "any fall is taken off the periods before it");
  }

  const Layer& layer_;
  const Sheet& features_;
  const Sheet& table_;
  const GuessedJoin& join_;
  Call call_;
  bool has_table_;
  RegionRows rows_;
  std::vector<bool> has_rows_;  // for each id
  std::vector<bool> kept_;
  GuessedCount counts_;
  std::vector<double> column_times_;
  std::vector<TomlEntry> where_;
  std::vector<std::string> reasons_;
  bool skips_totals_ = false;
  bool shared_ids_ = false;
  std::string text_;
};

}  // namespace

DraftedKeys draft_keys(const Layer& layer, const Sheet& features, const Sheet& table, const GuessedJoin& join,
                       const Call& call) {
  return KeyDrafter(layer, features, table, join, call).draft();
}

}  // namespace stipple
