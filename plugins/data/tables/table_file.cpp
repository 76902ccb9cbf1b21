#include "plugins/data/tables/table_file.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include <stipple/kit/file_limits.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/layers/layer_file.hpp"
#include "plugins/data/tables/encoding.hpp"
#include "plugins/data/tables/folding.hpp"
#include "plugins/data/tables/numbers.hpp"
#include "plugins/data/tables/xlsx.hpp"
#include "plugins/data/tables/zip.hpp"

namespace stipple {
namespace {

bool has_extension(const std::string& path, std::initializer_list<const char*> extensions) {
  const std::string lower = lower_case(path);
  return std::any_of(extensions.begin(), extensions.end(), [&](const char* end) { return lower.ends_with(end); });
}

std::string head_of(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string head(256, '\0');
  file.read(head.data(), static_cast<std::streamsize>(head.size()));
  return head.substr(0, static_cast<std::size_t>(file.gcount()));
}

std::string read_lines(const std::string& path, const std::string& name, const Call& call) {
  std::error_code error;
  const std::size_t size = std::filesystem::file_size(path, error);
  std::ifstream file(path, std::ios::binary);
  if (error || !file) throw bad_input("", name + " cannot be read", "Check that it is a file that you may read.");
  require_at_most(static_cast<double>(size), kMostFileBytes, name, "bytes", "Delete the columns that you do not need.");
  std::string bytes;
  std::size_t line_start = 0;
  for (std::string block(1U << 16U, '\0'); file && bytes.size() < size; call.progress(0)) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    const std::string_view more(block.data(), static_cast<std::size_t>(file.gcount()));
    const std::size_t first_end = std::min(more.find_first_of("\r\n"), more.size());
    if (static_cast<double>(bytes.size() + first_end - line_start) > kMostLineBytes) {
      throw bad_input("",
                      fmt::format("{}, line {}: the line passes the limit of {} bytes", name,
                                  line_at(bytes, line_start), readable(kMostLineBytes)),
                      "Check that this file is a table, with a line for each row.");
    }
    if (first_end < more.size()) {
      line_start = bytes.size() + more.find_last_of("\r\n") + 1;
      bytes.reserve(size);
    }
    bytes += more;
  }
  if (file.bad()) throw bad_input("", name + " cannot be read to its end", "Check the disk.");
  return bytes;
}

Sheet read_text(const std::string& path, const SheetOptions& options, const Wanted& wanted, const Call& call) {
  const std::string name = file_name(path);
  const Decoded decoded =
      decode(read_lines(path, name, call), options.encoding.value_or(""), name, [&] { call.progress(0); });
  const std::string start = lower_case(trimmed(std::string_view(decoded.text).substr(0, 100)));
  if (start.starts_with("<!doctype") || start.starts_with("<html") || start.starts_with("<table") ||
      start.starts_with("<?xml")) {
    throw bad_input("", name + " is a web page or XML, whatever its name says",
                    "If a spreadsheet shows the table, save it from there as .xlsx or CSV. If not, fetch it again.");
  }
  if (!decoded.guessed.empty()) call.warn("", guess_warning(name, decoded.guessed));
  return Sheet::of_text(decoded.text, name, options, wanted, call);
}

/// GDAL does not say which cells of these workbooks are numbers. Those that are written as it writes one count as such.
Cells cells_by_gdal(const std::string& path, const std::string& tab, const Call& call) {
  const Layer layer = read_layer(path, tab, {}, call);
  Cells cells;
  std::size_t row = 0;
  for (const Feature& feature : layer.features) {
    for (std::string cell : feature.cells) {
      const bool date = cell.size() >= 10 && cell[4] == '/' && cell[7] == '/' && parse_number(cell.substr(0, 4), '.');
      if (date) cell[4] = cell[7] = '-';
      const bool plain = cell.find_first_not_of("0123456789.+-eE") == std::string::npos && parse_number(cell, '.');
      cells.add(trimmed(cell), plain && !(cell.ends_with('0') && cell.find('.') != std::string::npos));
    }
    cells.end_row(++row);
  }
  return cells;
}

using Tabs = std::vector<Workbook::Tab>;

const Workbook::Tab& tab_called(const Tabs& tabs, const std::string& wanted, const std::string& name) {
  std::vector<std::string> names;
  for (const bool exactly : {true, false}) {
    for (const Workbook::Tab& tab : tabs) {
      if (exactly ? tab.name == wanted : folded(tab.name) == folded(wanted)) return tab;
      if (exactly) names.push_back(excerpt(tab.name));
    }
  }
  throw bad_input("sheet", fmt::format("{} has no sheet '{}'", name, wanted), choose_from(wanted, names, "sheets"));
}

Cells choose_tab(const Tabs& tabs, const std::function<Cells(const Workbook::Tab&)>& read, const std::string& name,
                 const SheetOptions& options, const Wanted& wanted) {
  if (options.sheet) return read(tab_called(tabs, *options.sheet, name));
  Cells best;
  std::size_t most = 0;
  std::vector<std::string> equals;
  for (const Workbook::Tab& tab : tabs) {
    Cells cells = tab.hidden ? Cells() : read(tab);
    if (cells.rows() == 0) continue;
    const std::size_t merit = 1 + count_titles(cells, find_header(cells, wanted), wanted);
    if (merit > most) {
      best = std::move(cells);
      most = merit;
      equals.clear();
    }
    if (merit == most) equals.push_back(excerpt(tab.name));
  }
  if (equals.size() <= 1) return best;
  throw bad_input("sheet", fmt::format("{} has several sheets that could be meant: {}", name, listed(equals, 30)),
                  fmt::format("Choose one, as in sheet = \"{}\".", equals[0]));
}

Workbook::Parts parts_of(ZipFile& zip, const Call& call) {
  return [&](const std::string& part, const std::function<void(std::string_view)>& receive) {
    return zip.read(part, [&](std::string_view block) {
      call.progress(0);
      receive(block);
    });
  };
}

bool is_xlsx(const std::string& path) { return head_of(path).starts_with("PK\3\4") && !has_extension(path, {".ods"}); }

Cells read_xlsx(const std::string& path, const SheetOptions& options, const Wanted& wanted, const Call& call) {
  const std::string name = file_name(path);
  ZipFile zip(path, name);
  const Workbook book(parts_of(zip, call), name);
  return choose_tab(
      book.tabs(), [&](const Workbook::Tab& tab) { return book.cells(tab); }, name, options, wanted);
}

Cells read_by_gdal(const std::string& path, const SheetOptions& options, const Wanted& wanted, const Call& call) {
  Tabs tabs;
  for (std::string& name : gis().layer_names(path, [&] { call.progress(0); }))
    tabs.push_back({std::move(name), "", false});
  return choose_tab(
      tabs, [&](const Workbook::Tab& tab) { return cells_by_gdal(path, tab.name, call); }, file_name(path), options,
      wanted);
}

}  // namespace

