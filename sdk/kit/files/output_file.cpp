#include <fmt/core.h>

#include <cerrno>
#include <system_error>

#include <stipple/kit/files/output_file.hpp>
#include <stipple/kit/text/printable.hpp>

namespace stipple {
namespace {

void require(bool done) {
  const int number = errno;
  if (!done) throw write_error("the file", number);
}

}  // namespace

bool is_disk_fault(int number) { return number == ENOSPC || number == EDQUOT || number == EFBIG || number == EIO; }

Error write_error(const std::string& subject, int number) {
  const std::string cause =
      fmt::format("{} could not be written: {}", one_line(subject), std::generic_category().message(number));
  switch (number) {
    case ENAMETOOLONG:
      return bad_input("save", cause, "Choose a shorter name.");
    case EEXIST:
    case EISDIR:
    case ENOTDIR:
      return bad_input("save", cause, "Another result needs that name for a file or a folder. Change `save`.");
    case ENOSPC:
    case EDQUOT:
      return failure(cause + "\nMake room on the disk, or choose another folder with --out.");
    case EFBIG:
      return failure(cause + "\nIt passes the size that `ulimit -f` or the disk allows. Raise that, or save less.");
    case EMFILE:
      return failure(cause + "\nRaise `ulimit -n`, or save fewer files.");
    default:
      return failure(cause + "\nSee to the disk, or choose another folder with --out.");
  }
}

OutputFile::OutputFile(const std::string& path) : file_(std::fopen(path.c_str(), "wbx"), &std::fclose) {
  require(file_ != nullptr);
}

void OutputFile::write(std::string_view bytes) {
  require(bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size());
}

void OutputFile::rewind() { require(std::fflush(file_.get()) == 0 && std::fseek(file_.get(), 0, SEEK_SET) == 0); }

void OutputFile::close() { require(std::fclose(file_.release()) == 0); }

}  // namespace stipple
