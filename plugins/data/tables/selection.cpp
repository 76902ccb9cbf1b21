#include "plugins/data/tables/selection.hpp"

#include <fmt/core.h>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/written_time.hpp>

#include "plugins/data/tables/folding.hpp"
#include "plugins/data/tables/numbers.hpp"

namespace stipple {
namespace {

/// Where a cell lies on a scale: numbers, or times of one form. A class such as 30-39 covers a stretch.
struct Place {
  std::optional<WrittenTime::Form> scale;
  Interval stretch;
};

std::optional<Place> place_of(std::string_view text, std::optional<double> number) {
  if (number) return Place{std::nullopt, {*number, *number}};
  if (const std::optional<Interval> stretch = parse_class(text)) return Place{std::nullopt, *stretch};
  const std::optional<WrittenTime> time = parse_time(text);
  if (!time || time->form == WrittenTime::Form::kUnorderedDay) return std::nullopt;
  const double order = time->parts[0] * 1e4 + time->parts[1] * 100 + time->parts[2];
  return Place{time->form, {order, order}};
}

struct Bound {
  Place limit;
  bool is_lower;
  bool includes_limit;

  bool admits(double value) const {
    return value == limit.stretch.least ? includes_limit : (value > limit.stretch.least) == is_lower;
  }
};

/// Judges each of the different texts of a column once.
class ColumnTest {
 public:
  ColumnTest(const Sheet& sheet, std::size_t column) : sheet_(sheet), column_(column), cells_(sheet.distinct(column)) {
    named_.resize(cells_.texts.size());
    excluded_.resize(cells_.texts.size());
  }

  /// Returns whether the value means anything for this column. A cell that has the very text is no comparison.
  bool add(std::string_view value) {
    const bool literal = std::ranges::count(cells_.texts, value) > 0;
    if (!literal && value.starts_with("!=")) return mark(trimmed(value.substr(2)), excluded_);
    if (!literal && (value.starts_with('<') || value.starts_with('>'))) {
      const bool includes_limit = value.substr(1).starts_with('=');
      const std::string_view text = trimmed(value.substr(includes_limit ? 2 : 1));
      if (const std::optional<Place> limit = place_of(text, parse_number(text, '.'))) {
        bounds_.push_back({*limit, value[0] == '>', includes_limit});
        return true;
      }
    }
    names_any_ = true;
    return mark(value, named_);
  }

  std::vector<bool> passes(const Call& call) const {
    std::vector<bool> of_text(cells_.texts.size());
    std::vector<std::string> incomparable;
    const char decimal = bounds_.empty() ? '.' : sheet_.decimal_mark(column_);
    for (std::size_t i = 0; i < of_text.size(); ++i) {
      sheet_.pulse(i);
      of_text[i] = !excluded_[i] && (named_[i] || (!names_any_ && bounds_.empty()));
      if (of_text[i] || excluded_[i] || bounds_.empty()) continue;
      const std::optional<bool> within = is_within(i, decimal);
      of_text[i] = within.value_or(false);
      if (!within) incomparable.push_back(fmt::format("'{}'", excerpt(cells_.texts[i])));
    }
    if (!incomparable.empty() && incomparable.size() == of_text.size()) {
      throw bad_input("where",
                      fmt::format("{}: the cells of '{}', such as {}, cannot be compared with that limit",
                                  sheet_.name(), excerpt(sheet_.header()[column_]), incomparable[0]),
                      "List the values to keep. For dates in any spelling, use `time` and `during`.");
    }
    for (const std::size_t i : other_spellings_) {
      if (named_[i] || excluded_[i]) continue;
      call.warn("where",
                fmt::format("{}: '{}' in '{}' is not taken for the value that is spelt otherwise\nIf it means the "
                            "same, add it to the list in `where`.",
                            sheet_.name(), excerpt(cells_.texts[i]), excerpt(sheet_.header()[column_])));
    }
    if (!incomparable.empty()) {
      call.warn("where", fmt::format("{}: left out the rows where '{}' is {}, which cannot be compared\n"
                                     "To keep them, add that text to the list in `where`.",
                                     sheet_.name(), excerpt(sheet_.header()[column_]), listed(incomparable)));
    }
    std::vector<bool> rows(sheet_.rows());
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row] = of_text[cells_.of_row[row]];
    return rows;
  }

  std::string choices(std::string_view value) const {
    std::vector<std::string> values;
    for (std::size_t i = 0; i < std::min<std::size_t>(cells_.texts.size(), 10000); ++i)
      values.push_back(excerpt(cells_.texts[i]));
    return choose_from(value, values, "values");
  }

 private:
  /// The very text if any cell has it, so that 250.1 is not 250.10. Else any spelling.
  bool mark(std::string_view value, std::vector<bool>& marks) {
    const std::string plain = folded(value);
    const std::optional<double> number = parse_number(value, '.');
    const bool literal = std::ranges::count(cells_.texts, value) > 0;
    bool found = false;
    for (std::size_t i = 0; i < marks.size(); ++i) {
      const std::string_view text = cells_.texts[i];
      if (number ? parse_number(text, '.') != number : folded(text) != plain) continue;
      found = true;
      literal&& text != value ? other_spellings_.push_back(i) : void(marks[i] = true);
    }
    return found;
  }

