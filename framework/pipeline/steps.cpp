#include "framework/pipeline/steps.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <set>

#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/value.hpp>

#include "framework/pipeline/advice.hpp"
#include "framework/pipeline/settings.hpp"
#include "framework/pipeline/spelling.hpp"

namespace stipple::host {
namespace {

namespace fs = std::filesystem;
using Kind = Node::Kind;

constexpr double kMostRepeats = 1e7;
constexpr std::size_t kMostRepeatsInAll = 20000000;
constexpr std::size_t kMostSteps = 10000;
constexpr std::size_t kAbsent = SIZE_MAX;

/// Reads one of the host's own keys.
Setting read_as(const SettingReader& reader, const Node& node, std::uint32_t forms, double low = 0, double high = 0) {
  return reader.read({node.key.c_str(), "", forms, STIPPLE_REQUIRED, nullptr, low, high, nullptr, nullptr}, node, "");
}

void read_header(const Node& table, Plan& plan) {
  const SettingReader reader{": [pipeline]", "", nullptr};
  for (const Node& node : table.items) {
    if (node.key == "format") {
      if (read_as(reader, node, STIPPLE_INTEGER, 1, kInfinity).number > 1) {
        throw mistake(node.place,
                      fmt::format("this pipeline has format {}, and this program reads format 1", node.label()),
                      "Update Stipple.");
      }
    } else if (node.key == "title") {
      plan.title = read_as(reader, node, STIPPLE_TEXT).text;
    } else if (node.key == "description") {
      plan.description = read_as(reader, node, STIPPLE_TEXT).text;
    } else if (node.key == "seed") {
      plan.seed = static_cast<std::uint64_t>(read_as(reader, node, STIPPLE_INTEGER, 0, 0x1p53 - 1).number);
    } else {
      throw mistake(node.place, fmt::format("[pipeline] has no key `{}`", node.key),
                    choose_from(node.key, {"format", "title", "description", "seed"}, "keys"));
    }
  }
}

class StepReader {
 public:
  StepReader(Plan& plan, const Catalogue& catalogue, const Node& table, std::string name, bool is_inline)
      : plan_(plan), catalogue_(catalogue), table_(table) {
    step_.name = std::move(name);
    step_.place = table.place;
    step_.is_inline = is_inline;
    reader_ = {step_.at(""), fs::path(plan.file).parent_path(), [this](const Node& node, const std::string& key) {
                 StepReader(plan_, catalogue_, node, step_.name + "." + key, true).read();
                 return step_.name + "." + key;
               }};
  }

  void read() {
    read_component();
    step_.settings.resize(step_.component->option_count);
    for (const Node& node : table_.items) read_key(node);
    if (const Node* repeat = table_.find("repeat")) read_repeat(*repeat);
    fill_defaults();
    if (plan_.steps.size() == kMostSteps) fail(table_, "the pipeline passes the limit of 10,000 steps", "Use `sweep`.");
    plan_.steps.push_back(std::move(step_));
  }

 private:
  [[noreturn]] void fail(const Node& node, const std::string& cause, const std::string& cure) const {
    throw mistake(step_.at(node.place), cause, cure);
  }

  void read_component() {
    const Node* use = table_.find("use");
    if (use == nullptr) fail(table_, "it does not say what it does", "Add use = \"kind.name\"; see `stipple list`.");
    const std::string name = read_as(reader_, *use, STIPPLE_TEXT).text;
    try {
      step_.component = &catalogue_.find(name);
    } catch (const Error& error) {
      if (const std::vector<std::string> meant = steps_called(catalogue_, name); !meant.empty()) {
        fail(*use, fmt::format("there is no component '{}'", name),
             fmt::format("Write its whole name: {}.", listed(meant, 30)));
      }
      throw Error(error.status(), "", step_.at(use->place) + ": " + error.what());
    }
    if (step_.component->role != STIPPLE_STEP) {
      fail(*use, fmt::format("'{}' is not a step", name), "To write a file, give a step the key `save`.");
    }
  }

  std::size_t find_option(std::string_view key) const {
    for (std::size_t i = 0; i < step_.component->option_count; ++i) {
      if (key == step_.component->options[i].name) return i;
    }
    return kAbsent;
  }

