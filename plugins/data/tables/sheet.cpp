#include "plugins/data/tables/sheet.hpp"

#include <fmt/core.h>

#include <fstream>
#include <map>
#include <numeric>

#include <stipple/kit/text/wording.hpp>

#include "plugins/data/tables/delimited.hpp"
#include "plugins/data/tables/encoding.hpp"
#include "plugins/data/tables/numbers.hpp"

namespace stipple {
namespace {

bool has_extension(const std::string& path, std::initializer_list<const char*> extensions) {
  const std::string lower = lower_case(path);
  return std::any_of(extensions.begin(), extensions.end(), [&](const char* end) { return lower.ends_with(end); });
}

bool is_workbook(const std::string& path) { return has_extension(path, {".xlsx", ".xlsm", ".xls", ".ods"}); }

std::string folded(std::string_view title) {
  std::string plain = lower_case(trimmed(title));
  std::erase_if(plain, [](char c) { return c == ' ' || c == '_' || c == '\n'; });
  return plain;
}

std::string read_bytes(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  for (std::string block(1U << 20U, '\0'); file;) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    bytes.append(block, 0, static_cast<std::size_t>(file.gcount()));
  }
  if (!file.eof()) throw bad_input("", fmt::format("{} cannot be read", path), "Check that you may read it.");
  return bytes;
}

Cells cells_of(const Layer& layer, const std::string& name, const SheetOptions& options, bool keep_empty) {
  Cells cells;
  for (const Feature& feature : layer.features) {
    for (const std::string& cell : feature.cells) {
      cells.add(trimmed(is_utf8(cell) ? cell : decode(cell, options.encoding.value_or("WINDOWS-1252"), name).text));
    }
    cells.end_row(static_cast<std::size_t>(&feature - layer.features.data()) + 1, keep_empty);
  }
  return cells;
}

std::optional<char> given_decimal(const SheetOptions& options) {
  return options.decimal ? std::optional(options.decimal->front()) : std::nullopt;
}

}  // namespace

std::string file_name(const std::string& path) { return path.substr(path.rfind('/') + 1); }

bool is_table_file(const std::string& path) {
  return is_workbook(path) || has_extension(path, {".csv", ".tsv", ".txt", ".dat"}) ||
         file_name(path).find('.') == std::string::npos;
}

Sheet Sheet::read(const std::string& path, const SheetOptions& options, const std::vector<std::string>& wanted,
                  const Call& call) {
  const std::string name = file_name(path);
  if (!is_table_file(path)) return of_layer(gis().read_layer(path, options.sheet.value_or("")), name, options);
  if (is_workbook(path)) {
    Sheet sheet;
    sheet.name_ = name;
    sheet.row_word_ = "row";
    sheet.cells_ = cells_of(gis().read_layer(path, options.sheet.value_or("")), name, options, false);
    sheet.decimal_ = given_decimal(options);
    sheet.find_header(wanted);
    return sheet;
  }
  const Decoded decoded = decode(read_bytes(path), options.encoding.value_or(""), name);
  if (!decoded.guessed.empty()) {
    call.warn("", fmt::format("{} is not in UTF-8 and was read as {}\nIf its letters come out wrong, set `encoding`.",
                              name, decoded.guessed));
  }
  return of_text(decoded.text, name, options, wanted);
}

Sheet Sheet::of_text(std::string_view text, const std::string& name, const SheetOptions& options,
                     const std::vector<std::string>& wanted) {
  Delimited parsed = parse_delimited(text, name);
  Sheet sheet;
  sheet.name_ = name;
  sheet.cells_ = std::move(parsed.cells);
  sheet.decimal_ = given_decimal(options);
  sheet.point_is_usual_ = parsed.separator == ',';
  sheet.find_header(wanted);
  for (std::size_t row = 0; row < sheet.rows(); ++row) {
    if (sheet.cells_.width(sheet.first_ + row) <= sheet.header_.size()) continue;
    throw bad_input(
        "",
        fmt::format("{}, {}: the row has {} cells, but the header has {}", name, sheet.where(row),
                    sheet.cells_.width(sheet.first_ + row), sheet.header_.size()),
        fmt::format("Name every column, and put quotes round a cell that contains '{}'.", parsed.separator));
  }
  return sheet;
}

Sheet Sheet::of_layer(const Layer& layer, const std::string& name, const SheetOptions& options) {
  Sheet sheet;
  sheet.name_ = name;
  sheet.row_word_ = "feature";
  sheet.cells_ = cells_of(layer, name, options, true);
  sheet.header_ = layer.columns;
  sheet.typed_numbers_ = layer.text_columns;
  sheet.typed_numbers_.flip();
  sheet.end_ = sheet.cells_.rows();
  sheet.decimal_ = given_decimal(options);
  return sheet;
}

void Sheet::find_header(const std::vector<std::string>& wanted) {
  if (cells_.rows() == 0) throw bad_input("", fmt::format("{} is empty", name_), "It needs a header and rows.");
  const std::size_t candidates = std::min<std::size_t>(cells_.rows(), 100);
  std::map<std::size_t, std::size_t> rows_of_width;
  std::size_t usual_width = 0;
  for (std::size_t row = 0; row < candidates; ++row) {
    if (++rows_of_width[cells_.width(row)] >= rows_of_width[usual_width]) usual_width = cells_.width(row);
  }
  std::size_t header = 0;
  std::pair<std::ptrdiff_t, bool> best{0, false};
  for (std::size_t row = 0; row < candidates; ++row) {
    std::vector<std::string> titles;
    for (std::size_t i = 0; i < cells_.width(row); ++i) titles.push_back(folded(cells_.at(row, i)));
    const auto has = [&](const std::string& title) {
      return std::count(titles.begin(), titles.end(), folded(title)) > 0;
    };
    const std::pair merit(std::count_if(wanted.begin(), wanted.end(), has),
                          titles.size() >= std::min<std::size_t>(usual_width, 2));
    if (merit > best) std::tie(best, header) = std::pair(merit, row);
  }
  for (std::size_t i = 0; i < cells_.width(header); ++i) header_.emplace_back(cells_.at(header, i));
  typed_numbers_.assign(header_.size(), false);
  first_ = header + 1;
  end_ = cells_.rows();
  drop_footnotes();
}

