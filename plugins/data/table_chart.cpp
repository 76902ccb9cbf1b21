#include <fmt/core.h>

#include <stipple/wrapper/chart.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/table.hpp>

#include "plugins/data/formula.hpp"

namespace stipple {
namespace {

class ChartTable {
 public:
  static constexpr auto name = "table.chart";
  static constexpr auto summary = "Computes columns from other results, and has the report draw them as lines.";
  static constexpr auto manual = R"(
In the formulas, `emd.value` is the column `value` of the step `emd`, and an axis such as `grid.k` is its value in this
cell. Tables with several rows must have equally many; a table with one row serves every row. The report draws the mean
over the repeats with a band of one standard deviation, and a panel for each row or further sweep.

)" STIPPLE_FORMULA_SYNTAX;

  struct Options {
    std::vector<Named<Table>> tables;
    std::string x;
    Map<std::string> y;
    std::string title;
    std::string x_label;
    std::string y_label;
    std::string along;
    bool log_x;
    bool log_y;

    static void declare(OptionList<Options>& list) {
      list.add("tables", &Options::tables, "The results that the formulas use.").required();
      list.add("x", &Options::x, "The formula of the horizontal axis.");
      list.add("y", &Options::y, "A name and a formula for each line.");
      list.add("title", &Options::title, "Shown above the chart.").fallback("");
      list.add("x_label", &Options::x_label, "By default, the formula.").fallback("");
      list.add("y_label", &Options::y_label, "Shown beside the vertical axis.").fallback("");
      list.add("along", &Options::along,
               "The swept axis that lines follow; by default the rows of a curve, or the longest sweep.")
          .fallback("");
      list.add("log_x", &Options::log_x, "A logarithmic horizontal axis.").fallback_toml("false");
      list.add("log_y", &Options::log_y, "A logarithmic vertical axis.").fallback_toml("false");
    }
  };
  using Offers = Interfaces<Table, Chart>;

  static void results(ResultList& list) { list.main(Offers{}, "The columns that name the rows, x, and each line."); }

  static void check(const Options& options) {
    Formula::variables_in(options.x, "x");
    if (options.y.empty()) throw bad_input("y", "there is no line to draw", "Write y = { name = \"formula\" }.");
    for (const auto& [title, formula] : options.y) {
      if (title == "x") throw bad_input("y", "a line cannot be called x", "Give it another name.");
      Formula::variables_in(formula, "y");
    }
  }

  static Value run(const Options& options, const Call& call) { return make_value<ChartTable>(options, call); }

  ChartTable(Options options, const Call& call) : options_(std::move(options)) {
    std::size_t rows = 1;
    for (const Named<Table>& input : options_.tables) {
      const Columns table = input.value.columns();
      if (table.row_count == 1 || table.row_count == rows) continue;
      if (rows != 1) {
        throw bad_input("tables",
                        fmt::format("'{}' has {} rows, and an earlier table {}", input.name, table.row_count, rows),
                        "Chart tables with the same rows, or with one row.");
      }
      rows = table.row_count;
      for (const Column& column : table) {
        if (column.is_key) columns_.borrow(column, rows, input.value);
      }
    }

    std::vector<std::string> names;
    std::vector<std::vector<double>> values;
    for (const Named<Table>& input : options_.tables) {
      const Columns table = input.value.columns();
      for (const Column& column : table) {
        if (column.is_text) continue;
        names.push_back(input.name + "." + column.name);
        values.emplace_back(column.numbers, column.numbers + table.row_count);
        values.back().resize(rows, table.row_count == 1 ? column.numbers[0] : kMissing);
      }
    }
    bool along_found = options_.along.empty();
    for (const stipple_coordinate& at : call.coordinates()) {
      names.emplace_back(at.axis);
      values.emplace_back(rows, at.number);
      along_found = along_found || options_.along == at.axis;
    }
    if (!along_found)
      throw bad_input("along", "the tables have no axis '" + options_.along + "'", "`stipple check` lists the axes.");

    std::vector<const double*> columns;
    std::string all_names;
    for (std::size_t i = 0; i < names.size(); ++i) {
      columns.push_back(values[i].data());
      all_names += " " + names[i];
    }
    const auto add = [&](const std::string& title, const std::string& text, const char* key) {
      const auto formula =
          call.memo({}, text + "\n" + all_names, [&] { return std::make_shared<Formula>(text, names, key); });
      std::vector<double> out(rows);
      (*formula)->evaluate(columns, rows, out.data());
      columns_.numbers(title, std::move(out));
    };
    add("x", options_.x, "x");
    for (const auto& [title, text] : options_.y) add(title, text, "y");
    options_.tables.clear();
  }

  Columns table() const { return columns_.view(); }
  stipple_chart chart() const {
    return {options_.title.c_str(),   (options_.x_label.empty() ? options_.x : options_.x_label).c_str(),
            options_.y_label.c_str(), options_.along.c_str(),
            options_.log_x,           options_.log_y};
  }

 private:
  Options options_;
  ColumnSet columns_;
};

const Register<ChartTable> registered;

}  // namespace
}  // namespace stipple
