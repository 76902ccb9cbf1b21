#include "plugins/data/files/table_bytes.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <filesystem>
#include <fstream>

#include <stipple/kit/files/file_limits.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/workbooks/xls.hpp"

namespace stipple {
namespace {

/// Stops at a line that is too long, before the rest of what is no table has been read.
class Gatherer {
 public:
  Gatherer(const std::string& name, const Pulse& pulse, std::size_t least_size = 0)
      : name_(name), pulse_(pulse), least_size_(least_size) {}

  void add(std::string_view more) {
    if (bytes_.empty()) is_text_ = !more.starts_with(kZipSignature) && !is_xls(more);
    const std::size_t first_end = std::min(more.find_first_of("\r\n"), more.size());
    if (is_text_ && static_cast<double>(bytes_.size() + first_end - line_start_) > kMostLineBytes) {
      throw bad_input("",
                      fmt::format("{}, line {}: the line passes the limit of {} bytes", name_,
                                  line_at(bytes_, line_start_), readable(kMostLineBytes)),
                      "Check that this file is a table, with a line for each row.");
    }
    if (first_end < more.size()) {
      line_start_ = bytes_.size() + more.find_last_of("\r\n") + 1;
      bytes_.reserve(least_size_);
    }
    bytes_ += more;
    pulse_();
  }

  std::size_t size() const { return bytes_.size(); }
  std::string take() { return std::move(bytes_); }

 private:
  const std::string& name_;
  const Pulse& pulse_;
  std::size_t least_size_;
  std::string bytes_;
  std::size_t line_start_ = 0;
  bool is_text_ = true;
};

}  // namespace

std::string head_of(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string head(256, '\0');
  file.read(head.data(), static_cast<std::streamsize>(head.size()));
  return head.substr(0, static_cast<std::size_t>(file.gcount()));
}

std::string bytes_of_file(const std::string& path, const std::string& name, const Pulse& pulse) {
  std::error_code error;
  const std::size_t size = std::filesystem::file_size(path, error);
  // zlib hands over a file that is not packed as it is.
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(error ? nullptr : gzopen(path.c_str(), "rbe"), &gzclose);
  if (!file) throw bad_input("", name + " cannot be read", "Check that it is a file that you may read.");
  require_at_most(static_cast<double>(size), kMostFileBytes, name, "bytes", "Delete the columns that you do not need.");
  Gatherer bytes(name, pulse, size);
  std::string block(1U << 16U, '\0');
  for (int got = 0; (got = gzread(file.get(), block.data(), static_cast<unsigned>(block.size()))) > 0;) {
    bytes.add({block.data(), static_cast<std::size_t>(got)});
    require_unzippable(static_cast<double>(bytes.size()), static_cast<double>(size), name);
  }
  int status = Z_OK;
  gzerror(file.get(), &status);
  if (status == Z_ERRNO) throw bad_input("", name + " cannot be read to its end", "Check the disk.");
  if (status != Z_OK) throw bad_input("", name + " is damaged: it cannot be unzipped", "Fetch it again.");
  return bytes.take();
}

std::string bytes_of_member(ZipFile& zip, const std::string& member, const std::string& name, const Pulse& pulse) {
  Gatherer bytes(name, pulse);
  if (zip.read(member, [&](std::string_view block) { bytes.add(block); })) return bytes.take();
  throw bad_input("", name + " cannot be unzipped", "Unzip it with another program, and name the table.");
}

}  // namespace stipple