  /// A lower and a higher bound mean between the two. Other bounds each admit values of their own.
  std::optional<bool> is_within(std::size_t index, char decimal) const {
    const std::size_t row = cells_.first_rows[index];
    const std::string_view text = cells_.texts[index];
    const std::optional<double> number = sheet_.number(row, column_, decimal);
    const std::optional<Place> place = place_of(text, number ? number : parse_number(without_flag(text), decimal));
    if (!place || place->scale != bounds_[0].limit.scale) return std::nullopt;
    const bool between = bounds_.size() == 2 && bounds_[0].is_lower != bounds_[1].is_lower &&
                         bounds_[0].admits(bounds_[1].limit.stretch.least + (bounds_[0].is_lower ? 1e-9 : -1e-9));
    const auto admits = [&](double value) {
      const auto count = std::ranges::count_if(bounds_, [&](const Bound& bound) { return bound.admits(value); });
      return count >= (between ? 2 : 1);
    };
    const auto divides = [&](const Bound& bound) {
      return bound.admits(place->stretch.least) != bound.admits(place->stretch.most);
    };
    if (std::ranges::none_of(bounds_, divides)) return admits(place->stretch.least);
    throw bad_input("where",
                    fmt::format("{}, {}: the class '{}' of '{}' lies on both sides of the limit", sheet_.name(),
                                sheet_.where(row), excerpt(text), excerpt(sheet_.header()[column_])),
                    "Move the limit to an end of the class, or list the classes to keep.");
  }

  const Sheet& sheet_;
  std::size_t column_;
  DistinctCells cells_;
  std::vector<bool> named_;
  std::vector<bool> excluded_;
  std::vector<Bound> bounds_;
  std::vector<std::size_t> other_spellings_;  // of a value that stands in the column as it was given
  bool names_any_ = false;
};

Error no_such_column(const std::vector<const Sheet*>& sheets, const std::string& title) {
  std::vector<std::string> names;
  std::vector<std::string> titles;
  for (const Sheet* sheet : sheets) {
    names.push_back(sheet->name());
    for (const std::string& other : sheet->header()) titles.push_back(excerpt(other));
  }
  return bad_input("where", fmt::format("there is no column '{}' in {}", excerpt(title), listed(names)),
                   choose_from(title, titles, "columns"));
}

}  // namespace

std::vector<RowChoice> choose_rows(const std::vector<const Sheet*>& sheets, const WhereOptions& options,
                                   const Call& call) {
  std::vector<RowChoice> choices;
  if (!options.where) return choices;
  for (const auto& [title, values] : *options.where) {
    if (values.empty())
      throw bad_input("where", fmt::format("'{}' has no value", excerpt(title)), "List those to keep.");
    const std::size_t before = choices.size();
    std::optional<Error> empty;
    for (const Sheet* sheet : sheets) {
      const std::optional<std::size_t> column = sheet->find(title, "where");
      if (!column) continue;
      ColumnTest test(*sheet, *column);
      std::vector<std::string> texts;
      std::vector<std::string> unseen;
      for (const auto& value : values) {
        texts.push_back(value.index() == 0 ? exact_text(std::get<double>(value)) : std::get<std::string>(value));
        if (!test.add(texts.back())) unseen.push_back(excerpt(texts.back()));
      }
      std::vector<bool> passes = test.passes(call);
      const std::string cause = fmt::format("no row of {} has '{}' as ", sheet->name(), excerpt(title));
      if (std::ranges::count(passes, true) == 0 && !passes.empty()) {
        empty = bad_input("where", cause + excerpt(listed(texts)), test.choices(texts[0]));
        continue;
      }
      if (!unseen.empty()) call.warn("where", cause + listed(unseen) + "\n" + test.choices(unseen[0]));
      choices.push_back({sheet, *column, std::move(passes)});
    }
    if (choices.size() == before) throw empty ? Error(*empty) : no_such_column(sheets, title);
    if (empty)
      call.warn("where", empty->what() + (" The choice applies only to " + choices.back().sheet->name() + "."));
  }
  return choices;
}

std::vector<bool> rows_passing(const Sheet& sheet, const std::vector<RowChoice>& choices) {
  std::vector<bool> passes(sheet.rows(), true);
  for (const RowChoice& choice : choices) {
    for (std::size_t row = 0; row < passes.size() && choice.sheet == &sheet; ++row)
      passes[row] = passes[row] && choice.passes[row];
  }
  if (passes.empty() || std::ranges::count(passes, true) > 0) return passes;
  throw bad_input("where", fmt::format("no row of {} has all of these values together", sheet.name()),
                  "Leave out or change one of them.");
}

std::vector<bool> rows_where(const Sheet& sheet, const WhereOptions& options, const Call& call) {
  std::vector<bool> passes = rows_passing(sheet, choose_rows({&sheet}, options, call));
  if (options.where) call.tally("rows not chosen", static_cast<double>(std::ranges::count(passes, false)));
  return passes;
}

}  // namespace stipple
