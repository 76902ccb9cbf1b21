#include <stipple/wrapper/component.hpp>

#include "plugins/data/tables/sheet.hpp"

namespace stipple {
namespace {

struct ReadTable {
  static constexpr auto name = "read.table";
  static constexpr auto summary = "Reads a table from a CSV file or a workbook.";
  static constexpr auto manual = "A column holds numbers if every cell is one, unless some are codes such as 007.";

  struct Options : SheetOptions {
    FilePath path;

    static void declare(OptionList<Options>& list) {
      list.add("path", &Options::path, "The file.");
      list.include<SheetOptions>();
    }
  };

  static void results(ResultList& list) { list.main(TableValue::Offers{}, "The file's columns."); }

  static Value run(const Options& options, const Call& call) {
    const Sheet sheet = blaming("path", [&] { return Sheet::read(options.path, options, {}, call); });
    const std::vector<std::size_t> rows = sheet.all_rows();
    ColumnSet columns;
    for (std::size_t i = 0; i < sheet.header().size(); ++i) sheet.add_column(columns, sheet.header()[i], i, rows);
    return make_table(std::move(columns));
  }
};

const Register<ReadTable> registered;

}  // namespace
}  // namespace stipple
