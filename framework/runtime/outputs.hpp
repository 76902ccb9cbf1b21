#pragma once

#include <stipple/wrapper/sink.hpp>

#include "framework/runtime/cell.hpp"
#include "framework/runtime/record.hpp"

namespace stipple::host {

/// The open writers of a run: one for each saved file, and the recorders.
class Outputs {
 public:
  /// `warn` is given each warning of a writer, with its place.
  Outputs(const Plan& plan, const Catalogue& catalogue, OutputFolder& folder, std::size_t threads,
          std::function<void(const std::string&)> warn);
  Outputs(const Outputs&) = delete;
  Outputs& operator=(const Outputs&) = delete;

  /// See Delivery.
  void append(std::size_t step, std::size_t cell, const std::vector<Value>& results);
  /// A file that has received no cell, as all have failed, is not written.
  void commit_saves();
  /// The writers' warnings are added to the record, and so is each recorder's file for those that follow.
  void commit_recorders(Record& record);
  std::vector<FileSet> file_sets() const;

 private:
  struct Abort {
    void operator()(stipple_writer* writer) const { writer->abort(writer); }
  };
  struct Output {
    std::string where;  // for messages
    std::string path;
    FileSet files;
    bool empty = true;
    std::optional<Cell> call;
    std::unique_ptr<stipple_writer, Abort> writer;
    std::size_t series = 0;  // of a saved file
    std::mutex mutex;
  };

  void describe_series(const Plan& plan);
  void open(Output& output, std::size_t lone_step, OutputFolder& folder, std::span<const Series> series);
  Output& output_of(std::size_t lone_step);
  static void append(Output& output, std::size_t series, std::size_t cell, const Value& value);
  static void commit(Output& output, const char* record);

  std::vector<std::vector<stipple_coordinate>> coordinates_;
  std::vector<std::vector<stipple_axis>> axes_;
  std::vector<Series> series_;
  std::vector<std::size_t> first_series_;  // of each step
  Plan sinks_;
  std::optional<Services> services_;
  std::deque<Output> saves_;
  std::deque<Output> recorders_;
  std::vector<FileWarning> warnings_;  // that are not yet in the record
};

}  // namespace stipple::host
