#pragma once

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include <stipple/wrapper/error.hpp>

namespace stipple {

/// A new file. Every failure to write it, such as a full disk, is thrown.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path) : file_(std::fopen(path.c_str(), "wbx"), &std::fclose) {
    require(file_ != nullptr);
  }
  void write(std::string_view text) { require(std::fwrite(text.data(), 1, text.size(), file_.get()) == text.size()); }
  void close() { require(std::fclose(file_.release()) == 0); }

 private:
  static void require(bool done) {
    if (!done) throw failure(std::string("the file could not be written: ") + std::strerror(errno));
  }

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

/// Cells that go into one file must have the same columns.
inline Error different_columns() {
  return bad_input("", "the cells of this step have different columns", "Use a step for each of the swept inputs.");
}

}  // namespace stipple
