// The part of RowStructure that finds rows which hold the cases of other rows.
#include <fmt/core.h>

#include <numbers>
#include <numeric>

#include <stipple/kit/numerics/statistics.hpp>
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

#include "plugins/data/counts/row_structure.hpp"

namespace stipple {
namespace {

constexpr std::size_t kMostClasses = 500;

bool is_among(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), lower_case(text)) != words.end();
}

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
  /// The cases of no class are at most this share of the total.
  bool is_near(double share) const { return unexplained_ <= share * sum_; }
  /// A total is never below its parts, and above them by the few cases of no class. If it is rounded, it may be either.
  bool is_total(double share) const {
    const bool above = below_ <= 0.02 * groups_ && is_near(share) && log_chance_ < std::log(0.02);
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

/// As "<20" holds "15-19", and the cause C holds C50.
bool seems_to_hold(const std::string& whole, const std::string& part) {
  const std::optional<Interval> a = parse_class(whole);
  const std::optional<Interval> b = parse_class(part);
  if (a && b) return a->least <= b->least && b->most <= a->most && (a->least < b->least || b->most < a->most);
  if (whole.empty() || part.size() <= whole.size() || !part.starts_with(whole) || whole[0] < 'A' || whole[0] > 'Z')
    return false;
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  const char next = part[whole.size()];
  return is_digit(whole.back()) ? next == '.' : is_digit(next) && whole.size() == 1;
}

}  // namespace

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
  // Men are about as many as women and a few others, and are not their total.
  double others = 0;
  double largest = 0;
  for (std::size_t other = 0; other < sums.size(); ++other) {
    others += other == value ? 0 : sums[other];
    largest = std::max(largest, other == value ? 0 : sums[other]);
  }
  const bool divided = other_rows >= 2 * own_rows && (values.count == 2 || largest <= 0.95 * others);
  // A label such as "Total hip replacement" must be borne out by the counts.
  const bool sounds_whole =
      is_whole_label(text) || is_among(text, {"persons", "people", "ensemble", "tous", "alle", "ambos"});
  const bool near = sounds_whole && evidence.could_be_total() && evidence.is_near(0.25);
  const bool plain_word = is_total_label(text) && text.find(' ') == std::string_view::npos && evidence.could_be_total();
  const bool usual_code = is_among(text, {"", "0", "00", "9", "99", "999", "t"});
  if (!near && !plain_word && !(divided && evidence.is_total(usual_code ? 0.25 : 0.1))) return std::nullopt;
  return TotalClass{column, std::string(text), example, near && is_whole_label(text)};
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
    const double least = 0.3 * std::accumulate(sums.begin(), sums.end(), 0.0);
    for (std::uint32_t value = 0; value < classes.count; ++value) {
      if (sums[value] < least && !is_whole_label(texts[value])) continue;
      std::optional<TotalClass> total = as_total(column, classes, value, sums);
      if (!total) continue;
      const auto twin = std::ranges::find_if(found, [&](const TotalClass& other) {
        return std::ranges::all_of(entries_, [&](const CountEntry& e) {
          return (sheet_.cell(e.row, other.column) == other.value) == (sheet_.cell(e.row, column) == total->value);
        });
      });
      if (twin == found.end()) {
        found.push_back(std::move(*total));
      } else if (total->labelled) {
        *twin = std::move(*total);
      }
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

std::optional<ClassOverlap> RowStructure::overlap_in(std::size_t column) const {
  const Classes classes = values(column);
  if (classes.count < 2 || classes.count > kMostClasses || classes.count * by_group_.count > 10 * entries_.size())
    return std::nullopt;
  const std::vector<std::string> texts = values_of(column);
  std::vector<double> sums(by_group_.count * classes.count, kMissing);
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    double& sum = sums[by_group_.of_entry[i] * classes.count + classes.of_entry[i]];
    sum = (std::isnan(sum) ? 0 : sum) + (entries_[i].is_exact() ? entries_[i].count.least : kInfinity);
  }
  // The cases in the groups where both are known and pass the test; NaN if it fails in any.
  const auto cases_where = [&](std::size_t a, std::size_t b, auto test) {
    double cases = 0;
    for (std::size_t at = 0; at < sums.size(); at += classes.count) {
      if (std::isfinite(sums[at + a] + sums[at + b]))
        cases += test(sums[at + a], sums[at + b]) ? sums[at + b] : kMissing;
    }
    return cases;
  };
  bool all_same = by_group_.count > 2 && entries_.size() >= 2 * sums.size();
  for (std::size_t a = 0; a < classes.count; ++a) {
    all_same = all_same && cases_where(0, a, std::equal_to()) >= 10 * static_cast<double>(by_group_.count);
    for (std::size_t b = 0; b < classes.count; ++b) {
      if (seems_to_hold(texts[a], texts[b]) && cases_where(a, b, std::greater_equal()) > 0)
        return ClassOverlap{column, fmt::format("'{}' holds '{}'", excerpt(texts[a]), excerpt(texts[b]))};
    }
  }
  const bool varied =
      std::ranges::any_of(entries_, [&](const CountEntry& e) { return e.count.least != entries_[0].count.least; });
  if (!all_same || !varied) return std::nullopt;
  return ClassOverlap{
      column, fmt::format("'{}' and '{}' have the same cases in every region", excerpt(texts[0]), excerpt(texts[1]))};
}

std::optional<ClassOverlap> RowStructure::overlapping_classes() const {
  for (const std::size_t column : repeats() ? columns_ : std::vector<std::size_t>()) {
    if (std::optional<ClassOverlap> overlap = overlap_in(column)) return overlap;
  }
  return std::nullopt;
}

}  // namespace stipple