std::string file_name(const std::string& path) {
  const std::string_view bare = std::string_view(path).substr(0, path.find_last_not_of('/') + 1);
  return one_line(bare.substr(bare.rfind('/') + 1));
}

bool is_table_file(const std::string& path) {
  if (std::filesystem::is_directory(path)) return false;
  // MapInfo uses this extension too.
  if (has_extension(path, {".tab"})) return lower_case(head_of(path)).find("!table") == std::string::npos;
  return has_extension(path, {".csv", ".tsv", ".psv", ".txt", ".dat", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}) ||
         file_name(path).find('.') == std::string::npos;
}

Sheet read_sheet(const std::string& path, const SheetOptions& options, const Wanted& wanted, const Call& call) {
  const std::string name = file_name(path);
  if (!is_table_file(path)) {
    return Sheet::of_layer(read_layer(path, options.sheet.value_or(""), options.encoding, call), name, options, call);
  }
  // By the content, since portals serve any of these under the name of another.
  const std::string head = head_of(path);
  const bool zipped = head.starts_with("PK\3\4");
  const bool compound = head.starts_with("\xD0\xCF\x11\xE0");
  if (!zipped && !compound) return read_text(path, options, wanted, call);
  if (compound && !has_extension(path, {".xls"})) {
    throw bad_input("", name + " has a password, or is a workbook in the old format of Excel",
                    "Save it without the password, or give it the extension .xls.");
  }
  const auto read = is_xlsx(path) ? read_xlsx : read_by_gdal;
  return Sheet::of_cells(read(path, options, wanted, call), name, options, wanted, call);
}

std::vector<std::string> sheet_names(const std::string& path, const Call& call) {
  if (!is_xlsx(path)) return gis().layer_names(path, [&] { call.progress(0); });
  ZipFile zip(path, file_name(path));
  const Workbook book(parts_of(zip, call), file_name(path));
  std::vector<std::string> names;
  for (const Workbook::Tab& tab : book.tabs()) {
    if (!tab.hidden) names.push_back(tab.name);
  }
  return names;
}

}  // namespace stipple
