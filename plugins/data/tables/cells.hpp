#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stipple {

/// Rows of text cells as a file has them, before any is taken as the header.
class Cells {
 public:
  void add(std::string_view cell) {
    text_ += cell;
    cell_ends_.push_back(text_.size());
  }
  /// `number` is what the user's editor calls the row. A row with no text is dropped.
  void end_row(std::size_t number, bool keep_empty = false) {
    while (cell_ends_.size() > row_ends_.back() + 1 && cell_ends_.back() == cell_ends_.end()[-2]) cell_ends_.pop_back();
    if (cell_ends_.size() == row_ends_.back() + 1 && !keep_empty) return;
    row_ends_.push_back(cell_ends_.size() - 1);
    numbers_.push_back(number);
  }

  std::size_t rows() const { return numbers_.size(); }
  /// Up to the last cell with text.
  std::size_t width(std::size_t row) const { return row_ends_[row + 1] - row_ends_[row]; }
  std::size_t number(std::size_t row) const { return numbers_[row]; }
  std::string_view at(std::size_t row, std::size_t column) const {
    if (column >= width(row)) return {};
    const std::size_t cell = row_ends_[row] + column;
    return std::string_view(text_).substr(cell_ends_[cell], cell_ends_[cell + 1] - cell_ends_[cell]);
  }

 private:
  std::string text_;
  std::vector<std::size_t> cell_ends_{0};
  std::vector<std::size_t> row_ends_{0};
  std::vector<std::size_t> numbers_;
};

}  // namespace stipple
