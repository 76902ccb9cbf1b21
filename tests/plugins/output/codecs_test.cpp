// A value that is read back against the inputs of another run must be the same, and damaged bytes must not crash.
#include <stipple/wrapper/draft/time.hpp>
#include <stipple/wrapper/parameters.hpp>
#include <stipple/wrapper/regions.hpp>

#include "framework/runtime/packing.hpp"
#include "tests/support/layers.hpp"
#include "tests/support/properties.hpp"

namespace stipple::test {
namespace {

const std::string kValues = kSquare + R"toml(
[towns]
use = "read.regions"
path = "r.geojson"
id = "id"
table = "t.csv"
count = "n"
by = "week"
[cases]
use = "reconstruction.binomial"
regions = "towns"
[few]
use = "points.thin"
points = "cases"
keep = 0.5
[counted]
use = "regions.count"
points = "few"
regions = "towns"
[weeks]
use = "read.regions"
path = "r.geojson"
id = "id"
table = "weeks.csv"
count = "n"
time = "week"
missing = "zero"
[dated]
use = "reconstruction.binomial"
regions = "weeks"
[recounted]
use = "regions.count"
points = "dated"
regions = "weeks"
period = "week"
[thomas]
use = "model.thomas"
kappa = 20
mu = 8
sigma = 0.03
[drawn]
use = "sampler.exact"
model = "thomas"
domain = "square"
[poisson]
use = "model.poisson"
[fit]
use = "estimator.pseudolikelihood"
points = "drawn"
model = "poisson"
[about]
use = "measure.describe"
points = "drawn"
[smooth]
use = "estimator.intensity"
resolution = 16
points = "drawn"
)toml";

const std::vector<std::pair<std::string, std::vector<std::string>>> kStepsWithInputs{
    {"cases", {"towns"}},
    {"few", {"cases"}},
    {"counted", {"few", "towns"}},
    {"dated", {"weeks"}},
    {"recounted", {"dated", "weeks"}},
    {"drawn", {"thomas", "square"}},
    {"fit", {"thomas", "drawn", "poisson"}},
    {"about", {"drawn"}},
    {"smooth", {"drawn"}}};

Results evaluated() {
  const Project project;
  return project.write("r.geojson", three_squares())
      .write("t.csv", "id,week,n\na,w1,4\na,w2,<5\nb,w1,9\nc,w2,6\n")
      .write("weeks.csv", "id,week,n\na,2021-W01,4\nb,2021-W03,2\n")
      .evaluate(kValues);
}

host::InputSource inputs_from(const Results& results, const std::vector<std::string>& names) {
  return {names.size(), [&results, names](std::size_t i) { return results.one(names[i]); }};
}

host::Packing packing() {
  host::Catalogue catalogue;
  catalogue.add_folder(build_path("lib/stipple/plugins"));
  return host::Packing(catalogue);
}

std::string text_of(const Value& value) {
  std::string text;
  if (value.offers(Times::id)) {
    const Times times(value);
    for (const double time : times.all()) text += exact_text(time) + ' ';
  }
  if (value.offers(Periods::id)) {
    const Periods periods(value);
    for (const Period& period : periods.all()) text += fmt::format("{} {} ", period.start, period.end);
    for (const Period& gap : periods.span().gaps) text += fmt::format("gap {} {} ", gap.start, gap.end);
  }
  const Columns table = Table(value).columns();
  for (const Column& column : table) {
    text += fmt::format("\n{} {} {}:", column.name, column.is_key, column.is_text);
    for (std::size_t row = 0; row < table.row_count; ++row) text += " " + cell_text(column, row);
  }
  return text;
}

TEST(Codecs, GiveBackEachKindOfValueOnTheInputsOfAnotherRun) {
  const Results first = evaluated();
  const Results second = evaluated();
  const host::Packing codecs = packing();
  const host::Notes notes{1.5, {{"key", "a warning"}}, {{"cases", 3}}, {}};
  for (const auto& [step, inputs] : kStepsWithInputs) {
    const auto packed = codecs.pack({first.one(step), {}}, notes, inputs_from(first, inputs), SIZE_MAX);
    ASSERT_TRUE(packed) << step;
    const host::Unpacked cell = codecs.unpack(packed->bytes, inputs_from(second, inputs));
    EXPECT_EQ(cell.notes.warnings, notes.warnings);
    EXPECT_EQ(cell.notes.tallies, notes.tallies);
    EXPECT_FALSE(cell.results.at(1));
    const Value& value = cell.results[0];
    EXPECT_EQ(text_of(value), text_of(second.one(step))) << step;
    if (value.offers(Parameters::id)) {
      EXPECT_TRUE(Parameters(value).related_to(Parameters(second.one("poisson"))));
    }
    if (!value.offers(Points::id)) continue;
    const Pattern got = Points(value).blank();
    const Pattern expected = second.points(step).blank();
    EXPECT_EQ(std::tuple(got.frame.raw(), got.domain.raw(), got.regions.raw(), got.simulated),
              std::tuple(expected.frame.raw(), expected.domain.raw(), expected.regions.raw(), expected.simulated));
  }
}

TEST(Codecs, DeclineWhatTheyCouldNotGiveBackAndOnlyMeasureWhatIsTooLarge) {
  const Results results = evaluated();
  const host::Packing codecs = packing();
  EXPECT_FALSE(codecs.pack({results.one("square")}, {}, {}, SIZE_MAX)) << "it names no codec";
  EXPECT_FALSE(codecs.pack({results.one("cases")}, {}, inputs_from(results, {"square"}), SIZE_MAX)) << "no regions";
  EXPECT_FALSE(codecs.pack({results.one("fit")}, {}, inputs_from(results, {"thomas"}), SIZE_MAX)) << "another family";
  const auto large = codecs.pack({results.one("drawn")}, {}, inputs_from(results, {"square"}), 100);
  EXPECT_EQ(large->bytes, "");
  EXPECT_GT(large->size, 16 * results.points("drawn").size());
}

TEST(Codecs, ReadDamagedBytesWithoutCrashing) {
  const Results results = evaluated();
  const host::Packing codecs = packing();
  int refused = 0;
  for (const auto& entry : kStepsWithInputs) {
    const host::InputSource inputs = inputs_from(results, entry.second);
    const std::string sound = codecs.pack({results.one(entry.first)}, {}, inputs, SIZE_MAX)->bytes;
    const int size = static_cast<int>(sound.size());
    EXPECT_TRUE(holds_always([&] {
      RC_ASSERT_THROWS_AS(codecs.unpack(sound.substr(0, static_cast<std::size_t>(any_int(0, size))), inputs), Error);
      std::string bytes = sound;
      bytes[static_cast<std::size_t>(any_int(0, size))] = static_cast<char>(any_int(0, 256));
      try {
        for (const Value& value : codecs.unpack(bytes, inputs).results) {
          if (value) text_of(value);
        }
      } catch (const Error&) {
        ++refused;
      }
    }));
  }
  EXPECT_GT(refused, 50);
}

}  // namespace
}  // namespace stipple::test
