#include "framework/runtime/replacement.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <filesystem>

#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>

#include "framework/runtime/digest.hpp"

namespace stipple::host {
namespace {

namespace fs = std::filesystem;

/// Null if `name` is no side file of a set with this stem.
const SideFile* side_file(const FileSet& set, const std::string& stem, const std::string& name) {
  if (!name.starts_with(stem)) return nullptr;
  const std::string ending = lower_case(name.substr(stem.size()));
  for (const SideFile& side : set.side_files) {
    const bool same_dots = std::ranges::count(ending, '.') == std::ranges::count(side.ending, '.');
    if (same_dots && fnmatch(side.ending.c_str(), ending.c_str(), FNM_PATHNAME) == 0) return &side;
  }
  return nullptr;
}

/// Whether `name` would belong to the set if that had this stem.
bool belongs(const FileSet& set, const std::string& stem, const std::string& name) {
  return name == stem + set.name.substr(set.stem.size()) || side_file(set, stem, name) != nullptr;
}

class Planner {
 public:
  Planner(const OutputFolder& folder, const EarlierResults& earlier, const Hashes& saved,
          const std::vector<FileSet>& sets)
      : folder_(folder), root_(folder.path()), earlier_(earlier), saved_(saved) {
    std::set<fs::path> parents;
    for (const auto& file : saved) written_.insert(file.first);
    for (const FileSet& set : sets) {
      if (set.step.empty()) written_.insert(set.name);
      parents.insert(fs::path(set.name).parent_path());
    }
    for (const fs::path& parent : parents) {
      std::error_code absent;
      for (fs::directory_iterator entry(root_ / parent, absent), end; entry != end; entry.increment(absent)) {
        present_.insert(parent / entry->path().filename());
      }
    }
    // A disk that ignores letter case may list these under another spelling.
    for (const std::string& name : written_) {
      if (!present_.contains(name) && fs::exists(status_of(name))) respell(name);
    }
    taken_ = present_;
    taken_.insert(written_.begin(), written_.end());
  }

  void make_way_for(const FileSet& set) {
    if (!members(set, set.stem, written_).empty()) decide(set, claim(set));
  }

  Replacement finish() {
    for (const auto& [name, hash] : earlier_.files) {
      if (!written_.contains(name) && !claimed_.contains(name) && fs::is_regular_file(status_of(name))) {
        made_.remaining.emplace(name, hash);
      }
    }
    return std::move(made_);
  }

 private:
  static std::vector<std::string> members(const FileSet& set, const std::string& stem,
                                          const std::set<std::string>& names) {
    std::vector<std::string> found;
    for (auto name = names.lower_bound(stem); name != names.end() && name->starts_with(stem); ++name) {
      if (belongs(set, stem, *name)) found.push_back(*name);
    }
    return found;
  }

  void respell(const std::string& name) {
    std::erase_if(present_, [&](const std::string& other) { return lower_case(other) == lower_case(name); });
    present_.insert(name);
  }

  fs::file_status status_of(const std::string& name) const {
    std::error_code absent;
    return fs::symlink_status(root_ / name, absent);
  }

  /// The files of the set that are there now. An input stays in any case.
  std::vector<std::string> claim(const FileSet& set) {
    std::vector<std::string> names = members(set, set.stem, present_);
    std::erase_if(names, [&](const std::string& name) {
      return fs::is_directory(status_of(name)) || folder_.is_input(name) || !claimed_.insert(name).second;
    });
    return names;
  }

  /// A file that this run would write just so counts too, as nothing is lost with it.
  bool written_by_a_run(const std::string& name) const {
    if (!fs::is_regular_file(status_of(name))) return false;
    if (earlier_.unhashed.contains(name)) return true;
    if (!earlier_.files.contains(name) && !saved_.contains(name)) return false;
    const std::string hash = sha256_of(root_ / name).value_or("unreadable");
    const auto among = [&](const Hashes& hashes) { return hashes.contains(name) && hashes.at(name) == hash; };
    return among(earlier_.files) || among(saved_);
  }

  void decide(const FileSet& set, const std::vector<std::string>& names) {
    std::vector<std::string> own_work;
    std::vector<std::string> stale;
    bool replaces = earlier_.files.contains(set.name);
    for (const std::string& name : names) {
      std::error_code unreadable;
      if (!written_.contains(name) &&
          (side_file(set, set.stem, name)->derived || fs::file_size(root_ / name, unreadable) == 0)) {
        stale.push_back(name);
      } else if (written_by_a_run(name)) {
        replaces = true;
      } else {
        own_work.push_back(name);
      }
    }
    // Where no run has written, even an index is somebody else's.
    if (!replaces && own_work.empty()) own_work = stale;
    if (!own_work.empty()) return keep(set, names, own_work[0]);
    for (const std::string& name : names) {
      if (!written_.contains(name)) made_.clearance.removed.push_back(name);
    }
  }

  std::string free_stem(const FileSet& set) const {
    constexpr std::size_t kLongest = 200;  // with what follows, within the 255 bytes of a name
    const fs::path stem = set.stem;
    const std::string start = stem.parent_path() / first_bytes(stem.filename().native(), kLongest);
    for (std::size_t number = 1;; ++number) {
      std::string candidate = number == 1 ? start + ".kept" : fmt::format("{}.kept-{}", start, number);
      if (members(set, candidate, taken_).empty()) return candidate;
    }
  }

  void keep(const FileSet& set, const std::vector<std::string>& names, const std::string& cause) {
    const std::string stem = free_stem(set);
    std::vector<std::string> kept;
    for (const std::string& name : names) {
      kept.push_back(stem + name.substr(set.stem.size()));
      taken_.insert(kept.back());
      made_.clearance.renamed.emplace_back(name, kept.back());
    }
    const char* why = earlier_.files.contains(cause) ? "has been changed since a run wrote it"
                                                     : "was in the output folder, and no run has recorded writing it";
    made_.warnings.push_back({set.step, set.name,
                              fmt::format("{} {}\nIt is kept{} as {}.", one_line(cause), why,
                                          names.size() > 1 ? ", with the files that go with it," : "", listed(kept))});
  }

  const OutputFolder& folder_;
  fs::path root_;
  const EarlierResults& earlier_;
  const Hashes& saved_;
  std::set<std::string> written_;  // by this run, now or later
  std::set<std::string> present_;
  std::set<std::string> taken_;
  std::set<std::string> claimed_;
  Replacement made_;
};

}  // namespace

Replacement plan_replacement(const OutputFolder& folder, const EarlierResults& earlier, const Hashes& saved,
                             std::vector<FileSet> sets) {
  // A writer may have added files that it does not declare.
  for (const auto& file : saved) {
    const auto holds = [&](const FileSet& set) { return belongs(set, set.stem, file.first); };
    if (std::ranges::none_of(sets, holds))
      sets.push_back({file.first, fs::path(file.first).replace_extension(), {}, ""});
  }
  Planner planner(folder, earlier, saved, sets);
  for (const FileSet& set : sets) planner.make_way_for(set);
  return planner.finish();
}

}  // namespace stipple::host