  std::size_t option_of(const Node& node) const {
    if (const std::size_t found = find_option(node.key); found != kAbsent) return found;
    std::vector<std::string> keys;
    for (const stipple_option& option : step_.component->option_list()) keys.emplace_back(option.name);
    if (!step_.is_inline) keys.insert(keys.end(), {"repeat", "sweep", "over", "save"});
    std::string cure = choose_from(node.key, keys, "keys");
    // A key that belongs in the step of an input is mentioned in that input's help.
    for (const stipple_option& option : step_.component->option_list()) {
      if (std::string_view(option.help).find('`' + node.key + '`') == std::string_view::npos) continue;
      cure = fmt::format("See `{}`: {}\nThe keys are: {}.", option.name, option.help, listed(keys, 30));
    }
    fail(node, fmt::format("{} has no key `{}`", step_.component->name, node.key), cure);
  }

  void read_key(const Node& node) {
    if (node.key == "use") return;
    if (node.key != "repeat" && node.key != "sweep" && node.key != "over" && node.key != "save") {
      const std::size_t option = option_of(node);
      step_.settings[option] = reader_.read(step_.component->options[option], node, node.key);
    } else if (step_.is_inline) {
      fail(node, fmt::format("an inline step cannot have `{}`", node.key), "Make it a step of its own, with a name.");
    } else if (node.key == "sweep") {
      if (node.kind != Kind::kTable)
        fail(node, "`sweep` does not name a key", "Write, for instance, sweep.k = [1, 2, 4].");
      for (const Node& values : node.items) read_sweep(values);
    } else if (node.key == "over") {
      for (const Setting& axis : read_as(reader_, node, STIPPLE_TEXT | STIPPLE_LIST).items) {
        step_.over_names.push_back({Kind::kText, "", axis.place, 0, axis.text, false, {}});
      }
    } else if (node.key == "save") {
      read_saves(node);
    }
  }

  Axis& add_axis(const std::string& key) {
    step_.own_axes.push_back(plan_.axes.size());
    return plan_.axes.emplace_back(Axis{step_.name + "." + key, key == "repeat", {}, {}});
  }

  void read_repeat(const Node& node) {
    const auto count = static_cast<std::size_t>(read_as(reader_, node, STIPPLE_INTEGER, 1, kMostRepeats).number);
    std::size_t in_all = count;
    for (const Axis& other : plan_.axes) in_all += other.is_repeat ? other.size() : 0;
    if (in_all > kMostRepeatsInAll) {
      fail(node, fmt::format("the steps' repeats together pass the limit of {}", readable(kMostRepeatsInAll)),
           "Use fewer.");
    }
    add_axis("repeat").repeats = count;
  }

  void read_sweep(const Node& list) {
    if (list.kind != Kind::kList || list.items.empty()) {
      fail(list, fmt::format("`sweep.{}` has no list of values", list.key), "Write them in brackets: [1, 2, 4].");
    }
    if (list.key == "repeat") fail(list, "`repeat` cannot be swept", "Give it one number.");
    // Under a name that is no key, tables hold values that vary together.
    const bool together = find_option(list.key) == kAbsent && list.items[0].kind == Kind::kTable;
    Sweep sweep{plan_.axes.size(), {}};
    add_axis(list.key);
    std::set<std::size_t> options;
    std::set<std::string> labels;
    for (const Node& value : list.items) {
      if (together && value.kind != Kind::kTable) fail(value, "this value is not a table like the first", "Use { }.");
      if (!labels.insert(value.label()).second) {
        fail(value, fmt::format("`sweep.{}` has {} twice", list.key, value.label()), "To run it again, use `repeat`.");
      }
      auto& overrides = sweep.values.emplace_back();
      for (const Node& node : together ? std::span(value.items) : std::span(&value, 1)) {
        const std::size_t option = option_of(together ? node : list);
        const stipple_option& declared = step_.component->options[option];
        if (table_.find(declared.name) != nullptr || swept_.contains(option)) {
          fail(node, fmt::format("`{}` is both set and swept, or swept twice", declared.name), "Keep one of them.");
        }
        options.insert(option);
        overrides.push_back({option, reader_.read(declared, node, fmt::format("{}_{}", declared.name, labels.size()))});
      }
      plan_.axes[sweep.axis].labels.push_back(value.label());
      const bool is_number = value.kind == Kind::kInteger || value.kind == Kind::kNumber;
      plan_.axes[sweep.axis].numbers.push_back(is_number ? value.number : kMissing);
    }
    for (std::size_t i = 0; i < sweep.values.size(); ++i) {
      if (sweep.values[i].size() != options.size()) {
        fail(list.items[i], fmt::format("the tables of `sweep.{}` have different keys", list.key),
             "Give each of them the same keys.");
      }
    }
    swept_.merge(options);
    step_.sweeps.push_back(std::move(sweep));
  }

