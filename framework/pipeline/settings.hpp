// Holding a value from a pipeline to an option's declaration.
#pragma once

#include "framework/pipeline/plan.hpp"

namespace stipple::host {

/// What an option takes, such as "a whole number, at least 1".
std::string expectation(const stipple_option& option);

struct SettingReader {
  std::string owner;   // ": step 'counties'", which follows the place in messages
  std::string folder;  // that paths are relative to
  /// Turns an inline table into a step and returns its name. The second argument ends that name.
  std::function<std::string(const Node&, const std::string&)> add_inline_step;

  Setting read(const stipple_option& option, const Node& node, const std::string& name) const;
  /// The default, or a setting without form.
  Setting fallback(const stipple_option& option, const std::string& place) const;

 private:
  Setting read_item(const stipple_option& option, const Node& node, const std::string& name) const;
  std::string existing_path(const Node& node) const;
};

}  // namespace stipple::host
