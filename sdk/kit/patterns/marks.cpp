#include <fmt/core.h>

#include <stipple/kit/patterns/marks.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple {

const Column& find_mark(const Points& points, const std::string& mark) {
  const Columns marks = points.marks();
  if (const Column* found = marks.find(mark)) return *found;
  throw bad_input("mark", fmt::format("the points have no mark '{}'", mark),
                  choose_from(mark, marks.names(), "marks") + " Points that are read carry the columns in `marks`.");
}

std::vector<std::size_t> rows_with_mark(const Points& points, const std::string& mark, const MarkValue& value,
                                        const char* key) {
  const Column& column = find_mark(points, mark);
  const auto* number = std::get_if<double>(&value);
  const std::string wanted = number != nullptr ? exact_text(*number) : std::get<std::string>(value);
  if (column.is_text && points.size() > 0) {
    const std::vector<std::string> labels(column.labels, column.labels + column.label_count);
    if (std::count(labels.begin(), labels.end(), wanted) == 0) {
      throw bad_input(key, fmt::format("the mark '{}' is never '{}'", mark, wanted),
                      choose_from(wanted, labels, "values"));
    }
  }
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (cell_text(column, row) == wanted) rows.push_back(row);
  }
  return rows;
}

}  // namespace stipple
