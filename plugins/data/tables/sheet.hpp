// The one reader of tables: text files, workbooks and the attributes of GIS layers.
#pragma once

#include <stipple/kit/gis/gis.hpp>
#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/options.hpp>

#include "plugins/data/tables/layout.hpp"

namespace stipple {

struct SheetOptions {
  std::optional<std::string> sheet = {};
  std::optional<std::string> encoding = {};
  std::optional<std::string> decimal = {};
  std::string totals = "error";

  static void declare(OptionList<SheetOptions>& list) {
    list.add("sheet", &SheetOptions::sheet, "The sheet of a workbook, if several have the columns.");
    list.add("encoding", &SheetOptions::encoding, "The code page of the table, if it is guessed wrongly.");
    list.add("decimal", &SheetOptions::decimal, "The decimal mark, where the table leaves it in doubt, as in 1,200.")
        .choices({".", ","});
    list.add("totals", &SheetOptions::totals, "What to do with a row that looks like a total of other rows.")
        .choices({"error", "skip", "keep"})
        .fallback("error");
  }
};

/// The different texts of a column, in the order in which they first stand.
struct DistinctCells {
  std::vector<std::string_view> texts;
  std::vector<std::size_t> first_rows;
  std::vector<std::uint32_t> of_row;
};

/// What a column is for, which decides whether a cell such as 250.10 is a number or a code.
enum class ColumnUse { kValues, kAttribute, kMark, kClasses };

/// A table with a header. Its methods throw bad input that names the file and the line; `key` is the option to blame.
/// It must not outlive the call.
class Sheet {
 public:
  /// The header is the first row that has all the wanted columns. Titles above it and footnotes are passed over.
  static Sheet of_text(std::string_view text, const std::string& name, const SheetOptions& options,
                       const Wanted& wanted, const Call& call);
  /// The same for a sheet of a workbook.
  static Sheet of_cells(Cells cells, const std::string& name, const SheetOptions& options, const Wanted& wanted,
                        const Call& call);
  static Sheet of_layer(const Layer& layer, const std::string& name, const SheetOptions& options, const Call& call);

  const std::string& name() const { return name_; }
  const std::vector<std::string>& header() const { return header_; }
  /// All that a column can be called, in a header of several rows.
  std::vector<std::string> titles_of(std::size_t column) const;
  std::size_t rows() const { return rows_.size(); }
  std::string_view cell(std::size_t row, std::size_t column) const { return cells_.at(rows_[row], column); }
  DistinctCells distinct(std::size_t column) const;
  /// Drops the other rows.
  void keep(const std::vector<bool>& rows);
  /// "line 4".
  std::string where(std::size_t row) const;
  /// Call it for each row of a loop, so that the run can be interrupted.
  void pulse(std::size_t row) const {
    if (row % 16384 == 0) call_.progress(0);
  }

  /// Letter case and spaces matter only if they are needed to tell columns apart.
  std::optional<std::size_t> find(const std::string& title, const char* key) const;
  std::size_t column(const std::string& title, const char* key) const;
  /// The decimal mark of a column's text: the one that the user gave, or that it or the rest of the table reveals.
  char decimal_mark(std::size_t column) const;
  /// Makes the doubt about a cell such as 1.234 a warning, and its point a decimal mark.
  void assume_point() { assumes_point_ = true; }
  std::optional<double> number(std::size_t row, std::size_t column, char decimal) const;
  /// NaN for a missing value.
  std::vector<double> numbers(std::size_t column, const char* key) const;
  /// As numbers if every cell is one and none is a code such as 007; else as text. A row past the last has no value.
  /// `symbols` are texts that stand for a number, or for NaN.
  void add_column(ColumnSet& to, const std::string& title, std::size_t column, std::span<const std::size_t> rows,
                  ColumnUse use = ColumnUse::kValues, const Map<double>& symbols = {}) const;
  std::vector<std::size_t> all_rows() const;

  /// Refuses, drops or keeps a last row that is labelled as a total, or that holds the sums of all of `summed`.
  void settle_last_total(const std::vector<std::size_t>& summed = {});
  bool skips_totals() const { return options_.totals == "skip"; }
  /// Whether a row is to be skipped that, for `reason`, looks like a total. Throws unless the user has said.
  bool skips_total(std::size_t row, const std::string& reason) const;

 private:
  Sheet(Cells cells, std::string name, const SheetOptions& options, const Call& call, const char* row_word);

  struct Clues {
    std::optional<char> mark;
    std::optional<std::size_t> doubtful_row;
  };
  Clues clues(std::size_t column) const;
  std::optional<char> mark_of_table() const;
  bool holds_codes(std::size_t column, std::span<const std::size_t> rows, char decimal, ColumnUse use) const;
  void lay_out(const Wanted& wanted);
  void warn_of_data_passed_over(std::size_t top, std::size_t end, std::size_t key, const Wanted& wanted) const;
  void check_rows(char separator) const;

  Cells cells_;
  std::string name_;
  SheetOptions options_;
  Call call_;
  const char* row_word_;
  std::vector<std::string> header_;
  std::vector<std::vector<std::string>> other_titles_;
  std::vector<std::size_t> rows_;  // of the cells
  bool has_types_ = false;         // the file says which cells are numbers and which are text
  bool has_flags_ = false;         // it is laid out as Eurostat's tables are
  bool point_is_usual_ = false;
  bool assumes_point_ = false;
  mutable std::optional<std::optional<char>> mark_of_table_;
};

}  // namespace stipple
