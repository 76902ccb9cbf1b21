#include "plugins/data/files/layer_file.hpp"

#include <fmt/core.h>

#include <stipple/kit/text/encoding.hpp>

#include "plugins/data/files/table_file.hpp"
#include "plugins/data/tables/encoding.hpp"

namespace stipple {
namespace {

void decode_texts(Layer& layer, const std::optional<std::string>& given, const std::string& name, const Call& call) {
  std::vector<std::string*> texts;
  std::string sample;
  std::size_t sound = 0;
  const auto note = [&](std::string& text) {
    if (std::none_of(text.begin(), text.end(), is_foreign)) return;
    texts.push_back(&text);
    sound += census_of(text).strays == 0 ? 1U : 0U;
    if (sample.size() < 100000) sample.append(text) += '\n';
  };
  for (std::string& title : layer.columns) note(title);
  for (Feature& feature : layer.features) std::for_each(feature.cells.begin(), feature.cells.end(), note);
  // Whatever is declared: other code pages hardly ever pass for UTF-8.
  if (sound == texts.size()) return;

  std::string encoding = given.value_or(is_encoding(layer.encoding) ? layer.encoding : "");
  const bool legacy = 2 * sound < texts.size();
  if (encoding.empty() && !legacy) encoding = "UTF-8";
  if (encoding.empty() || (encoding == "UTF-8" && legacy && census_of(sample).letters == 0)) {
    encoding = guess_code_page(sample);
    call.warn("", guess_warning(name, encoding));
  }
  std::string broken;
  for (std::size_t i = 0; i < texts.size(); ++i) {
    if (i % 4096 == 0) call.progress(0);
    const std::optional<std::string> text = to_utf8(*texts[i], encoding);
    *texts[i] = mended_utf8(text.value_or(*texts[i]));
    if (!text) broken = *texts[i];
  }
  if (broken.empty()) return;
  call.warn("", fmt::format("{} has letters that are not in {}, as in '{}'\nIf many come out wrong, set `encoding`.",
                            name, encoding, excerpt(broken)));
}

void report(const Layer& layer, const Call& call) {
  for (const std::string& file : layer.files) call.read_file(file);
  for (const std::string& warning : layer.warnings) call.warn("", warning);
}

}  // namespace

Layer read_layer(const std::string& path, const std::string& layer, const std::optional<std::string>& encoding,
                 const Call& call, LayerReading reading) {
  if (encoding) require_encoding(*encoding);
  reading.pulse = [&] { call.progress(0); };
  Layer found = gis().read_layer(path, layer, reading);
  report(found, call);
  decode_texts(found, encoding, file_name(path), call);
  return found;
}

Layer read_shapes(const std::string& path, const std::string& layer, const Call& call) {
  Layer found = gis().read_shapes(path, layer, {.pulse = [&] { call.progress(0); }, .wants_shapes = true});
  report(found, call);
  return found;
}

}  // namespace stipple
