#include "plugins/data/tables/header.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "plugins/data/tables/folding.hpp"
#include "plugins/data/tables/numbers.hpp"
#include "plugins/data/tables/titles.hpp"

namespace stipple {
namespace {

constexpr std::size_t kMostHeaderRows = 4;
constexpr std::size_t kRowsSampled = 20;

bool is_year(std::string_view cell) { return cell.size() == 4 && parse_number(cell, '.') >= 1800 && cell < "2200"; }

class HeaderReader {
 public:
  HeaderReader(const Cells& cells, std::size_t row, const Wanted& wanted)
      : cells_(cells), wanted_(wanted), main_(row), key_(key_column(cells, row, wanted)), header_{row, row} {}

  Header read() {
    while (height() < kMostHeaderRows && continues_below()) ++header_.bottom;
    while (height() < kMostHeaderRows && continues_above()) --header_.top;
    name_columns();
    return std::move(header_);
  }

 private:
  std::size_t height() const { return header_.bottom - header_.top + 1; }
  bool is_data(std::size_t row) const { return wanted_.is_data && wanted_.is_data(cells_.at(row, key_)); }
  std::size_t width() const {
    std::size_t most = 0;
    for (std::size_t row = header_.top; row <= header_.bottom; ++row) most = std::max(most, cells_.width(row));
    return most;
  }
  bool is_named(std::size_t column) const {
    std::size_t row = header_.top;
    while (row <= header_.bottom && cells_.at(row, column).empty()) ++row;
    return row <= header_.bottom;
  }

  /// Whether most of the filled cells in the first rows below `row` pass the test.
  bool mostly_below(std::size_t row, std::size_t column, bool (*test)(std::string_view)) const {
    int balance = 0;
    for (std::size_t below = row + 1; below < std::min(cells_.rows(), row + 1 + kRowsSampled); ++below) {
      const std::string_view cell = cells_.at(below, column);
      if (cells_.width(below) > 1 && !is_missing_mark(cell)) balance += test(cell) ? 1 : -1;
    }
    return balance > 0;
  }

  bool continues_below() const {
    const std::size_t row = header_.bottom + 1;
    if (row + 1 >= cells_.rows() || is_data(row) || cells_.width(row) < 2) return false;
    return has_figure(cells_, row) ? names_periods(row) : describes_columns(row);
  }

  /// Words above every column of numbers. A first row of data with symbols for its numbers looks much the same.
  bool describes_columns(std::size_t row) const {
    std::set<std::string_view> labels;
    std::size_t above_figures = 0;
    for (std::size_t column = 0; column < std::max(width(), cells_.width(row)); ++column) {
      const std::string_view cell = cells_.at(row, column);
      if (cell.empty() || !mostly_below(row, column, has_digit)) continue;
      if (mostly_below(row, column, is_figure)) {
        if (!is_words(cell)) return false;
        ++above_figures;
      }
      for (std::size_t below = row + 1; below < cells_.rows(); ++below) {
        if (cells_.at(below, column) == cell && cells_.at(below, key_) != cells_.at(row, key_)) return false;
      }
      if (!has_digit(cell) || cell.size() > 20) labels.insert(cell);
    }
    return above_figures > 0 && (wanted_.is_data || cells_.at(row, key_).empty() || labels.size() > 1);
  }

  /// Years, weeks or ages in order, with no key beside them, under a title that spans them or names a time.
  bool names_periods(std::size_t row) const {
    if (!cells_.at(row, key_).empty()) return false;
    std::vector<double> numbers;
    bool spanned = false;
    for (std::size_t column = 0; column < cells_.width(row); ++column) {
      const std::string_view cell = cells_.at(row, column);
      if (!is_figure(cell)) continue;
      numbers.push_back(parse_interval(cell).value_or(Interval{parse_number(cell, '.').value_or(-1), 0}).least);
      spanned = spanned || !is_named(column) || names_a_time(cells_.at(header_.bottom, column));
    }
    const bool years = std::ranges::all_of(numbers, [](double year) { return year >= 1800 && year < 2200; });
    const bool in_order =
        numbers.size() > 1 && std::ranges::adjacent_find(numbers, std::greater_equal()) == numbers.end();
    const bool within_years = has_only_years(header_.bottom) && std::ranges::max(numbers) <= 53;
    return spanned && (years || in_order || within_years);
  }

  /// Beside any title of the keys.
  bool has_only_years(std::size_t row) const {
    std::size_t years = 0;
    for (std::size_t column = key_ + 1; column < cells_.width(row); ++column) {
      if (!cells_.at(row, column).empty() && !is_year(cells_.at(row, column))) return false;
      years += is_year(cells_.at(row, column)) ? 1U : 0U;
    }
    return years > 0;
  }

