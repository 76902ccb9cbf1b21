#include <fmt/core.h>

#include <stipple/kit/numerics/statistics.hpp>
#include <stipple/wrapper/component.hpp>
#include <stipple/wrapper/table.hpp>

namespace stipple {
namespace {

struct Summarise {
  static constexpr auto name = "table.summarise";
  static constexpr auto summary = "The mean, standard deviation and quantiles of tables along an axis, row by row.";
  static constexpr auto manual = R"(
Set `over` to the axis, such as "cases.repeat". Columns that name the rows, such as `region`, `parameter` or `r`, are
kept and must agree. Each other column of numbers, say `value`, gives `value_mean`, `value_sd`, and a column for each
quantile, such as `value_q2.5`. Missing values are left out, with a warning.)";

  struct Options {
    Gathered<Table> table;
    std::vector<double> quantiles;

    static void declare(OptionList<Options>& list) {
      list.add("table", &Options::table, "Any result that can be saved as CSV.");
      list.add("quantiles", &Options::quantiles, "The probabilities.")
          .at_least(0)
          .at_most(1)
          .fallback_toml("[0.025, 0.5, 0.975]");
    }
  };

  static void results(ResultList& list) { list.main(TableValue::Offers{}, "A row for each row of the input."); }

  static Value run(const Options& options, const Call& call) {
    if (options.table.size() == 1) {
      call.warn("table",
                "there is only one table to summarise\nSet `over` to an axis of the input, such as its repeats.");
    }
    std::vector<Columns> tables;
    for (const Table& table : options.table) tables.push_back(table.columns());
    const Columns& first = tables[0];
    for (const Columns& table : tables) require_alike(first, table);

    ColumnSet out;
    for (std::size_t index = 0; index < first.column_count; ++index) {
      const Column& column = first.columns[index];
      if (column.is_key) {
        out.borrow(column, first.row_count, options.table[0]);
      } else if (!column.is_text) {
        summarise(tables, index, options, call, out);
      }
    }
    return make_table(std::move(out));
  }

  static void require_alike(const Columns& first, const Columns& other) {
    const auto refuse = [](const std::string& difference) {
      throw bad_input("table", "the tables cannot be compared row by row: " + difference,
                      "Summarise a result with the same rows in every cell, such as counts in regions or a measure.");
    };
    if (first.row_count != other.row_count)
      refuse(fmt::format("one has {} rows and another {}", first.row_count, other.row_count));
    if (first.names() != other.names()) refuse("they have different columns");
    for (std::size_t index = 0; index < first.column_count; ++index) {
      const Column& a = first.columns[index];
      const Column& b = other.columns[index];
      if (a.is_text != b.is_text) refuse(fmt::format("'{}' is text in only some", a.name));
      for (std::size_t row = 0; a.is_key && row < first.row_count; ++row) {
        if (a.is_text ? cell_text(a, row) == cell_text(b, row) : a.numbers[row] == b.numbers[row]) continue;
        refuse(fmt::format("'{}' is {} in one and {} in another", a.name, cell_text(a, row), cell_text(b, row)));
      }
    }
  }

  static void summarise(const std::vector<Columns>& tables, std::size_t index, const Options& options, const Call& call,
                        ColumnSet& out) {
    const std::string title = tables[0].columns[index].name;
    std::vector<std::vector<double>> made(2 + options.quantiles.size());
    bool gaps = false;
    for (std::size_t row = 0; row < tables[0].row_count; ++row) {
      std::vector<double> values;
      for (const Columns& table : tables) {
        if (!is_missing(table.columns[index], row)) values.push_back(table.columns[index].numbers[row]);
      }
      gaps = gaps || (!values.empty() && values.size() < tables.size());
      const Spread spread = spread_of(values);
      made[0].push_back(spread.mean());
      made[1].push_back(spread.sd());
      std::sort(values.begin(), values.end());
      for (std::size_t q = 0; q < options.quantiles.size(); ++q)
        made[2 + q].push_back(quantile(values, options.quantiles[q]));
    }
    if (gaps)
      call.warn("table", fmt::format("'{}' has no value in some cells, which are left out of its summary", title));
    out.numbers(title + "_mean", std::move(made[0])).numbers(title + "_sd", std::move(made[1]));
    for (std::size_t q = 0; q < options.quantiles.size(); ++q) {
      out.numbers(fmt::format("{}_q{:g}", title, 100 * options.quantiles[q]), std::move(made[2 + q]));
    }
  }
};

const Register<Summarise> registered;

}  // namespace
}  // namespace stipple