/// A footnote is a row at the end with nothing but words in its first cell.
void Sheet::drop_footnotes() {
  while (header_.size() > 1 && end_ > first_ && cells_.width(end_ - 1) == 1) {
    const std::string_view text = cells_.at(end_ - 1, 0);
    const bool has_letter =
        std::any_of(text.begin(), text.end(), [](char c) { return (c | ' ') >= 'a' && (c | ' ') <= 'z'; });
    if (!has_letter || text.find_first_of(" :*") == std::string_view::npos) return;
    --end_;
  }
}

std::string Sheet::where(std::size_t row) const { return fmt::format("{} {}", row_word_, cells_.number(first_ + row)); }

std::size_t Sheet::column(const std::string& title, const char* key) const {
  std::vector<std::size_t> found;
  for (const bool exactly : {true, false}) {
    for (std::size_t i = 0; i < header_.size(); ++i) {
      if (exactly ? header_[i] == title : folded(header_[i]) == folded(title)) found.push_back(i);
    }
    if (found.size() == 1) return found[0];
    if (found.size() > 1) {
      throw bad_input(key, fmt::format("{} has {} columns called '{}'", name_, found.size(), title),
                      "Rename all but one.");
    }
  }
  throw bad_input(key, fmt::format("{} has no column '{}'", name_, title), choose_from(title, header_, "columns"));
}

Sheet::Clues Sheet::clues(std::size_t column) const {
  Clues found;
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::string_view text = cell(row, column);
    if (text.find_first_of(".,") == std::string_view::npos) continue;
    const bool as_point = parse_number(text, '.').has_value();
    const bool as_comma = parse_number(text, ',').has_value();
    if (as_point != as_comma) return {as_point ? Clue::kPoint : Clue::kComma, std::nullopt};
    const bool plain = point_is_usual_ && text.find(',') == std::string_view::npos;
    if (as_point && !plain && !found.doubtful_row) found.doubtful_row = row;
  }
  return found;
}

char Sheet::decimal_mark(std::size_t column) const {
  if (typed_numbers_[column]) return '.';
  if (decimal_) return *decimal_;
  const Clues own = clues(column);
  if (!own.doubtful_row) return own.clue == Clue::kComma ? ',' : '.';
  bool point = false;
  bool comma = false;
  for (std::size_t other = 0; other < header_.size(); ++other) {
    const Clue clue = typed_numbers_[other] ? Clue::kNone : clues(other).clue;
    point = point || clue == Clue::kPoint;
    comma = comma || clue == Clue::kComma;
  }
  if (point != comma) return point ? '.' : ',';
  const std::string_view text = cell(*own.doubtful_row, column);
  throw bad_input("decimal",
                  fmt::format("{}, {}: '{}' in the column '{}' could be {} or {}", name_, where(*own.doubtful_row),
                              text, header_[column], *parse_number(text, '.'), *parse_number(text, ',')),
                  R"(For the first, set decimal = "."; for the second, decimal = ",".)");
}

std::vector<double> Sheet::numbers(std::size_t column, const char* key) const {
  const char decimal = decimal_mark(column);
  std::vector<double> values(rows());
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::optional<double> number = parse_number(cell(row, column), decimal);
    if (!number && !is_missing_mark(cell(row, column))) {
      throw bad_input(key,
                      fmt::format("{}, {}: '{}' in the column '{}' is not a number", name_, where(row),
                                  cell(row, column), header_[column]),
                      "Correct the cell.");
    }
    values[row] = number.value_or(kMissing);
  }
  return values;
}

void Sheet::add_column(ColumnSet& to, const std::string& title, std::size_t column,
                       std::span<const std::size_t> rows) const {
  const auto text_of = [&](std::size_t row) { return row < this->rows() ? cell(row, column) : std::string_view(); };
  const bool numeric = std::all_of(rows.begin(), rows.end(), [&](std::size_t row) {
    const std::string_view text = text_of(row);
    const bool code = text.size() > 1 && text.find_first_not_of("0123456789") == std::string_view::npos &&
                      (text[0] == '0' || text.size() > 15);
    return is_missing_mark(text) || (!code && (parse_number(text, '.') || parse_number(text, ',')));
  });
  const char decimal = numeric ? decimal_mark(column) : '.';
  std::vector<double> values;
  std::vector<std::string> texts;
  for (const std::size_t row : rows) {
    const std::optional<double> number = numeric ? parse_number(text_of(row), decimal) : std::nullopt;
    if (!number && !is_missing_mark(text_of(row))) break;
    values.push_back(number.value_or(kMissing));
  }
  if (values.size() == rows.size()) {
    to.numbers(title, std::move(values));
    return;
  }
  for (const std::size_t row : rows) texts.emplace_back(text_of(row));
  to.texts(title, texts);
}

std::vector<std::size_t> Sheet::all_rows() const {
  std::vector<std::size_t> all(rows());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace stipple
