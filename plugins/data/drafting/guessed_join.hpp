// How a user's table is joined to the regions.
#pragma once

#include "plugins/data/counts/join.hpp"

namespace stipple {

/// A column whose cells are all different: one that sounds like an id, else the first of text.
std::optional<std::size_t> guess_id(const Sheet& features, const Layer& layer);

struct GuessedJoin {
  std::size_t id = 0;
  std::optional<std::size_t> key = {};  // none if the table has a column for each region
  std::optional<Trimming> trimming = {};
  std::vector<std::string> ids = {};  // the different ones
  RowRegions of_features = {};
  RowRegions matches = {};  // for each row of the table, or without a key for each column
  std::size_t matched = 0;  // ids
  bool doubtful = false;    // the ids are small numbers, which match many a column
};

/// The columns that match the most regions, if chance does not explain that.
std::optional<GuessedJoin> guess_join(const Sheet& features, const Sheet& table);

}  // namespace stipple
