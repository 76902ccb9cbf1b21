#include "framework/verify/examiner.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/serial.hpp>
#include <stipple/wrapper/sink.hpp>
#include <stipple/wrapper/table.hpp>
#include <stipple/wrapper/text.hpp>

#include "framework/verify/accounting.hpp"

namespace stipple::host {
namespace {

namespace fs = std::filesystem;

bool accepts(const Component& component, const Value& value) {
  const std::vector<std::string> ids = strings_of(component.accepts);
  return std::any_of(ids.begin(), ids.end(), [&](const std::string& id) { return value.offers(id.c_str()); });
}

std::vector<Value> flattened(const std::vector<Input>& inputs) {
  std::vector<Value> values;
  for (const Input& input : inputs) values.insert(values.end(), input.values.begin(), input.values.end());
  return values;
}

/// Returns the message of the bad input that `body` throws; empty if it runs.
std::string refusal_of(const std::function<void()>& body) {
  try {
    body();
    return {};
  } catch (const Error& error) {
    if (error.status() != STIPPLE_BAD_INPUT) throw;
    return std::string(trimmed(error.what()));
  }
}

/// Fills the options that a law declares (see abi/plugin.h) in its lone plan.
Exercise law_job(Plan& plan, const Value& value, const Exercise& source,
                 const std::function<std::vector<Input>()>& partners) {
  Exercise job{plan, 0, 0, {}, source.scratch, nullptr};
  for (Setting& setting : plan.steps[0].settings) {
    if (setting.name == "value") {
      setting.form = STIPPLE_INPUT;
      job.inputs.push_back({"value", {value}});
    } else if (setting.name == "component") {
      setting.form = STIPPLE_TEXT;
      setting.text = source.plan.steps[source.step].component->name;
    } else if (setting.name == "inputs" || setting.name == "partners") {
      setting.form = STIPPLE_MAP;
      for (const Input& input : setting.name == "inputs" ? source.inputs : partners()) {
        setting.items.push_back({STIPPLE_INPUT, input.key, setting.place, 0, "", {}});
        job.inputs.push_back(input);
      }
    }
  }
  return job;
}

/// The name of the codec that a value names, or "".
std::string codec_of(const Value& value) {
  const auto* api = static_cast<const stipple_serial_api*>(value.raw()->query(value.raw(), STIPPLE_SERIAL));
  return api == nullptr ? "" : api->codec(value.raw());
}

/// Returns whether the codec took the value. Throws if its copy is another.
bool survives(const Coding& coding, const Value& value, const std::vector<Input>& inputs) {
  struct Lender : stipple_inputs {
    std::vector<Value> values;
  } lender{{}, flattened(inputs)};
  lender.count = lender.values.size();
  lender.get = [](const stipple_inputs* self, std::size_t index, const stipple_value** out, stipple_error* error) {
    return guard(error, [&] { *out = Value(static_cast<const Lender*>(self)->values.at(index)).detach(); });
  };
  std::string bytes;
  const stipple_byte_receiver keep = [](void* to, const void* first, std::size_t count) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(first), count);
  };
  if (!coding.write(value, lender, keep, &bytes)) return false;
  if (contents_of(coding.read(bytes, lender)) == contents_of(value)) return true;
  throw failure(fmt::format("a value that {} wrote and read back is not the same", codec_of(value)));
}

/// Writes a value to a new file, and commits it or else aborts.
void write_with(const Sink& sink, const stipple_call& call, const std::string& name, const Value& value, bool commit) {
  static std::atomic<std::size_t> folders = 0;
  const fs::path folder = fs::path(Call(&call).scratch()) / fmt::format("sink-{:09}", ++folders);
  fs::create_directory(folder);
  const Series series{"specimen", "main", nullptr, 0};
  const auto abort = [](stipple_writer* writer) { writer->abort(writer); };
  std::unique_ptr<stipple_writer, decltype(abort)> writer(
      sink.open(Call(&call), (folder / name).c_str(), {&series, 1}));
  checked(writer->append, writer.get(), std::size_t{0}, std::size_t{0}, value.raw());
  if (commit) {
    stipple_writer* last = writer.release();
    checked(last->commit, last, "{}");
    if (!fs::exists(folder / name)) throw failure(fmt::format("it committed {}, and there is no such file", name));
  }
  writer.reset();
  fs::remove_all(folder);
}

}  // namespace

