#pragma once

#include "framework/runtime/cell_queue.hpp"
#include "framework/runtime/packing.hpp"
#include "framework/runtime/store.hpp"

namespace stipple::host {

/// What is needed to keep finished cells and to find them again.
struct Archive {
  Archive(const Plan& plan, const Catalogue& catalogue, const std::string& folder, Store::Options options)
      : fingerprints(plan, catalogue), packing(catalogue), store(folder, fingerprints.origin(), std::move(options)) {}

  Fingerprints fingerprints;
  Packing packing;
  Store store;
};

/// What another process made of a cell.
struct Reply {
  stipple_status status = STIPPLE_OK;
  std::string bytes;  // the packed cell, or the message of its failure; empty if it could not be packed
};

/// A finished cell, for another process that needs it as an input.
struct Copy {
  std::string bytes;  // empty if it must be computed again
  Digest files;       // of those that it read besides the ones in its settings
};

/// Turns a job into its results: from the archive, from another process, or by computing them. Safe for several
/// threads.
class Runner {
 public:
  struct Options {
    Archive* archive = nullptr;
    bool keep_going = false;  // a failure is noted in the journal, not thrown
    bool shared = false;      // other processes will ask for copies
  };

  Runner(const Plan& plan, Services& services, Options options);

  /// Nothing if the cell has to be computed.
  std::optional<Finished> recall(const Job& job);
  Finished compute(const Job& job);

  /// Whether the step's cells so far could be packed, and took longer than sending them would.
  bool worth_sending(const Job& job) const;
  Finished accept(const Job& job, const Reply& reply);
  Copy copy_of(std::size_t step, std::size_t cell) const;

 private:
  struct SendingCost {
    double gain = 0;  // the seconds that sending would have saved
    bool packs = true;
  };
  struct Kept {
    Digest key;
    Digest files;
  };

  Digest key_of(const Job& job) const;
  std::size_t bytes_worth_keeping(const Job& job, double seconds) const;
  Finished fail(const Job& job, const Error& error);
  Finished conclude(const Job& job, std::vector<Value> results, const Digest& key, const Notes& notes,
                    std::optional<std::size_t> size);

  const Plan& plan_;
  Services& services_;
  Options options_;

  mutable std::mutex mutex_;
  std::vector<SendingCost> sending_costs_;
  std::vector<std::unordered_map<std::size_t, Kept>> kept_;
};

}  // namespace stipple::host
