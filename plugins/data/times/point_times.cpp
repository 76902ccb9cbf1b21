#include "plugins/data/times/point_times.hpp"

#include <fmt/core.h>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/kit/time/timed_values.hpp>

#include "plugins/data/tables/titles.hpp"

namespace stipple {
namespace {

Period span_round(const ReadTimes& read) {
  const auto [first, last] = std::ranges::minmax(read.starts);
  if (read.form != STIPPLE_DRAFT_NUMBERS)
    return {std::floor(first), read.unit.value_or(PeriodLength{1}).after(std::floor(last), 1)};
  const bool whole = std::ranges::all_of(read.starts, [](double time) { return time == std::floor(time); });
  return {first, std::max(whole ? last + 1 : last, std::nextafter(last, kInfinity))};
}

}  // namespace

PointTimes read_point_times(const Sheet& sheet, const TimeOptions& options, const Call& call) {
  std::vector<std::size_t> columns;
  for (const std::string& title : options.time) columns.push_back(sheet.column(title, "time"));
  const TimeTexts texts = time_texts(sheet, columns, std::vector(sheet.rows(), true), std::nullopt);
  if (texts.texts.empty())
    return {options.during.empty() ? TimeSpan{STIPPLE_DRAFT_NUMBERS, {0, 1}} : span_of(options.during), {}, {}};
  // Points have no periods, so 2020.10 is a plain number unless its title says otherwise.
  const bool titled = names_a_week(texts.title) || names_a_month(texts.title);
  const ReadTimes read = read_times(texts, options, titled ? std::nullopt : std::optional<TimeKey>(1.0));
  account_for_times(read, texts, options, call);
  if (read.unit) {
    call.warn("time", fmt::format("a time such as '{}' is a whole period, and its points are given its first day\n"
                                  "Count them in periods no shorter than that.",
                                  excerpt(texts.texts[0])));
  }
  const Period all = span_round(read);
  PointTimes found{
      {read.form, options.during.empty() ? all : span_for(options.during, read.form, read.weeks.value_or(Weeks::kIso))},
      {},
      {}};
  for (const std::int32_t text : texts.of_row) {
    const double time = read.starts[static_cast<std::size_t>(text)];
    found.within.push_back(time >= found.span.whole.start && time < found.span.whole.end);
    if (found.within.back()) found.times.push_back(time);
  }
  if (found.times.empty()) {
    throw bad_input("during", fmt::format("no point of {} lies within `during`", sheet.name()),
                    fmt::format("Their times run from {}.", period_text(all, read.form)));
  }
  if (const std::size_t outside = sheet.rows() - found.times.size(); outside > 0) {
    call.warn("during", fmt::format("left out {} outside `during`; the times run from {}",
                                    counted(static_cast<double>(outside), "row"), period_text(all, read.form)));
  }
  return found;
}

}  // namespace stipple
