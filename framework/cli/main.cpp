#include <CLI/CLI.hpp>
#include <malloc.h>

#include <stipple/kit/text/printable.hpp>

#include "framework/cli/author_commands.hpp"
#include "framework/cli/commands.hpp"
#include "framework/cli/terminal.hpp"

namespace stipple::host {
namespace {

int dispatch(int argc, char** argv) {
  CLI::App app("Stipple turns counts per region into point patterns, and fits point-process models.", "stipple");
  app.set_version_flag("--version", "stipple " STIPPLE_VERSION);
  app.require_subcommand(0, 1);
  app.failure_message([](const CLI::App* program, const CLI::Error& error) {
    return one_line(error.what()) + "\n\n" + program->help();  // that of the command, if one was given
  });

  RunRequest request;
  InitRequest start;
  std::vector<std::string> plugins;
  std::string name;
  bool json = false;
  bool all = false;

  CLI::App* run = app.add_subcommand("run", "Run a pipeline");
  CLI::App* check = app.add_subcommand("check", "Check a pipeline and print its plan");
  CLI::App* list = app.add_subcommand("list", "List the components that a pipeline can use");
  CLI::App* describe = app.add_subcommand("describe", "Print a component's manual");
  CLI::App* init = app.add_subcommand("init", "Start here: write a pipeline for your boundaries and counts");
  for (CLI::App* command : {run, check}) {
    command->add_option("FILE", request.file, "The pipeline")->required();
    command->add_option("--set", request.overrides, "Change a key: step.key=value")->allow_extra_args(false);
    command->add_option("--seed", request.seed, "Replace the pipeline's seed")->type_name("N");
  }
  run->add_option("--out", request.out, "The folder for the results (default: out/<FILE's stem>)")->type_name("DIR");
  run->add_option("--threads", request.threads, "How many threads (default: all cores)")->check(CLI::Range(1, 4096));
  run->add_flag("--resume", request.resume, "Use the cells that a run into this folder finished before it was stopped");
  run->add_flag("--keep-going", request.keep_going, "When a cell fails, record that and go on with the others");
  run->add_flag("--quiet", request.quiet, "Show no progress");
  CLI::Option* whole = describe->add_flag("--all", all, "The manuals of all components");
  list->add_flag("--all", all, "Also those that the program uses by itself");
  describe->add_option("COMPONENT", name, "Its name, or a part of it such as model")->excludes(whole);
  for (CLI::App* command : {list, describe}) command->add_flag("--json", json, "Print JSON");
  init->add_option("FILE", start.file, "The boundaries: a shapefile, GeoPackage, GeoJSON or the like")->required();
  init->add_option("--table", start.table, "A CSV file or workbook of counts to join to them")->type_name("FILE");
  init->add_option("--layer", start.layer, "The layer, if FILE has several")->type_name("NAME");
  init->add_option("-o,--out", start.pipeline, "The pipeline to write (default: <FILE's stem>.toml)")
      ->type_name("FILE");
  for (CLI::App* command : {run, check, list, describe, init}) {
    command->add_option("--plugins", plugins, "A further folder of plugins")->type_name("DIR")->allow_extra_args(false);
  }
  const AuthorCommands author_commands(app);

  try {
    app.parse(argc, argv);
    if (app.get_subcommands().empty()) throw CLI::RequiredError("A command");
    if (*describe && !all && name.empty()) throw CLI::RequiredError("COMPONENT");
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadInputStatus;
  }

  if (author_commands.chosen()) {
    author_commands.run();
    return 0;
  }
  const Catalogue catalogue = Catalogue::load(plugins);
  for (const std::string& problem : catalogue.problems()) print_warning(problem);
  if (*run) run_pipeline(catalogue, request);
  if (*check) check_pipeline(catalogue, request);
  if (*list) list_components(catalogue, all, json);
  if (*describe) all ? describe_all(catalogue, json) : describe_component(catalogue, name, json);
  if (*init) init_pipeline(catalogue, start);
  return 0;
}

}  // namespace
}  // namespace stipple::host

int main(int argc, char** argv) {
  using namespace stipple::host;
  // Cells free and ask for the same large arrays again and again. Fresh pages would cost more than filling them.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  try {
    return dispatch(argc, argv);
  } catch (const std::exception& error) {
    return report_failure(error);
  }
}
