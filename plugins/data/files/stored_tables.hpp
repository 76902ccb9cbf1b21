// The tables in a file: its text, the sheets of a workbook, or those in each member of a zip file.
#pragma once

#include <optional>
#include <variant>

#include <stipple/kit/pulse.hpp>

#include "plugins/data/tables/encoding.hpp"
#include "plugins/data/workbooks/workbook.hpp"

namespace stipple {

struct StoredTable {
  using Content = std::variant<Decoded, TabContent>;

  /// What `sheet` may call it, from the fullest name on. None for a file that is one text.
  std::vector<std::string> names;
  std::string file;  // for messages
  bool hidden = false;
  bool describes = false;  // its name says that it is about the others, as "Metadata" does
  /// It may be called once.
  std::function<Content()> read;
};

/// Whether the extension is that of a text table or a workbook, perhaps followed by .gz.
bool has_table_extension(const std::string& path);
/// Whether a file is a zip file with tables and no GIS layers, or else with a table that `sheet` names and no layer.
bool is_zip_of_tables(const std::string& path, const std::optional<std::string>& sheet = {});

/// Goes by the content, since portals serve any format under the name of another. Throws bad input, as `read` does.
/// `name` is the file's, and `encoding` may be empty.
std::vector<StoredTable> tables_in(const std::string& path, const std::string& name, const std::string& encoding,
                                   const Pulse& pulse);

}  // namespace stipple
