// Which of the files in an output folder a run may replace, and what becomes of the others.
#pragma once

#include <map>

#include "framework/runtime/output_folder.hpp"

namespace stipple::host {

/// The SHA-256 of files, by their names within the output folder.
using Hashes = std::map<std::string, std::string>;

/// What runs have written into a folder, by the account of the last one.
struct EarlierResults {
  Hashes files;
  std::set<std::string> unhashed;  // the account itself, and the records that were written after it
  std::vector<std::string> of_last_run;
};

/// A file that programs take as part of a result if they find it there, such as an index.
struct SideFile {
  std::string ending;  // in place of the result's extension, in lower case; * stands for any text without a dot
  bool derived;        // it can be made again, and so holds nobody's work
};

/// A result with its side files.
struct FileSet {
  std::string name;
  std::string stem;  // the name without its extension
  std::vector<SideFile> side_files;
  std::string step;  // empty for a record of the run
};

struct FileWarning {
  std::string step;  // empty for a record of the run
  std::string file;
  std::string message;
};

struct Replacement {
  Clearance clearance;
  std::vector<FileWarning> warnings;
  Hashes remaining;  // the earlier results that stay as they are
};

/// Changes nothing. `saved` are the files that this run has written so far, and `sets` are those and its records.
///
/// A result of an earlier run is replaced, and its side files are removed. If any file of a set is somebody's own work,
/// all are renamed alike, so that they still open together.
Replacement plan_replacement(const OutputFolder& folder, const EarlierResults& earlier, const Hashes& saved,
                             std::vector<FileSet> sets);

}  // namespace stipple::host
