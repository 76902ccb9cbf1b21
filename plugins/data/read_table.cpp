#include <set>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/wrapper/component.hpp>

#include "plugins/data/files/table_file.hpp"
#include "plugins/data/tables/selection.hpp"

namespace stipple {
namespace {

struct ReadTable {
  static constexpr auto name = "read.table";
  static constexpr auto summary = "Reads a table from a CSV file or a workbook.";
  static constexpr auto manual = "A column holds numbers if every cell is one, unless some are codes such as 007.";

  struct Options : WhereOptions, SheetOptions {
    FilePath path;

    static void declare(OptionList<Options>& list) {
      list.add("path", &Options::path, "The file.");
      list.include<WhereOptions>();
      list.include<SheetOptions>();
    }
  };

  static void results(ResultList& list) { list.main(TableValue::Offers{}, "The file's columns."); }

  static Value run(const Options& options, const Call& call) {
    Sheet sheet = blaming("path", [&] { return read_sheet(options.path, options, {}, call); });
    sheet.keep(rows_where(sheet, options, call));
    sheet.settle_last_total();
    const std::vector<std::size_t> rows = sheet.all_rows();
    ColumnSet columns;
    std::set<std::string> titles;
    for (std::size_t i = 0; i < sheet.header().size(); ++i) {
      const std::string& title = sheet.header()[i];
      const auto is_blank = [&](std::size_t row) { return sheet.cell(row, i).empty(); };
      if (title.empty() && std::all_of(rows.begin(), rows.end(), is_blank)) continue;
      if (!title.empty() && !titles.insert(title).second) {
        throw bad_input("path", sheet.name() + " has several columns called '" + excerpt(title) + "'",
                        "Rename all but one.");
      }
      sheet.add_column(columns, title.empty() ? "column_" + std::to_string(i + 1) : title, i, rows);
    }
    return make_table(std::move(columns));
  }
};

const Register<ReadTable> registered;

}  // namespace
}  // namespace stipple
