// stipple init. A starter component looks at the files; the host only saves what it drafts.
#include <fmt/core.h>

#include <filesystem>
#include <fstream>
#include <map>

#include <stipple/wrapper/text.hpp>

#include "framework/cli/commands.hpp"
#include "framework/cli/terminal.hpp"
#include "framework/pipeline/settings.hpp"
#include "framework/runtime/cell.hpp"

namespace stipple::host {

void init_pipeline(const Catalogue& catalogue, const InitRequest& request) {
  namespace fs = std::filesystem;
  const fs::path target = request.pipeline.empty() ? fs::path(request.file).filename().replace_extension(".toml")
                                                   : fs::path(request.pipeline);
  if (fs::exists(fs::symlink_status(target))) {
    throw bad_input("", fmt::format("{} exists already", target.string()), "Name another file with --out.");
  }
  const std::vector<const Component*> starters = catalogue.with_role(STIPPLE_STARTER);
  if (starters.empty()) throw failure("no plugin can draft a pipeline\nInstall Stipple again.");

  Plan plan;
  add_lone_step(plan, *starters[0], "init", request.file);
  std::map<std::string, std::string> given{{"path", request.file},
                                           {"table", request.table},
                                           {"layer", request.layer},
                                           {"folder", fs::weakly_canonical(fs::absolute(target).parent_path())}};
  for (Setting& setting : plan.steps[0].settings) {
    const std::string& text = given[setting.name];
    if (text.empty()) continue;
    setting = SettingReader{"", "", nullptr}.read(starters[0]->options[&setting - plan.steps[0].settings.data()],
                                                  {Node::Kind::kText, "", "init", 0, text, false, {}}, setting.name);
  }
  Services services(1, 1, [](std::size_t /*step*/, const Warning& warning) { print_warning(warning.message); });
  services.scratch = fs::temp_directory_path();
  const Text draft(Cell(services, plan, 0, 0).run(nullptr)[0]);

  if (!(std::ofstream(target) << draft.text() << std::flush)) {
    throw bad_input("", fmt::format("{} could not be written", target.string()), "Name another file with --out.");
  }
  print_text(draft.text());
  std::fflush(stdout);
  print_message(
      fmt::format("Saved as {0}. Look over its guesses, above all those marked \"check this\". Then: stipple run {0}",
                  target.string()));
}

}  // namespace stipple::host
