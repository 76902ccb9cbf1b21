#include "plugins/data/files/stored_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/files/table_bytes.hpp"
#include "plugins/data/workbooks/ods.hpp"
#include "plugins/data/workbooks/xls.hpp"
#include "plugins/data/workbooks/xlsx.hpp"

namespace stipple {
namespace {

using Words = std::initializer_list<std::string_view>;

bool has_ending(std::string_view name, Words endings) {
  const std::string lower = lower_case(name);
  return std::any_of(endings.begin(), endings.end(), [&](std::string_view end) { return lower.ends_with(end); });
}

bool has_any(std::string_view text, Words words) {
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) { return text.find(word) != text.npos; });
}

bool has_text_extension(std::string_view path) {
  return has_ending(path, {".csv", ".tsv", ".tab", ".psv", ".txt", ".dat"});
}
bool has_workbook_extension(std::string_view path) {
  return has_ending(path, {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"});
}

/// Its path, the name of its file, and that without the extension.
std::vector<std::string> names_of_member(const std::string& member) {
  const std::filesystem::path path = mended_utf8(member);
  return {path, path.filename(), path.stem()};
}

/// By the name of a sheet, or of a file without its extension.
bool is_description(const std::string& name) {
  const std::string lower = lower_case(name);
  return lower.starts_with("metadata") ||
         has_ending(lower, {"metadata", "readme", "read me", "read_me", "notes", "license", "licence", "codebook"});
}

/// macOS adds one for each file.
bool is_shadow(const std::string& member) { return names_of_member(member)[1].starts_with("._"); }

bool is_layer(ZipFile& zip, const std::string& member) {
  if (is_shadow(member)) return false;
  if (has_ending(member, {".tab"})) return has_any(lower_case(zip.head(member, 256)), {"!table"});  // MapInfo
  if (has_ending(member, {".json"})) {
    return has_any(zip.head(member, 1U << 16U), {"\"features\"", "\"coordinates\"", "\"arcs\""});
  }
  return has_ending(member, {".shp", ".gpkg", ".geojson", ".topojson", ".fgb", ".kml", ".mif", ".gdbtable"});
}

bool is_table(ZipFile& zip, const std::string& member) {
  return (has_text_extension(member) || has_workbook_extension(member)) && !is_shadow(member) && !is_layer(zip, member);
}

bool is_ods(ZipFile& zip) {
  return zip.has("content.xml") && (zip.has("mimetype") || zip.has("META-INF/manifest.xml"));
}
bool is_xlsx(ZipFile& zip) {
  return zip.has("[Content_Types].xml") || zip.has("_rels/.rels") || zip.has("xl/workbook.xml");
}

class Finder {
 public:
  Finder(std::string encoding, Pulse pulse) : encoding_(std::move(encoding)), pulse_(std::move(pulse)) {}

  std::vector<StoredTable> in_bytes(std::string bytes, const std::string& name) const {
    if (is_xls(bytes)) return of_tabs(xls_tabs(bytes, name, pulse_), name);
    if (bytes.starts_with(kZipSignature)) {
      return in_workbook(std::make_shared<ZipFile>(ZipFile::InMemory{std::move(bytes)}, name), name);
    }
    const auto held = std::make_shared<std::string>(std::move(bytes));
    return {{{}, name, false, false, [*this, held, name] { return text_of(std::move(*held), name); }}};
  }

  std::vector<StoredTable> in_zip(const std::shared_ptr<ZipFile>& zip, const std::string& name) const {
    if (is_ods(*zip) || is_xlsx(*zip)) return in_workbook(zip, name);
    std::vector<StoredTable> tables;
    for (const std::string& member : zip->members()) {
      if (!is_table(*zip, member)) continue;
      for (StoredTable& table : in_member(zip, member, name)) tables.push_back(std::move(table));
      require_at_most(static_cast<double>(tables.size()), kMostTabs, name, "tables or more", "Unzip what you need.");
    }
    return tables.empty() ? in_workbook(zip, name) : tables;
  }

 private:
  std::vector<StoredTable> in_member(const std::shared_ptr<ZipFile>& zip, const std::string& member,
                                     const std::string& zip_name) const {
    const std::vector<std::string> names = names_of_member(member);
    const std::string name = fmt::format("{} in {}", excerpt(names[1]), zip_name);
    const auto bytes = [zip, member, name, pulse = pulse_] { return bytes_of_member(*zip, member, name, pulse); };
    std::vector<StoredTable> tables;
    if (has_text_extension(member)) {
      tables.push_back({{}, name, false, false, [*this, bytes, name] { return text_of(bytes(), name); }});
    } else {
      tables = in_bytes(bytes(), name);
    }
    for (StoredTable& table : tables) {
      table.describes = table.describes || is_description(names[2]);
      if (!table.names.empty()) table.names.insert(table.names.begin(), names[0] + "/" + table.names[0]);
      table.names.insert(table.names.end(), names.begin(), names.end());
    }
    return tables;
  }

  std::vector<StoredTable> in_workbook(const std::shared_ptr<ZipFile>& zip, const std::string& name) const {
    const Parts parts = [zip, pulse = pulse_](const std::string& part, const auto& receive) {
      return zip->read(part, [&](std::string_view block) {
        pulse();
        receive(block);
      });
    };
    if (is_xlsx(*zip)) return of_tabs(xlsx_tabs(parts, name, pulse_), name);
    if (zip->has("content.xml")) return of_tabs(ods_tabs(parts, name, pulse_), name);
    throw bad_input("", name + " is a zip file, but no workbook", "Unzip it, and name the table in it.");
  }

  static std::vector<StoredTable> of_tabs(std::vector<Tab> tabs, const std::string& name) {
    std::vector<StoredTable> tables;
    for (Tab& tab : tabs)
      tables.push_back({{tab.name}, name, tab.hidden, is_description(tab.name), std::move(tab.read)});
    return tables;
  }

  Decoded text_of(std::string bytes, const std::string& name) const {
    Decoded decoded = decode(std::move(bytes), encoding_, name, pulse_);
    const std::string start = lower_case(trimmed(std::string_view(decoded.text).substr(0, 100)));
    if (start.starts_with("<!doctype") || start.starts_with("<html") || start.starts_with("<table") ||
        start.starts_with("<?xml")) {
      throw bad_input("", name + " is a web page or XML, whatever its name says",
                      "If a spreadsheet shows the table, save it from there as .xlsx or CSV. If not, fetch it again.");
    }
    return decoded;
  }

  std::string encoding_;
  Pulse pulse_;
};

}  // namespace

bool has_table_extension(const std::string& path) {
  const std::string bare = has_ending(path, {".gz"}) ? path.substr(0, path.size() - 3) : path;
  return has_text_extension(bare) || has_workbook_extension(bare) || !std::filesystem::path(bare).has_extension();
}

bool is_zip_of_tables(const std::string& path, const std::optional<std::string>& sheet) {
  if (!std::filesystem::is_regular_file(path) || !head_of(path).starts_with(kZipSignature)) return false;
  try {
    ZipFile zip(path, "");
    bool tables = is_ods(zip) || is_xlsx(zip);
    bool layers = false;
    bool names_table = false;
    bool names_layer = false;
    for (const std::string& member : zip.members()) {
      const std::vector<std::string> names = names_of_member(member);
      const bool named =
          sheet && (std::count(names.begin(), names.end(), *sheet) > 0 || sheet->starts_with(names[0] + "/"));
      if (is_layer(zip, member)) {
        layers = true;
        names_layer = names_layer || named;
      } else if (is_table(zip, member)) {
        tables = true;
        names_table = names_table || named;
      }
    }
    return layers ? names_table && !names_layer : tables;
  } catch (const Error& error) {
    if (error.status() != STIPPLE_BAD_INPUT) throw;
    return false;  // the reader of layers says what is wrong with it
  }
}

std::vector<StoredTable> tables_in(const std::string& path, const std::string& name, const std::string& encoding,
                                   const Pulse& pulse) {
  const Finder finder(encoding, pulse);
  if (head_of(path).starts_with(kZipSignature)) return finder.in_zip(std::make_shared<ZipFile>(path, name), name);
  return finder.in_bytes(bytes_of_file(path, name, pulse), name);
}

}  // namespace stipple
