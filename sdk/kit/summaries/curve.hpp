// Reading the tables that summaries give.
#pragma once

#include <stipple/wrapper/table.hpp>

namespace stipple {

class Curve {
 public:
  /// Any table with a column of numbers called `value`. Otherwise throws bad input against the option `key`.
  Curve(Table table, const char* key);

  std::size_t size() const { return values_.size(); }
  std::span<const double> values() const { return values_; }
  /// From the last key of numbers; without one, the rows count from 1.
  double r(std::size_t row) const { return r_ != nullptr ? r_[row] : static_cast<double>(row + 1); }
  /// Whether one of the curves that follow each other in the table starts here.
  bool starts(std::size_t row) const { return row == 0 || !(r(row) > r(row - 1)); }
  /// The weights of the trapezoid rule; 1 for a curve of a single value.
  std::vector<double> widths() const;

  /// Throws bad input against the option `key` unless the two have the same r.
  void require_same_grid(const Curve& other, const char* key) const;

 private:
  Table table_;
  const double* r_ = nullptr;
  std::span<const double> values_;
};

}  // namespace stipple
