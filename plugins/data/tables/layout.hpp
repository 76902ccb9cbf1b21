// Where the table lies among the titles and notes of its file.
#pragma once

#include <functional>

#include "plugins/data/tables/cells.hpp"

namespace stipple {

/// What a step needs of a table.
struct Wanted {
  std::vector<std::string> columns = {};
  /// Recognises data in the first of the columns. A row with such a cell is never taken for a footnote.
  std::function<bool(std::string_view)> is_data = nullptr;
  /// The titles may all be numbers, as the ids of regions can be.
  bool allows_numbers = false;
};

/// The first row that has the most of the wanted columns. Without any, the first row that does not look like a title.
std::size_t find_header(const Cells& cells, const Wanted& wanted);
/// How many of the wanted columns a row names.
std::size_t count_titles(const Cells& cells, std::size_t row, const Wanted& wanted);
/// The column of the keys: the one that the header calls by the first wanted title, or else the first with any text.
std::size_t key_column(const Cells& cells, std::size_t header, const Wanted& wanted);
/// The row at which the footnotes begin, or the number of rows. `header` is the header's last row.
std::size_t find_footnotes(const Cells& cells, std::size_t header, std::size_t key, const Wanted& wanted);

/// Begins as a note does: with a sign such as *, or with a label such as "Source:".
bool is_labelled(std::string_view text);
/// Has letters, and is neither a number nor a word for no value.
bool is_words(std::string_view text);
/// A number with either decimal mark and any flag, or an interval.
bool is_figure(std::string_view cell);
bool has_figure(const Cells& cells, std::size_t row);

/// "Total" and its like, in the commoner languages.
bool is_total_label(std::string_view cell);
/// A total, or a class that holds the others, such as "all ages".
bool is_whole_label(std::string_view cell);

}  // namespace stipple
