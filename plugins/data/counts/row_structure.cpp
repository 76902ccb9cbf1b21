#include "plugins/data/counts/row_structure.hpp"

#include <fmt/core.h>

#include <map>
#include <numbers>
#include <numeric>

#include <stipple/kit/numerics/statistics.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/written_time.hpp>

#include "plugins/data/tables/titles.hpp"
#include "plugins/data/tables/toml_text.hpp"
#include "plugins/data/times/time_column.hpp"

namespace stipple {
namespace {

constexpr std::size_t kEntriesSampled = 100000;
constexpr std::size_t kMostColumnsTried = 100;
constexpr std::size_t kMostClasses = 500;

/// Weighs whether one class is the total of the rest, against its holding about half of the cases by chance. The
/// difference of two such halves of n cases has the variance n.
class TotalEvidence {
 public:
  void add(Interval whole, Interval rest) {
    const double cases = whole.least + rest.least;
    if (!(cases > 0)) return;
    ++groups_;
    below_ += whole.most < rest.least ? 1 : 0;
    far_below_ += whole.most < 0.98 * rest.least - 5 ? 1 : 0;
    if (whole.least != whole.most) return;
    const double excess = whole.least - rest.least;
    sum_ += whole.least;
    unexplained_ += std::max(0.0, whole.least - rest.most);
    log_chance_ +=
        std::log(std::min(0.6, (std::floor(std::abs(excess) / 2) + 1) * std::sqrt(2 / (std::numbers::pi * cases))));
    if (rest.least != rest.most || cases < 10) return;
    chi_square_ += std::pow(std::abs(excess) + 0.5, 2) / cases;
    ++freedom_;
  }

  bool could_be_total() const { return groups_ > 0 && far_below_ == 0; }
  /// A total is never below its parts, and above them by the few cases of no class. If it is rounded, it may be either.
  bool is_total() const {
    const bool above = below_ <= 0.02 * groups_ && unexplained_ <= 0.1 * sum_ && log_chance_ < std::log(0.02);
    return groups_ > 1 && (above || (freedom_ > 1 && chi_square_upper_tail(chi_square_, freedom_) > 1 - 1e-3));
  }

