#include <fmt/core.h>

#include <filesystem>

#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/text.hpp>

#include "plugins/data/drafting/reader_keys.hpp"
#include "plugins/data/files/layer_file.hpp"
#include "plugins/data/files/table_file.hpp"

namespace stipple {
namespace {

struct JoinedTable {
  Sheet sheet;
  GuessedJoin join;
  std::optional<std::string> tab;
  DraftedKeys keys;
};

JoinedTable joined_table(const Layer& layer, const Sheet& features, const std::string& path,
                         std::optional<std::string> tab, const Call& call) {
  Sheet sheet = read_sheet(path, {.sheet = tab}, {.allows_numbers = true}, call);
  std::optional<GuessedJoin> join = guess_join(features, sheet);
  if (!join) {
    throw bad_input("",
                    fmt::format("no column of {} matches one of {} more than by chance", sheet.name(), features.name()),
                    fmt::format("They need a column of ids in common. The regions have: {}. The table has: {}.",
                                listed(features.header(), 30), listed(sheet.header(), 30)));
  }
  DraftedKeys keys = draft_keys(layer, features, sheet, *join, call);
  if (!keys.text.empty()) return {std::move(sheet), std::move(*join), std::move(tab), std::move(keys)};
  throw bad_input("", fmt::format("no column of {} seems to hold counts", sheet.name()),
                  fmt::format("It has: {}. Rates cannot be placed. If one holds counts, call it \"cases\".",
                              listed(sheet.header(), 30)));
}

/// Of a workbook's sheets, the first that matches regions and has the likeliest counts. The others may be notes.
JoinedTable best_table(const Layer& layer, const Sheet& features, const std::string& path, const Call& call) {
  try {
    return joined_table(layer, features, path, std::nullopt, call);
  } catch (const Error& error) {
    if (error.key() != "sheet") throw;
  }
  std::optional<JoinedTable> best;
  const auto merit = [](const JoinedTable& table) { return std::pair(table.keys.merit, table.join.matched); };
  std::string faults;
  for (const std::string& tab : sheet_names(path, call)) {
    try {
      JoinedTable table = joined_table(layer, features, path, tab, call);
      if (!best || merit(table) > merit(*best)) best.emplace(std::move(table));
    } catch (const Error& error) {
      if (error.status() != STIPPLE_BAD_INPUT) throw;
      faults += fmt::format("\nThe sheet '{}': {}", tab, error.what());
    }
  }
  if (!best) throw bad_input("", "no sheet can be joined to the regions", std::string(trimmed(faults)));
  return std::move(*best);
}

std::string join_lines(const Sheet& features, const JoinedTable& table, const std::string& path) {
  const GuessedJoin& join = table.join;
  const bool partial = 10 * join.matched < 9 * join.ids.size();
  const std::string doubt =
      join.doubtful ? "  # check this: small numbers can match by chance"
      : partial     ? fmt::format("  # check this: it matches {} of {}", readable(static_cast<double>(join.matched)),
                                  counted(static_cast<double>(join.ids.size()), "region"))
                    : "";
  std::string text = fmt::format("id = {}{}\ntable = {}\n", toml_text(features.header()[join.id]), doubt, path);
  if (table.tab) text += fmt::format("sheet = {}  # check this: there are others\n", toml_text(*table.tab));
  if (join.key) {
    const std::vector<std::string> titles = table.sheet.titles_of(*join.key);
    text += fmt::format("key = {}{}\n", toml_text(titles[0].empty() ? titles.back() : titles[0]),
                        join.doubtful ? doubt : "");
  }
  if (join.trimming) text += join.trimming->line() + "  # check this: only so do the keys match the ids\n";
  return text;
}

constexpr auto kPlacement = R"(
# One point for each case, anywhere in its region. The points are simulated: they are not addresses.
[points]
use = "reconstruction.binomial"
regions = "regions"
# To follow where people live, give a raster or finer regions:
# weight = { use = "read.field", path = "population.tif" }
# weight = { use = "field.regions", regions = { use = "read.regions", path = "tracts.gpkg" }, column = "population" }
# repeat = 20  # several patterns show how much the counts leave open
save = ["points.csv", "points.gpkg"]
)";

/// Steps in comments, with the first of the sheets' columns that suit them.
std::string fit_lines(const std::vector<std::pair<RegionRows, std::size_t>>& sheets) {
  const auto first = [&](auto guess) {
    for (const auto& [rows, count] : sheets) {
      if (const std::optional<std::size_t> column = guess(rows, count)) return toml_text(rows.sheet.header()[*column]);
    }
    return std::string();
  };
  const std::string people = first(guess_population);
  const std::string covariate = first(guess_covariate);
  std::string text = fmt::format(R"(
# To fit a model of the risk to the counts, remove the first # of each line below.
# [people]
# use = "field.regions"
# regions = "regions"
# column = {}
)",
                                 people.empty() ? "\"population\"  # add such a column to the table" : people);
  if (!covariate.empty()) {
    text += fmt::format(R"(#
# [covariate]
# use = "field.regions"
# regions = "regions"
# column = {}
# per_area = false  # a rate or an index is not spread over the area, as people are
)",
                        covariate);
  }
  return text + fmt::format(R"(#
# [fit]  # the estimates are logarithms: of the cases per person, and of the rate ratio for a unit of each covariate
# use = "estimator.counts"
# regions = "regions"
# model = {{ use = "model.poisson", offset = "people"{} }}  # model.lgcp lets the risk vary
# save = "fit.csv"
)",
                            covariate.empty() ? "" : R"(, covariates = ["covariate"])");
}