std::vector<Value> Examiner::try_job(const Exercise& job) const {
  tell(say_, Note::kDoing, "it was run");
  std::vector<Value> results;
  {
    const ReferenceWatch against_early_frees(flattened(job.inputs));
    results = run_once(job);
  }
  tell(say_, Note::kDoing, "its results were retained, released and read");
  bool comparable = false;
  for (const Value& result : results) {
    if (!result) continue;
    result.raw()->retain(result.raw());
    result.raw()->release(result.raw());
    if (result.offers("stipple.unheard_of/1") || result.offers(STIPPLE_TABLE "000")) {
      throw failure("its result answers a query for an interface that it cannot know\nCompare the whole id.");
    }
    comparable = comparable || !contents_of(result).empty();
  }
  if (!withstands_trials(job, results, "", say_)) return {};
  for (const char* check : {"references", "memory", "threads"}) tell(say_, Note::kHeld, check);
  if (comparable) tell(say_, Note::kHeld, "same seed");
  return results;
}

void Examiner::hold_to_laws(const Value& value, const std::string& context, const Exercise& source,
                            const std::function<std::vector<Input>()>& partners) const {
  bool judged = false;
  for (const Component* law : catalogue_.with_role(STIPPLE_LAW)) {
    if (!accepts(*law, value)) continue;
    judged = true;
    const std::string under = fmt::format("{}under {}, ", context, law->name);
    tell(say_, Note::kDoing, under + "it was used");
    Plan plan = lone_plan(*law);
    const Exercise job = law_job(plan, value, source, partners);
    std::vector<Value> results;
    std::vector<std::string> remarks;
    if (const std::string why = refusal_of([&] { results = run_once(job, &remarks); }); !why.empty()) {
      tell(say_, Note::kUntried, context + why);
      continue;
    }
    for (const std::string& remark : remarks) tell(say_, Note::kRemark, under + remark);
    const Columns verdicts = Table(results[0]).columns();
    const Column* names = verdicts.find("law");
    const Column* breaches = verdicts.find("breach");
    if (names == nullptr || breaches == nullptr) throw failure(under + "the verdicts lack `law` or `breach`");
    bool kept = true;
    for (std::size_t row = 0; row < verdicts.row_count; ++row) {
      const std::string breach = cell_text(*breaches, row);
      kept = kept && breach.empty();
      breach.empty()
          ? tell(say_, Note::kHeld, cell_text(*names, row))
          : tell(say_, Note::kFault, fmt::format("{}it breaks \"{}\": {}", under, cell_text(*names, row), breach));
    }
    if (kept && verdicts.row_count > 0 && withstands_trials(job, results, under, say_) && results.size() > 1 &&
        std::any_of(results.begin() + 1, results.end(), [](const Value& evidence) {
          return evidence.offers(Table::id) && Table(evidence).columns().row_count > 0;
        })) {
      tell(say_, Note::kHeld, "same seed");
    }
  }
  if (!judged) tell(say_, Note::kRemark, context + "no law knows an interface of its result");
}

void Examiner::hold_to_codec(const Value& value, const std::string& context, const Exercise& source) const {
  for (const Component* codec : catalogue_.with_role(STIPPLE_CODEC)) {
    if (codec_of(value) != codec->name) continue;
    tell(say_, Note::kDoing, context + "it was stored and read back");
    const Coding coding(Example(lone_plan(*codec), scratch_).results(0, 0)[0]);
    if (survives(coding, value, source.inputs)) tell(say_, Note::kHeld, "storing");
  }
}