  /// The row above is needed if it names a column that has no title, or tells apart columns of one title.
  bool continues_above() const {
    if (header_.top == 0) return false;
    const std::size_t row = header_.top - 1;
    if (cells_.number(row) + 1 != cells_.number(header_.top) || is_data(row) || is_labelled(cells_.at(row, 0)))
      return false;
    std::size_t filled = 0;
    bool supplies = false;
    bool repeats = false;
    std::set<std::string_view> seen;
    for (std::size_t column = 0; column < width(); ++column) {
      filled += cells_.at(row, column).empty() ? 0U : 1U;
      supplies = supplies || (!is_named(column) && !cells_.at(row, column).empty());
      const std::string_view title = cells_.at(main_, column);
      repeats = repeats || (!title.empty() && !seen.insert(title).second);
    }
    if (header_.top == main_ && has_only_years(row) && cells_.at(row, key_).empty()) return true;
    return filled > 1 && (supplies || (repeats && header_.top == main_));
  }

  /// A title spans the empty cells to its right that have titles below them.
  std::vector<std::string> titles_in(std::size_t row) const {
    std::vector<std::string> titles(width());
    for (std::size_t column = 0; column < titles.size(); ++column) {
      titles[column] = cells_.at(row, column);
      const bool spanned = column > 0 && row < header_.bottom && !cells_.at(row + 1, column).empty() &&
                           !cells_.at(row + 1, column - 1).empty();
      if (titles[column].empty() && spanned) titles[column] = titles[column - 1];
    }
    return titles;
  }

  /// A column is called by the first of its titles that no other has, and else by all of them together.
  void name_columns() {
    header_.titles.resize(width());
    header_.other_titles.resize(width());
    std::vector<std::vector<std::string>> rows;
    std::map<std::string, int> uses;
    for (std::size_t row = header_.top; row <= header_.bottom; ++row) {
      for (const std::string& title : rows.emplace_back(titles_in(row))) ++uses[title];
    }
    for (std::size_t column = 0; column < header_.titles.size(); ++column) {
      std::vector<std::string>& others = header_.other_titles[column];
      std::string together;
      for (const std::vector<std::string>& row : rows) {
        if (row[column].empty() || std::ranges::count(others, row[column]) > 0) continue;
        others.push_back(row[column]);
        together += (together.empty() ? "" : " ") + row[column];
      }
      const std::string& main = rows[main_ - header_.top][column];
      const auto own = std::ranges::find_if(others, [&](const std::string& title) { return uses[title] == 1; });
      header_.titles[column] = !main.empty() && uses[main] == 1 ? main : own != others.end() ? *own : together;
      if (others.size() != 1) others.push_back(others.empty() ? "column_" + std::to_string(column + 1) : together);
    }
  }

  const Cells& cells_;
  const Wanted& wanted_;
  std::size_t main_;
  std::size_t key_;
  Header header_;
};

std::vector<std::string_view> split_at_commas(std::string_view text) {
  std::vector<std::string_view> parts;
  for (std::size_t comma = 0; comma != std::string_view::npos; text.remove_prefix(comma == text.npos ? 0 : comma + 1))
    parts.push_back(text.substr(0, comma = text.find(',')));
  return parts;
}

}  // namespace

Header read_header(const Cells& cells, std::size_t row, const Wanted& wanted) {
  return HeaderReader(cells, row, wanted).read();
}

bool is_packed_title(std::string_view title) {
  const std::size_t slash = title.find('\\');
  return slash != std::string_view::npos && slash > 0 && slash + 1 < title.size() &&
         title.find_first_of(" ;\"\r\n") == std::string_view::npos && title.find(',', slash) == std::string_view::npos;
}

std::optional<Cells> unpacked(const Cells& cells, bool keep_packed) {
  if (cells.rows() == 0 || !is_packed_title(cells.at(0, 0))) return std::nullopt;
  // What follows the backslash says what the other columns' titles are.
  const std::vector<std::string_view> titles = split_at_commas(cells.at(0, 0).substr(0, cells.at(0, 0).find('\\')));
  Cells made;
  made.reserve(cells.bytes());
  for (std::size_t row = 0; row < cells.rows(); ++row) {
    const std::vector<std::string_view> parts = row == 0 ? titles : split_at_commas(cells.at(row, 0));
    const bool note = cells.width(row) == 1 && parts.size() != titles.size();
    if (parts.size() != titles.size() && !note) return std::nullopt;
    if (keep_packed || note) made.add(cells.at(row, 0));
    for (std::size_t i = 0; i < parts.size() && !note; ++i) made.add(parts[i]);
    for (std::size_t column = 1; column < cells.width(row); ++column)
      made.add(cells.at(row, column), cells.is_stored_number(row, column));
    made.end_row(cells.number(row));
  }
  return made;
}

}  // namespace stipple
