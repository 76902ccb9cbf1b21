// The keys `during` and `period`, which several components share.
#pragma once

#include <stipple/kit/time/calendar.hpp>
#include <stipple/wrapper/draft/time.hpp>

namespace stipple {

/// A number, or a date or a word.
using TimeKey = std::variant<double, std::string>;

inline constexpr double kMostPeriods = 1e7;

/// The span that `during` names, in the form of its own ends. Throws bad input against that key.
TimeSpan span_of(const std::vector<TimeKey>& during, Weeks weeks = Weeks::kIso);
/// The same, for times of the given form. Beside dates, numbers are years.
Period span_for(const std::vector<TimeKey>& during, std::uint32_t form, Weeks weeks = Weeks::kIso);

/// Throws bad input against the key `period` for an unknown word, or for any word if the times are not dates.
PeriodLength period_length(const TimeKey& period, bool dates);

/// The periods from `origin` on that meet the span, cut to it. Throws bad input if there are too many.
std::vector<Period> periods_in(const Period& span, double origin, const PeriodLength& length);

}  // namespace stipple
