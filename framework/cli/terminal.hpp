// Text for a terminal. Users' files must not steer it, so all of it is made printable here.
#pragma once

#include <exception>
#include <string>
#include <vector>

namespace stipple::host {

/// To standard error, clearing the line of progress. The lines after the first of each paragraph are indented.
void print_message(const std::string& message);
void print_warning(const std::string& message);

inline constexpr int kFailedStatus = 1;
inline constexpr int kBadInputStatus = 2;
inline constexpr int kInterruptedStatus = 130;
/// Prints what ended a command, and returns the exit status for it.
int report_failure(const std::exception& cause);

/// Replaces the line of progress; empty text clears it.
void print_progress(const std::string& line);

/// To standard output, line by line.
void print_text(const std::string& text);

using Row = std::vector<std::string>;
/// To standard output, in aligned columns.
void print_rows(std::vector<Row> rows, const char* indent = "  ");

/// "0.04 s", "12 s", "3 min 20 s", "2 h 5 min".
std::string duration_text(double seconds);

}  // namespace stipple::host
