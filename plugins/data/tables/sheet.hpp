// The one reader of tables: text files, workbooks and the attributes of GIS layers.
#pragma once

#include <stipple/kit/gis/gis.hpp>
#include <stipple/wrapper/call.hpp>
#include <stipple/wrapper/options.hpp>

#include "plugins/data/tables/cells.hpp"

namespace stipple {

struct SheetOptions {
  std::optional<std::string> sheet;
  std::optional<std::string> encoding;
  std::optional<std::string> decimal;

  static void declare(OptionList<SheetOptions>& list) {
    list.add("sheet", &SheetOptions::sheet, "The sheet of a workbook that has several.");
    list.add("encoding", &SheetOptions::encoding, "The code page of a text file, if it is guessed wrongly.");
    list.add("decimal", &SheetOptions::decimal, "The decimal mark, where the table leaves it in doubt, as in 1,200.")
        .choices({".", ","});
  }
};

std::string file_name(const std::string& path);
/// By the extension: a text table or a workbook, not a GIS file.
bool is_table_file(const std::string& path);

/// A table with a header. Its methods throw bad input that names the file and the line; `key` is the option to blame.
class Sheet {
 public:
  /// The header is the first row that has all the `wanted` columns, so titles above it are passed over.
  static Sheet read(const std::string& path, const SheetOptions& options, const std::vector<std::string>& wanted,
                    const Call& call);
  static Sheet of_text(std::string_view text, const std::string& name, const SheetOptions& options,
                       const std::vector<std::string>& wanted);
  static Sheet of_layer(const Layer& layer, const std::string& name, const SheetOptions& options);

  const std::string& name() const { return name_; }
  const std::vector<std::string>& header() const { return header_; }
  std::size_t rows() const { return end_ - first_; }
  std::string_view cell(std::size_t row, std::size_t column) const { return cells_.at(first_ + row, column); }
  /// "line 4".
  std::string where(std::size_t row) const;

  /// Letter case and spaces matter only if they are needed to tell columns apart.
  std::size_t column(const std::string& title, const char* key) const;
  /// The decimal mark of a column: the one that the user gave, or that its cells or the rest of the table reveal.
  char decimal_mark(std::size_t column) const;
  /// NaN for a missing value.
  std::vector<double> numbers(std::size_t column, const char* key) const;
  /// As numbers if every cell is one and none is a code such as 007; else as text.
  void add_column(ColumnSet& to, const std::string& title, std::size_t column, std::span<const std::size_t> rows) const;
  std::vector<std::size_t> all_rows() const;

 private:
  enum class Clue { kNone, kPoint, kComma };
  struct Clues {
    Clue clue = Clue::kNone;
    std::optional<std::size_t> doubtful_row;
  };
  Clues clues(std::size_t column) const;
  void find_header(const std::vector<std::string>& wanted);
  void drop_footnotes();

  std::string name_;
  const char* row_word_ = "line";
  Cells cells_;
  std::vector<std::string> header_;
  std::vector<bool> typed_numbers_;  // the file itself says that the column holds numbers
  std::size_t first_ = 0;
  std::size_t end_ = 0;
  std::optional<char> decimal_;
  bool point_is_usual_ = true;
};

}  // namespace stipple
