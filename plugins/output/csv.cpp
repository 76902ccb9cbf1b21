#include <fmt/compile.h>

#include <array>

#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/sink.hpp>
#include <stipple/wrapper/table.hpp>

#include "plugins/output/file.hpp"
#include "plugins/output/region_columns.hpp"

namespace stipple {
namespace {

bool is_number(std::string_view text) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() && std::isfinite(number);
}

/// Spreadsheets pass over blanks before the sign, and in East Asia they take its full-width form too.
bool is_formula(std::string_view text) {
  if (text.starts_with('\t') || text.starts_with('\r')) return true;
  const std::string_view bare = trimmed(text);
  const std::array signs{"=", "+", "-", "@", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
  return std::any_of(signs.begin(), signs.end(), [&](const char* sign) { return bare.starts_with(sign); }) &&
         !is_number(text);
}

std::string escaped(std::string_view text) {
  const bool formula = is_formula(text);
  const bool quote = text.find_first_of(",\";\t\r\n") != std::string_view::npos;
  std::string out = std::string(quote ? "\"" : "") + (formula ? "'" : "");
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  return quote ? out + '"' : out;
}

class Csv {
 public:
  static constexpr auto name = "write.csv";
  static constexpr auto summary = "Saves any table as `.csv`.";
  static constexpr auto manual = R"(
UTF-8 with a header. Axis columns come first, numbers read back exactly, and a value that does not exist is an empty
cell. Text that a spreadsheet would run as a formula gets a leading apostrophe. Regions keep their
attributes.)";
  static constexpr std::uint32_t role = STIPPLE_WRITER;
  static constexpr const char* files[] = {".csv", nullptr};
  static constexpr const char* accepts[] = {Table::id, nullptr};

  Csv(const Call& call, const std::string& path, std::span<const Series> series)
      : call_(call), series_(series[0]), file_(path), region_columns_(call, false) {}

  void append(std::size_t /*series*/, std::size_t cell, const Value& value) {
    if (!value.offers(Regions::id)) return write_rows(cell, Table(value).columns());
    write_rows(cell, region_columns_.rows_of(Regions(value)).columns.view());
  }

  void commit(const char* /*record*/) {
    flush();
    file_.close();
  }

 private:
  void write_rows(std::size_t cell, const Columns& table) {
    if (names_.empty()) write_header(table);
    if (table.names() != names_) throw different_columns();
    std::string start;
    for (const stipple_coordinate& at : coordinates_of(series_, cell)) start += escaped(at.label) + ',';

    // Codes come in runs, so the last text of each column is kept.
    std::vector<std::pair<std::int32_t, std::string>> last(table.column_count, {-1, ""});
    for (std::size_t row = 0; row < table.row_count; ++row) {
      const std::size_t row_start = buffer_.size();
      buffer_.append(start);
      for (std::size_t i = 0; i < table.column_count; ++i) {
        const Column& column = table.columns[i];
        if (i > 0) buffer_.push_back(',');
        if (is_missing(column, row)) continue;
        if (!column.is_text) {
          fmt::format_to(fmt::appender(buffer_), FMT_COMPILE("{}"), column.numbers[row]);
          continue;
        }
        if (column.codes[row] != last[i].first)
          last[i] = {column.codes[row], escaped(column.labels[column.codes[row]])};
        buffer_.append(last[i].second);
      }
      // Readers pass over an empty line.
      buffer_.append(std::string_view(buffer_.size() == row_start ? "\"\"\n" : "\n"));
      if (buffer_.size() > 1U << 18U) flush();
    }
  }

  void write_header(const Columns& table) {
    names_ = table.names();
    std::string header;
    for (const stipple_axis& axis : axes_of(series_)) header += escaped(axis.name) + ',';
    for (const std::string& title : names_) header += escaped(title) + ',';
    if (!header.empty()) header.back() = '\n';
    file_.write(header);
  }

  void flush() {
    file_.write({buffer_.data(), buffer_.size()});
    buffer_.clear();
    call_.progress(0);
  }

  Call call_;
  Series series_;
  OutputFile file_;
  RegionColumns region_columns_;
  std::vector<std::string> names_;
  fmt::memory_buffer buffer_;
};

const Register<SinkComponent<Csv>> registered;

}  // namespace
}  // namespace stipple
