#include "framework/runtime/output_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <filesystem>

#include <stipple/kit/files/output_file.hpp>
#include <stipple/kit/text/printable.hpp>

namespace stipple::host {
namespace {

namespace fs = std::filesystem;

constexpr auto kHidden = ".stipple";

std::vector<std::string> files_under(const fs::path& root) {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root)) {
    if (fs::is_regular_file(entry.symlink_status())) names.push_back(entry.path().lexically_relative(root));
  }
  std::sort(names.begin(), names.end());
  return names;
}

/// Waits until a file or a folder is on the disk. Returns the number of the error, or 0.
int force_to_disk(const fs::path& path) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file && fsync(file.number()) == 0) return 0;
  return errno == EINVAL || errno == ENOTSUP ? 0 : errno;  // some file systems cannot do it
}

/// Those that hold the files, from `root` down.
std::set<fs::path> folders_of(const fs::path& root, const std::vector<std::string>& names) {
  std::set<fs::path> folders{root};
  for (fs::path name : names) {
    while (name.has_parent_path()) folders.insert(root / (name = name.parent_path()));
  }
  return folders;
}

/// That of the file itself, whichever links lead to it.
std::optional<std::pair<dev_t, ino_t>> identity_of(const fs::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return std::pair(status.st_dev, status.st_ino);
}

/// Runs `deed`, which is done for the sake of the result `file`, and words what the system has against it.
template <class Deed>
void saving(const fs::path& file, Deed&& deed) {
  try {
    deed();
  } catch (const std::system_error& error) {
    throw write_error(file.string(), error.code().value());
  }
}

}  // namespace

OutputFolder::OutputFolder(std::string path, const std::vector<std::string>& inputs,
                           const FolderLock::Patience& patience)
    : path_(std::move(path)), hidden_(fs::absolute(path_) / kHidden) {
  add_inputs({inputs.begin(), inputs.end()});
  try {
    for (fs::path absent = fs::absolute(path_); !fs::exists(absent); absent = absent.parent_path()) {
      created_.push_back(absent);
    }
    locked_ = lock_.emplace(hidden_, patience).held();
    if (fs::is_directory(fs::symlink_status(hidden_ + "/ready"))) move_into_place();
    for (const char* left_by_a_kill : {"/ready", "/files", "/scratch"}) fs::remove_all(hidden_ + left_by_a_kill);
    fs::create_directory(scratch());
    fs::create_directory(hidden_ + "/files");
  } catch (const std::system_error& error) {
    discard();
    if (is_disk_fault(error.code().value())) throw write_error("the output folder " + path_, error.code().value());
    const bool in_use = error.code() == std::errc::operation_would_block;
    const std::string reason = in_use ? "another run is writing there"
                               : error.code() == std::errc::too_many_symbolic_link_levels
                                   ? fmt::format("{} in it is or holds a link", kHidden)
                                   : error.code().message();
    throw bad_input("", fmt::format("the output folder {} cannot be used: {}", one_line(path_), reason),
                    in_use ? "Wait until it has ended, or choose another with --out." : "Choose another with --out.");
  }
}

void OutputFolder::add_inputs(const std::set<std::string>& files) {
  const std::lock_guard lock(mutex_);
  const std::size_t before = input_identities_.size();
  for (const std::string& file : files) {
    if (!inputs_.insert(file).second) continue;
    if (const auto identity = identity_of(file)) input_identities_.insert(*identity);
  }
  if (input_identities_.size() == before) return;
  for (const std::string& name : targets_) check_target(name);
}

bool OutputFolder::is_input(const std::string& name) const {
  const auto identity = identity_of(fs::path(path_) / name);
  return identity && input_identities_.contains(*identity);
}

