#include "framework/runtime/output_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>

#include <stipple/wrapper/error.hpp>

namespace stipple::host {

namespace fs = std::filesystem;

OutputFolder::OutputFolder(std::string path, std::vector<std::string> inputs)
    : path_(std::move(path)), work_(fs::absolute(path_) / ".stipple-work"), inputs_(std::move(inputs)) {
  const auto refusal = [&](const std::string& reason) {
    return bad_input("", fmt::format("the output folder {} cannot be used: {}", path_, reason),
                     "Choose another with --out.");
  };
  std::error_code error;
  for (fs::path absent = fs::absolute(path_); !fs::exists(absent, error) && !error; absent = absent.parent_path()) {
    created_.push_back(absent);
  }
  fs::create_directories(path_, error);
  if (error) throw refusal(error.message());
  lock_ = open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (lock_ < 0) throw refusal(std::strerror(errno));
  if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(lock_);
    throw refusal("another run is writing there");
  }
  fs::remove_all(work_, error);  // of a run that was killed
  if (!error) fs::create_directories(scratch(), error);
  if (!error) fs::create_directories(work_ + "/files", error);
  if (error) {
    close(lock_);
    throw refusal(error.message());
  }
}

OutputFolder::~OutputFolder() {
  discard();
  close(lock_);
}

void OutputFolder::check_target(const std::string& name) const {
  const fs::path target = fs::path(path_) / name;
  const auto refuse = [&](const char* reason) {
    throw bad_input("", fmt::format("{} cannot be saved: {}", target.string(), reason),
                    "Change `save`, or choose another folder with --out.");
  };
  for (fs::path folder = fs::path(name).parent_path(); !folder.empty(); folder = folder.parent_path()) {
    const fs::file_status status = fs::symlink_status(path_ / folder);
    if (fs::exists(status) && !fs::is_directory(status)) refuse("its way leads through a link or a file");
  }
  if (fs::is_directory(fs::symlink_status(target))) refuse("a folder has that name");
  std::error_code absent;
  for (const std::string& input : inputs_) {
    if (fs::equivalent(input, target, absent)) refuse("it is an input of this pipeline");
  }
}

std::string OutputFolder::stage(const std::string& name) const {
  check_target(name);
  const fs::path path = fs::path(work_) / "files" / name;
  fs::create_directories(path.parent_path());
  return path;
}

std::vector<std::string> OutputFolder::staged() const {
  const fs::path root = fs::path(work_) / "files";
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root)) {
    if (entry.is_regular_file()) names.push_back(entry.path().lexically_relative(root));
  }
  std::sort(names.begin(), names.end());
  return names;
}

void OutputFolder::publish() {
  const std::lock_guard lock(mutex_);
  const std::vector<std::string> names = staged();
  for (const std::string& name : names) check_target(name);
  for (const std::string& name : names) {
    const fs::path target = fs::path(path_) / name;
    fs::create_directories(target.parent_path());
    fs::rename(fs::path(work_) / "files" / name, target);
  }
}

void OutputFolder::discard() noexcept {
  const std::lock_guard lock(mutex_);
  std::error_code ignored;
  fs::remove_all(work_, ignored);
  for (const std::string& folder : created_) rmdir(folder.c_str());  // only if it is empty
}

}  // namespace stipple::host
