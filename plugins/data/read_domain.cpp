#include <numeric>

#include <stipple/wrapper/component.hpp>

#include "plugins/data/files/layer_file.hpp"
#include "plugins/data/files/table_file.hpp"
#include "plugins/data/layers/source.hpp"
#include "plugins/data/tables/selection.hpp"

namespace stipple {
namespace {

struct ReadDomain {
  static constexpr auto name = "read.domain";
  static constexpr auto summary = "Reads a window from polygons, or a network from lines.";
  static constexpr auto manual = R"(
A window is the union of all the polygons. On a network, length takes the place of area, distances are measured in a
straight line, and the edge is that of its bounding rectangle.)";

  struct Options : ShapeOptions, WhereOptions {
    static void declare(OptionList<Options>& list) {
      list.include<ShapeOptions>();
      list.include<WhereOptions>();
    }
  };

  static void results(ResultList& list) { list.main(Shape::Offers{}, "The domain."); }

  static Value run(const Options& options, const Call& call) {
    const auto read = [&] {
      if (!options.where) return read_shapes(options.path, options.layer.value_or(""), call);
      Layer layer = read_layer(options.path, options.layer.value_or(""), {}, call, {.wants_shapes = true});
      const std::vector<bool> chosen =
          rows_where(Sheet::of_layer(layer, file_name(options.path), {}, call), options, call);
      for (std::size_t row = 0; row < chosen.size(); ++row) {
        if (!chosen[row]) layer.features[row] = {};
      }
      return layer;
    };
    const Source source(options, blaming("path", read), call);
    const std::vector<Feature>& features = source.layer().features;
    const bool areas =
        std::any_of(features.begin(), features.end(), [](const Feature& f) { return !f.polygons.empty(); });
    const bool lines = std::any_of(features.begin(), features.end(), [](const Feature& f) { return !f.lines.empty(); });
    if (areas && lines) call.warn("path", source.name() + " has both polygons and lines; the lines are not used");

    std::vector<std::size_t> all(features.size());
    std::iota(all.begin(), all.end(), 0);
    bool repaired = false;
    const SharedShape shape = areas ? source.polygons(all, repaired) : source.network();
    if (repaired) call.warn("path", "repaired the invalid polygons in " + source.name());
    if (!(shape->facts().measure > 0)) {
      throw bad_input("path", source.name() + " has neither area nor length", "Give a file of polygons or lines.");
    }
    return shape.value;
  }
};

const Register<ReadDomain> registered;

}  // namespace
}  // namespace stipple
