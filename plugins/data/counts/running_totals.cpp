#include "plugins/data/counts/running_totals.hpp"

#include <fmt/core.h>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>

namespace stipple {
namespace {

template <class Visit>
void each_series(std::vector<CountEntry>& entries, Visit visit) {
  for (auto first = entries.begin(); first != entries.end();) {
    const auto end = std::find_if(first, entries.end(), [&](const CountEntry& e) { return !e.in_series_of(*first); });
    visit(std::span(first, end));
    first = end;
  }
}

std::string place_of(const SeriesOfCounts& series, const CountEntry& entry) {
  return fmt::format("'{}' at {} ({})", excerpt(series.ids[entry.region]), series.timeline.step_names[entry.time],
                     series.sheet.where(entry.row));
}

bool is_kept(const SeriesOfCounts& series, const CountEntry& entry) {
  return series.timeline.period_of_step[entry.time] >= 0;
}

/// Whether a fall to this total changes a period that is kept: its own, the next, or with corrections those before.
bool bears_on_span(const SeriesOfCounts& series, std::span<const CountEntry> totals, const CountEntry& total,
                   bool corrects) {
  if (is_kept(series, total) || (&total != &totals.back() && is_kept(series, (&total)[1]))) return true;
  return corrects && std::any_of(totals.data(), &total, [&](const CountEntry& earlier) {
           return is_kept(series, earlier) && earlier.count.least > total.count.least;
         });
}

/// Totals that fall nearly as often as they rise are no running totals, and those that fall everywhere start again.
void check_falls(const SeriesOfCounts& series, bool corrects, const Call& call) {
  double rises = 0;
  double falls = 0;
  double all_series = 0;
  std::vector<double> halved(series.timeline.steps.size());
  std::vector<std::string> examples;
  each_series(series.entries, [&](std::span<CountEntry> totals) {
    double last = 0;
    ++all_series;
    for (const CountEntry& total : totals) {
      if (!total.is_exact()) continue;
      const double before = std::exchange(last, total.count.least);
      rises += last > before ? 1 : 0;
      falls += last < before ? 1 : 0;
      if (last >= before || !bears_on_span(series, totals, total, corrects)) continue;
      halved[total.time] += 2 * last < before ? 1 : 0;
      examples.push_back(examples.size() < 4 ? fmt::format("from {} to {} for {}", readable(before), readable(last),
                                                           place_of(series, total))
                                             : "");
    }
  });
  if (examples.empty()) return;
  const std::string cause = fmt::format("the running totals of {} fall {}: {}", series.sheet.name(),
                                        counted(static_cast<double>(examples.size()), "time"), listed(examples, 4));
  std::string cure = corrects ? "Each fall is taken off the periods before it."
                              : R"(To take each fall off the periods before it, set corrections = "earlier".)";
  if (const auto most = std::ranges::max_element(halved); *most > 1 && 2 * *most > all_series) {
    cure = fmt::format(
        "Most of them fall at {}, so they seem to start again there. Read each run of totals in a step of "
        "its own, chosen with `where`.",
        series.timeline.step_names[static_cast<std::size_t>(most - halved.begin())]);
  } else if (falls > 2 && 3 * falls > rises) {
    cure = "They fall so often that they seem to be the counts of their periods. If so, leave out `cumulative`.";
  }
  if (!corrects) throw bad_input("corrections", cause, cure);
  call.warn("corrections", cause + "\n" + cure);
}

/// Only for exact totals. Each becomes the least of those from it on.
void lower_to_later_totals(std::span<CountEntry> totals) {
  double least = kInfinity;
  for (auto total = totals.rbegin(); total != totals.rend(); ++total) {
    if (total->is_exact()) total->count.least = total->count.most = least = std::min(least, total->count.least);
  }
}

}  // namespace

void take_differences(const SeriesOfCounts& series, bool corrects, bool may_lack, const Call& call) {
  check_falls(series, corrects, call);
  const std::vector<std::int32_t>& period_of = series.timeline.period_of_step;
  std::vector<std::uint32_t> first_steps;
  for (std::uint32_t step = 0; step < period_of.size(); ++step) {
    if (period_of[step] >= 0 && (step == 0 || period_of[step] != period_of[step - 1])) first_steps.push_back(step);
  }
  std::vector<CountEntry> increases;
  std::vector<std::string> late;
  each_series(series.entries, [&](std::span<CountEntry> totals) {
    series.sheet.pulse(0);
    if (corrects) lower_to_later_totals(totals);
    const auto last_exact =
        std::find_if(totals.rbegin(), totals.rend(), [](const CountEntry& e) { return e.is_exact(); });
    auto unseen = first_steps.begin();  // the periods of which the series has no total yet
    std::optional<Interval> before;
    for (CountEntry entry : totals) {
      const bool empty = std::isnan(entry.count.least);
      const bool is_followed = last_exact != totals.rend() && entry.time < last_exact->time;
      if (!entry.is_exact() && is_followed && (may_lack || !empty || !before)) continue;
      bool skipped = false;
      for (; unseen != first_steps.end() && *unseen <= entry.time; ++unseen) {
        if (period_of[*unseen] == period_of[entry.time] || empty) continue;
        increases.push_back({entry.region, entry.stratum, *unseen, entry.row, {0, 0}});
        skipped = true;
      }
      const Interval base = before.value_or(Interval{0, 0});
      if (!empty) {
        before = entry.count;
        entry.count = {std::max(0.0, entry.count.least - base.most), std::max(0.0, entry.count.most - base.least)};
      }
      const bool has_earlier_row = entry.time > totals[0].time;
      if (skipped && has_earlier_row && entry.count.least > 0)
        late.push_back(late.size() < 4 ? place_of(series, entry) : "");
      increases.push_back(entry);
    }
  });
  series.entries = std::move(increases);
  if (late.empty()) return;
  call.warn("cumulative", fmt::format("{} lacks some exact totals, and their cases are counted with the next one: {}",
                                      series.sheet.name(), listed(late, 4)));
}

void require_all_parts(const SeriesOfCounts& series) {
  each_series(series.entries, [&](std::span<CountEntry> totals) {
    std::ptrdiff_t before = 0;
    for (auto first = totals.begin(), end = first; first != totals.end(); first = end) {
      end = std::find_if(first, totals.end(), [&](const CountEntry& entry) { return entry.time != first->time; });
      if (std::exchange(before, end - first) <= end - first) continue;
      throw bad_input("duplicates",
                      fmt::format("{} has fewer running totals for {} than before, so their sum would lose cases",
                                  series.sheet.name(), place_of(series, *first)),
                      "Name the columns that tell the rows apart in `by`, in place of `duplicates`.");
    }
  });
}

void take_off_negatives(const SeriesOfCounts& series, const Call& call) {
  std::vector<std::string> negatives;
  each_series(series.entries, [&](std::span<CountEntry> counts) {
    double owed = 0;
    const CountEntry* latest = nullptr;
    for (auto entry = counts.rbegin(); entry != counts.rend(); ++entry) {
      if (!entry->is_exact()) continue;
      if (entry->count.least < 0) negatives.push_back(negatives.size() < 4 ? place_of(series, *entry) : "");
      if (owed == 0) latest = &*entry;
      const double left = entry->count.least - owed;
      entry->count = {std::max(0.0, left), std::max(0.0, left)};
      owed = std::max(0.0, -left);
    }
    if (owed == 0) return;
    throw bad_input("corrections",
                    fmt::format("{}: the negative count of {} is more than all the cases before it",
                                series.sheet.name(), place_of(series, *latest)),
                    "If it is a code, say what it stands for with `symbols`. If not, leave out the row with `where`.");
  });
  if (negatives.empty()) return;
  call.warn("corrections",
            fmt::format("{}: took {} off the periods before: {}", series.sheet.name(),
                        counted(static_cast<double>(negatives.size()), "negative count"), listed(negatives, 4)));
}

}  // namespace stipple
