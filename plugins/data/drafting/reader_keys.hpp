// The keys of `read.regions` that a user's files need, as lines of a pipeline.
#pragma once

#include "plugins/data/drafting/guessed_join.hpp"
#include "plugins/data/drafting/guesses.hpp"

namespace stipple {

struct DraftedKeys {
  std::string text;                     // empty if no column holds counts
  std::size_t count_column = SIZE_MAX;  // if there is one
  int merit = 0;                        // above 0 if a title says that these are counts
};

/// From the way of joining on. For counts in the layer, `table` is its features and each matches itself.
DraftedKeys draft_keys(const Layer& layer, const Sheet& features, const Sheet& table, const GuessedJoin& join,
                       const Call& call);

}  // namespace stipple
