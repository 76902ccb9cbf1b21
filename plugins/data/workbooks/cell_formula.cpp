#include "plugins/data/workbooks/cell_formula.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <vector>

#include <stipple/kit/text/wording.hpp>

namespace stipple {
namespace {

const double kUnknown = std::nan("");

/// Whatever it does not know makes the result NaN, and ends the parsing.
class Parser {
 public:
  Parser(std::string_view text, const CellLookup& lookup) : text_(text), lookup_(lookup) {}

  double formula() {
    take("of:");
    take("=");
    const double value = comparison();
    return failed_ || !trimmed(text_).empty() || !std::isfinite(value) ? kUnknown : value + 0.0;  // no -0
  }

 private:
  bool take(std::string_view sign) {
    while (text_.starts_with(' ')) text_.remove_prefix(1);
    if (failed_ || !text_.starts_with(sign)) return false;
    text_.remove_prefix(sign.size());
    return true;
  }
  double fail() {
    failed_ = true;
    return kUnknown;
  }

  double comparison() {
    const double left = sum();
    for (const std::string_view sign : {"<=", ">=", "<>", "<", ">", "="}) {
      if (!take(sign)) continue;
      const double right = sum();
      // A spreadsheet takes numbers for equal that differ only by rounding, each by a rule of its own.
      if (left != right && !(std::abs(left - right) > 1e-13 * std::abs(left))) return kUnknown;
      // As a result or an argument of SUM, it would be TRUE or FALSE, which is no number.
      if (!in_condition_) return fail();
      return sign.find(left < right ? '<' : (left > right ? '>' : '=')) == std::string_view::npos ? 0 : 1;
    }
    return left;
  }

  double sum() {
    double value = product();
    for (bool plus = false; (plus = take("+")) || take("-");) value += plus ? product() : -product();
    return value;
  }

  double product() {
    double value = factor();
    for (bool times = false; (times = take("*")) || take("/");) {
      const double other = factor();
      value = times ? value * other : (other == 0 ? kUnknown : value / other);
    }
    return value;
  }

  double factor() {
    if (++depth_ > 16) return fail();
    const double value = take("-") ? -factor() : (take("+") ? factor() : operand());
    --depth_;
    return value;
  }

  double operand() {
    if (take("(")) {
      const double value = comparison();
      return take(")") ? value : fail();
    }
    const std::size_t letters = text_.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
    if (letters != std::string_view::npos && text_[letters] == '(') {
      const std::string name = lower_case(text_.substr(0, letters));
      text_.remove_prefix(letters + 1);
      return function(name);
    }
    if (const std::optional<Range> range = take_range()) {
      return range->first == range->last ? lookup_(range->first).value_or(0) : fail();
    }
    if (text_.empty() || text_.find_first_of("0123456789.") != 0) return fail();
    double value = 0;
    const auto [end, error] = std::from_chars(text_.data(), text_.data() + text_.size(), value);
    text_.remove_prefix(static_cast<std::size_t>(end - text_.data()));
    return error == std::errc() ? value : fail();
  }

  struct Range {
    CellPlace first;
    CellPlace last;
  };

  /// B2:C3, or [.B2:.C3].
  std::optional<Range> take_range() {
    const bool bracketed = take("[.");
    const std::optional<CellPlace> first = take_cell_name(text_);
    const std::optional<CellPlace> last = first && take(bracketed ? ":." : ":") ? take_cell_name(text_) : first;
    if (first && last && first->row <= last->row && first->column <= last->column && (!bracketed || take("]"))) {
      return Range{*first, *last};
    }
    if (first || bracketed) fail();
    return std::nullopt;
  }

  /// An argument that is a cell or a range adds the cells that are not empty.
  void add_argument(std::vector<double>& values) {
    const std::string_view start = text_;
    const std::optional<Range> range = take_range();
    if (!range || trimmed(text_).find_first_of(",;)") != 0) {
      text_ = start;
      return values.push_back(comparison());
    }
    for (std::size_t row = range->first.row; row <= range->last.row; ++row) {
      for (std::size_t column = range->first.column; column <= range->last.column; ++column) {
        const std::optional<double> value = lookup_({row, column});
        if (value) values.push_back(*value);
        if (value && std::isnan(*value)) return;
      }
    }
  }

  double function(const std::string& name) {
    const bool aggregate = name == "sum" || name == "min" || name == "max" || name == "average" || name == "count";
    const bool outer = in_condition_;
    std::vector<double> values;
    do {
      in_condition_ = name == "if" && values.empty();
      aggregate ? add_argument(values) : values.push_back(comparison());
    } while (take(",") || take(";"));
    in_condition_ = outer;
    if (!take(")")) return fail();
    if (name == "if" && values.size() == 3) return std::isnan(values[0]) ? kUnknown : values[values[0] != 0 ? 1 : 2];
    if (name == "abs" && values.size() == 1) return std::abs(values[0]);
    if (name == "sqrt" && values.size() == 1) return std::sqrt(values[0]);
    if (!aggregate) return fail();
    const double total = std::accumulate(values.begin(), values.end(), 0.0);
    const auto count = static_cast<double>(values.size());
    if (name == "sum" || std::isnan(total)) return total;
    if (name == "average") return values.empty() ? kUnknown : total / count;
    if (name == "count" || values.empty()) return count;
    return name == "min" ? *std::min_element(values.begin(), values.end())
                         : *std::max_element(values.begin(), values.end());
  }

  std::string_view text_;
  const CellLookup& lookup_;
  int depth_ = 0;
  bool in_condition_ = false;
  bool failed_ = false;
};

}  // namespace

std::string cell_name(CellPlace place) {
  std::string letters;
  for (std::size_t left = place.column; left > 0; left = (left - 1) / 26) {
    letters.insert(0, 1, static_cast<char>('A' + (left - 1) % 26));
  }
  return letters + std::to_string(place.row);
}

std::optional<CellPlace> take_cell_name(std::string_view& text) {
  CellPlace place;
  std::string_view rest = text.substr(text.starts_with('$') ? 1 : 0);
  for (int letters = 0; letters < 3 && !rest.empty() && rest[0] >= 'A' && rest[0] <= 'Z'; ++letters) {
    place.column = 26 * place.column + static_cast<std::size_t>(rest[0] - 'A') + 1;
    rest.remove_prefix(1);
  }
  if (rest.starts_with('$')) rest.remove_prefix(1);
  const char* end = std::from_chars(rest.data(), rest.data() + rest.size(), place.row).ptr;
  if (place.column == 0 || place.row == 0 || place.row > 1U << 30U) return std::nullopt;
  text = rest.substr(static_cast<std::size_t>(end - rest.data()));
  return place;
}

double evaluate_formula(std::string_view formula, const CellLookup& lookup) {
  return Parser(formula, lookup).formula();
}

}  // namespace stipple
