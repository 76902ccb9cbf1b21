#pragma once

#include <optional>

#include <stipple/kit/gis/gis.hpp>
#include <stipple/wrapper/call.hpp>

namespace stipple {

/// A layer with its text in UTF-8. It names its files to the host, and passes on the warnings. `encoding` replaces
/// the one that the file declares.
Layer read_layer(const std::string& path, const std::string& layer, const std::optional<std::string>& encoding,
                 const Call& call, LayerReading reading = {});
/// The same without the attributes, so that what is wrong with those does not matter.
Layer read_shapes(const std::string& path, const std::string& layer, const Call& call);

}  // namespace stipple
