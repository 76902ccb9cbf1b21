// The commands. Each throws an Error if it fails.
#pragma once

#include <cstdint>
#include <optional>

#include "framework/loader/catalogue.hpp"

namespace stipple::host {

struct RunRequest {
  std::string file;
  std::vector<std::string> overrides;
  std::optional<std::string> seed;
  std::string out;
  std::size_t threads = 0;  // 0 for all that the process may use
  bool quiet = false;
  bool resume = false;
  bool keep_going = false;
};

struct Plan;
/// Reads the pipeline, changes it as asked, and checks it.
Plan plan_for(const Catalogue& catalogue, const RunRequest& request);

void run_pipeline(const Catalogue& catalogue, const RunRequest& request);
void check_pipeline(const Catalogue& catalogue, const RunRequest& request);

/// Without `all` or `json`, only the steps and the writers.
void list_components(const Catalogue& catalogue, bool all, bool json);
void describe_component(const Catalogue& catalogue, const std::string& name, bool json);
/// The reference of all components, in Markdown.
void describe_all(const Catalogue& catalogue, bool json);

struct InitRequest {
  std::string file;
  std::string table;
  std::string layer;
  std::string pipeline;
};

void init_pipeline(const Catalogue& catalogue, const InitRequest& request);

}  // namespace stipple::host
