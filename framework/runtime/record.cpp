#include "framework/runtime/record.hpp"

#include <nlohmann/json.hpp>

#include <filesystem>
#include <fstream>

#include <stipple/kit/text/printable.hpp>

#include "framework/runtime/digest.hpp"

namespace stipple::host {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

/// As the pipeline would name it, so that a record does not give away where its author keeps files.
std::string relative_path(const Plan& plan, const std::string& path) {
  return fs::path(path).lexically_proximate(fs::weakly_canonical(fs::absolute(plan.file).parent_path()));
}

Json to_json(const Plan& plan, const Setting& setting) {
  Json json = setting.form == STIPPLE_MAP ? Json::object() : Json::array();
  switch (setting.form) {
    case STIPPLE_BOOLEAN:
      return setting.number != 0;
    case STIPPLE_INTEGER:
      return static_cast<std::int64_t>(setting.number);
    case STIPPLE_NUMBER:
      return setting.number;
    case STIPPLE_PATH:
      return relative_path(plan, setting.text);
    case STIPPLE_LIST:
      for (const Setting& item : setting.items) json.push_back(to_json(plan, item));
      return json;
    case STIPPLE_MAP:
      for (const Setting& item : setting.items) json[item.name] = to_json(plan, item);
      return json;
    default:
      return setting.text;
  }
}

/// With its defaults, and with inline steps named.
Json resolved(const Plan& plan, const Step& step) {
  Json json{{"use", step.component->name}};
  for (const Setting& setting : step.settings) {
    if (setting.form != 0) json[setting.name] = to_json(plan, setting);
  }
  for (const Sweep& sweep : step.sweeps) {
    const std::string key = plan.axes[sweep.axis].name.substr(step.name.size() + 1);
    for (const auto& overrides : sweep.values) {
      Json value = Json::object();
      for (const Sweep::Override& swept : overrides) value[swept.setting.name] = to_json(plan, swept.setting);
      json["sweep"][key].push_back(value.contains(key) ? value[key] : value);
    }
  }
  for (const std::size_t axis : step.own_axes) {
    if (plan.axes[axis].is_repeat) json["repeat"] = plan.axes[axis].size();
  }
  for (const std::size_t axis : step.over) json["over"].push_back(plan.axes[axis].name);
  for (const Save& save : step.saves) json["save"][step.component->results[save.result].name].push_back(save.path);
  return json;
}

Json account_of(const Plan& plan, const Step& step, const StepAccount& account) {
  Json json{{"name", step.name},        {"use", step.component->name}, {"summary", step.component->summary},
            {"inline", step.is_inline}, {"used", step.uses > 0},       {"axes", Json::array()},
            {"cells", step.cells},      {"seconds", account.seconds},  {"tallies", Json::object()}};
  json["inputs"] = Json::array();
  each_setting(step, [&](const stipple_option& /*option*/, const Setting& setting, std::size_t /*share*/) {
    if (setting.form == STIPPLE_INPUT) json["inputs"].push_back(plan.steps[setting.step].name);
  });
  for (const stipple_result& result : step.component->result_list()) json["results"][result.name] = result.help;
  json["remote_cells"] = account.remote_cells;
  json["failed_cells"] = account.failed_cells;
  json["skipped_cells"] = account.skipped_cells;
  json["references"] = step.component->reference_list();
  for (const std::size_t axis : step.axes) json["axes"].push_back(plan.axes[axis].name);
  for (const Tally& tally : account.tallies) {
    json["tallies"][tally.label] = {
        {"least", tally.least}, {"most", tally.most}, {"mean", tally.sum / static_cast<double>(tally.cells)}};
  }
  return json;
}

/// The message starts with its place, which the record gives apart.
Json failure_of(const Plan& plan, const Step& step, std::size_t cell, const std::string& message) {
  const std::string at = plan.describe_cell(step, cell);
  const std::string place = one_line(step.at("") + (at.empty() ? "" : " at " + at)) + ": ";
  const std::size_t found = message.find(place);
  return {{"step", step.name},
          {"cell", at},
          {"message", message.substr(found == std::string::npos ? 0 : found + place.size())}};
}

std::string required_hash(const std::string& path) {
  std::optional<std::string> hash = sha256_of(path);
  if (!hash) throw failure(one_line(path) + " could not be read again to be hashed");
  return std::move(*hash);
}

Json account_of_run(const Plan& plan, const Journal& journal, const Effort& effort) {
  Json record{{"format", 1},
              {"version", STIPPLE_VERSION},
              {"file", fs::path(plan.file).filename()},
              {"title", plan.title},
              {"description", plan.description},
              {"seed", plan.seed},
              {"threads", effort.threads},
              {"processes", effort.processes},
              {"seconds", effort.seconds},
              {"resumed_cells", 0},
              {"pipeline", Json::object()}};
  for (const char* list :
       {"steps", "warnings", "failures", "inputs", "outputs", "records", "earlier_outputs", "plugins"})
    record[list] = Json::array();

  const std::vector<StepAccount> accounts = journal.accounts();
  std::set<std::pair<std::string, std::string>> plugins;
  for (std::size_t i = 0; i < plan.steps.size(); ++i) {
    const Step& step = plan.steps[i];
    record["pipeline"][step.name] = resolved(plan, step);
    record["steps"].push_back(account_of(plan, step, accounts[i]));
    for (const Warning& warning : accounts[i].warnings) {
      record["warnings"].push_back({{"step", step.name},
                                    {"message", warning.message},
                                    {"cells", warning.cells},
                                    {"first_at", plan.describe_cell(step, warning.first_cell)}});
    }
    for (const auto& [cell, message] : accounts[i].failures) {
      record["failures"].push_back(failure_of(plan, step, cell, message));
    }
    record["resumed_cells"] = record["resumed_cells"].get<std::size_t>() + accounts[i].resumed_cells;
    plugins.emplace(step.component->plugin->name, step.component->plugin->version);
    for (const Save& save : step.saves) plugins.emplace(save.writer->plugin->name, save.writer->plugin->version);
  }
  for (const auto& [name, version] : plugins) record["plugins"].push_back({{"name", name}, {"version", version}});

  std::set<std::string> inputs = journal.files();
  for (const std::string& file : plan.files()) inputs.insert(file);
  inputs.insert(fs::weakly_canonical(fs::absolute(plan.file).parent_path()) / fs::path(plan.file).filename());
  for (const std::string& file : inputs) {
    if (!fs::is_regular_file(file)) continue;
    record["inputs"].push_back(
        {{"path", relative_path(plan, file)}, {"location", file}, {"sha256", required_hash(file)}});
  }
  return record;
}

/// Nothing if it is some other file of that name.
std::optional<EarlierResults> read_account(const fs::path& path) {
  EarlierResults earlier;
  try {
    const Json record = Json::parse(std::ifstream(path));
    if (!record.contains("format") || !record.contains("pipeline") || !record.contains("plugins")) return std::nullopt;
    for (const Json& file : record.at("outputs")) earlier.of_last_run.push_back(file.at("path"));
    for (const char* list : {"earlier_outputs", "outputs", "records"}) {
      for (const Json& file : record.value(list, Json::array()))
        earlier.files[file.at("path")] = file.value("sha256", "");
    }
  } catch (const Json::exception&) {
    return std::nullopt;
  }
  return earlier;
}

}  // namespace