void OutputFolder::check_target(const std::string& name) const {
  const fs::path target = fs::path(path_) / name;
  const auto refuse = [&](const char* reason) {
    throw bad_input("", fmt::format("{} cannot be saved: {}", one_line(target.string()), reason),
                    "Change `save`, or choose another folder with --out.");
  };
  if (*fs::path(name).lexically_normal().begin() == kHidden) refuse("that folder is for the run's own use");
  std::error_code absent;
  for (fs::path folder = fs::path(name).parent_path(); !folder.empty(); folder = folder.parent_path()) {
    const fs::file_status status = fs::symlink_status(path_ / folder, absent);
    if (fs::exists(status) && !fs::is_directory(status)) refuse("its way leads through a link or a file");
  }
  if (fs::is_directory(fs::symlink_status(target, absent))) refuse("a folder has that name");
  if (absent == std::errc::filename_too_long) refuse("its name is too long");
  if (is_input(name)) refuse("it is an input of this pipeline");
  fs::path holder = fs::absolute(target).parent_path();
  while (!fs::exists(holder, absent)) holder = holder.parent_path();
  if (faccessat(AT_FDCWD, holder.c_str(), W_OK | X_OK, AT_EACCESS) != 0) refuse("its folder may not be written to");
}

std::string OutputFolder::stage(const std::string& name) {
  check_target(name);
  targets_.push_back(name);
  saving(fs::path(path_) / name, [&] { fs::create_directories(fs::path(location(name)).parent_path()); });
  return location(name);
}

std::vector<std::string> OutputFolder::staged() const { return files_under(hidden_ + "/files"); }

// All that can fail on a full disk comes before the first result is replaced.
void OutputFolder::publish(const Clearance& clearance) {
  // A new name can reach the disk before its content, and a power cut would then leave an empty file for a result.
  const fs::path root = path_;
  const fs::path files = hidden_ + "/files";
  const std::vector<std::string> names = staged();
  for (const std::string& name : names) {
    if (const int error = force_to_disk(files / name); error != 0) throw write_error((root / name).string(), error);
  }
  for (const fs::path& folder : folders_of(files, names)) force_to_disk(folder);

  const std::lock_guard lock(mutex_);
  for (const std::string& name : names) check_target(name);
  for (const std::string& name : names) {
    saving(root / name, [&] { fs::create_directories((root / name).parent_path()); });
  }
  clear_way(clearance);
  saving(root, [&] { fs::rename(files, hidden_ + "/ready"); });
  move_into_place();
}

// This comes first, so that at no time a new result has an old index or journal beside it.
void OutputFolder::clear_way(const Clearance& clearance) const {
  const fs::path root = path_;
  std::size_t done = 0;
  try {
    for (const auto& [from, to] : clearance.renamed) {
      fs::rename(root / from, root / to);
      ++done;
    }
    for (const std::string& name : clearance.removed) fs::remove(root / name);
  } catch (const fs::filesystem_error& error) {
    std::error_code ignored;
    while (done-- > 0) fs::rename(root / clearance.renamed[done].second, root / clearance.renamed[done].first, ignored);
    throw failure(
        fmt::format("{} is in the way of a result, and cannot be moved: {}\nChoose another folder with --out.",
                    one_line(error.path1().string()), error.code().message()));
  }
}

void OutputFolder::move_into_place() {
  const fs::path ready = hidden_ + "/ready";
  const std::vector<std::string> names = files_under(ready);
  for (const std::string& name : names) {
    check_target(name);
    const fs::path target = fs::path(path_) / name;
    saving(target, [&] {
      fs::create_directories(target.parent_path());
      fs::rename(ready / name, target);
    });
  }
  for (const fs::path& folder : folders_of(path_, names)) force_to_disk(folder);
  fs::remove_all(ready);
}

void OutputFolder::discard() noexcept {
  const std::lock_guard lock(mutex_);
  if (lock_) {
    std::error_code ignored;
    for (const char* part : {"/files", "/scratch"}) fs::remove_all(hidden_ + part, ignored);
    lock_.reset();
  }
  // Only those that are empty go.
  rmdir(hidden_.c_str());
  for (const std::string& folder : created_) rmdir(folder.c_str());
}

}  // namespace stipple::host