 private:
  double groups_ = 0;
  double below_ = 0;
  double far_below_ = 0;
  double sum_ = 0;
  double unexplained_ = 0;
  double log_chance_ = 0;
  double chi_square_ = 0;
  double freedom_ = 0;
};

std::vector<std::string> titles_of(const Sheet& sheet, const std::vector<std::size_t>& columns) {
  std::vector<std::string> titles;
  for (const std::size_t column : columns) titles.push_back(sheet.header()[column]);
  return titles;
}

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

std::optional<TotalClass> RowStructure::as_total(std::size_t column, const Classes& values, std::uint32_t value,
                                                 const std::vector<double>& sums) const {
  TotalEvidence evidence;
  std::size_t own_rows = 0;
  std::size_t other_rows = 0;
  for (std::size_t first = 0, end = 0; first < entries_.size(); first = end) {
    Interval parts[2]{};
    std::size_t rows[2]{};
    for (; end < entries_.size() && by_group_.of_entry[end] == by_group_.of_entry[first]; ++end) {
      const std::size_t side = values.of_entry[end] == value ? 0 : 1;
      const Interval count = std::isnan(entries_[end].count.least) ? Interval{0, kInfinity} : entries_[end].count;
      parts[side] = {parts[side].least + count.least, parts[side].most + count.most};
      ++rows[side];
    }
    if (rows[0] == 0 || rows[1] == 0) continue;
    evidence.add(parts[0], parts[1]);
    own_rows += rows[0];
    other_rows += rows[1];
  }
  const CountEntry& example =
      entries_[static_cast<std::size_t>(std::ranges::find(values.of_entry, value) - values.of_entry.begin())];
  const std::string_view text = sheet_.cell(example.row, column);
  const bool labelled = is_whole_label(text);
  // Men are about as many as women and a few others, and are not their total.
  double others = 0;
  double largest = 0;
  for (std::size_t other = 0; other < sums.size(); ++other) {
    others += other == value ? 0 : sums[other];
    largest = std::max(largest, other == value ? 0 : sums[other]);
  }
  const bool divided = other_rows >= 2 * own_rows && (values.count == 2 || largest <= 0.95 * others);
  const bool found = labelled ? evidence.could_be_total() : divided && evidence.is_total();
  return found ? std::optional(TotalClass{column, std::string(text), example, labelled}) : std::nullopt;
}

std::vector<TotalClass> RowStructure::total_classes() const {
  std::vector<TotalClass> found;
  for (const std::size_t column : repeats() ? columns_ : std::vector<std::size_t>()) {
    const Classes classes = values(column);
    if (classes.count < 2 || classes.count > kMostClasses) continue;
    std::vector<double> sums(classes.count);
    for (std::size_t i = 0; i < entries_.size(); ++i)
      sums[classes.of_entry[i]] += std::fmax(entries_[i].count.least, 0);
    // The total may be a little below the rest together.
    const std::vector<std::string> texts = values_of(column);
    const double least = 0.4 * std::accumulate(sums.begin(), sums.end(), 0.0);
    for (std::uint32_t value = 0; value < classes.count; ++value) {
      if (sums[value] < least && !is_whole_label(texts[value])) continue;
      std::optional<TotalClass> total = as_total(column, classes, value, sums);
      if (!total) continue;
      const auto twin = std::ranges::find_if(found, [&](const TotalClass& other) {
        return std::ranges::all_of(entries_, [&](const CountEntry& e) {
          return (sheet_.cell(e.row, other.column) == other.value) == (sheet_.cell(e.row, column) == total->value);
        });
      });
      if (twin == found.end())
        found.push_back(std::move(*total));
      else if (total->labelled)
        *twin = std::move(*total);
    }
  }
  return found;
}

std::optional<CountEntry> RowStructure::unmarked_total() const {
  std::vector<CountEntry> totals;
  for (std::size_t first = 0, end = 0; first < entries_.size(); first = end) {
    const CountEntry* largest = &entries_[first];
    double sum = 0;
    int positive = 0;
    for (; end < entries_.size() && by_group_.of_entry[end] == by_group_.of_entry[first]; ++end) {
      sum += entries_[end].is_exact() ? entries_[end].count.least : kMissing;
      positive += entries_[end].count.least > 0 ? 1 : 0;
      if (entries_[end].count.least > largest->count.least) largest = &entries_[end];
    }
    if (std::isnan(sum) || end == first + 1) continue;
    if (sum != 2 * largest->count.least) return std::nullopt;
    if (positive > 2) totals.push_back(*largest);
  }
  // Fewer may be chance.
  return totals.size() < 3 ? std::nullopt : std::optional(totals[0]);
}

/// Counts of periods fall about as often as they rise. Five rises without a fall come by chance once in 32 times.
bool RowStructure::rises(const std::vector<double>& times, const std::string& count_title) const {
  std::map<std::pair<std::uint32_t, double>, double> sums;
  for (std::size_t i = 0; i < entries_.size(); ++i)
    sums[{entries_[i].region, times[i]}] += entries_[i].is_exact() ? entries_[i].count.least : kMissing;
  double up = 0;
  double down = 0;
  std::size_t run = 0;
  std::size_t longest = 0;
  for (auto last = sums.begin(), next = last; next != sums.end(); last = next++) {
    run = next->first.first == last->first.first ? run + 1 : 1;
    longest = std::max(longest, run);
    up += run > 1 && next->second > last->second ? 1 : 0;
    down += run > 1 && next->second < last->second ? 1 : 0;
  }
  return 6 * down <= up && (names_running_totals(count_title) ? up > 0 : longest > 2 && up >= 5 + 3 * down);
}

bool RowStructure::rises_with_time(const std::string& count_title) const {
  std::vector<double> times;
  for (const CountEntry& entry : entries_) times.push_back(entry.time);
  return rises(times, count_title);
}

std::optional<TimeColumns> RowStructure::time_columns(const std::string& count_title) const {
  if (!repeats()) return std::nullopt;
  std::optional<std::size_t> year;
  std::vector<std::vector<std::size_t>> candidates;
  for (const std::size_t column : columns_) {
    const std::string& title = sheet_.header()[column];
    const std::string_view first = sheet_.cell(entries_[0].row, column);
    const bool titled = names_a_time(title) && names_a_stratum(title) && (is_figure(first) || month_called(first));
    if (titled && names_a_year(title) && first.size() == 4) year = column;
    if ((titled || parse_time(first)) && refined(by_group_, column).count > by_group_.count)
      candidates.push_back({column});
  }
  for (std::size_t i = 0, alone = candidates.size(); i < alone && year; ++i) {
    const std::size_t column = candidates[i][0];
    if (column != *year && !parse_time(sheet_.cell(entries_[0].row, column))) candidates.push_back({*year, column});
  }
  std::vector<bool> sampled(sheet_.rows());
  for (const CountEntry& entry : entries_) sampled[entry.row] = true;
  std::optional<TimeColumns> best;
  std::pair<std::size_t, bool> best_merit;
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
        const std::pair merit(texts.texts.size(), !numbers);
        if (merit > best_merit || (running && best && best->columns == columns)) best = {columns, running};
        best_merit = std::max(best_merit, merit);
      } catch (const Error& error) {
        if (error.status() != STIPPLE_BAD_INPUT) throw;
      }
    }
  }
  return best;
}

