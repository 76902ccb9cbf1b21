#include "plugins/data/drafting/guessed_join.hpp"

#include <numeric>

#include "plugins/data/tables/folding.hpp"
#include "plugins/data/tables/titles.hpp"

namespace stipple {
namespace {

constexpr std::size_t kMostKeyColumns = 60;

/// Whole numbers so close together that counts, ages and the numbers of rows fall among them.
bool are_small_numbers(const std::vector<std::string>& ids) {
  const double most = std::max(200.0, 5 * static_cast<double>(ids.size()));
  return std::ranges::all_of(ids,
                             [&](const std::string& id) { return parse_number(id, '.').value_or(kInfinity) <= most; });
}

bool are_codes(const std::vector<std::string>& ids) { return has_digit(ids[0]); }

bool numbers_rows(std::string_view title) {
  const std::string plain = folded_title(title);
  return plain.empty() || plain == "fid" || plain == "objectid" || plain == "ogcfid" || plain == "gid";
}

GuessedJoin ids_in(const Sheet& features, std::size_t column, const std::optional<Trimming>& trimming) {
  GuessedJoin join{column, {}, trimming};
  const std::optional<IdPattern> pattern =
      trimming && trimming->of_ids ? std::optional(IdPattern(trimming->pattern, "")) : std::nullopt;
  std::unordered_map<std::string_view, std::size_t> known;
  for (std::size_t row = 0; row < features.rows(); ++row) {
    const std::string_view cell = features.cell(row, column);
    const std::string_view id = pattern ? pattern->id_in(cell).value_or(cell) : cell;
    if (!id.empty() && known.try_emplace(id, known.size()).second) join.ids.emplace_back(id);
    join.of_features.push_back(id.empty() ? std::nullopt : std::optional(known[id]));
  }
  return join;
}

class JoinGuesser {
 public:
  JoinGuesser(const Sheet& features, const Sheet& table) : features_(features), table_(table) {
    for (std::size_t column = 0; column < std::min(table.header().size(), kMostKeyColumns); ++column) {
      const std::string& title = table.header()[column];
      const bool measured =
          names_a_count(title) || names_a_rate(title) || names_a_population(title) || names_a_stratum(title);
      if (!measured || names_an_id(title)) keys_.emplace_back(column, table.distinct(column));
    }
    DistinctCells& titles = keys_.emplace_back(std::nullopt, DistinctCells()).second;
    for (const std::string& title : table.header()) {
      titles.of_row.push_back(static_cast<std::uint32_t>(titles.texts.size()));
      titles.texts.push_back(title);
    }
  }

  std::optional<GuessedJoin> best() {
    for (const bool trims : {false, true}) {
      for (std::size_t id = 0; id < features_.header().size() && !(trims && is_sure()); ++id) {
        const GuessedJoin plain = ids_in(features_, id, std::nullopt);
        // A column that many features share, such as their state, does not name them.
        if (plain.ids.empty() || (plain.ids.size() == 1 && features_.rows() > 1)) continue;
        const KeyMatcher matcher(plain.ids);
        for (const auto& [key, cells] : keys_) {
          if (!trims) consider(plain, matcher, key, cells);
          const std::optional<Trimming> trimming = trims ? suggest_trimming(cells.texts, plain.ids) : std::nullopt;
          if (!trimming) continue;
          const GuessedJoin cut = ids_in(features_, id, trimming);
          consider(cut, KeyMatcher(cut.ids, {{}, trimming->of_ids ? std::nullopt : std::optional(trimming->pattern)}),
                   key, cells);
        }
      }
    }
    return std::move(best_);
  }

 private:
  bool is_sure() const {
    return best_ && !best_->doubtful && best_->ids.size() == features_.rows() && are_codes(best_->ids);
  }

  void consider(const GuessedJoin& ids, const KeyMatcher& matcher, std::optional<std::size_t> key,
                const DistinctCells& cells) {
    table_.pulse(0);
    RowRegions matches = matcher.match(cells);
    std::vector<std::size_t> rows(ids.ids.size());
    for (const std::optional<std::size_t>& id : matches) {
      if (id) ++rows[*id];
    }
    const auto matched = static_cast<std::size_t>(std::ranges::count_if(rows, [](std::size_t n) { return n > 0; }));
    const std::size_t possible = std::min(ids.ids.size(), cells.texts.size());
    if (2 * matched < possible || matched < std::min<std::size_t>(possible, 2) || matched == 0) return;
    const std::string& own = features_.header()[ids.id];
    const std::string title = key ? table_.header()[*key] : "";
    // No count has a zero in front.
    const bool coded = std::ranges::any_of(
        cells.texts, [&](std::string_view text) { return is_code(text) && matcher.index().find(text); });
    const bool doubtful =
        are_small_numbers(ids.ids) && !coded &&
        !(key && folded_title(own) == folded_title(title) && !numbers_rows(own) && !are_row_numbers(cells));
    if (doubtful) {
      // Keys match nearly all regions, and about equally often. Counts do not, and the numbers of rows mean nothing.
      const std::size_t total = std::accumulate(rows.begin(), rows.end(), std::size_t{0});
      const bool even = 10 * matched >= 8 * ids.ids.size() && std::ranges::max(rows) * matched <= total * 3 / 2;
      if (!even || 10 * matched < 7 * cells.texts.size() || numbers_rows(own) || (key && numbers_rows(title))) return;
    }
    if (cells.texts.size() == 1 && table_.rows() > 1 && ids.ids.size() > 1) return;
    const std::tuple merit(!doubtful, matched, ids.ids.size(), are_codes(ids.ids), !ids.trimming, names_an_id(own));
    if (best_ && merit <= best_merit_) return;
    best_ = ids;
    std::tie(best_->key, best_->matches, best_->matched, best_->doubtful) =
        std::tuple(key, std::move(matches), matched, doubtful);
    best_merit_ = merit;
  }

  const Sheet& features_;
  const Sheet& table_;
  std::vector<std::pair<std::optional<std::size_t>, DistinctCells>> keys_;  // the columns, then the titles
  std::optional<GuessedJoin> best_;
  std::tuple<bool, std::size_t, std::size_t, bool, bool, bool> best_merit_;
};

}  // namespace

std::optional<std::size_t> guess_id(const Sheet& features, const Layer& layer) {
  std::optional<std::size_t> best;
  int best_merit = 0;
  for (std::size_t column = 0; column < features.header().size(); ++column) {
    const std::vector<std::string_view> different = features.distinct(column).texts;
    const int merit = (names_an_id(features.header()[column]) ? 1 : 0) + (layer.text_columns[column] ? 2 : 0);
    if (different.size() == features.rows() && std::ranges::count(different, "") == 0 && merit > best_merit)
      std::tie(best, best_merit) = std::pair(column, merit);
  }
  return best;
}

std::optional<GuessedJoin> guess_join(const Sheet& features, const Sheet& table) {
  return JoinGuesser(features, table).best();
}

}  // namespace stipple
