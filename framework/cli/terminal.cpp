#include "framework/cli/terminal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <sstream>

#include <stipple/kit/text/printable.hpp>
#include <stipple/wrapper/error.hpp>

namespace stipple::host {
namespace {

void write_error_stream(const std::string& text, bool is_progress) {
  static std::mutex mutex;
  static bool progress_showing = false;
  const std::lock_guard lock(mutex);
  std::fputs(((progress_showing ? "\r\033[K" : "") + text).c_str(), stderr);
  progress_showing = is_progress && !text.empty();
}

}  // namespace

void print_message(const std::string& message) {
  const std::string lines = printable_message(message);
  std::string text;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const bool new_paragraph = lines.compare(i, 2, "\n\n") == 0;
    text += lines[i];
    if (new_paragraph) {
      ++i;
    } else if (lines[i] == '\n') {
      text += "  ";
    }
  }
  write_error_stream(text + "\n", false);
}

void print_warning(const std::string& message) { print_message("warning: " + message); }

int report_failure(const std::exception& cause) {
  print_message(cause.what());
  const auto* error = dynamic_cast<const Error*>(&cause);
  if (error != nullptr && error->status() == STIPPLE_CANCELLED) return kInterruptedStatus;
  return error != nullptr && error->status() == STIPPLE_BAD_INPUT ? kBadInputStatus : kFailedStatus;
}

void print_progress(const std::string& line) { write_error_stream(one_line(line), true); }

void print_text(const std::string& text) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) fmt::print("{}\n", one_line(line));
}

void print_rows(std::vector<Row> rows, const char* indent) {
  for (Row& row : rows) std::ranges::transform(row, row.begin(), one_line);
  const auto letters = [](const std::string& text) {
    return static_cast<std::size_t>(
        std::count_if(text.begin(), text.end(), [](char c) { return (static_cast<unsigned char>(c) >> 6U) != 2; }));
  };
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], letters(row[i]));
  }
  for (const Row& row : rows) {
    std::string line = indent;
    for (std::size_t i = 0; i < row.size(); ++i) line += row[i] + std::string(widths[i] - letters(row[i]) + 2, ' ');
    line.erase(line.find_last_not_of(' ') + 1);
    fmt::print("{}\n", line);
  }
}

std::string duration_text(double seconds) {
  if (seconds < 9.5) return fmt::format("{:.2g} s", std::max(seconds, 0.001));
  const long whole = std::lround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole % 3600 / 60);
}

}  // namespace stipple::host
