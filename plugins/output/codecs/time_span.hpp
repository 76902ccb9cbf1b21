// Spans of time as bytes.
#pragma once

#include <stipple/wrapper/draft/time.hpp>
#include <stipple/wrapper/serial.hpp>

namespace stipple {

inline void write_periods(std::span<const Period> periods, const ByteWriter& out) {
  out.array(periods.data(), periods.size());
}

inline std::vector<Period> read_periods(ByteReader& in) { return in.array<Period>(); }

inline void write_span(const TimeSpan& span, const ByteWriter& out) {
  out.number(span.form);
  out.number(span.whole.start);
  out.number(span.whole.end);
  write_periods(span.gaps, out);
}

inline TimeSpan read_span(ByteReader& in) {
  return {in.number<std::uint32_t>(), {in.number<double>(), in.number<double>()}, read_periods(in)};
}

}  // namespace stipple
