#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include <stipple/kit/pool.hpp>

namespace stipple {

/// What every manual page of a component with formulas says of them.
#define STIPPLE_FORMULA_SYNTAX                                                                                     \
  "Formulas have `+ - * / ^`, comparisons, `&&`, `||`, `test ? a : b`, `pi`, and the functions exp, log, log10,\n" \
  "sqrt, abs, min, max, floor, ceil, sin, cos, tan and their kin."

/// A user's formula, by muParser. Any thread may evaluate it.
class Formula {
 public:
  /// Throws bad input, against the option `key`, if the text is not one formula in these variables.
  Formula(std::string text, std::vector<std::string> variables, std::string key);
  ~Formula();

  /// The names that a formula uses as variables.
  static std::vector<std::string> variables_in(const std::string& text, const std::string& key);

  const std::string& text() const { return text_; }
  /// There is a column for each variable. The result is NaN where one that is used is.
  void evaluate(std::span<const double* const> columns, std::size_t count, double* out) const;

 private:
  struct Parser;

  std::string text_;
  std::vector<std::string> variables_;
  std::vector<std::size_t> used_;
  Pool<Parser> parsers_;
};

}  // namespace stipple
