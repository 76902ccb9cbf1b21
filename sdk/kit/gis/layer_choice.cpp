// Finding the layer that a user means, among those of a file or of the data sets in a zip file.
#include <cpl_conv.h>
#include <fmt/core.h>

#include <filesystem>
#include <set>

#include <stipple/kit/gis/layer_set.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple::gdal {
namespace {

[[noreturn]] void refuse_choice(const std::string& file, const std::string& wanted, std::vector<std::string> names) {
  for (std::string& name : names) name = excerpt(name);
  if (!wanted.empty()) {
    throw bad_input("layer", fmt::format("{} has no layer '{}'", file, wanted), choose_from(wanted, names, "layers"));
  }
  throw bad_input("", fmt::format("{} has several layers: {}", file, listed(names, 30)),
                  "Choose one with `layer`, or with `sheet` for a table of counts.");
}

/// `prefix` goes before the names of the layers in messages.
std::size_t choose_layer(const LayerSet& layers, const std::string& wanted, const std::string& prefix,
                         bool wants_shapes, const Watch& watch) {
  std::vector<std::string> names = layers.names();
  std::vector<std::size_t> filled;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!wanted.empty() && names[i] == wanted) return i;
    // QGIS keeps its styles in a layer of this name.
    if (wanted.empty() && names[i] != "layer_styles" && !layers.is_empty(i)) filled.push_back(i);
    names[i].insert(0, prefix);
  }
  const auto is_table = [&](std::size_t layer) { return !layers.has_shapes(layer); };
  if (wants_shapes && !std::all_of(filled.begin(), filled.end(), is_table)) std::erase_if(filled, is_table);
  if (!wanted.empty() || filled.size() > 1) refuse_choice(watch.name(), wanted.empty() ? "" : prefix + wanted, names);
  if (filled.empty()) throw bad_input("", watch.name() + " is empty: it has no features", "Check the file.");
  return filled[0];
}

/// In a zip file, each is named as its file, or by its path where that is not enough.
std::vector<std::string> names_of(const std::vector<std::string>& datasets) {
  std::vector<std::string> names;
  for (const std::string& dataset : datasets) names.emplace_back(CPLGetBasename(dataset.c_str()));
  if (std::set(names.begin(), names.end()).size() < names.size()) {
    for (std::size_t i = 0; i < names.size(); ++i) names[i] = datasets[i].substr(datasets[i].rfind("}/") + 2);
  }
  return names;
}

struct Choice {
  std::size_t dataset = 0;
  std::string layer = {};  // within it; may be empty
  std::string name = {};   // "dataset", or "dataset/layer" if it has several
};

/// Those of a zip file with several data sets.
std::vector<Choice> all_choices(const std::vector<std::string>& datasets, const Watch& outer, const Pulse& pulse) {
  const std::vector<std::string> names = names_of(datasets);
  std::vector<Choice> choices;
  for (std::size_t i = 0; i < datasets.size(); ++i) {
    std::vector<std::string> layers;
    const std::string extension = lower_case(CPLGetExtension(datasets[i].c_str()));
    try {
      Watch watch(outer.name(), pulse);
      if (extension != "shp" && extension != "geojson") layers = open_layers(datasets[i], watch)->names();
    } catch (const Error& error) {
      if (error.status() != STIPPLE_BAD_INPUT) throw;  // it matters only if that one is chosen
    }
    if (layers.size() <= 1) choices.push_back({i, layers.empty() ? "" : layers[0], names[i]});
    for (std::size_t j = 0; j < layers.size() && layers.size() > 1; ++j) {
      choices.push_back({i, layers[j], names[i] + "/" + layers[j]});
    }
  }
  return choices;
}

std::vector<std::string> names_of(const std::vector<Choice>& choices) {
  std::vector<std::string> names;
  for (const Choice& choice : choices) names.push_back(choice.name);
  return names;
}

/// By the name of a data set, by that and the name of a layer, or by a layer's name that occurs only once.
Choice choose_dataset(const std::vector<std::string>& datasets, const std::string& wanted, const Watch& watch,
                      const Pulse& pulse) {
  const std::vector<std::string> names = names_of(datasets);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (wanted == names[i]) return {i};
    if (wanted.starts_with(names[i] + "/")) return {i, wanted.substr(names[i].size() + 1)};
  }
  const std::vector<Choice> choices = all_choices(datasets, watch, pulse);
  std::vector<Choice> fitting = choices;
  std::erase_if(fitting, [&](const Choice& choice) { return wanted.empty() || choice.layer != wanted; });
  if (fitting.size() == 1) return fitting[0];
  refuse_choice(watch.name(), fitting.empty() ? wanted : "", names_of(fitting.empty() ? choices : fitting));
}

}  // namespace

std::vector<std::string> layer_names(const std::string& path, const Pulse& pulse) {
  Watch watch(file_name(path), pulse);
  const std::vector<std::string> datasets = datasets_in(path, GDAL_OF_VECTOR, watch);
  std::vector<std::string> names =
      datasets.size() > 1 ? names_of(all_choices(datasets, watch, pulse)) : open_layers(datasets[0], watch)->names();
  watch.require_sound();
  return names;
}

Layer read_layer(const std::string& path, const std::string& layer_name, const LayerReading& reading, bool attributes) {
  Watch watch(file_name(path), reading.pulse);
  const std::vector<std::string> datasets = datasets_in(path, GDAL_OF_VECTOR, watch);
  const bool several = datasets.size() > 1;
  const Choice choice = several ? choose_dataset(datasets, layer_name, watch, reading.pulse) : Choice{0, layer_name};
  const std::unique_ptr<LayerSet> layers = open_layers(datasets[choice.dataset], watch);
  const std::string prefix = several ? names_of(datasets)[choice.dataset] + "/" : "";
  Layer layer =
      layers->read(choose_layer(*layers, choice.layer, prefix, reading.wants_shapes, watch), reading, attributes);
  layer.warnings.insert(layer.warnings.end(), layers->warnings.begin(), layers->warnings.end());
  layer.files = watch.files();
  // Of a folder of shapefiles, GDAL has looked into every one.
  const auto of_layer = [&](const std::string& file) { return CPLGetBasename(file.c_str()) == layer.name; };
  if (std::filesystem::is_directory(path) && std::ranges::any_of(layer.files, of_layer)) {
    std::erase_if(layer.files, std::not_fn(of_layer));
  }
  return layer;
}

}  // namespace stipple::gdal
