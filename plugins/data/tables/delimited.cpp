#include "plugins/data/tables/delimited.hpp"

#include <fmt/core.h>

#include <map>

#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/error.hpp>

namespace stipple {
namespace {

class Scanner {
 public:
  Scanner(std::string_view text, char separator, std::size_t line) : text_(text), separator_(separator), line_(line) {}

  bool done() const { return at_ >= text_.size(); }
  std::size_t line() const { return line_; }

  /// Calls `visit(cell)` for each cell of the next row. Returns false if a quote is not properly closed.
  template <class Visit>
  bool row(Visit&& visit) {
    while (true) {
      while (!done() && text_[at_] == ' ') ++at_;
      if (!done() && text_[at_] == '"') {
        if (!read_quoted() || !trimmed(read_plain()).empty()) return false;
        visit(trimmed(quoted_));
      } else {
        visit(trimmed(read_plain()));
      }
      if (done()) return true;
      if (text_[at_] != separator_) break;
      ++at_;
    }
    at_ += text_.compare(at_, 2, "\r\n") == 0 ? 2U : 1U;
    ++line_;
    return true;
  }

 private:
  std::string_view read_plain() {
    const std::size_t start = at_;
    while (!done() && text_[at_] != separator_ && text_[at_] != '\n' && text_[at_] != '\r') ++at_;
    return text_.substr(start, at_ - start);
  }

  bool read_quoted() {
    quoted_.clear();
    for (++at_; !done(); ++at_) {
      if (text_[at_] == '"' && (++at_ == text_.size() || text_[at_] != '"')) return true;
      if (text_.compare(at_, 2, "\r\n") == 0) continue;
      const bool breaks = text_[at_] == '\n' || text_[at_] == '\r';
      line_ += breaks ? 1 : 0;
      quoted_ += breaks ? '\n' : text_[at_];
    }
    return false;
  }

  std::string_view text_;
  char separator_;
  std::size_t line_;
  std::size_t at_ = 0;
  std::string quoted_;
};

/// The one that splits the most of the first rows into the same number of cells. A comma comes last, because it may
/// also be a decimal mark.
char find_separator(std::string_view text) {
  char best = ',';
  std::size_t most = 0;
  for (const char separator : {'\t', ';', '|', ','}) {
    Scanner scanner(text.substr(0, 1U << 18U), separator, 1);
    std::map<std::size_t, std::size_t> rows_of_width;
    for (int row = 0; row < 200 && !scanner.done(); ++row) {
      std::size_t width = 0;
      if (!scanner.row([&](std::string_view /*cell*/) { ++width; })) break;
      if (width > 1 && ++rows_of_width[width] > most) std::tie(best, most) = std::pair(separator, rows_of_width[width]);
    }
  }
  return best;
}

}  // namespace

Delimited parse_delimited(std::string_view text, const std::string& name) {
  Delimited parsed;
  const std::size_t quote = text.starts_with('"') ? 1 : 0;
  const bool declared = text.size() > quote + 4 && lower_case(text.substr(quote, 4)) == "sep=";
  parsed.separator = declared ? text[quote + 4] : find_separator(text);
  Scanner scanner(text, parsed.separator, 1);
  if (declared) scanner.row([](std::string_view /*cell*/) {});
  while (!scanner.done()) {
    const std::size_t line = scanner.line();
    if (!scanner.row([&](std::string_view cell) { parsed.cells.add(cell); })) {
      throw bad_input("", fmt::format("{}, line {}: a quotation mark is not closed where its cell ends", name, line),
                      "Close it. A quotation mark within quoted text is written twice.");
    }
    parsed.cells.end_row(line);
  }
  return parsed;
}

}  // namespace stipple
