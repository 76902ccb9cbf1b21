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
  std::size_t rows() const { return end_ - first_; }
  std::string_view cell(std::size_t row, std::size_t column) const { return cells_.at(first_ + row, column); }
  /// "line 4".
  std::string where(std::size_t row) const;
  /// Call it for each row of a loop, so that the run can be interrupted.
  void pulse(std::size_t row) const {
    if (row % 16384 == 0) call_.progress(0);
  }

  /// Letter case and spaces matter only if they are needed to tell columns apart.
  std::size_t column(const std::string& title, const char* key) const;
  /// The decimal mark of a column's text: the one that the user gave, or that it or the rest of the table reveals.
  char decimal_mark(std::size_t column) const;
  /// Makes the doubt about a cell such as 1.234 a warning, and its point a decimal mark.
  void assume_point() { assumes_point_ = true; }
  std::optional<double> number(std::size_t row, std::size_t column, char decimal) const;
  /// NaN for a missing value.
  std::vector<double> numbers(std::size_t column, const char* key) const;
  /// As numbers if every cell is one and none is a code such as 007; else as text.
  void add_column(ColumnSet& to, const std::string& title, std::size_t column, std::span<const std::size_t> rows) const;
  std::vector<std::size_t> all_rows() const;

  /// Refuses, drops or keeps a last row that is labelled as a total, or that holds the sums of all of `summed`.
  void settle_last_total(const std::vector<std::size_t>& summed = {});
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
  void lay_out(const Wanted& wanted);
  void check_rows(char separator) const;

  Cells cells_;
  std::string name_;
  SheetOptions options_;
  Call call_;
  const char* row_word_;
  std::vector<std::string> header_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
  bool point_is_usual_ = false;
  bool assumes_point_ = false;
  mutable std::optional<std::optional<char>> mark_of_table_;
};

}  // namespace stipple
