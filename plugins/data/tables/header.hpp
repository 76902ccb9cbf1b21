// The titles of a table's columns, which may stand in several rows, or several in one cell.
#pragma once

#include <optional>

#include "plugins/data/tables/layout.hpp"

namespace stipple {

struct Header {
  std::size_t top = 0;     // its first row
  std::size_t bottom = 0;  // its last
  std::vector<std::string> titles = {};
  /// By which each column can be named too: its title in each row, and all of those together.
  std::vector<std::vector<std::string>> other_titles = {};
};

/// The header round `row`. It takes in a row of descriptions or units below that, and rows that name groups of columns
/// or the members of such groups.
Header read_header(const Cells& cells, std::size_t row, const Wanted& wanted);

/// Whether a first title holds several, as Eurostat's `unit,sex,geo\time` does.
bool is_packed_title(std::string_view title);

/// The table with a column for each part of such a first column. `keep_packed` keeps that column too, in its place.
/// Nothing if its cells do not have those parts.
std::optional<Cells> unpacked(const Cells& cells, bool keep_packed);

}  // namespace stipple