  void read_saves(const Node& node) {
    std::vector<std::string> results;
    for (const stipple_result& result : step_.component->result_list()) results.emplace_back(result.name);
    for (const Node& files : node.kind == Kind::kTable ? std::span(node.items) : std::span(&node, 1)) {
      const auto result = &files == &node ? results.begin() : std::find(results.begin(), results.end(), files.key);
      if (result == results.end()) {
        fail(files,
             fmt::format("`save` names the result '{}', which {} does not have", files.key, step_.component->name),
             choose_from(files.key, results, "results"));
      }
      for (const Setting& file : read_as(reader_, files, STIPPLE_TEXT | STIPPLE_LIST).items) {
        const fs::path path = fs::path(with_slashes(file.text)).lexically_normal();
        if (path.empty() || path.is_absolute() || path.native().starts_with(".") || path.native().find(":/") == 1) {
          fail(files,
               fmt::format("`save` names \"{}\", which is not a visible file within the output folder", file.text),
               "Give a name such as \"points.csv\", and choose the folder with --out.");
        }
        step_.saves.push_back({static_cast<std::size_t>(result - results.begin()), path, file.place, nullptr});
      }
    }
  }

  void fill_defaults() {
    for (std::size_t i = 0; i < step_.settings.size(); ++i) {
      const stipple_option& option = step_.component->options[i];
      if (step_.settings[i].form != 0 || swept_.contains(i)) continue;
      if ((option.flags & STIPPLE_REQUIRED) != 0) {
        fail(table_, fmt::format("{} needs the key `{}`", step_.component->name, option.name),
             fmt::format("It takes {}. {}", expectation(option), option.help));
      }
      step_.settings[i] = reader_.fallback(option, step_.place);
    }
  }

  Plan& plan_;
  const Catalogue& catalogue_;
  const Node& table_;
  Step step_;
  SettingReader reader_;
  std::set<std::size_t> swept_;
};

void read_table(const Node& table, Plan& plan, const Catalogue& catalogue) {
  if (table.kind != Kind::kTable) {
    throw mistake(table.place, fmt::format("`{}` belongs to no step", table.key),
                  "Each step starts with its name in single brackets. `title` and `seed` go under [pipeline].");
  }
  if (table.key == "pipeline") return read_header(table, plan);
  if (table.key.empty() || table.key.find('.') != std::string::npos) {
    throw mistake(table.place, fmt::format("a step cannot be called '{}'", table.key), "Choose a name without a dot.");
  }
  StepReader(plan, catalogue, table, table.key, false).read();
}

}  // namespace

Plan read_steps(const Node& document, const std::string& file, const Catalogue& catalogue) {
  constexpr std::size_t kMostMessages = 10;
  Plan plan;
  plan.file = file;
  plan.title = fs::path(file).stem();
  std::vector<std::string> messages;
  for (const Node& table : document.items) {
    try {
      read_table(table, plan, catalogue);
    } catch (const Error& error) {
      messages.emplace_back(error.what());
      if (messages.size() == kMostMessages) break;
    }
  }
  std::string all;
  for (const std::string& message : messages) all += (all.empty() ? "" : "\n\n") + message;
  if (!all.empty()) throw Error(STIPPLE_BAD_INPUT, "", all);
  if (plan.steps.empty()) {
    throw mistake(file, "the pipeline has no steps", "`stipple init FILE` writes one for a file of regions.");
  }
  return plan;
}

}  // namespace stipple::host