void Examiner::try_step(Example& example, std::size_t step, std::size_t cell) const {
  tell(say_, Note::kPreparing, "its inputs were computed");
  std::optional<Exercise> job;
  try {
    job.emplace(example.job(step, cell));
  } catch (const Error& error) {
    throw Error(STIPPLE_BAD_INPUT, "", std::string("an input could not be computed: ") + error.what());
  }
  const std::vector<Value> results = try_job(*job);
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (!results[i]) continue;
    const std::string context = i == 0 ? "" : fmt::format("side result '{}': ", component_.results[i].name);
    hold_to_laws(results[i], context, *job, [&] { return example.partners(step, i); });
    hold_to_codec(results[i], context, *job);
  }
}

void Examiner::try_cell(const Plan& plan, std::size_t step, std::size_t cell) const {
  const Step& tried = plan.steps[step];
  tell(say_, Note::kExample,
       tried.at(tried.place) + (tried.axes.empty() ? "" : " at " + plan.describe_cell(tried, cell)));
  Example example(plan, scratch_);
  if (const std::string why = refusal_of([&] { try_step(example, step, cell); }); !why.empty()) {
    tell(say_, Note::kUntried, why);
  }
}

void Examiner::try_drafts(const Node& document, const Plan& specimens) const {
  std::string first_refusal;
  for (const Node& draft : draft_steps(component_, specimens)) {
    tell(say_, Note::kExample, "specimens: " + draft.label());
    Node whole = document;
    whole.items.push_back(draft);
    const std::string why = refusal_of([&] {
      tell(say_, Note::kDoing, "its options were checked");
      Example example(make_plan(whole, "specimens", catalogue_), scratch_);
      try_step(example, example.plan().steps.size() - 1, 0);
    });
    if (why.empty()) return;
    if (first_refusal.empty())
      first_refusal = fmt::format("it refuses the specimens, as in {}: {}", draft.label(), why);
  }
  tell(say_, Note::kExample, "specimens");
  tell(say_, Note::kUntried, first_refusal);
}

void Examiner::try_sink(const std::vector<Input>& specimens, const std::string& pipeline) const {
  const Plan plan = lone_plan(component_);
  const bool records = component_.role == STIPPLE_RECORDER;
  for (const std::string& file : strings_of(component_.files)) {
    std::string why = "there is no specimen that it accepts";
    for (auto specimen = specimens.begin(); specimen != specimens.end() && !why.empty(); ++specimen) {
      if (!records && !accepts(component_, specimen->values[0])) continue;
      const auto use = [&](const stipple_call& call, const std::vector<Value>& results) {
        const std::string name = records ? file : "specimen" + file;
        write_with(Sink(results[0]), call, name, specimen->values[0], false);
        if (!records) write_with(Sink(results[0]), call, name, specimen->values[0], true);
      };
      why = refusal_of([&] { try_job({plan, 0, 0, {*specimen}, scratch_, use}); });
    }
    why.empty() ? tell(say_, Note::kHeld, "writing " + file) : tell(say_, Note::kUntried, file + ": " + why);
  }
  if (!records) return;
  // To commit, a recorder needs the record of a real run.
  tell(say_, Note::kDoing, "it recorded a run");
  const std::string file = scratch_ + "/specimens.toml";
  const std::string out = scratch_ + "/out";
  std::ofstream(file) << pipeline;
  run_(file, out);
  if (!fs::exists(fs::path(out) / component_.files[0])) throw failure("it did not write its file in a run");
}

