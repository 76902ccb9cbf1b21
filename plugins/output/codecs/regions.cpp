#include <stipple/wrapper/regions.hpp>

#include "plugins/output/codecs/columns.hpp"
#include "plugins/output/codecs/shared.hpp"
#include "plugins/output/codecs/time_span.hpp"

namespace stipple {
namespace {

struct RegionsCodec {
  static constexpr auto name = kCodec<RegionsValue>;
  static constexpr auto summary = "Stores the counts of regions, for resuming and for other machines.";
  static constexpr auto manual = "Their geometry must come from the inputs of their step.";

  static bool write(const Value& value, const Inputs& inputs, const ByteWriter& out) {
    const Regions regions(value);
    if (!regions.has_counts() || !write_shared(regions.partition().raw(), inputs, out)) return false;
    const stipple_counts& counts = regions.counts();
    out.array(counts.regions, counts.count);
    out.array(counts.least, counts.count);
    out.array(counts.most, counts.most == counts.least ? 0 : counts.count);
    write_columns(counts.marks, regions.partition(), out);
    write_columns(regions.attributes(), regions.partition(), out);
    return true;
  }

  static Value read(ByteReader& in, const Inputs& inputs) { return read_with(in, inputs, make_regions); }

  template <class Make>
  static Value read_with(ByteReader& in, const Inputs& inputs, Make make) {
    const Partition partition(read_shared(in, inputs));
    Counts counts;
    counts.regions = in.array<std::int32_t>();
    counts.least = in.array<double>();
    counts.most = in.array<double>();
    const std::size_t size = counts.regions.size();
    ByteReader::require(partition && counts.least.size() == size &&
                        (counts.most.empty() || counts.most.size() == size));
    for (const std::int32_t part : counts.regions)
      ByteReader::require(static_cast<std::size_t>(part) < partition.size());
    counts.marks = read_columns(in, partition, size);
    return make(partition, std::move(counts), read_columns(in, partition, partition.size()));
  }
};

struct TimedRegionsCodec {
  static constexpr auto name = kCodec<TimedRegionsValue>;
  static constexpr auto summary = "Stores counts by period, for resuming and for other machines.";
  static constexpr auto manual = RegionsCodec::manual;

  static bool write(const Value& value, const Inputs& inputs, const ByteWriter& out) {
    if (!RegionsCodec::write(value, inputs, out)) return false;
    const Periods periods(value);
    write_span(periods.span(), out);
    write_periods(periods.all(), out);
    return true;
  }

  static Value read(ByteReader& in, const Inputs& inputs) {
    return RegionsCodec::read_with(in, inputs, [&](const Partition& partition, Counts counts, ColumnSet attributes) {
      TimeSpan span = read_span(in);
      std::vector<Period> periods = read_periods(in);
      ByteReader::require(!periods.empty() && counts.least.size() % periods.size() == 0);
      return make_value<TimedRegionsValue>(partition, std::move(counts), std::move(attributes), std::move(span),
                                           std::move(periods));
    });
  }
};

const Register<CodecComponent<RegionsCodec>> registered;
const Register<CodecComponent<TimedRegionsCodec>> registered_with_periods;

}  // namespace
}  // namespace stipple
