#include "plugins/data/tables/delimited.hpp"

#include <fmt/core.h>

#include <set>

#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/tables/folding.hpp"
#include "plugins/data/tables/header.hpp"

namespace stipple {
namespace {

enum class Quoting { kProper, kLoose, kOpen };

class Scanner {
 public:
  Scanner(std::string_view text, char separator) : text_(text), separator_(separator) {}

  bool done() const { return at_ >= text_.size(); }
  std::size_t line() const { return line_; }
  std::size_t offset() const { return at_; }

  /// Calls `visit(cell)` for each cell of the next row, or up to a quote that is left open.
  template <class Visit>
  Quoting row(Visit&& visit) {
    Quoting quoting = Quoting::kProper;
    while (true) {
      while (!done() && text_[at_] == ' ') ++at_;
      const std::size_t start = at_;
      if (done() || text_[at_] != '"') {
        visit(trimmed(read_plain()));
      } else if (!read_quoted()) {
        return Quoting::kOpen;
      } else if (const std::string_view rest = trimmed(read_plain()); rest.empty()) {
        visit(trimmed(quoted_));
      } else {
        // Words that merely begin with a quotation, as a footnote may, unless that hides where the cell ends.
        const bool other_separator = rest.find_first_of(",;|") == 0 && rest.substr(1, 1) == "\"";
        if (other_separator || rest[0] == '"' || quoted_.find_first_of({separator_, '\n'}) != std::string::npos)
          return Quoting::kOpen;
        visit(trimmed(text_.substr(start, at_ - start)));
        quoting = Quoting::kLoose;
      }
      if (done()) return quoting;
      if (text_[at_] != separator_) break;
      ++at_;
    }
    at_ += text_.compare(at_, 2, "\r\n") == 0 ? 2U : 1U;
    ++line_;
    return quoting;
  }

 private:
  std::string_view read_plain() {
    const std::size_t start = at_;
    while (!done() && text_[at_] != separator_ && text_[at_] != '\n' && text_[at_] != '\r') ++at_;
    return text_.substr(start, at_ - start);
  }

  bool read_quoted() {
    quoted_.clear();
    for (++at_; !done() && static_cast<double>(quoted_.size()) <= kMostLineBytes; ++at_) {
      if (text_[at_] == '"' && (++at_ == text_.size() || text_[at_] != '"')) return true;
      if (text_[at_] == '\r' && text_.compare(at_, 2, "\r\n") == 0) continue;
      const bool breaks = text_[at_] == '\n' || text_[at_] == '\r';
      line_ += breaks ? 1 : 0;
      quoted_ += breaks ? '\n' : text_[at_];
    }
    return false;
  }

  std::string_view text_;
  char separator_;
  std::size_t line_ = 1;
  std::size_t at_ = 0;
  std::string quoted_;
};

/// The most titles that a separator brings out in one of the first rows, and then the most rows in succession that it
/// splits into the same number of cells.
std::pair<std::size_t, std::size_t> merit_of(std::string_view text, char separator,
                                             const std::set<std::string>& titles) {
  std::pair<std::size_t, std::size_t> merit;
  Scanner scanner(text.substr(0, 1U << 18U), separator);
  std::size_t last_width = 0;
  std::size_t run = 0;
  for (int row = 0; row < 1000 && !scanner.done(); ++row) {
    std::size_t width = 0;
    std::size_t letters = 0;
    std::set<std::string> found;
    const Quoting quoting = scanner.row([&](std::string_view cell) {
      ++width;
      letters += cell.size();
      if (merit.first < titles.size() && titles.contains(folded_title(cell))) found.insert(folded_title(cell));
    });
    if (quoting == Quoting::kOpen) break;
    if (quoting == Quoting::kLoose || letters == 0) continue;
    run = width == std::exchange(last_width, width) ? run + 1 : 1;
    merit = {std::max(merit.first, found.size()), std::max(merit.second, width > 1 ? run : 0)};
  }
  return merit;
}

char find_separator(std::string_view text, const std::vector<std::string>& titles) {
  const std::size_t tab = text.find('\t');
  if (tab != std::string_view::npos && is_packed_title(trimmed(text.substr(0, tab)))) return '\t';
  std::set<std::string> folded_titles;
  for (const std::string& title : titles) folded_titles.insert(folded_title(title));
  char best = ',';
  std::pair<std::size_t, std::size_t> most;
  // A comma comes last, because it may also be a decimal mark.
  for (const char separator : {'\t', ';', '|', ','}) {
    const auto merit = merit_of(text, separator, folded_titles);
    if (merit.second > 0 && merit > most) std::tie(best, most) = std::pair(separator, merit);
  }
  return best;
}

}  // namespace

Delimited parse_delimited(std::string_view text, const std::string& name, const std::vector<std::string>& titles,
                          const Pulse& pulse) {
  Delimited parsed;
  const std::size_t quote = text.starts_with('"') ? 1 : 0;
  const bool declared = text.size() > quote + 4 && lower_case(text.substr(quote, 4)) == "sep=";
  parsed.separator = declared ? text[quote + 4] : find_separator(text, titles);
  if (std::string_view(",;|\t :^~#").find(parsed.separator) == std::string_view::npos) {
    throw bad_input("", name + ", line 1: `sep=` names no separator", "Write sep=; or sep=, or delete the line.");
  }
  Scanner scanner(text, parsed.separator);
  if (declared) scanner.row([](std::string_view /*cell*/) {});
  parsed.cells.reserve(text.size());
  for (std::size_t pulsed = 0; !scanner.done();) {
    const std::size_t line = scanner.line();
    const Quoting quoting = scanner.row([&](std::string_view cell) {
      if (static_cast<double>(parsed.cells.open_width()) == kMostColumns) {
        throw bad_input(
            "", fmt::format("{}, line {}: the row passes the limit of {} columns", name, line, readable(kMostColumns)),
            "Check that this file is a table, with a line for each row.");
      }
      parsed.cells.add(cell);
    });
    if (quoting == Quoting::kOpen) {
      throw bad_input("", fmt::format("{}, line {}: a quotation mark is not closed where its cell ends", name, line),
                      "Close it. A quotation mark within quoted text is written twice.");
    }
    parsed.cells.end_row(line);
    if (scanner.offset() - pulsed < 1U << 20U) continue;
    pulsed = scanner.offset();
    pulse();
    require_at_most(static_cast<double>(parsed.cells.size()), kMostTableCells, name, "cells or more", "Split it.");
  }
  return parsed;
}

}  // namespace stipple