std::string cure_for_total(const Sheet& sheet, const TotalClass& total) {
  const std::string& title = sheet.header()[total.column];
  if (total.value.empty())
    return fmt::format("To keep only the others, set {}.", toml_table("where", {{title, {"!="}}}));
  return fmt::format("To keep only the totals, set {}; for only the others, {}.",
                     toml_table("where", {{title, {total.value}}}),
                     toml_table("where", {{title, {"!=" + total.value}}}));
}

std::string cure_for_running_totals(const Sheet& sheet, const std::vector<std::size_t>& time) {
  return fmt::format(
      "The counts hardly ever fall with time, so they seem to be running totals. If they are, set {}cumulative = true.",
      time.empty() ? "" : "time = " + toml_texts(titles_of(sheet, time)) + " and ");
}

std::string cure_for_repeats(const Sheet& sheet, const RowStructure& structure, const std::vector<std::size_t>& by,
                             const std::string& count_title, bool timed) {
  std::vector<std::size_t> known = by;
  std::string cure;
  const std::optional<TimeColumns> time = timed ? std::nullopt : structure.time_columns(count_title);
  if (time && (time->running_totals || !std::ranges::is_permutation(time->columns, by))) {
    cure = time->running_totals
               ? cure_for_running_totals(sheet, time->columns) + " "
               : "The rows differ in time: set time = " + toml_texts(titles_of(sheet, time->columns)) + ". ";
    known.insert(known.end(), time->columns.begin(), time->columns.end());
  }
  for (const TotalClass& total : structure.total_classes()) {
    cure += fmt::format("The rows whose '{}' is '{}' seem to be totals of the others. {} ",
                        excerpt(sheet.header()[total.column]), excerpt(total.value), cure_for_total(sheet, total));
    known.push_back(total.column);
  }
  const std::optional<std::vector<std::size_t>> apart = structure.telling_apart(known);
  for (const std::size_t column : apart.value_or(std::vector<std::size_t>())) {
    const std::string& title = sheet.header()[column];
    const std::vector<std::string> values = structure.values_of(column);
    cure += fmt::format("The rows differ in '{}': {}. Keep one with {}", excerpt(title), excerpt(listed(values, 4)),
                        toml_table("where", {{title, {values[0]}}}));
    if (!names_a_quantity(title))
      cure += ", or if they are parts of the count, name the column in `by` or set duplicates = \"sum\"";
    cure += ". ";
  }
  if (!cure.empty()) return std::string(trimmed(cure));
  if (structure.unmarked_total()) return "In every region, one count is the sum of the others. Delete those rows.";
  return R"(No column tells the rows apart. Set duplicates = "sum" if they are parts of the region's count, or "same" if )"
         "each repeats the whole.";
}

}  // namespace stipple
