#include "framework/pipeline/arguments.hpp"

namespace stipple::host {

Arguments::Arguments(const std::vector<const Setting*>& settings, const Supplier& supply) {
  auto& arguments = lists_.emplace_back();
  arguments.reserve(settings.size());
  for (const Setting* setting : settings) arguments.push_back(convert(*setting, supply));
}

stipple_argument Arguments::convert(const Setting& setting, const Supplier& supply) {
  stipple_argument argument{
      setting.form, setting.name.c_str(), setting.number, setting.text.c_str(), nullptr, 0, nullptr, 0};
  if (setting.form == STIPPLE_INPUT && supply) {
    const std::span<const stipple_value* const> values = supply();
    argument.values = values.data();
    argument.value_count = values.size();
  }
  if (!setting.items.empty()) {
    auto& items = lists_.emplace_back();
    for (const Setting& item : setting.items) items.push_back(convert(item, supply));
    argument.items = items.data();
    argument.item_count = items.size();
  }
  return argument;
}

void each_input(const std::vector<const Setting*>& settings, const std::function<void(const Setting&)>& visit) {
  const auto descend = [&](const auto& self, const Setting& setting) -> void {
    if (setting.form == STIPPLE_INPUT) visit(setting);
    for (const Setting& item : setting.items) self(self, item);
  };
  for (const Setting* setting : settings) descend(descend, *setting);
}

std::string place_of(const Step& step, const std::vector<const Setting*>& settings, std::string_view key) {
  for (const Setting* setting : settings) {
    if (!key.empty() && setting->name == key) return setting->place;
  }
  return step.place;
}

}  // namespace stipple::host
