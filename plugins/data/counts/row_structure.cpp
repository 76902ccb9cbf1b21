#include "plugins/data/counts/row_structure.hpp"

#include <map>

#include <stipple/kit/time/written_time.hpp>

#include "plugins/data/tables/titles.hpp"
#include "plugins/data/times/time_column.hpp"

namespace stipple {
namespace {

constexpr std::size_t kEntriesSampled = 100000;
constexpr std::size_t kMostColumnsTried = 100;

}  // namespace

RowStructure::RowStructure(const Sheet& sheet, const std::vector<CountEntry>& entries, std::vector<std::size_t> columns)
    : sheet_(sheet), columns_(std::move(columns)) {
  columns_.resize(std::min(columns_.size(), kMostColumnsTried));
  std::vector<std::size_t> sizes;
  for (const CountEntry& entry : entries) {
    sizes.resize(std::max<std::size_t>(sizes.size(), entry.region + 1));
    ++sizes[entry.region];
  }
  // A region with one entry shows nothing.
  std::size_t end = 0;
  for (std::size_t taken = 0; end < sizes.size() && taken < kEntriesSampled; ++end)
    taken += sizes[end] > 1 ? sizes[end] : 0;
  std::ranges::copy_if(entries, std::back_inserter(entries_),
                       [&](const CountEntry& e) { return e.region < end && sizes[e.region] > 1; });
  std::ranges::stable_sort(entries_, {}, [](const CountEntry& e) { return std::pair(e.region, e.time); });
  group();
}

void RowStructure::group() {
  by_group_ = {};
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    if (i == 0 || entries_[i].region != entries_[i - 1].region || entries_[i].time != entries_[i - 1].time)
      ++by_group_.count;
    by_group_.of_entry.push_back(static_cast<std::uint32_t>(by_group_.count - 1));
  }
}

void RowStructure::choose(std::size_t column, std::string_view value, bool keep) {
  std::erase_if(entries_, [&](const CountEntry& entry) { return (sheet_.cell(entry.row, column) == value) != keep; });
  group();
}

RowStructure::Classes RowStructure::refined(const Classes& classes, std::size_t column) const {
  sheet_.pulse(0);
  std::unordered_map<std::string_view, std::uint64_t> texts;
  std::unordered_map<std::uint64_t, std::uint32_t> pairs;
  Classes finer;
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    const std::uint64_t text = texts.try_emplace(sheet_.cell(entries_[i].row, column), texts.size()).first->second;
    finer.of_entry.push_back(pairs.try_emplace(text << 32U | classes.of_entry[i], pairs.size()).first->second);
  }
  finer.count = pairs.size();
  return finer;
}

std::vector<std::string> RowStructure::values_of(std::size_t column) const {
  const Classes found = values(column);
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    if (found.of_entry[i] == texts.size()) texts.emplace_back(sheet_.cell(entries_[i].row, column));
  }
  return texts;
}

bool RowStructure::holds_classes(std::size_t column) const {
  const Classes found = values(column);
  std::vector<std::size_t> sizes(found.count);
  for (const std::uint32_t value : found.of_entry) ++sizes[value];
  return found.count > 1 && by_group_.count > 1 && 2 * std::ranges::min(sizes) >= std::ranges::max(sizes) &&
         10 * refined(by_group_, column).count >= 8 * by_group_.count * found.count;
}

std::optional<std::vector<std::size_t>> RowStructure::telling_apart(const std::vector<std::size_t>& given) const {
  Classes classes = by_group_;
  for (const std::size_t column : given) classes = refined(classes, column);
  // The coarsest come first, so that a date that only repeats the week is left out.
  std::multimap<std::size_t, std::size_t> candidates;
  for (const std::size_t column : classes.count < entries_.size() ? columns_ : std::vector<std::size_t>()) {
    const std::string& title = sheet_.header()[column];
    const bool measured =
        names_a_count(title) || names_a_rate(title) || names_a_population(title) || names_geometry(title);
    const auto is_number = [&](const CountEntry& entry) {
      const std::string_view cell = sheet_.cell(entry.row, column);
      return !is_code(cell) && is_figure(cell) && !parse_interval(cell);
    };
    // Numbers under an unknown title are more likely further counts.
    const bool numbers = 2 * static_cast<std::size_t>(std::ranges::count_if(entries_, is_number)) > entries_.size();
    if (title.empty() || ((measured || (numbers && !names_a_stratum(title))) && !holds_classes(column))) continue;
    candidates.emplace(refined(classes, column).count, column);
  }
  std::vector<std::size_t> chosen;
  for (auto next = candidates.begin(); next != candidates.end() && classes.count < entries_.size(); ++next) {
    Classes finer = refined(classes, next->second);
    if (finer.count > classes.count) chosen.push_back(next->second);
    classes = std::move(finer);
  }
  if (classes.count < entries_.size()) return std::nullopt;
  for (std::size_t i = 0; i + 1 < chosen.size();) {
    Classes without = by_group_;
    for (const std::size_t column : given) without = refined(without, column);
    for (const std::size_t column : chosen) without = column == chosen[i] ? without : refined(without, column);
    without.count == entries_.size() ? void(chosen.erase(chosen.begin() + static_cast<std::ptrdiff_t>(i))) : void(++i);
  }
  std::ranges::sort(chosen);
  return chosen;
}

