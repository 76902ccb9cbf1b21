#pragma once

#include <ostream>
#include <string>
#include <vector>

namespace stipple::test {

struct GibbsCase {
  std::string name;
  std::string keys;  // of a step, without its intensity

  std::string step(double intensity = 60) const {
    return "[model]\nuse = \"model." + name + "\"\nintensity = " + std::to_string(intensity) + "\n" + keys + "\n";
  }
  friend std::ostream& operator<<(std::ostream& out, const GibbsCase& model) { return out << model.name; }
};

/// Every model with a density, with interactions strong enough on the unit square to show a fault.
inline const std::vector<GibbsCase> kModelsWithDensity{
    {"poisson", ""},
    {"strauss", "radius = 0.125\ninteraction = -0.7"},
    {"hardcore", "radius = 0.0625"},
    {"multiscale", "radii = [0.0625, 0.125]\ninteractions = [-1.2, -0.3]"},
    {"geyer", "radius = 0.0625\nsaturation = 2.5\ninteraction = 0.3"},
    {"area_interaction", "radius = 0.0625\ninteraction = 1.0"},
    {"overlap", "radii = [0.02, 0.08]\ninteraction = -150"},
};

}  // namespace stipple::test
