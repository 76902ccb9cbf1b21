#include "framework/runtime/outputs.hpp"

#include <fmt/core.h>

#include <filesystem>

#include <stipple/kit/text/printable.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/table.hpp>

namespace stipple::host {
namespace {

template <class Body>
void located(const std::string& where, Body&& body) {
  try {
    body();
  } catch (const Error& error) {
    throw Error(error.status(), "", where + ": " + error.what());
  }
}

FileSet file_set(const std::string& name, const std::string& step) {
  return {name, std::filesystem::path(name).replace_extension(), {}, step};
}

/// The rows of a writer's side result `side_files` that are about the file; see docs/plugins.md.
void add_side_files(const Component& writer, const std::vector<Value>& results, FileSet& set) {
  for (std::size_t i = 1; i < results.size(); ++i) {
    if (!results[i] || writer.results[i].name != std::string_view("side_files")) continue;
    const Columns table = Table(results[i]).columns();
    const Column* extensions = table.find("extension");
    const Column* endings = table.find("ending");
    const Column* derived = table.find("derived");
    if (extensions == nullptr || endings == nullptr || derived == nullptr) {
      throw writer.fault("gave `side_files` without the columns extension, ending and derived");
    }
    for (std::size_t row = 0; row < table.row_count; ++row) {
      const std::string extension = cell_text(*extensions, row);
      if (!lower_case(set.name).ends_with(extension)) continue;
      set.stem = set.name.substr(0, set.name.size() - extension.size());
      set.side_files.push_back({lower_case(cell_text(*endings, row)), cell_text(*derived, row) == "1"});
    }
  }
}

}  // namespace

Outputs::Outputs(const Plan& plan, const Catalogue& catalogue, OutputFolder& folder, std::size_t threads,
                 std::function<void(const std::string&)> warn) {
  describe_series(plan);
  std::vector<const Component*> recorders = catalogue.with_role(STIPPLE_RECORDER);
  // The account comes last, to hold the hashes of the other records.
  std::stable_partition(recorders.begin(), recorders.end(),
                        [](const Component* recorder) { return !may_hold_account(*recorder); });
  for (const Step& step : plan.steps) {
    for (const Save& save : step.saves) add_lone_step(sinks_, *save.writer, step.name, save.place);
  }
  for (const Component* recorder : recorders) add_lone_step(sinks_, *recorder, recorder->files[0], plan.file);
  services_.emplace(sinks_.steps.size(), threads,
                    [this, warn = std::move(warn)](std::size_t sink, const Warning& warning) {
                      const Output& output = output_of(sink);
                      warnings_.push_back(
                          {output.files.step, output.files.name, one_line(output.files.name) + ": " + warning.message});
                      warn(output.where + ": " + warning.message);
                    });
  services_->scratch = folder.scratch();

  std::size_t lone_step = 0;
  for (std::size_t index = 0; index < plan.steps.size(); ++index) {
    for (const Save& save : plan.steps[index].saves) {
      Output& output = saves_.emplace_back();
      output.where = one_line(fmt::format("{}: saving {}", plan.steps[index].at(save.place), save.path));
      output.files = file_set(save.path, plan.steps[index].name);
      output.series = first_series_[index] + save.result;
      located(output.where, [&] { open(output, lone_step++, folder, {&series_[output.series], 1}); });
    }
  }
  for (const Component* recorder : recorders) {
    Output& output = recorders_.emplace_back();
    output.where = fmt::format("writing {}", recorder->files[0]);
    output.files = file_set(recorder->files[0], "");
    located(output.where, [&] { open(output, lone_step++, folder, series_); });
  }
}

void Outputs::describe_series(const Plan& plan) {
  for (const Axis& axis : plan.axes) {
    auto& coordinates = coordinates_.emplace_back();
    for (std::size_t i = 0; i < axis.size(); ++i) {
      coordinates.push_back({axis.name.c_str(), axis.labels[i].c_str(), axis.numbers[i]});
    }
  }
  for (const Step& step : plan.steps) {
    auto& axes = axes_.emplace_back();
    for (const std::size_t number : step.axes) {
      const Axis& axis = plan.axes[number];
      axes.push_back({axis.name.c_str(), axis.is_repeat, axis.size(), coordinates_[number].data()});
    }
    first_series_.push_back(series_.size());
    for (const stipple_result& result : step.component->result_list()) {
      series_.push_back({step.name.c_str(), result.name, axes.data(), axes.size()});
    }
  }
}

void Outputs::open(Output& output, std::size_t lone_step, OutputFolder& folder, std::span<const Series> series) {
  output.path = folder.stage(output.files.name);
  Cell& call = output.call.emplace(*services_, sinks_, lone_step, 0);
  const std::vector<Value> results = call.run(nullptr);
  add_side_files(*sinks_.steps[lone_step].component, results, output.files);
  output.writer.reset(Sink(results[0]).open(Call(&call), output.path.c_str(), series));
}

Outputs::Output& Outputs::output_of(std::size_t lone_step) {
  return lone_step < saves_.size() ? saves_[lone_step] : recorders_[lone_step - saves_.size()];
}

void Outputs::append(Output& output, std::size_t series, std::size_t cell, const Value& value) {
  const std::lock_guard lock(output.mutex);
  output.empty = false;
  located(output.where, [&] { checked(output.writer->append, output.writer.get(), series, cell, value.raw()); });
}

void Outputs::append(std::size_t step, std::size_t cell, const std::vector<Value>& results) {
  for (std::size_t result = 0; result < results.size(); ++result) {
    if (!results[result]) continue;
    const std::size_t series = first_series_[step] + result;
    for (Output& output : saves_) {
      if (output.series == series) append(output, 0, cell, results[result]);
    }
    for (Output& output : recorders_) append(output, series, cell, results[result]);
  }
}

void Outputs::commit(Output& output, const char* record) {
  stipple_writer* writer = output.writer.release();
  located(output.where, [&] { checked(writer->commit, writer, record); });
}

void Outputs::commit_saves() {
  for (Output& output : saves_) {
    if (!output.empty) {
      commit(output, "{}");
      continue;
    }
    output.writer.reset();
    std::filesystem::remove(output.path);
  }
}

void Outputs::commit_recorders(Record& record) {
  // Steps save at the same time, so their warnings come in any order.
  std::ranges::stable_sort(warnings_, {}, &FileWarning::file);
  for (Output& output : recorders_) {
    record.add_warnings(std::exchange(warnings_, {}));
    commit(output, record.text().c_str());
    record.add_record(output.files.name);
  }
}

std::vector<FileSet> Outputs::file_sets() const {
  std::vector<FileSet> sets;
  for (const std::deque<Output>* outputs : {&saves_, &recorders_}) {
    for (const Output& output : *outputs) sets.push_back(output.files);
  }
  return sets;
}

}  // namespace stipple::host
