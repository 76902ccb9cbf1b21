// Gives every numeric option of every component extreme values. The components and options come from the descriptors.
#include <gmock/gmock.h>

#include <stipple/wrapper/random.hpp>

#include "tests/plugins/extremes/trials.hpp"
#include "tests/support/libraries.hpp"

namespace stipple::test {
namespace {

using host::Node;
using Kind = Node::Kind;

Node entry(Kind kind, const std::string& key, double number, const std::string& text = "") {
  return {kind, key, "p.toml", number, text, false, {}};
}

Node without(Node step, const std::string& key) {
  std::erase_if(step.items, [&](const Node& item) { return item.key == key; });
  return step;
}

Node with(const Node& step, const Node& item) {
  Node changed = without(step, item.key);
  changed.items.push_back(item);
  return changed;
}

std::vector<double> extremes_of(const stipple_option& option) {
  std::vector<double> values{0, -1, 1e12, 1e308, kInfinity, kMissing};
  if ((option.forms & STIPPLE_NUMBER) != 0) {
    // 1e-99 and 1e99 lie just within the limits of lengths.
    values.insert(values.end(), {1e-308, 1e-99, 1e-12, 1e99, -1e12, -1e308});
  } else {
    values.insert(values.end(), {1, 0x1p31, 0x1p32 + 1, 0x1p53 - 1, 0x1p63});
  }
  // A large declared limit, such as that of a pattern's points, leaves the matter to the machine's memory.
  for (const double end : {option.low, option.high}) {
    if (std::abs(end) <= 1000 && std::count(values.begin(), values.end(), end) == 0) values.push_back(end);
  }
  return values;
}

/// Copies of a setting with `value` in the place of one of its numbers.
std::vector<Node> with_value(const Node& setting, double value) {
  if (setting.items.empty()) return {entry(Kind::kNumber, setting.key, value)};
  std::vector<Node> copies;
  for (std::size_t i = 0; i < setting.items.size(); ++i) {
    for (const Node& item : with_value(setting.items[i], value)) copies.emplace_back(setting).items[i] = item;
  }
  return copies;
}

/// Whether it needs at most a domain, as models, summaries and grids do. Their options show only when they are used.
bool is_a_source(const host::Component& component) {
  return std::none_of(component.options, component.options + component.option_count, [](const stipple_option& option) {
    return (option.flags & STIPPLE_REQUIRED) != 0 && (option.forms & (STIPPLE_INPUT | STIPPLE_PATH)) != 0 &&
           std::string_view(option.name) != "domain";
  });
}

class Extremes : public testing::TestWithParam<std::string> {
 protected:
  Extremes() {
    catalogue_.add_folder(build_path("lib/stipple/plugins"));
    document_ = host::parse_document(read_file(source_path("tests/plugins/extremes/examples.toml")), "p.toml");
    examples_.emplace(plan_with({}), project_.path(""));
    std::vector<Node> drafts;
    for (const host::Component* component : catalogue_.with_role(STIPPLE_STEP)) {
      if (!steps_of(*component).empty()) continue;
      if (const std::optional<Node> draft = draft_for(*component)) drafts.push_back(*draft);
    }
    document_.items.insert(document_.items.end(), drafts.begin(), drafts.end());
    examples_.emplace(plan_with({}), project_.path(""));
  }

  /// Tries each varied step with so many of the steps that can use its result, which are chosen by a seed.
  void try_all(std::size_t users, const Patience& patience) {
    for (const host::Component* component : catalogue_.with_role(STIPPLE_STEP)) {
      if (!component->library.ends_with("libstipple_" + GetParam() + ".so")) continue;
      // A step that is refused as it stands would pass with any value.
      for (Node example : steps_of(*component)) {
        example.key = "varied";
        EXPECT_NE(judge({example}, patience), Ending::kRefusal) << example.label();
      }
      for (const stipple_option& option : component->option_list()) {
        if ((option.forms & (STIPPLE_NUMBER | STIPPLE_INTEGER)) == 0) continue;
        for (const Node& varied : varied_steps(*component, option)) try_step(varied, users, patience);
      }
    }
  }

 private:
  host::Plan plan_with(const std::vector<Node>& steps) const {
    Node whole = document_;
    whole.items.insert(whole.items.end(), steps.begin(), steps.end());
    return host::make_plan(whole, project_.path("p.toml"), catalogue_);
  }

  /// Empty if the check of the pipeline refuses the steps.
  std::optional<host::Plan> checked_plan(const std::vector<Node>& steps) const {
    try {
      return plan_with(steps);
    } catch (const Error& error) {
      EXPECT_EQ(error.status(), STIPPLE_BAD_INPUT) << steps[0].label() << "\n" << error.what();
      return std::nullopt;
    }
  }

  std::vector<Node> steps_of(const host::Component& component) const {
    std::vector<Node> steps = document_.items;
    std::erase_if(steps, [&](const Node& step) { return step.find("use")->text != component.name; });
    return steps;
  }

