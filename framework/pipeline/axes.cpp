#include "framework/pipeline/axes.hpp"

#include <fmt/core.h>

#include <map>

#include <stipple/kit/text/wording.hpp>

namespace stipple::host {
namespace {

using AxisList = std::vector<std::size_t>;

constexpr double kMostCells = 1e9;

bool has(const AxisList& axes, std::size_t axis) { return std::find(axes.begin(), axes.end(), axis) != axes.end(); }

/// The axes of the inputs. Those of repeated inputs come first, so that they run slowest: then the few cells of a
/// sweep are held in memory while the many repeats pass through.
AxisList inherited(const Plan& plan, const Step& step) {
  std::vector<AxisList> lists;
  each_setting(step, [&](const stipple_option& /*option*/, const Setting& input, std::size_t /*share*/) {
    if (input.form == STIPPLE_INPUT) lists.push_back(plan.steps[input.step].axes);
  });
  const auto weight = [&](const AxisList& axes) {
    return std::pair(std::any_of(axes.begin(), axes.end(), [&](std::size_t a) { return plan.axes[a].is_repeat; }),
                     axes.size());
  };
  std::stable_sort(lists.begin(), lists.end(), [&](const auto& a, const auto& b) { return weight(a) > weight(b); });
  AxisList axes;
  for (const AxisList& list : lists) {
    for (const std::size_t axis : list) {
      if (!has(axes, axis)) axes.push_back(axis);
    }
  }
  return axes;
}

void check_swept_inputs(const Plan& plan, const Step& step) {
  std::map<const char*, const Setting*> firsts;
  each_setting(step, [&](const stipple_option& option, const Setting& input, std::size_t share) {
    if (input.form != STIPPLE_INPUT || share == 1 || (option.forms & STIPPLE_LIST) != 0) return;
    const Setting& first = *firsts.try_emplace(option.name, &input).first->second;
    const AxisList& a = plan.steps[first.step].axes;
    const AxisList& b = plan.steps[input.step].axes;
    if (std::is_permutation(a.begin(), a.end(), b.begin(), b.end())) return;
    throw mistake(
        step.at(input.place),
        fmt::format("`{}` is swept over '{}' and '{}', which have different axes", option.name, first.text, input.text),
        "Sweep among steps with the same repeats and sweeps, or use a step for each.");
  });
}

void end_axes(const Plan& plan, Step& step) {
  std::vector<std::string> names;
  for (const std::size_t axis : step.axes) names.push_back(plan.axes[axis].name);
  for (const Node& name : step.over_names) {
    const auto found = std::find(names.begin(), names.end(), name.text);
    if (found == names.end()) {
      throw mistake(step.at(name.place), fmt::format("`over` names '{}', which is no axis of the inputs", name.text),
                    choose_from(name.text, names, "inputs' axes"));
    }
    step.over.push_back(step.axes[static_cast<std::size_t>(found - names.begin())]);
  }
  std::erase_if(step.axes, [&](std::size_t axis) { return has(step.over, axis); });
}

}  // namespace

void find_axes(Plan& plan, Step& step) {
  check_swept_inputs(plan, step);
  step.axes = inherited(plan, step);
  end_axes(plan, step);
  step.axes.insert(step.axes.end(), step.own_axes.begin(), step.own_axes.end());

  double cells = 1;
  for (const std::size_t axis : step.axes) cells *= static_cast<double>(plan.axes[axis].size());
  if (cells > kMostCells) {
    throw mistake(
        step.at(step.place),
        fmt::format("its axes cross to {} cells, past the limit of {}", readable(cells), readable(kMostCells)),
        "Use fewer repeats or values. Different axes cross; only the same axis pairs up.");
  }
  step.cells = static_cast<std::size_t>(cells);

  each_setting(step, [&](const stipple_option& option, const Setting& input, std::size_t share) {
    if (input.form != STIPPLE_INPUT) return;
    Step& source = plan.steps[input.step];
    std::size_t gathered = 1;
    for (const std::size_t axis : source.axes) {
      if (!has(step.over, axis)) continue;
      if ((option.flags & STIPPLE_GATHERS) == 0) {
        throw mistake(
            step.at(input.place),
            fmt::format("`{}` takes one value at a time, so it cannot go over '{}'", option.name, plan.axes[axis].name),
            fmt::format("Remove `over`, or give `{}` a step without that axis.", option.name));
      }
      gathered *= plan.axes[axis].size();
    }
    source.uses += step.cells / share * gathered / source.cells;
  });
}

}  // namespace stipple::host
