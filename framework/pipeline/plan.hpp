// A pipeline once it has been checked: its steps in an order in which they can run, and their axes.
#pragma once

#include <deque>
#include <functional>

#include "framework/loader/catalogue.hpp"
#include "framework/pipeline/document.hpp"

namespace stipple::host {

/// A value that fits its option; the owning form of stipple_argument.
struct Setting {
  std::uint32_t form = 0;
  std::string name;
  std::string place;
  double number = 0;
  std::string text;
  std::vector<Setting> items;
  std::size_t step = 0;  // an input's source
  std::size_t result = 0;
};

struct Axis {
  std::string name;
  bool is_repeat = false;
  std::vector<std::string> labels;
  std::vector<double> numbers;  // NaN for a value that is no number
  std::size_t repeats = 0;      // which get their labels and numbers only when the whole plan has passed its checks

  std::size_t size() const { return is_repeat ? repeats : labels.size(); }
};

struct Sweep {
  struct Override {
    std::size_t option;
    Setting setting;
  };
  std::size_t axis = 0;
  std::vector<std::vector<Override>> values;
};

struct Save {
  std::size_t result = 0;
  std::string path;  // within the output folder
  std::string place;
  const Component* writer = nullptr;
};

struct Step {
  std::string name;
  std::string place;
  bool is_inline = false;
  const Component* component = nullptr;
  std::vector<Setting> settings;  // one for each option
  std::vector<Sweep> sweeps;
  std::vector<std::size_t> own_axes;
  std::vector<Node> over_names;
  std::vector<Save> saves;

  // These follow from the other steps.
  std::vector<std::size_t> axes;  // the last runs fastest
  std::vector<std::size_t> over;
  std::size_t cells = 1;
  std::vector<std::vector<std::string>> offers;  // the interfaces of each result
  std::vector<bool> wanted;                      // whether each result is an input or is saved
  std::size_t uses = 0;                          // how often each cell is handed to another

  /// "cases.toml:9: step 'counties'".
  std::string at(const std::string& where) const { return where + ": step '" + name + "'"; }
};

/// A place on every axis of a plan. Only those of one step have meaning.
using Position = std::vector<std::size_t>;

struct Plan {
  std::string file;
  std::string title;
  std::string description;
  std::uint64_t seed = 1;
  std::deque<Step> steps;  // inputs come first
  std::vector<Axis> axes;

  Position position(const Step& step, std::size_t cell) const;
  std::size_t cell(const Step& step, const Position& position) const;
  /// The settings in force at a position, one for each option.
  static std::vector<const Setting*> settings(const Step& step, const Position& position);
  /// The cells of an input's source that `step` receives at a position.
  std::vector<std::size_t> sources(const Step& step, const Setting& input, Position position) const;
  /// "grid.k = 4, original.repeat = 17".
  std::string describe_cell(const Step& step, std::size_t cell) const;
  /// "20 repeats", or with a sweep "140 cells".
  std::string cells_text(const Step& step) const;
  /// The input files that the settings name.
  std::vector<std::string> files() const;
};

/// Calls `visit(option, setting, share)` for each setting of a step and each item within one. It is in force in one
/// of `share` cells.
template <class S, class Visit>
void each_setting(S& step, Visit&& visit) {
  const auto descend = [&](const auto& self, std::size_t option, auto& setting, std::size_t share) -> void {
    visit(step.component->options[option], setting, share);
    for (auto& item : setting.items) self(self, option, item, share);
  };
  for (std::size_t i = 0; i < step.settings.size(); ++i) descend(descend, i, step.settings[i], 1);
  for (auto& sweep : step.sweeps) {
    for (auto& overrides : sweep.values) {
      for (auto& swept : overrides) descend(descend, swept.option, swept.setting, sweep.values.size());
    }
  }
}

/// "stipple.gibbs/1" as "a Gibbs model", and an id that has no such words without its version.
std::string interface_name(const std::string& id);
std::string interface_names(const std::vector<std::string>& ids, const char* separator);

/// Checks a whole pipeline, without side effects. `file` is where it was read from.
Plan make_plan(const Node& document, const std::string& file, const Catalogue& catalogue);

}  // namespace stipple::host
