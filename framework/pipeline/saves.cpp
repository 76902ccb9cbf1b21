#include "framework/pipeline/saves.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <map>

#include <stipple/kit/text/wording.hpp>

namespace stipple::host {
namespace {

const Component& find_writer(const Step& step, const Save& save, const Catalogue& catalogue) {
  const std::vector<std::string>& offered = step.offers[save.result];
  std::vector<std::string> extensions;
  std::vector<const Component*> found;
  for (const Component* writer : catalogue.with_role(STIPPLE_WRITER)) {
    const std::vector<std::string> accepted = strings_of(writer->accepts);
    if (std::find_first_of(offered.begin(), offered.end(), accepted.begin(), accepted.end()) == offered.end()) continue;
    for (const std::string& extension : strings_of(writer->files)) {
      extensions.push_back(extension);
      if (lower_case(save.path).ends_with(extension)) found.push_back(writer);
    }
  }
  if (found.size() == 1) return *found[0];
  if (found.size() > 1) {
    throw mistake(step.at(save.place),
                  fmt::format("both {} and {} would save \"{}\"", found[0]->library, found[1]->library, save.path),
                  "Take one of the libraries off the plugin path.");
  }
  throw mistake(step.at(save.place),
                fmt::format("`save` cannot write {} as \"{}\"", interface_name(offered.at(0)), save.path),
                extensions.empty() ? "No format holds this kind of result. Save a later step's."
                                   : fmt::format("The extension picks the format: {}.", listed(extensions)));
}

/// `owners` says who writes each file.
void require_possible_name(const Step& step, const Save& save, const std::map<std::string, std::string>& owners) {
  constexpr std::size_t kLongest = 255;
  constexpr std::size_t kLongestPath = 1000;
  if (save.path.size() > kLongestPath) {
    throw mistake(step.at(save.place), fmt::format("`save` has a path of more than {} bytes", readable(kLongestPath)),
                  "Choose a shorter one.");
  }
  for (std::filesystem::path path = save.path; !path.empty(); path = path.parent_path()) {
    if (path.filename().native().size() > kLongest) {
      throw mistake(step.at(save.place), fmt::format("`save` has a name of more than {} bytes", kLongest),
                    "Choose a shorter one.");
    }
    const auto owner = owners.find(lower_case(path.parent_path().native()));
    if (owner == owners.end()) continue;
    throw mistake(step.at(save.place),
                  fmt::format("`save` names \"{}\", but \"{}\" cannot be a folder: it is a file that {} writes",
                              save.path, path.parent_path().native(), owner->second),
                  "Give the folder or the file another name.");
  }
}

}  // namespace

void find_writers(Plan& plan, const Catalogue& catalogue) {
  std::map<std::string, std::string> owners;
  for (const Component* recorder : catalogue.with_role(STIPPLE_RECORDER)) owners[recorder->files[0]] = "every run";
  for (Step& step : plan.steps) {
    for (Save& save : step.saves) {
      // Without regard to case, as on many disks.
      const auto [owner, added] = owners.try_emplace(lower_case(save.path), "step '" + step.name + "'");
      if (!added) {
        throw mistake(step.at(save.place),
                      fmt::format("`save` names \"{}\", which {} writes too", save.path, owner->second),
                      "Give each file its own name.");
      }
      save.writer = &find_writer(step, save, catalogue);
      step.wanted[save.result] = true;
    }
  }
  for (const Step& step : plan.steps) {
    for (const Save& save : step.saves) require_possible_name(step, save, owners);
  }
}

}  // namespace stipple::host
