#include "plugins/data/tables/layout.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <stipple/kit/text/encoding.hpp>

#include "plugins/data/tables/folding.hpp"
#include "plugins/data/tables/numbers.hpp"

namespace stipple {
namespace {

constexpr std::size_t kMostRowsAbove = 1000;

std::vector<std::string_view> filled_cells(const Cells& cells, std::size_t row) {
  std::vector<std::string_view> filled;
  for (std::size_t i = 0; i < cells.width(row); ++i) {
    if (!cells.at(row, i).empty()) filled.push_back(cells.at(row, i));
  }
  return filled;
}

bool is_sentence(std::string_view text) { return std::count(text.begin(), text.end(), ' ') >= 3; }

std::size_t header_by_shape(const Cells& cells) {
  const std::size_t candidates = std::min(cells.rows(), kMostRowsAbove);
  std::map<std::size_t, std::size_t> cells_in_rows;  // by how many of a row are filled
  std::size_t usual = 0;
  for (std::size_t row = 0; row < candidates; ++row) {
    const std::size_t filled = filled_cells(cells, row).size();
    if ((cells_in_rows[filled] += filled) >= cells_in_rows[usual]) usual = filled;
  }
  std::optional<std::size_t> first;
  std::size_t fullest = 0;
  for (std::size_t row = 0; row < candidates; ++row) {
    const std::vector<std::string_view> filled = filled_cells(cells, row);
    const bool figures = has_figure(cells, row);
    const bool remark = filled[0].ends_with(':') || (is_labelled(filled[0]) && filled.size() < usual);
    if (remark || cells.width(row) < std::min<std::size_t>(usual, 2)) continue;
    if (filled.size() == 1 && usual > 2) continue;
    // The corner above a column of row names may be empty.
    const bool corner = cells.at(row, 0).empty() && filled.size() + 1 == cells.width(row);
    if (!first && filled.size() + (corner ? 1 : 0) >= usual) return row;
    if (!first) first = row;
    // Details of an export, or names of groups of columns, fill fewer cells than the header below them.
    // So do years above their months, whose numbers do not make a row of data.
    const bool under_years = row == *first + 1 && has_figure(cells, *first) && 2 * fullest < filled.size();
    const bool titled = !figures || under_years;
    if (filled.size() >= usual) return titled && filled.size() > fullest ? row : *first;
    fullest = std::max(fullest, filled.size());
  }
  return first.value_or(0);
}

std::size_t column_called(const Cells& cells, std::size_t header, const std::string& title) {
  const std::string wanted = folded_title(title);
  std::size_t column = 0;
  while (column < cells.width(header) && folded_title(cells.at(header, column)) != wanted) ++column;
  return column;
}

}  // namespace

bool is_labelled(std::string_view text) {
  for (const std::string_view sign : {"*", "#", "---", "___", "```", "\u2020", "\u2021", "\u00A9", "\u203B"}) {
    if (text.starts_with(sign)) return text == sign || !is_missing_mark(text);
  }
  return text.ends_with(':') || text.find(": ") != std::string_view::npos ||
         text.find("\uFF1A") != std::string_view::npos;
}

bool is_words(std::string_view text) {
  const auto is_letter = [](char c) { return is_foreign(c) || ((c | ' ') >= 'a' && (c | ' ') <= 'z'); };
  return !is_missing_mark(text) && !is_figure(text) && std::any_of(text.begin(), text.end(), is_letter);
}

bool is_figure(std::string_view cell) {
  cell = without_flag(cell);
  return parse_number(cell, '.') || parse_number(cell, ',') || parse_interval(cell);
}

bool has_figure(const Cells& cells, std::size_t row) {
  const std::vector<std::string_view> filled = filled_cells(cells, row);
  return std::any_of(filled.begin(), filled.end(), is_figure);
}

std::size_t count_titles(const Cells& cells, std::size_t row, const Wanted& wanted) {
  const auto has = [&](const std::string& title) { return column_called(cells, row, title) < cells.width(row); };
  return static_cast<std::size_t>(std::count_if(wanted.columns.begin(), wanted.columns.end(), has));
}

std::size_t find_header(const Cells& cells, const Wanted& wanted) {
  std::size_t header = 0;
  std::size_t most = 0;
  for (std::size_t row = 0; row < std::min(cells.rows(), kMostRowsAbove) && most < wanted.columns.size(); ++row) {
    if (const std::size_t found = count_titles(cells, row, wanted); found > most) {
      std::tie(header, most) = std::pair(row, found);
    }
  }
  if (most > 0 &&
      (most == wanted.columns.size() || column_called(cells, header, wanted.columns[0]) < cells.width(header)))
    return header;
  // A cell of the data may have a wanted title by chance.
  const std::size_t by_shape = header_by_shape(cells);
  return most == 0 || (by_shape < header && cells.width(by_shape) >= cells.width(header)) ? by_shape : header;
}

std::size_t key_column(const Cells& cells, std::size_t header, const Wanted& wanted) {
  const std::size_t named =
      wanted.columns.empty() ? cells.width(header) : column_called(cells, header, wanted.columns[0]);
  if (named < cells.width(header)) return named;
  const std::size_t sample = std::min(header + 2, cells.rows() - 1);
  std::size_t first = 0;
  while (cells.at(header, first).empty() && cells.at(sample, first).empty()) ++first;
  return first;
}

std::size_t find_footnotes(const Cells& cells, std::size_t header, std::size_t key, const Wanted& wanted) {
  if (header + 1 == cells.rows()) return cells.rows();
  // Where the data itself looks like notes, the look proves nothing.
  const std::string_view sample = filled_cells(cells, header + 1)[0];
  const bool wide = cells.width(header) > 1;
  std::size_t end = cells.rows();
  for (std::size_t row = cells.rows() - 1; row > header; --row) {
    const std::vector<std::string_view> filled = filled_cells(cells, row);
    // The rest of a note may begin with anything, even a key. It is a note only if a row above it is.
    const auto is_phrase = [](std::string_view cell) { return is_words(cell) && is_sentence(cell); };
    const bool may_be_rest = wide && std::all_of(filled.begin() + 1, filled.end(), is_phrase);
    if (wanted.is_data && wanted.is_data(cells.at(row, key))) {
      if (may_be_rest) continue;
      break;
    }
    const bool alone = filled.size() == 1 && is_words(filled[0]) && (wide || is_figure(sample));
    const bool prose = std::all_of(filled.begin() + 1, filled.end(), is_words);
    const bool numbered = filled.size() == 2 && filled[0].size() <= 2 && is_sentence(filled[1]);
    const bool spaced = is_words(filled[0]) && filled[0].find(' ') != std::string_view::npos;
    const bool labelled = is_labelled(filled[0]) && !is_labelled(sample) && !is_total_label(filled[0]);
    const bool set_apart = cells.number(row) > cells.number(row - 1) + 1;
    if (labelled || (wanted.is_data && ((spaced && prose) || numbered)) ||
        (alone && (set_apart || (is_sentence(filled[0]) && !is_sentence(sample))))) {
      end = row;
    } else if (!alone && !(may_be_rest && (wanted.is_data || filled.size() == 1))) {
      break;
    }
  }
  return end;
}

bool is_total_label(std::string_view cell) {
  static const std::set<std::string, std::less<>> kWords{
      "total",     "totals", "subtotal", "sum",   "totaal",   "totale", "totalt", "totaux", "gesamt",
      "insgesamt", "summe",  "summa",    "i alt", "yhteensä", "razem",  "ogółem", "celkem", "toplam",
      "итого",     "всего",  "合计",     "总计",  "合計",     "総計",   "総数",   "합계"};
  if (cell.size() < 3 || cell.size() > 60 || (cell[0] >= '0' && cell[0] <= '9' && is_figure(cell))) return false;
  std::string label = folded(cell);
  while (label.ends_with(':') || label.ends_with('*') || label.ends_with(' ')) label.pop_back();
  return kWords.contains(label) || label.starts_with("total ") || label.starts_with("total,") ||
         label.ends_with(" total");
}

bool is_whole_label(std::string_view cell) {
  const std::string label = folded(cell);
  return is_total_label(cell) || label == "all" || label == "both" || label == "both sexes" || label == "overall" ||
         (label.starts_with("all ") && !label.starts_with("all other"));
}

}  // namespace stipple
