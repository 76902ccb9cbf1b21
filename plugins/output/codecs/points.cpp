#include <stipple/wrapper/points.hpp>
#include <stipple/wrapper/regions.hpp>

#include "plugins/output/codecs/columns.hpp"
#include "plugins/output/codecs/shared.hpp"
#include "plugins/output/codecs/time_span.hpp"

namespace stipple {
namespace {

struct PointsCodec {
  static constexpr auto name = kCodec<PointsValue>;
  static constexpr auto summary = "Stores a pattern, for resuming and for other machines.";
  static constexpr auto manual = "Its domain and regions must come from the inputs of its step.";

  static bool write(const Value& value, const Inputs& inputs, const ByteWriter& out) {
    const Points points(value);
    const Pattern blank = points.blank();
    for (const stipple_value* held : {blank.frame.raw(), blank.domain.raw(), blank.regions.raw()}) {
      if (!write_shared(held, inputs, out)) return false;
    }
    out.number(points.simulated());
    out.array(points.x().data(), points.size());
    out.array(points.y().data(), points.size());
    write_columns(points.marks(), Regions(blank.regions).partition(), out);
    return true;
  }

  static Value read(ByteReader& in, const Inputs& inputs) { return make_points(read_pattern(in, inputs)); }

  static Pattern read_pattern(ByteReader& in, const Inputs& inputs) {
    Pattern pattern;
    pattern.frame = Frame(read_shared(in, inputs));
    pattern.domain = read_shared(in, inputs);
    pattern.regions = read_shared(in, inputs);
    pattern.simulated = in.number<bool>();
    pattern.x = in.array<double>();
    pattern.y = in.array<double>();
    ByteReader::require(pattern.y.size() == pattern.size() && pattern.domain.offers(Domain::id));
    pattern.marks = read_columns(in, Regions(pattern.regions).partition(), pattern.size());
    return pattern;
  }
};

struct TimedPointsCodec {
  static constexpr auto name = kCodec<TimedPointsValue>;
  static constexpr auto summary = "Stores a pattern with times, for resuming and for other machines.";
  static constexpr auto manual = PointsCodec::manual;

  static bool write(const Value& value, const Inputs& inputs, const ByteWriter& out) {
    if (!PointsCodec::write(value, inputs, out)) return false;
    const Times times(value);
    write_span(times.span(), out);
    out.array(times.all().data(), times.all().size());
    return true;
  }

  static Value read(ByteReader& in, const Inputs& inputs) {
    Pattern pattern = PointsCodec::read_pattern(in, inputs);
    TimeSpan span = read_span(in);
    std::vector<double> times = in.array<double>();
    ByteReader::require(times.size() == pattern.size());
    return make_value<TimedPointsValue>(std::move(pattern), std::move(span), std::move(times));
  }
};

const Register<CodecComponent<PointsCodec>> registered;
const Register<CodecComponent<TimedPointsCodec>> registered_with_times;

}  // namespace
}  // namespace stipple