struct Starter {
  static constexpr auto name = "init.regions";
  static constexpr auto summary = "Drafts the pipeline that `stipple init` writes.";
  static constexpr auto manual =
      "It guesses the sheet and the columns of ids, counts, times, strata and population from their contents and\n"
      "their titles, marks its doubts with \"check this\", and lists the other candidates in comments.";
  static constexpr std::uint32_t role = STIPPLE_STARTER;

  struct Options {
    FilePath path;
    std::optional<FilePath> table;
    std::string folder;
    std::optional<std::string> layer;

    static void declare(OptionList<Options>& list) {
      list.add("path", &Options::path, "The GIS file.");
      list.add("table", &Options::table, "A table of counts.");
      list.add("folder", &Options::folder, "Where the pipeline will be.");
      list.add("layer", &Options::layer, "The layer, in a GIS file that has several.");
    }
  };

  static void results(ResultList& list) { list.main(TextValue::Offers{}, "The pipeline."); }

  static Value run(const Options& options, const Call& call) {
    if (is_table_file(options.path)) {
      throw bad_input(
          "", file_name(options.path) + " is a table, and has no boundaries",
          fmt::format("Name the GIS file first: stipple init boundaries.shp --table {}", file_name(options.path)));
    }
    const Layer layer = chosen_layer(options, call);
    const auto has = [&](auto test) { return std::any_of(layer.features.begin(), layer.features.end(), test); };
    std::string text = fmt::format(
        "# `stipple describe NAME` explains each step, and `stipple list` shows what else there is.\n\n"
        "[pipeline]\ntitle = {}\nseed = 1\n\n",
        toml_text(file_name(options.path)));
    const std::string source =
        fmt::format("path = {}\n{}{}", relative(options.path, options),
                    options.layer ? "layer = " + toml_text(*options.layer) + "\n" : "", crs_line(layer));
    if (has([](const Feature& f) { return !f.polygons.empty(); })) {
      text += "[regions]\nuse = \"read.regions\"\n" + source + counts_and_placement(layer, options, call);
    } else if (has([](const Feature& f) { return !f.lines.empty(); })) {
      text += "[network]\nuse = \"read.domain\"\n" + source + random_points("network");
    } else {
      text += "[points]\nuse = \"read.points\"\n" + source +
              "# The area that was surveyed:\n# domain = { use = \"read.domain\", path = \"boundary.gpkg\" }\n\n"
              "[description]\nuse = \"measure.describe\"\npoints = \"points\"\nsave = \"description.csv\"\n";
    }
    return make_value<TextValue>(std::move(text));
  }

  static Layer chosen_layer(const Options& options, const Call& call) {
    try {
      return read_layer(options.path, options.layer.value_or(""), {}, call, {.wants_shapes = true});
    } catch (const Error& error) {
      const std::string_view message = error.what();
      if (options.layer || message.find("several layers") == std::string_view::npos) throw;
      throw bad_input("", std::string(message.substr(0, message.find('\n'))), "Choose one with --layer.");
    }
  }

  static std::string relative(const std::string& path, const Options& options) {
    const std::string near = std::filesystem::path(path).lexically_proximate(options.folder);
    return toml_text(near.starts_with("../../") ? path : near);
  }

  static std::string crs_line(const Layer& layer) {
    Box box = kEmptyBox;
    for (const Feature& f : layer.features) {
      box = joined(joined(box, box_of(f.points)), joined(box_of(f.polygons.points), box_of(f.lines.points)));
    }
    const bool degrees = box.x0 >= -360 && box.x1 <= 360 && box.y0 >= -90 && box.y1 <= 90;
    if (!layer.crs.empty() && (degrees || !gis().is_geographic(layer.crs))) {
      const std::string unit = gis().is_geographic(layer.crs) ? "metre" : gis().make_frame(layer.crs, {}).unit();
      return fmt::format("# The unit of every distance in this pipeline is the {}.\n", unit);
    }
    return fmt::format("crs = \"planar\"  # the file does not say; name its system if you know it, such as \"{}\"\n",
                       degrees ? "EPSG:4326\" for \"longitude, latitude" : "EPSG:32618");
  }

  static std::string random_points(const char* domain) {
    return fmt::format(
        "\n# No counts were found, so this draws random points. To join a table of counts, run\n"
        "# `stipple init` again with --table.\n[points]\nuse = \"sampler.binomial\"\ndomain = \"{}\"\nn = 500\n"
        "save = [\"points.csv\", \"points.gpkg\"]\n",
        domain);
  }

  static std::string counts_and_placement(const Layer& layer, const Options& options, const Call& call) {
    const Sheet features = Sheet::of_layer(layer, file_name(options.path), {}, call);
    RegionRows own{features, RowRegions(features.rows()), guess_id(features, layer)};
    for (std::size_t row = 0; row < features.rows(); ++row) own.regions[row] = row;
    if (options.table) {
      const JoinedTable table = best_table(layer, features, *options.table, call);
      own.id = table.join.id;
      std::vector<std::pair<RegionRows, std::size_t>> sheets;
      if (table.join.key)
        sheets.emplace_back(RegionRows{table.sheet, table.join.matches, table.join.key}, table.keys.count_column);
      sheets.emplace_back(own, SIZE_MAX);
      return join_lines(features, table, relative(*options.table, options)) + table.keys.text + kPlacement +
             fit_lines(sheets);
    }
    const GuessedJoin itself{
        own.id.value_or(SIZE_MAX), {}, {}, std::vector<std::string>(features.rows()), own.regions, own.regions};
    const DraftedKeys keys = draft_keys(layer, features, features, itself, call);
    const std::string id = own.id ? fmt::format("id = {}\n", toml_text(features.header()[*own.id])) : "";
    return id + (keys.text.empty() ? random_points("regions")
                                   : keys.text + kPlacement + fit_lines({{own, keys.count_column}}));
  }
};

const Register<Starter> registered;

}  // namespace
}  // namespace stipple
