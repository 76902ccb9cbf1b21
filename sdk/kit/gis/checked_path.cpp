// The file system through which GDAL writes results.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <map>
#include <mutex>

#include <stipple/kit/files/output_file.hpp>
#include <stipple/kit/gis/writing.hpp>
#include <stipple/kit/text/printable.hpp>

namespace stipple::gdal {
namespace {

// What follows it must be the real path, with its own first slash: GDAL 3.6 removes that without asking the file
// system.
constexpr auto kPrefix = "/vsistipple_out/";

/// The first `errno` of each CheckedPath. It cannot be the thread's, as any thread may empty GDAL's cache of blocks.
struct Errors {
  std::mutex mutex;
  std::map<std::string, std::shared_ptr<std::atomic<int>>> by_path;
};

Errors& errors() {
  static auto& all = *new Errors;
  return all;
}

/// That of the file whose path is the longest start of `name`, so that "a.gpkg" answers for "a.gpkg-journal".
std::shared_ptr<std::atomic<int>> error_of(std::string name) {
  const std::lock_guard lock(errors().mutex);
  for (; !name.empty(); name.pop_back()) {
    if (const auto found = errors().by_path.find(name); found != errors().by_path.end()) return found->second;
  }
  return nullptr;
}

void note(std::atomic<int>& first, int error) {
  int none = 0;
  first.compare_exchange_strong(none, error);
}

class WrittenFile {
 public:
  WrittenFile(int descriptor, std::shared_ptr<std::atomic<int>> error)
      : descriptor_(descriptor), error_(std::move(error)) {}

  std::size_t write(const void* from, std::size_t bytes) {
    constexpr std::size_t kMostPending = 1U << 16U;
    if (at_ != pending_at_ + pending_.size() || pending_.size() > kMostPending) flush();
    if (pending_.empty()) pending_at_ = at_;
    pending_.append(static_cast<const char*>(from), bytes);
    at_ += bytes;
    return *error_ == 0 ? bytes : 0;
  }

  std::size_t read(void* to, std::size_t bytes) {
    flush();
    const ssize_t got = pread(descriptor_, to, bytes, static_cast<off_t>(at_));
    const std::size_t count = succeeded(got >= 0) == 0 ? static_cast<std::size_t>(got) : 0;
    at_ += count;
    ended_ = count < bytes;
    return count;
  }

  int seek(vsi_l_offset offset, int whence) {
    at_ = offset + (whence == SEEK_SET ? 0 : (whence == SEEK_CUR ? at_ : size()));
    ended_ = false;
    return 0;
  }

  int flush() {
    for (std::string_view left = pending_; !left.empty() && *error_ == 0;) {
      const ssize_t written = pwrite(descriptor_, left.data(), left.size(), static_cast<off_t>(pending_at_));
      if (written < 0 && errno == EINTR) continue;
      if (succeeded(written >= 0) != 0) break;
      left.remove_prefix(static_cast<std::size_t>(written));
      pending_at_ += static_cast<std::size_t>(written);
    }
    pending_.clear();
    return *error_ == 0 ? 0 : -1;
  }

  int truncate(vsi_l_offset bytes) {
    flush();
    return succeeded(ftruncate(descriptor_, static_cast<off_t>(bytes)) == 0);
  }

  int close() {
    flush();
    return succeeded(::close(descriptor_) == 0);
  }

  vsi_l_offset at() const { return at_; }
  bool ended() const { return ended_; }

 private:
  int succeeded(bool done) {
    if (!done) note(*error_, errno);
    return done ? 0 : -1;
  }

  vsi_l_offset size() {
    struct stat status {};
    succeeded(fstat(descriptor_, &status) == 0);
    return std::max<vsi_l_offset>(static_cast<vsi_l_offset>(status.st_size),
                                  pending_.empty() ? 0 : pending_at_ + pending_.size());
  }

  int descriptor_;
  std::shared_ptr<std::atomic<int>> error_;
  vsi_l_offset at_ = 0;
  std::string pending_;
  vsi_l_offset pending_at_ = 0;
  bool ended_ = false;
};

WrittenFile& written(void* handle) { return *static_cast<WrittenFile*>(handle); }

void* open_file(void* /*data*/, const char* name, const char* access) {
  std::shared_ptr<std::atomic<int>> error = error_of(name);
  if (!error) return nullptr;
  const bool creates = access[0] != 'r';
  const int flags = O_RDWR | O_CLOEXEC | (creates ? O_CREAT : 0) | (access[0] == 'w' ? O_TRUNC : 0);
  const int descriptor = ::open(name, flags, 0666);
  if (descriptor < 0) {
    // GDAL looks for many files that need not be there.
    if (creates || errno == EMFILE) note(*error, errno);
    return nullptr;
  }
  auto* file = new WrittenFile(descriptor, std::move(error));
  if (access[0] == 'a') file->seek(0, SEEK_END);
  return file;
}

}  // namespace

void install_checked_files() {
  VSIFilesystemPluginCallbacksStruct files{};
  files.stat = [](void*, const char* name, VSIStatBufL* status, int) { return VSIStatL(name, status); };
  files.unlink = [](void*, const char* name) { return VSIUnlink(name); };
  files.rename = [](void*, const char* from, const char* to) { return VSIRename(from, to); };
  files.read_dir = [](void*, const char* name, int most) { return VSIReadDirEx(name, most); };
  files.open = open_file;
  files.write = [](void* handle, const void* from, std::size_t size, std::size_t count) {
    return size == 0 ? 0 : written(handle).write(from, size * count) / size;
  };
  files.read = [](void* handle, void* to, std::size_t size, std::size_t count) {
    return size == 0 ? 0 : written(handle).read(to, size * count) / size;
  };
  files.seek = [](void* handle, vsi_l_offset offset, int whence) { return written(handle).seek(offset, whence); };
  files.tell = [](void* handle) { return written(handle).at(); };
  files.eof = [](void* handle) { return written(handle).ended() ? 1 : 0; };
  files.flush = [](void* handle) { return written(handle).flush(); };
  files.truncate = [](void* handle, vsi_l_offset bytes) { return written(handle).truncate(bytes); };
  files.close = [](void* handle) { return std::unique_ptr<WrittenFile>(&written(handle))->close(); };
  VSIInstallPluginHandler(kPrefix, &files);
}

CheckedPath::CheckedPath(const std::string& path, std::span<const char* const> other_extensions)
    : error_(std::make_shared<std::atomic<int>>(0)) {
  std::filesystem::path absolute = std::filesystem::absolute(path);
  name_ = kPrefix + absolute.native();
  const std::lock_guard lock(errors().mutex);
  errors().by_path[absolute] = error_;
  for (const char* extension : other_extensions) errors().by_path[absolute.replace_extension(extension)] = error_;
}

CheckedPath::~CheckedPath() {
  const std::lock_guard lock(errors().mutex);
  std::erase_if(errors().by_path, [&](const auto& entry) { return entry.second == error_; });
}

void CheckedPath::require(bool done) const {
  if (*error_ != 0) throw write_error("the file", *error_);
  if (done) return;
  std::string reason = last_error();
  const std::string folder = name_.substr(0, name_.rfind('/') + 1);
  for (std::size_t at = 0; (at = reason.find(folder)) != std::string::npos;) reason.erase(at, folder.size());
  throw failure("the file could not be written: " + one_line(reason) + "\nSave it in another format.");
}

void CheckedPath::close(Dataset& dataset) const {
  CPLErrorReset();
  dataset.reset();
  require(CPLGetLastErrorType() < CE_Failure);
}

}  // namespace stipple::gdal
