#include "plugins/reconstructions/energy/search_space.hpp"

#include <fmt/core.h>

#include <stipple/kit/random/distributions.hpp>

namespace stipple {

void SearchSpaceOptions::check() const {
  if (regions && domain) {
    throw bad_input("domain", "`regions` and `domain` both say where the points go", "Keep one of them.");
  }
  if (keep && !domain) {
    throw bad_input("keep", "the observed window is kept, and there is no other place to fill",
                    "Give a larger `domain`.");
  }
}

void SearchSpace::carry_marks(std::span<const std::size_t> rows, Pattern& pattern) const {
  const Points& input = setting_.input;
  if (rows.size() != pattern.size()) return;
  for (const Column& mark : input.marks()) {
    const bool stale = input.regions() && std::string_view(mark.name) == "region";
    if (stale || pattern.marks.view().find(mark.name) != nullptr) continue;
    pattern.marks.pick(stipple_columns{&mark, 1, input.size()}, rows, input);
  }
}

std::vector<std::size_t> SearchSpace::dealt_rows(std::size_t count, Random& random) const {
  std::vector<std::size_t> deck(setting_.input.size());
  std::iota(deck.begin(), deck.end(), 0);
  std::vector<std::size_t> rows;
  while (!deck.empty() && rows.size() < count) {
    shuffle(random, std::span(deck));
    rows.insert(rows.end(), deck.begin(), deck.end());
  }
  rows.resize(std::min(count, rows.size()));
  shuffle(random, std::span(rows));
  return rows;
}

void SearchSpace::require_same_units(const Domain& output, const char* key) const {
  if (output.dimension() != 2 || setting_.input.domain().dimension() != 2) {
    throw bad_input(key, "structure cannot be carried to or from a network",
                    "On a network, reconstruct the points where they are, without `domain` or counts.");
  }
  const std::string from = setting_.input.frame().unit();
  const std::string to = output.frame().unit();
  if (!from.empty() && !to.empty() && from != to) {
    throw bad_input(key, fmt::format("distances are in {} here, and in {} among the points", to, from),
                    "Read the points with a domain in the same unit.");
  }
}

}  // namespace stipple
