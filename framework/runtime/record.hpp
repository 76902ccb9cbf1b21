#pragma once

#include <nlohmann/json_fwd.hpp>

#include "framework/pipeline/plan.hpp"
#include "framework/runtime/journal.hpp"
#include "framework/runtime/replacement.hpp"

namespace stipple::host {

struct Effort {
  std::size_t threads;  // in all the processes
  std::size_t processes;
  double seconds;
};

/// The JSON account of a finished run that recorders receive.
class Record {
 public:
  /// Hashes the inputs, and the files that are staged in the folder.
  Record(const Plan& plan, const Journal& journal, const OutputFolder& folder, const Effort& effort);
  Record(const Record&) = delete;
  Record& operator=(const Record&) = delete;
  ~Record();

  const Hashes& saved() const { return saved_; }
  void add_warnings(const std::vector<FileWarning>& warnings);
  void add_earlier_outputs(const Hashes& files);
  /// A file that a recorder has written.
  void add_record(const std::string& name);
  std::string text() const;

 private:
  const OutputFolder& folder_;
  std::unique_ptr<nlohmann::ordered_json> json_;
  Hashes saved_;
};

/// Whether the next run will look for the account in this recorder's file.
bool may_hold_account(const Component& recorder);
EarlierResults read_earlier_results(const Catalogue& catalogue, const std::string& folder);

}  // namespace stipple::host
