#include <fmt/core.h>

#include <stipple/kit/summaries/curve.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple {

Curve::Curve(Table table, const char* key) : table_(std::move(table)) {
  const Columns columns = table_.columns();
  const Column* value = columns.find("value");
  if (value == nullptr || value->is_text) {
    throw bad_input(key, fmt::format("this is no curve: its columns are {}", listed(columns.names())),
                    "Give a table with numbers in the column `value`, such as the result of estimator.summary.");
  }
  values_ = {value->numbers, columns.row_count};
  for (const Column& column : columns) {
    if (!column.is_text && (column.is_key || std::string_view(column.name) == "r")) r_ = column.numbers;
  }
}

std::vector<double> Curve::widths() const {
  std::vector<double> widths(size());
  for (std::size_t row = 1; row < size(); ++row) {
    if (starts(row)) continue;
    widths[row] = (r(row) - r(row - 1)) / 2;
    widths[row - 1] += widths[row];
  }
  std::replace(widths.begin(), widths.end(), 0.0, 1.0);
  return widths;
}

void Curve::require_same_grid(const Curve& other, const char* key) const {
  const auto refuse = [key](const std::string& difference) {
    throw bad_input(key, "the curves are on different grids: " + difference,
                    "Use one summary step for all, and give it `r` or `r_max` if the patterns' domains differ.");
  };
  if (size() != other.size()) refuse(fmt::format("one has {} values of r and another {}", size(), other.size()));
  for (std::size_t row = 0; row < size(); ++row) {
    if (!(std::abs(r(row) - other.r(row)) <= 1e-9 * std::abs(r(row)))) {
      refuse(fmt::format("r is {:.10g} in one where it is {:.10g} in another", r(row), other.r(row)));
    }
  }
}

}  // namespace stipple
