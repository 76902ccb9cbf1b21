#include "framework/pipeline/plan.hpp"

#include <map>
#include <set>

#include <stipple/kit/text/wording.hpp>

#include "framework/pipeline/link.hpp"
#include "framework/pipeline/steps.hpp"

namespace stipple::host {

Position Plan::position(const Step& step, std::size_t cell) const {
  Position position(axes.size());
  for (auto axis = step.axes.rbegin(); axis != step.axes.rend(); ++axis) {
    position[*axis] = cell % axes[*axis].size();
    cell /= axes[*axis].size();
  }
  return position;
}

std::size_t Plan::cell(const Step& step, const Position& position) const {
  std::size_t cell = 0;
  for (const std::size_t axis : step.axes) cell = cell * axes[axis].size() + position[axis];
  return cell;
}

std::vector<const Setting*> Plan::settings(const Step& step, const Position& position) {
  std::vector<const Setting*> settings;
  settings.reserve(step.settings.size());
  for (const Setting& setting : step.settings) settings.push_back(&setting);
  for (const Sweep& sweep : step.sweeps) {
    for (const Sweep::Override& swept : sweep.values[position[sweep.axis]]) settings[swept.option] = &swept.setting;
  }
  return settings;
}

std::vector<std::size_t> Plan::sources(const Step& step, const Setting& input, Position position) const {
  const Step& source = steps[input.step];
  std::vector<std::size_t> gathered;
  for (const std::size_t axis : source.axes) {
    if (std::find(step.over.begin(), step.over.end(), axis) == step.over.end()) continue;
    gathered.push_back(axis);
    position[axis] = 0;
  }
  std::vector<std::size_t> cells;
  while (true) {
    cells.push_back(cell(source, position));
    auto axis = gathered.rbegin();
    for (; axis != gathered.rend() && ++position[*axis] == axes[*axis].size(); ++axis) position[*axis] = 0;
    if (axis == gathered.rend()) return cells;
  }
}

std::string Plan::describe_cell(const Step& step, std::size_t cell) const {
  const Position at = position(step, cell);
  std::vector<std::string> parts;
  for (const std::size_t axis : step.axes) parts.push_back(axes[axis].name + " = " + axes[axis].labels[at[axis]]);
  return listed(parts, parts.size());
}

std::string Plan::cells_text(const Step& step) const {
  const bool repeats =
      std::all_of(step.axes.begin(), step.axes.end(), [&](std::size_t a) { return axes[a].is_repeat; });
  return counted(static_cast<double>(step.cells), repeats ? "repeat" : "cell");
}

std::vector<std::string> Plan::files() const {
  std::vector<std::string> paths;
  for (const Step& step : steps) {
    each_setting(step, [&](const stipple_option& /*option*/, const Setting& setting, std::size_t /*share*/) {
      if (setting.form == STIPPLE_PATH) paths.push_back(setting.text);
    });
  }
  return paths;
}

std::string interface_name(const std::string& id) {
  static const std::map<std::string, std::string> nouns{{"chart", "a chart"},
                                                        {"cluster", "a cluster model"},
                                                        {"domain", "a domain"},
                                                        {"field", "a field"},
                                                        {"gibbs", "a Gibbs model"},
                                                        {"incremental", "an incremental summary"},
                                                        {"latent_field", "a model with a hidden field"},
                                                        {"moments", "a model with known moments"},
                                                        {"parameters", "a model"},
                                                        {"simulate", "a model that simulates itself"},
                                                        {"summary", "a summary"},
                                                        {"table", "a table"},
                                                        {"trend", "a model"}};
  const std::size_t start = id.starts_with("stipple.") ? id.find('.') + 1 : 0;
  const std::string name = id.substr(start, id.rfind('/') - start);
  return start > 0 && nouns.contains(name) ? nouns.at(name) : name;
}

std::string interface_names(const std::vector<std::string>& ids, const char* separator) {
  std::string text;
  std::set<std::string> said;
  for (const std::string& id : ids) {
    if (const std::string name = interface_name(id); said.insert(name).second)
      text += (text.empty() ? "" : separator) + name;
  }
  return text;
}

Plan make_plan(const Node& document, const std::string& file, const Catalogue& catalogue) {
  Plan plan = read_steps(document, file, catalogue);
  link_steps(plan, catalogue);
  for (Axis& axis : plan.axes) {
    axis.labels.reserve(axis.size());
    axis.numbers.reserve(axis.size());
    for (std::size_t i = 1; i <= axis.repeats; ++i) {
      axis.labels.push_back(std::to_string(i));
      axis.numbers.push_back(static_cast<double>(i));
    }
  }
  return plan;
}

}  // namespace stipple::host
