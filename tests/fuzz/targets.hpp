// The parsers under the fuzzer. A target takes any bytes. It returns whether they were accepted, and throws if the
// parser does anything but give a sound result or refuse them as bad input.
#pragma once

#include <array>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/wrapper/error.hpp>

namespace stipple::fuzz {

/// The bytes of a text table.
bool table(std::string_view bytes);
/// The XML of a sheet, of the shared strings and of the styles, with a line "~" between them.
bool workbook(std::string_view bytes);
/// The content.xml of an .ods.
bool open_document(std::string_view bytes);
/// An .xls, or its records without the compound file.
bool old_workbook(std::string_view bytes);
/// A line of letters that choose the options, and then a table with the columns id, n and perhaps week.
bool counts(std::string_view bytes);
/// Arguments of --set, one a line.
bool overrides(std::string_view bytes);
bool pipeline(std::string_view bytes);

struct Target {
  const char* name;  // also that of its folder in corpus/
  bool (*run)(std::string_view);
};
inline constexpr std::array<Target, 7> kTargets{{{"table", table},
                                                 {"workbook", workbook},
                                                 {"ods", open_document},
                                                 {"xls", old_workbook},
                                                 {"counts", counts},
                                                 {"overrides", overrides},
                                                 {"pipeline", pipeline}}};

inline void require(bool holds, const std::string& what) {
  if (!holds) throw std::logic_error(what);
}

/// Whether `body` ran. A refusal must be bad input, with a cause and a cure that can be printed.
template <class Body>
bool accepted(Body body) {
  try {
    body();
    return true;
  } catch (const Error& error) {
    const std::string message = error.what();
    require(error.status() == STIPPLE_BAD_INPUT, "not refused as bad input: " + message);
    require(message.find('\n') != std::string::npos, "no cure: " + message);
    require(census_of(message).strays == 0, "not UTF-8: " + message);
    return false;
  }
}

}  // namespace stipple::fuzz
