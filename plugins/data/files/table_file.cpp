#include "plugins/data/files/table_file.hpp"

#include <fmt/core.h>

#include <filesystem>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/files/layer_file.hpp"
#include "plugins/data/files/stored_tables.hpp"
#include "plugins/data/files/table_bytes.hpp"
#include "plugins/data/tables/delimited.hpp"
#include "plugins/data/tables/folding.hpp"

namespace stipple {
namespace {

using Tables = std::vector<StoredTable>;

Tables called(const Tables& tables, const std::string& wanted, const std::string& name) {
  Tables found;
  // By the full name, then by any, then loosely.
  for (int pass = 0; pass < 3 && found.empty(); ++pass) {
    const auto fits = [&](const std::string& own) { return pass < 2 ? own == wanted : folded(own) == folded(wanted); };
    std::copy_if(tables.begin(), tables.end(), std::back_inserter(found), [&](const StoredTable& table) {
      return table.names.empty() ||
             std::any_of(table.names.begin(), pass == 0 ? table.names.begin() + 1 : table.names.end(), fits);
    });
  }
  if (!found.empty()) return found;
  std::vector<std::string> names;
  for (const StoredTable& table : tables) names.push_back(table.names[0]);
  throw bad_input("sheet", fmt::format("{} has no sheet '{}'", name, wanted), choose_from(wanted, names, "sheets"));
}

/// How many of the wanted columns it has. Nothing if it is empty.
std::optional<std::size_t> titles_in(const StoredTable::Content& content, const std::string& file, const Wanted& wanted,
                                     const Call& call) {
  const auto count = [&](const Cells& cells) {
    return cells.rows() == 0 ? std::nullopt : std::optional(count_titles(cells, find_header(cells, wanted), wanted));
  };
  if (const auto* tab = std::get_if<TabContent>(&content)) return count(tab->cells);
  return count(parse_delimited(std::get<Decoded>(content).text, file, wanted.columns, [&] { call.progress(0); }).cells);
}

struct Chosen {
  const StoredTable* table = nullptr;
  StoredTable::Content content;
};

/// The only table with the most of the wanted columns. Hidden sheets and descriptions count only if they have more.
Chosen choose(const Tables& tables, const std::string& name, const Wanted& wanted, const Call& call) {
  if (tables.size() == 1) return {tables.data(), tables[0].read()};
  Chosen best;
  std::size_t most = 0;
  std::vector<std::string> equals;
  for (const bool aside : {false, true}) {
    if (best.table != nullptr && most == wanted.columns.size()) break;
    const std::size_t least = best.table == nullptr ? 0 : most + 1;
    for (const StoredTable& table : tables) {
      if ((table.hidden || table.describes) != aside) continue;
      StoredTable::Content content;
      std::optional<std::size_t> titles;
      try {
        content = table.read();
        titles = titles_in(content, table.file, wanted, call);
      } catch (const Error& error) {
        if (!aside || error.status() != STIPPLE_BAD_INPUT) throw;  // notes need not be a table
      }
      if (!titles || *titles < std::max(least, most)) continue;
      if (best.table == nullptr || *titles > most) {
        best = {&table, std::move(content)};
        most = *titles;
        equals.clear();
      }
      equals.push_back(table.names[0]);
    }
  }
  if (best.table == nullptr) throw bad_input("", name + " is empty", "It needs a header and rows.");
  if (equals.size() == 1) return best;
  throw bad_input("sheet", fmt::format("{} has several sheets that could be meant: {}", name, listed(equals, 30)),
                  fmt::format("Choose one, as in sheet = \"{}\".", equals[0]));
}

}  // namespace

std::string file_name(const std::string& path) {
  const std::string_view bare = std::string_view(path).substr(0, path.find_last_not_of('/') + 1);
  return one_line(bare.substr(bare.rfind('/') + 1));
}

bool is_table_file(const std::string& path) {
  if (std::filesystem::is_directory(path)) return false;
  // MapInfo uses this extension too.
  if (lower_case(path).ends_with(".tab")) return lower_case(head_of(path)).find("!table") == std::string::npos;
  return has_table_extension(path) || is_zip_of_tables(path);
}

Sheet read_sheet(const std::string& path, const SheetOptions& options, const Wanted& wanted, const Call& call) {
  const std::string name = file_name(path);
  if (!is_table_file(path) && !(options.sheet && is_zip_of_tables(path, options.sheet))) {
    return Sheet::of_layer(read_layer(path, options.sheet.value_or(""), options.encoding, call), name, options, call);
  }
  Tables tables = tables_in(path, name, options.encoding.value_or(""), [&] { call.progress(0); });
  if (options.sheet) tables = called(tables, *options.sheet, name);
  Chosen chosen = choose(tables, name, wanted, call);
  const StoredTable& table = *chosen.table;
  if (table.hidden && !options.sheet) {
    call.warn("sheet", fmt::format("{} has the columns only in its hidden sheet '{}', which is read\n"
                                   "If that is right, name it with `sheet`.",
                                   name, excerpt(table.names[0])));
  }
  if (const auto* text = std::get_if<Decoded>(&chosen.content)) {
    if (!text->guessed.empty()) call.warn("", guess_warning(table.file, text->guessed));
    return Sheet::of_text(text->text, table.file, options, wanted, call);
  }
  auto& tab = std::get<TabContent>(chosen.content);
  for (const std::string& warning : tab.warnings) call.warn("", warning);
  Sheet sheet = Sheet::of_cells(std::move(tab.cells), table.file, options, wanted, call);
  if (tab.assumes_point) sheet.assume_point();
  return sheet;
}

std::vector<std::string> sheet_names(const std::string& path, const Call& call) {
  const Pulse pulse = [&] { call.progress(0); };
  if (!is_table_file(path)) return gis().layer_names(path, pulse);
  std::vector<std::string> names;
  for (const StoredTable& table : tables_in(path, file_name(path), "", pulse)) {
    if (!table.hidden && !table.describes && !table.names.empty()) names.push_back(table.names[0]);
  }
  return names;
}

}  // namespace stipple
