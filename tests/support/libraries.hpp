#pragma once

#include <filesystem>

#include "tests/support/project.hpp"

namespace stipple::test {

/// The folders of `plugins/`, each of which is built as one library.
inline std::vector<std::string> built_in_libraries() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(source_path("plugins"))) {
    if (entry.is_directory()) names.push_back(entry.path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace stipple::test
