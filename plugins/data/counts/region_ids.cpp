#include "plugins/data/counts/region_ids.hpp"

#include <fmt/core.h>

#include <unordered_set>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/counts/keys.hpp"
#include "plugins/data/counts/pattern.hpp"
#include "plugins/data/tables/titles.hpp"
#include "plugins/data/tables/toml_text.hpp"

namespace stipple {
namespace {

/// `unfit` gets those in which the pattern finds none.
std::vector<std::string> written_ids(const Sheet& features, const IdOptions& options, std::vector<std::string>& unfit) {
  const std::size_t column = options.id ? features.column(*options.id, "id") : 0;
  std::vector<std::string> ids;
  for (std::size_t row = 0; row < features.rows(); ++row)
    ids.push_back(options.id ? std::string(features.cell(row, column)) : std::to_string(row + 1));
  if (!options.id_pattern) return ids;
  const IdPattern pattern(*options.id_pattern, "id_pattern");
  for (std::string& id : ids) {
    const std::optional<std::string_view> part = pattern.id_in(id);
    part ? void(id = std::string(*part)) : unfit.push_back(excerpt(id));
  }
  return ids;
}

std::vector<std::string> checked_ids(const Sheet& features, const IdOptions& options, const Call& call) {
  std::vector<std::string> unfit;
  std::vector<std::string> ids = written_ids(features, options, unfit);
  if (unfit.empty()) return ids;
  const std::string cause =
      fmt::format("the pattern finds no id in {} of {}: {}", counted(static_cast<double>(unfit.size()), "feature"),
                  features.name(), listed(unfit));
  if (unfit.size() == ids.size()) throw bad_input("id_pattern", cause, "Correct the pattern.");
  call.warn("id_pattern", cause + "\nThose ids stay whole.");
  return ids;
}

}  // namespace

std::vector<std::string> known_ids(const Sheet& features, const IdOptions& options) {
  std::vector<std::string> unfit;
  std::vector<std::string> ids = written_ids(features, options, unfit);
  for (const auto& [name, members] : options.merge.value_or(Map<std::vector<std::string>>())) {
    ids.push_back(name);
    ids.insert(ids.end(), members.begin(), members.end());
  }
  std::erase(ids, "");
  return ids;
}

RegionList RegionList::of(const std::vector<std::string>& names) {
  RegionList list{names, names, {}, std::vector<bool>(names.size())};
  for (std::size_t id = 0; id < names.size(); ++id) list.region_of_id.emplace_back(id);
  return list;
}

RowRegions RegionList::regions_of(RowRegions rows) const {
  for (std::optional<std::size_t>& row : rows) row = row ? region_of_id[*row] : std::nullopt;
  return rows;
}

RegionIds::RegionIds(const Layer& layer, const Sheet& features, const std::vector<bool>& chosen,
                     const IdOptions& options, const std::optional<std::string>& count, const Call& call)
    : features_(features), options_(options), owners_(features.rows()) {
  if (std::ranges::all_of(layer.features, [](const Feature& f) { return f.polygons.empty(); }))
    throw bad_input("path", features.name() + " has no polygons",
                    "For points use read.points; for lines, read.domain.");
  std::vector<std::string> written = checked_ids(features, options, call);
  const std::size_t counts = count ? features.column(*count, "count") : 0;
  std::unordered_set<std::string> with_area;
  std::vector<std::string> bare;
  for (std::size_t row = 0; row < features.rows(); ++row) {
    features.pulse(row);
    if (!chosen[row]) continue;
    layer.features[row].polygons.empty() ? bare.push_back(std::to_string(row + 1))
                                         : void(with_area.insert(written[row]));
  }
  std::vector<std::string> without_area;
  for (std::size_t row = 0; row < features.rows() && options.id && !bare.empty(); ++row) {
    if (chosen[row] && !written[row].empty() && !with_area.contains(written[row])) without_area.push_back(written[row]);
  }
  if (!bare.empty()) {
    call.warn("path", fmt::format("{} has no polygon in feature {}{}\nPoints and lines add no area to a region.",
                                  features.name(), listed(bare),
                                  without_area.empty() ? "" : ", so there is no area for " + listed(without_area)));
  }
  for (std::size_t row = 0; row < features.rows(); ++row) {
    features.pulse(row);
    const std::string& id = written[row];
    // A label or a border line is no region, and no second row of one.
    const bool has_count = count && !features.cell(row, counts).empty();
    if (!chosen[row] || (layer.features[row].polygons.empty() && !has_count && (id.empty() || with_area.contains(id))))
      continue;
    if (id.empty()) {
      throw bad_input("id", fmt::format("{}, {}: '{}' is empty", features.name(), features.where(row), *options.id),
                      "Give every region an id, or choose another column.");
    }
    owners_[row] = add(id);
  }
  const std::size_t kept = ids_.size();
  for (std::size_t row = 0; row < features.rows(); ++row) {
    if (!chosen[row] && !written[row].empty()) add(std::move(written[row]));
  }
  in_layer_ = ids_.size();
  dropped_.resize(kept, false);
  dropped_.resize(in_layer_, true);
  add_merges();
  warn_of_shared(layer, call);
}

std::size_t RegionIds::add(std::string id) {
  const auto [entry, added] = known_.try_emplace(id, ids_.size());
  if (added) ids_.push_back(std::move(id));
  return entry->second;
}

void RegionIds::add_merges() {
  const KeyIndex index(options_.merge ? ids_ : std::vector<std::string>());
  const auto id_of = [&](const std::string& text) {
    const std::optional<std::size_t> found = index.find(text);
    const std::size_t id = found ? *found : add(text);
    merged_into_.resize(ids_.size());
    return id;
  };
  merged_into_.resize(ids_.size());
  for (const auto& [name, members] : options_.merge.value_or(Map<std::vector<std::string>>())) {
    const std::size_t whole = id_of(name);
    for (const std::string& member : members) {
      const std::size_t part = id_of(member);
      if (!std::exchange(merged_into_[part], whole)) continue;
      throw bad_input("merge", fmt::format("'{}' is listed twice", excerpt(member)),
                      "A region can be part of only one.");
    }
  }
  dropped_.resize(ids_.size(), false);
  for (const std::optional<std::size_t>& whole : merged_into_) {
    if (!whole || merged_into_[*whole].value_or(*whole) == *whole) continue;
    throw bad_input("merge", fmt::format("'{}' is both made of regions and part of another", excerpt(ids_[*whole])),
                    "List its parts in the larger region instead.");
  }
  drop(std::vector<bool>(ids_.size()));
}

/// A merged region goes with its last feature, and the ids that only the table has go with it.
void RegionIds::drop(const std::vector<bool>& ids) {
  std::vector<int> balance(ids_.size());  // of a whole: 1 if it keeps a feature, else -1 if it has lost one
  for (std::size_t id = 0; id < in_layer_; ++id) {
    const std::size_t whole = merged_into_[id].value_or(id);
    dropped_[id] = dropped_[id] || ids[id] || ids[whole];
    balance[whole] = !dropped_[id] || balance[whole] > 0 ? 1 : -1;
  }
  for (std::size_t id = in_layer_; id < ids_.size(); ++id) dropped_[id] = balance[merged_into_[id].value_or(id)] < 0;
  for (std::optional<std::size_t>& owner : owners_) owner = owner && !dropped_[*owner] ? owner : std::nullopt;
}

RegionList RegionIds::regions(const RowRegions& counted) const {
  RegionList list{{}, ids_, RowRegions(ids_.size()), std::vector<bool>(ids_.size())};
  std::vector<bool> has_rows(ids_.size());
  for (const std::optional<std::size_t>& id : counted) {
    if (id) has_rows[*id] = true;
  }
  for (std::size_t id = 0; id < ids_.size(); ++id) {
    if (dropped_[id]) continue;
    const std::size_t whole = merged_into_[id].value_or(id);
    if (!list.region_of_id[whole] && id < in_layer_) {
      list.region_of_id[whole] = list.names.size();
      list.names.push_back(ids_[whole]);
    }
    list.region_of_id[id] = list.region_of_id[whole];
    list.is_part[id] = merged_into_[id].has_value();
  }
  const std::vector<std::string> of_layer(ids_.begin(), ids_.begin() + static_cast<std::ptrdiff_t>(in_layer_));
  for (std::size_t id = 0; id < ids_.size(); ++id) {
    const std::size_t whole = merged_into_[id].value_or(id);
    const std::string name = excerpt(ids_[id]);
    if (dropped_[id] && list.region_of_id[whole] && has_rows[whole] && id != whole) {
      throw bad_input("where",
                      fmt::format("'{}' is left out, but the count of '{}' covers it", name, excerpt(ids_[whole])),
                      "Keep all parts of a merged region, or none.");
    }
    if (dropped_[id] || id < in_layer_ || (list.region_of_id[id] && (has_rows[id] || id == whole))) continue;
    throw bad_input("merge",
                    id == whole ? fmt::format("neither '{}' nor any of its parts is in {}", name, features_.name())
                                : fmt::format("'{}' is neither a region nor a key of the table", name),
                    did_you_mean(ids_[id], of_layer) + "List the ids as the files have them.");
  }
  if (list.names.empty()) throw bad_input("where", "no region is left", "Leave out or change one of its entries.");
  return list;
}

/// Features with the same outline are rows of one region, and codes that differ as written were joined by `id_pattern`.
void RegionIds::warn_of_shared(const Layer& layer, const Call& call) {
  shared_.resize(ids_.size());
  if (!options_.id || options_.same_id == "merge") return;
  const std::size_t column = features_.column(*options_.id, "id");
  RowRegions first(ids_.size());
  std::vector<std::string> examples;
  for (std::size_t row = 0; row < owners_.size(); ++row) {
    const std::vector<Point>& outline = layer.features[row].polygons.points;
    if (!owners_[row] || outline.empty() || shared_[*owners_[row]]) continue;
    const std::size_t other = (first[*owners_[row]] = first[*owners_[row]].value_or(row)).value();
    const auto coincide = [](Point a, Point b) { return a.x == b.x && a.y == b.y; };
    const bool coded = has_digit(ids_[*owners_[row]]);
    if ((coded && features_.cell(row, column) != features_.cell(other, column)) ||
        std::ranges::equal(outline, layer.features[other].polygons.points, coincide)) {
      continue;
    }
    shared_[*owners_[row]] = true;
    examples.push_back(fmt::format("'{}' (features {} and {})", excerpt(ids_[*owners_[row]]), other + 1, row + 1));
  }
  if (examples.empty()) return;
  call.warn("id",
            fmt::format("{} has separate features with the same '{}', which are merged into one region: {}\n{} Only if "
                        "they are parts of one place, set same_id = \"merge\".",
                        features_.name(), *options_.id, listed(examples, 4),
                        cure_for_shared(static_cast<std::size_t>(std::ranges::find(shared_, true) - shared_.begin()))));
}

std::string RegionIds::cure_for_shared(std::size_t id) const {
  if (!shared_[id]) return "";
  std::string other;
  for (std::size_t column = 0; column < features_.header().size(); ++column) {
    const std::string& title = features_.header()[column];
    if (other.empty() && title != options_.id && names_an_id(title) &&
        features_.distinct(column).texts.size() == features_.rows())
      other = ", as in id = " + toml_text(title);
  }
  return fmt::format("If they are different places, name the regions by a column that tells them apart{}.", other);
}

}  // namespace stipple