  std::optional<Node> draft_for(const host::Component& component) {
    std::vector<Node> drafts;
    stipple_error no_specimen;
    guard(&no_specimen, [&] { drafts = host::draft_steps(component, examples_->plan()); });
    for (Node& draft : drafts) {
      draft.key = component.name;
      std::replace(draft.key.begin(), draft.key.end(), '.', '_');
      const std::optional<host::Plan> plan = checked_plan({draft});
      if (plan && Trial(*examples_, *plan, project_.path("")).run({}).kind == Ending::kResult) return draft;
    }
    return std::nullopt;
  }

  /// From the first example that sets the option, or else the first of all. Where the option conflicts with another,
  /// as `r` does with `r_max`, that one is left out.
  std::vector<Node> varied_steps(const host::Component& component, const stipple_option& option) const {
    std::vector<Node> examples = steps_of(component);
    EXPECT_FALSE(examples.empty()) << "Give " << component.name << " a step in tests/plugins/extremes/examples.toml.";
    if (examples.empty()) return {};
    std::stable_partition(examples.begin(), examples.end(), [&](const Node& step) { return step.find(option.name); });
    Node example = without(examples[0], "repeat");
    example.key = "varied";
    const Node* given = example.find(option.name);
    std::vector<Node> steps;
    for (const double value : extremes_of(option)) {
      for (const Node& setting : with_value(given != nullptr ? *given : entry(Kind::kNumber, option.name, 0), value)) {
        std::vector<Node> ways{with(example, setting)};
        for (const Node& other : example.items) {
          const bool may_conflict = given == nullptr && (other.kind == Kind::kNumber || other.kind == Kind::kInteger);
          if (may_conflict) ways.push_back(without(ways[0], other.key));
        }
        const auto way = std::find_if(ways.begin(), ways.end(), [&](const Node& step) { return checked_plan({step}); });
        if (way != ways.end()) steps.push_back(*way);
      }
    }
    return steps;
  }

  /// The examples, each with the varied step in place of an input that it can stand for.
  std::vector<Node> users_of(const host::Step& varied) const {
    std::vector<Node> users;
    for (const Node& step : document_.items) {
      for (const stipple_option& option : catalogue_.find(step.find("use")->text).option_list()) {
        std::vector<std::string> wanted = host::strings_of(option.interfaces);
        std::erase(wanted, STIPPLE_TABLE);  // nearly every value is one
        const std::vector<std::string>& offered = varied.offers[0];
        if (step.find(option.name) == nullptr || step.find("repeat") != nullptr ||
            std::find_first_of(offered.begin(), offered.end(), wanted.begin(), wanted.end()) == offered.end())
          continue;
        users.push_back(with(step, entry(Kind::kText, option.name, 0, "varied")));
        users.back().key = "user";
        break;
      }
    }
    return users;
  }

  Ending::Kind judge(const std::vector<Node>& steps, const Patience& patience) {
    const std::optional<host::Plan> plan = checked_plan(steps);
    if (!plan) return Ending::kRefusal;
    const std::string what = steps[0].label() + (steps.size() > 1 ? " used by " + steps[1].label() : "");
    const Ending ending = Trial(*examples_, *plan, project_.path("")).run(patience);
    EXPECT_NE(ending.kind, Ending::kFault) << what << "\n" << ending.message;
    if (ending.kind == Ending::kRefusal) {
      EXPECT_THAT(ending.message, testing::ContainsRegex(".\n.")) << what << "\nA refusal has a cause and a cure.";
    }
    return ending.kind;
  }

  void try_step(const Node& varied, std::size_t count, const Patience& patience) {
    if (judge({varied}, patience) != Ending::kResult) return;
    const host::Plan plan = plan_with({varied});
    if (!is_a_source(*plan.steps.back().component)) return;
    std::vector<Node> users = users_of(plan.steps.back());
    Random random(host::cell_seed(1, varied.label(), {}));
    for (; count > 0 && !users.empty(); users.pop_back()) {
      std::swap(users[random.below(users.size())], users.back());
      if (judge({varied, users.back()}, patience) != Ending::kRefusal) --count;
    }
  }

  Project project_;
  host::Catalogue catalogue_;
  Node document_;
  std::optional<host::Example> examples_;
};

TEST_P(Extremes, GiveAResultOrARefusal) { try_all(1, {.polls = 200}); }

// It takes about two minutes; see docs/limits.md.
TEST_P(Extremes, DISABLED_GiveAResultOrARefusalInEveryUse) { try_all(SIZE_MAX, {.seconds = 0.15}); }

INSTANTIATE_TEST_SUITE_P(Options, Extremes, testing::ValuesIn(built_in_libraries()),
                         [](const testing::TestParamInfo<std::string>& folder) { return folder.param; });

}  // namespace
}  // namespace stipple::test
