#include <map>

#include "plugins/data/counts/counts.hpp"
#include "plugins/data/counts/join.hpp"
#include "plugins/data/tables/encoding.hpp"
#include "plugins/data/workbooks/ods.hpp"
#include "plugins/data/workbooks/xls.hpp"
#include "plugins/data/workbooks/xlsx.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/lone_call.hpp"

namespace stipple::fuzz {
namespace {

void read_columns(Sheet sheet) {
  sheet.settle_last_total({0});
  ColumnSet columns;
  for (std::size_t i = 0; i < sheet.header().size(); ++i)
    sheet.add_column(columns, sheet.header()[i], i, sheet.all_rows());
  require(columns.view().row_count == sheet.rows(), "rows were lost");
  for (const Column& column : columns.view()) {
    require(census_of(column.name).strays == 0, "a title is not UTF-8");
    for (std::size_t row = 0; row < sheet.rows(); ++row) {
      require(column.is_text ? census_of(cell_text(column, row)).strays == 0 : !std::isinf(column.numbers[row]),
              "a cell is neither text nor a finite number");
    }
  }
}

void read_tabs(const std::vector<Tab>& tabs) {
  const test::LoneCall call;
  for (const Tab& tab : tabs) read_columns(Sheet::of_cells(tab.read().cells, "t", {}, {}, call.get()));
}

CountOptions options_for(std::string_view letters) {
  const auto has = [&](char letter) { return letters.find(letter) != std::string_view::npos; };
  CountOptions options;
  options.count = "n";
  if (has('b')) options.by = {"week"};
  if (has('m')) options.symbols = Map<std::string>{{{"*", "<5"}, {"-99", "unknown"}}};
  options.missing = has('z') ? "zero" : (has('u') ? "unknown" : "error");
  options.fractional = has('r') ? "round" : "error";
  options.unmatched = has('k') ? "skip" : "error";
  options.duplicates = has('s') ? "sum" : (has('e') ? "same" : "error");
  if (has('T')) options.time = {"date"};
  if (has('T') && has('c')) options.cumulative = true;
  if (has('T') && has('a')) options.corrections = "earlier";
  if (has('T') && has('w')) options.period = "week";
  if (has('T') && has('d')) options.during = {"2021-01-06", "2021-02-01"};
  return options;
}

}  // namespace

bool table(std::string_view bytes) {
  const test::LoneCall call;
  std::string text;
  if (!accepted([&] { text = decode(std::string(bytes), "", "t.csv").text; })) return false;
  const bool as_points = accepted([&] {
    const Sheet sheet = Sheet::of_text(text, "t.csv", {}, {{"x", "y"}, is_figure}, call.get());
    require(sheet.numbers(sheet.column("x", ""), "").size() == sheet.rows(), "rows were lost");
  });
  return accepted([&] { read_columns(Sheet::of_text(text, "t.csv", {}, {}, call.get())); }) || as_points;
}

bool workbook(std::string_view bytes) {
  std::map<std::string, std::string_view> parts{
      {"xl/workbook.xml", "<w><sheet name='s' id='1'/></w>"},
      {"xl/_rels/workbook.xml.rels",
       "<r><Relationship Id='1' Type='worksheet' Target='a'/><Relationship Id='2' Type='sharedStrings' Target='b'/>"
       "<Relationship Id='3' Type='styles' Target='c'/></r>"}};
  for (const char* name : {"xl/a", "xl/b", "xl/c"}) {
    if (bytes.empty()) break;
    parts[name] = bytes.substr(0, bytes.find("\n~\n"));
    bytes.remove_prefix(std::min(bytes.size(), parts[name].size() + 3));
  }
  const auto hand_over = [&](const std::string& name, const std::function<void(std::string_view)>& receive) {
    if (parts.contains(name)) receive(parts[name]);
    return parts.contains(name);
  };
  return accepted([&] { read_tabs(xlsx_tabs(hand_over, "t.xlsx")); });
}

bool open_document(std::string_view bytes) {
  const auto hand_over = [&](const std::string& name, const std::function<void(std::string_view)>& receive) {
    if (name == "content.xml") receive(bytes);
    return name == "content.xml";
  };
  return accepted([&] { read_tabs(ods_tabs(hand_over, "t.ods")); });
}

bool old_workbook(std::string_view bytes) {
  return accepted([&] { read_tabs(xls_tabs(bytes, "t.xls")); });
}

bool counts(std::string_view bytes) {
  static const std::vector<std::string> names{"a", "007", "1000", "Zürich"};
  static const KeyMatcher matcher(names);
  const std::string_view letters = bytes.substr(0, bytes.find('\n'));
  const CountOptions options = options_for(letters);
  const bool skip_totals = letters.find('t') != std::string_view::npos;
  const test::LoneCall call;
  return accepted([&] {
    const Wanted wanted{{"id", "n"}, [](std::string_view key) { return matcher.could_match(key); }};
    const Sheet sheet = Sheet::of_text(decode(std::string(bytes.substr(letters.size())), "", "t.csv").text, "t.csv",
                                       {.totals = skip_totals ? "skip" : "error"}, wanted, call.get());
    const std::size_t key = sheet.column("id", "");
    const RowRegions rows = join(sheet, key, matcher, {"id", options.unmatched == "skip"}, call.get());
    const ReadCounts read =
        read_counts(sheet, {{sheet.column("n", "")}, rows, key}, RegionList::of(names), options, {}, call.get());
    const Counts& found = read.counts;
    require(!read.timeline || found.least.size() % read.timeline->periods.size() == 0, "a series lacks a period");
    std::vector<std::int32_t> regions = found.regions;
    regions.erase(std::unique(regions.begin(), regions.end()), regions.end());
    require(regions == std::vector{0, 1, 2, 3}, "the regions are not all there, in order");
    for (std::size_t i = 0; i < found.least.size(); ++i) {
      const double least = found.least[i];
      const double most = found.most[i];
      require(std::isfinite(least) && !std::signbit(least) && least <= most, "a count is no interval");
      require(least == std::round(least) && most == std::round(most), "a count is not whole");
    }
  });
}

}  // namespace stipple::fuzz
