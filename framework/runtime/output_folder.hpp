#pragma once

#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "framework/runtime/folder_lock.hpp"

namespace stipple::host {

/// What is done with the files in a folder to make way for new results.
struct Clearance {
  std::vector<std::pair<std::string, std::string>> renamed;  // from, to
  std::vector<std::string> removed;
};

/// The folder of a run's results. Files are written in a hidden folder within it and moved into place together, so
/// a run that fails leaves the earlier results as they were.
class OutputFolder {
 public:
  /// Throws bad input if the folder cannot be made or another run is using it. No result may replace an `input`.
  OutputFolder(std::string path, const std::vector<std::string>& inputs, const FolderLock::Patience& patience = {});
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder() { discard(); }

  const std::string& path() const { return path_; }
  /// For what must outlast a run that is stopped.
  const std::string& hidden() const { return hidden_; }
  /// False on a file system without locks.
  bool locked() const { return locked_; }
  std::string scratch() const { return hidden_ + "/scratch"; }

  /// For the files that steps turn out to read, such as those in a folder that one names. Throws bad input if a result
  /// would replace one. Any thread may call it.
  void add_inputs(const std::set<std::string>& files);
  bool is_input(const std::string& name) const;

  /// Prepares for a file that will be `name`, and returns its `location`. Throws bad input if it cannot have that name.
  std::string stage(const std::string& name);
  /// Where the file that will be `name` is written.
  std::string location(const std::string& name) const { return hidden_ + "/files/" + name; }
  /// The names of all that was written, with the files that come along with some formats.
  std::vector<std::string> staged() const;

  /// If the process is killed meanwhile, the next run into this folder moves the rest.
  void publish(const Clearance& clearance = {});
  /// Removes what was not published, and lets the folder go. Any thread may call it.
  void discard() noexcept;

 private:
  void check_target(const std::string& name) const;
  void clear_way(const Clearance& clearance) const;
  void move_into_place();

  std::string path_;
  std::string hidden_;
  std::set<std::string> inputs_;
  std::set<std::pair<dev_t, ino_t>> input_identities_;
  std::vector<std::string> targets_;
  std::vector<std::string> created_;  // innermost first
  std::optional<FolderLock> lock_;
  bool locked_ = false;
  std::mutex mutex_;
};

}  // namespace stipple::host
