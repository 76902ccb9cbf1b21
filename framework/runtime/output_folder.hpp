#pragma once

#include <mutex>
#include <string>
#include <vector>

namespace stipple::host {

/// The folder of a run's results. Files are written in a hidden folder within it and moved into place together, so
/// a run that fails leaves the earlier results as they were.
class OutputFolder {
 public:
  /// Throws bad input if the folder cannot be made or another run is using it. No result may replace an `input`.
  OutputFolder(std::string path, std::vector<std::string> inputs);
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder();

  std::string scratch() const { return work_ + "/scratch"; }
  /// Where to write the file that will be `name`.
  std::string stage(const std::string& name) const;
  /// The names of all that was written, with the files that come along with some formats.
  std::vector<std::string> staged() const;

  void publish();
  /// Removes what was not published. Any thread may call it.
  void discard() noexcept;

 private:
  void check_target(const std::string& name) const;

  std::string path_;
  std::string work_;
  std::vector<std::string> inputs_;
  std::vector<std::string> created_;  // innermost first
  int lock_ = -1;
  std::mutex mutex_;
};

}  // namespace stipple::host
