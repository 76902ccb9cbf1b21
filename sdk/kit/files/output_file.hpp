// Writing files so that no failure goes unseen.
#pragma once

#include <cstdio>
#include <memory>

#include <stipple/wrapper/error.hpp>

namespace stipple {

/// Whether an `errno` means that the disk is full or failing, and not that the user chose a wrong place.
bool is_disk_fault(int number);
/// "<subject> could not be written", with the cause and the cure for an `errno`.
Error write_error(const std::string& subject, int number);

/// A new file. Every failure to write it, such as a full disk, is thrown.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  void write(std::string_view bytes);
  /// What is written next replaces the first bytes.
  void rewind();
  void close();

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace stipple