/// Counts of periods fall about as often as they rise: five rises without a fall come by chance once in 32 times.
/// Totals that start again each year fall in all regions at once, to a fraction.
bool RowStructure::rises(const std::vector<double>& times, const std::string& count_title) const {
  std::map<std::pair<std::uint32_t, double>, double> sums;
  for (std::size_t i = 0; i < entries_.size(); ++i)
    sums[{entries_[i].region, times[i]}] += entries_[i].is_exact() ? entries_[i].count.least : kMissing;
  struct Changes {
    double up = 0;
    double down = 0;
    double before = 0;
    double after = 0;
  };
  std::map<double, Changes> changes;
  for (auto last = sums.begin(), next = last; next != sums.end(); last = next++) {
    if (next == last || next->first.first != last->first.first || std::isnan(next->second + last->second)) continue;
    Changes& at = changes[next->first.second];
    at = {at.up + (next->second > last->second ? 1 : 0), at.down + (next->second < last->second ? 1 : 0),
          at.before + last->second, at.after + next->second};
  }
  Changes all;
  std::size_t restarts = 0;
  for (const auto& [time, at] : changes) {
    const bool restart = at.up == 0 && at.after < 0.25 * at.before && 5 * (restarts + 1) <= changes.size();
    restarts += restart ? 1 : 0;
    all = {all.up + at.up, all.down + (restart ? 0 : at.down), all.before + at.before, all.after + at.after};
  }
  if (6 * all.down > all.up || all.up == 0) return false;
  if (names_running_totals(count_title)) return true;
  // Yearly counts may well grow for years on end, but not by as much as their running totals would.
  const bool yearly = changes.begin()->first > 1800 && changes.begin()->first < 2200 && changes.size() < 10;
  return changes.size() > 1 && all.up >= 5 + 3 * all.down && (!yearly || all.after > 1.15 * all.before);
}

bool RowStructure::rises_with_time(const std::vector<double>& steps, const std::string& count_title) const {
  std::vector<double> times;
  for (const CountEntry& entry : entries_) times.push_back(entry.time < steps.size() ? steps[entry.time] : entry.time);
  return rises(times, count_title);
}

RowStructure RowStructure::across_times(const std::vector<std::size_t>& time_columns) const {
  std::vector<CountEntry> entries = entries_;
  for (CountEntry& entry : entries) entry.time = 0;
  std::vector<std::size_t> columns = time_columns;
  columns.insert(columns.end(), columns_.begin(), columns_.end());
  return {sheet_, entries, std::move(columns)};
}

std::optional<TimeColumns> RowStructure::time_columns(const std::string& count_title) const {
  if (!repeats()) return std::nullopt;
  std::optional<std::size_t> year;
  std::optional<std::size_t> month;
  std::vector<std::vector<std::size_t>> candidates;
  for (const std::size_t column : columns_) {
    const std::string& title = sheet_.header()[column];
    const std::string_view first = sheet_.cell(entries_[0].row, column);
    const bool titled = names_a_time(title) && names_a_stratum(title) && (is_figure(first) || month_called(first));
    if (titled && names_a_year(title) && first.size() == 4) year = column;
    if (titled && names_a_month(title) && !parse_time(first)) month = column;
    if ((titled || parse_time(first)) && refined(by_group_, column).count > by_group_.count)
      candidates.push_back({column});
  }
  for (std::size_t i = 0, alone = candidates.size(); i < alone && year; ++i) {
    const std::size_t column = candidates[i][0];
    if (column == *year || parse_time(sheet_.cell(entries_[0].row, column))) continue;
    const bool day = month && names_a_day(sheet_.header()[column]);
    day ? candidates.push_back({*year, *month, column}) : candidates.push_back({*year, column});
  }
  std::vector<bool> sampled(sheet_.rows());
  for (const CountEntry& entry : entries_) sampled[entry.row] = true;
  std::optional<TimeColumns> best;
  std::tuple<std::size_t, bool, bool> best_merit;
  for (const std::vector<std::size_t>& columns : candidates) {
    for (const auto& [order, weeks] : {std::pair("mdy", "iso"), std::pair("dmy", "mmwr")}) {
      try {
        const TimeTexts texts = time_texts(sheet_, columns, sampled, std::nullopt);
        const bool numbers = std::ranges::all_of(texts.texts, is_figure);
        const ReadTimes read =
            read_times(texts, {{}, {}, order, columns.size() > 1 ? std::optional(weeks) : std::nullopt},
                       numbers ? std::optional<TimeKey>(1.0) : std::nullopt);
        std::vector<double> times;
        for (const CountEntry& entry : entries_)
          times.push_back(read.starts[static_cast<std::size_t>(texts.of_row[entry.row])]);
        const bool running = rises(times, count_title);
        const std::tuple merit(texts.texts.size(), !numbers, columns.size() == 3);
        if (merit > best_merit || (running && best && best->columns == columns)) best = {columns, running};
        best_merit = std::max(best_merit, merit);
      } catch (const Error& error) {
        if (error.status() != STIPPLE_BAD_INPUT) throw;
      }
    }
  }
  return best;
}

}  // namespace stipple