void Examiner::try_codec(Example& specimens) const {
  const Plan plan = lone_plan(component_);
  bool used = false;
  for (std::size_t step = 0; step < specimens.plan().steps.size(); ++step) {
    const Value& value = specimens.results(step, 0)[0];
    if (codec_of(value) != component_.name) continue;
    const Exercise source = specimens.job(step, 0);
    if (!survives(Coding(run_once({plan, 0, 0, {}, scratch_, nullptr})[0]), value, source.inputs)) continue;
    used = true;
    try_job({plan, 0, 0, source.inputs, scratch_, [&](const stipple_call& /*call*/, const std::vector<Value>& results) {
               survives(Coding(results[0]), value, source.inputs);
             }});
  }
  used ? tell(say_, Note::kHeld, "storing")
       : tell(say_, Note::kUntried, "it stores no specimen\nSupply one by a law without `accepts`.");
}

void Examiner::try_starter(const std::vector<std::string>& files) const {
  std::string why = "it needs a file to look at\nGive --pipeline, with a step that reads one.";
  for (auto file = files.begin(); file != files.end() && !why.empty(); ++file) {
    tell(say_, Note::kExample, *file);
    Plan plan = lone_plan(component_);
    for (Setting& setting : plan.steps[0].settings) {
      if (setting.name != "path" && setting.name != "folder") continue;
      setting.form = setting.name == "path" ? STIPPLE_PATH : STIPPLE_TEXT;
      setting.text = setting.name == "path" ? *file : scratch_;
    }
    std::vector<Value> results;
    why = refusal_of([&] { results = try_job({plan, 0, 0, {}, scratch_, nullptr}); });
    if (results.empty()) continue;
    const std::string mistake = refusal_of(
        [&] { make_plan(parse_document(Text(results[0]).text(), "draft"), scratch_ + "/draft.toml", catalogue_); });
    mistake.empty() ? tell(say_, Note::kHeld, "pipeline")
                    : tell(say_, Note::kFault, "its pipeline is wrong: " + mistake);
  }
  if (!why.empty()) tell(say_, Note::kUntried, why);
}

void Examiner::try_law(const std::vector<Input>& specimens) const {
  Plan plan = lone_plan(component_);
  const Exercise alone{plan, 0, 0, {}, scratch_, nullptr};
  if (strings_of(component_.accepts).empty()) return static_cast<void>(try_job(alone));
  for (const Input& specimen : specimens) {
    if (!accepts(component_, specimen.values[0])) continue;
    try_job(law_job(plan, specimen.values[0], alone, [] { return std::vector<Input>(); }));
    return;
  }
  tell(say_, Note::kUntried, "there is no specimen that it accepts\nSupply one by a law without `accepts`.");
}

void Examiner::try_on_specimens(const std::vector<std::string>& files) const {
  tell(say_, Note::kExample, "specimens");
  tell(say_, Note::kPreparing, "the specimens were computed");
  const std::string why = refusal_of([&] {
    if (component_.role == STIPPLE_STARTER) return try_starter(files);
    const std::string pipeline = specimen_pipeline(catalogue_, scratch_);
    if (pipeline.empty()) throw bad_input("", "no library supplies specimens", "Install Stipple again.");
    const Node document = parse_document(pipeline, "specimens");
    Example example(make_plan(document, "specimens", catalogue_), scratch_);
    if (component_.role == STIPPLE_STEP) return try_drafts(document, example.plan());
    if (component_.role == STIPPLE_CODEC) return try_codec(example);
    std::vector<Input> specimens;
    for (std::size_t step = 0; step < example.plan().steps.size(); ++step) {
      specimens.push_back({example.plan().steps[step].name, {example.results(step, 0)[0]}});
    }
    if (component_.role == STIPPLE_LAW) return try_law(specimens);
    if (component_.role == STIPPLE_WRITER || component_.role == STIPPLE_RECORDER) return try_sink(specimens, pipeline);
    throw bad_input("", fmt::format("this program does not know its role, {}", component_.role), "Update Stipple.");
  });
  if (!why.empty()) tell(say_, Note::kUntried, why);
}

}  // namespace stipple::host