Record::Record(const Plan& plan, const Journal& journal, const OutputFolder& folder, const Effort& effort)
    : folder_(folder), json_(std::make_unique<Json>(account_of_run(plan, journal, effort))) {
  for (const std::string& name : folder.staged()) {
    const std::string& hash = saved_[name] = required_hash(folder.location(name));
    (*json_)["outputs"].push_back({{"path", name}, {"location", folder.location(name)}, {"sha256", hash}});
  }
}

Record::~Record() = default;

void Record::add_warnings(const std::vector<FileWarning>& warnings) {
  for (const FileWarning& warning : warnings) {
    Json entry{
        {"step", warning.step}, {"message", warning.message}, {"cells", 0}, {"first_at", ""}, {"file", warning.file}};
    for (const Json& step : (*json_)["steps"]) {
      if (step["name"] == warning.step) entry["cells"] = step["cells"];
    }
    (*json_)["warnings"].push_back(std::move(entry));
  }
}

void Record::add_earlier_outputs(const Hashes& files) {
  for (const auto& [name, hash] : files) (*json_)["earlier_outputs"].push_back({{"path", name}, {"sha256", hash}});
}

void Record::add_record(const std::string& name) {
  const std::string location = folder_.location(name);
  if (const std::optional<std::string> hash = sha256_of(location)) {
    (*json_)["records"].push_back({{"path", name}, {"location", location}, {"sha256", *hash}});
  }
}

std::string Record::text() const { return json_->dump(-1, ' ', false, Json::error_handler_t::replace); }

bool may_hold_account(const Component& recorder) { return fs::path(recorder.files[0]).extension() == ".json"; }

EarlierResults read_earlier_results(const Catalogue& catalogue, const std::string& folder) {
  const std::vector<const Component*> recorders = catalogue.with_role(STIPPLE_RECORDER);
  std::error_code absent;
  for (const Component* keeper : recorders) {
    const fs::path path = fs::path(folder) / keeper->files[0];
    if (!may_hold_account(*keeper) || !fs::is_regular_file(fs::symlink_status(path, absent))) continue;
    std::optional<EarlierResults> earlier = read_account(path);
    if (!earlier) continue;
    // A record that has no hash in the account is known by having been written at the same time.
    const fs::file_time_type written = fs::last_write_time(path, absent);
    for (const Component* recorder : recorders) {
      const fs::file_time_type time = fs::last_write_time(fs::path(folder) / recorder->files[0], absent);
      if (absent || earlier->files.contains(recorder->files[0])) continue;
      if (std::chrono::abs(time - written) < std::chrono::minutes(1)) earlier->unhashed.insert(recorder->files[0]);
    }
    return std::move(*earlier);
  }
  return {};
}

}  // namespace stipple::host
