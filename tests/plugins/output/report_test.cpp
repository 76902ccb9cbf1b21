// The report as headless Chromium draws it. Starting the browser is what costs, so each test asks much of one page.
#include <nlohmann/json.hpp>
#include <unistd.h>

#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// A reader's actions are scripts, which may `say` what they find.
constexpr auto kReader = R"(
const said = document.body.appendChild(document.createElement('output'));
const say = (...words) => said.append(words.join(' ') + ';');
const all = (selector) => [...document.querySelectorAll(selector)];
const pause = () => new Promise((resume) => setTimeout(resume, 100));
)";

/// The page once it is drawn and `actions` have run, without its scripts. Anything on the console fails the test.
std::string drawn_report(const Project& project, const std::string& actions = "") {
  project.write("read.html", project.read("out/report.html") + "<script>(async () => {" + kReader + "await pause();" +
                                 actions + "say('done');})()</script>");
  std::vector<std::string> command{"chromium",
                                   "--headless",
                                   "--disable-gpu",
                                   "--disable-quic",
                                   "--no-first-run",
                                   "--disable-background-networking",
                                   "--disable-component-update",
                                   "--disable-sync",
                                   "--user-data-dir=" + project.path("profile"),
                                   "--enable-logging=stderr",
                                   "--virtual-time-budget=5000",
                                   "--window-size=1200,1500",
                                   "--dump-dom"};
  if (geteuid() == 0) command.emplace_back("--no-sandbox");  // as root it refuses to start with one
  command.push_back("file://" + project.path("read.html"));
  const Outcome outcome = project.execute(command);
  EXPECT_EQ(outcome.status, 0) << "Is chromium on the PATH?\n" << outcome.error;
  EXPECT_THAT(outcome.error, Not(HasSubstr("CONSOLE")));
  std::string page = outcome.out;
  for (std::size_t at = 0; (at = page.find("<script", at)) != std::string::npos;)
    page.erase(at, page.find("</script>", at) - at);
  EXPECT_NE(page.find("data-drawn="), std::string::npos);
  EXPECT_NE(page.find("done;</output>"), std::string::npos);
  return page;
}

/// How many paths each mark of this name has.
std::vector<int> paths_of(const std::string& page, const std::string& mark, const std::string& tag = "<path") {
  const std::string start = "role-mark " + mark + "\"";
  std::vector<int> counts;
  for (std::size_t at = 0; (at = page.find(start, at)) != std::string::npos;) {
    counts.push_back(0);
    const std::size_t end = page.find("</g>", at);
    while ((at = page.find(tag, at + 1)) < end) ++counts.back();
    at = end;
  }
  return counts;
}

/// The text from an opening tag to a closing one, without the tags between them.
std::string text_of(const std::string& page, const std::string& from, const std::string& to) {
  const std::size_t start = page.find(from);
  if (start == std::string::npos) return "";
  std::string text;
  bool in_tag = false;
  for (const char c : page.substr(start, page.find(to, start) - start)) {
    if (!in_tag && c != '<') text += c;
    in_tag = c == '<' || (in_tag && c != '>');
  }
  return text;
}

std::string header_of(const std::string& page) { return text_of(page, "<header", "</header>"); }
std::string said_in(const std::string& page) { return text_of(page, "<output", "</output>"); }

void expect_texts(const std::string& text, std::initializer_list<const char*> parts) {
  for (const char* part : parts) EXPECT_THAT(text, HasSubstr(part));
}

TEST(Report, MapsCountsBesidePointsAndLetsAReaderZoomAndStep) {
  const Project project;
  project.write("t.csv", project.read("data/ny_county_cases.csv") + "</script><img src=x>,5\n");
  const Outcome outcome = project.run(R"(
r = { use = "read.regions", path = "data/ny_counties.geojson", id = "county", table = "t.csv", count = "cases", unmatched = "skip" }
p = { use = "reconstruction.binomial", regions = "r", repeat = 2 }
)");
  ASSERT_EQ(outcome.status, 0) << outcome.error;
  const std::string page = drawn_report(project, R"(
const map = () => all('.map')[1];
const outline = () => map().querySelector('.outlines').getBBox();
const dot = () => map().querySelector('.points path').getAttribute('transform');
const bar = () => map().querySelector('text').textContent;
const kilometres = parseFloat(bar()) / map().querySelector('.scale_bar').getBBox().width;
const whole = outline();
say(Math.round(whole.width * kilometres), 'by', Math.round(whole.height * kilometres), bar());
const touch = (type, apart) => map().dispatchEvent(new TouchEvent(type, {touches: [-apart, apart].map((x) =>
    new Touch({identifier: x, target: map(), clientX: 700 + x, clientY: 700}))}));
touch('touchstart', 20);
touch('touchmove', 80);
await pause();
say('pinched', Math.round(outline().width / whole.width), bar());
const first = dot();
all('[title=Next]')[0].click();
await pause();
say('stepped', dot() !== first, Math.round(outline().width / whole.width));
all('[title="Zoom out"]')[0].click();
await pause();
say('out', Math.round(outline().width / whole.width));
)");
  // The counties' bounding box measures 122.2 by 158.8 km.
  EXPECT_EQ(said_in(page), "122 by 159 20 km;pinched 4 5 km;stepped true 4;out 2;done;");
  EXPECT_THAT(paths_of(page, "outlines"), ElementsAre(8, 8));
  EXPECT_THAT(paths_of(page, "points"), ElementsAre(592));
  expect_texts(header_of(page),
               {"simulated 2 patterns of 592 points in 8 regions", "597 cases were read", "5 of them were left out",
                "592 cases were placed", "simulated, not addresses", "&lt;/script&gt;&lt;img src=x&gt;"});
  expect_texts(text_of(page, "<p class=\"methods\"", "</section>"),
               {"with the random seed 1.",
                "We read 597 cases in 8 regions from ny_counties.geojson and t.csv; 5 cases were left out.",
                "We placed each region's count as independent points, uniformly (Michelsen 2024).",
                "This gave 2 patterns of 592 points.", "reconstruction.binomialregions = r; repeat = 2"});
}

TEST(Report, ChartsSweepsAndSavesEveryFigureAsSvgInWhichTextStaysText) {
  const Project project;
  const Outcome outcome = project.run(R"(
large = { use = "sampler.binomial", domain = "square", n = 1000000 }
p = { use = "sampler.binomial", domain = "square", sweep.n = [10, 40, 160], repeat = 5 }
d = { use = "measure.describe", points = "p" }
[chart]
use = "table.chart"
tables = ["d"]
title = "<img src=x>\u0001"
x = "p.n"
x_label = "</text><script>"
y = { "a&\"b" = "d.nearest_mean", twice = "2 * d.n" }
)" + kSquare);
  ASSERT_EQ(outcome.status, 0) << outcome.error;
  EXPECT_LT(project.read("out/report.html").size(), 2000000);
  const std::string page = drawn_report(project, R"(
all('#between details')[0].open = true;
await pause();
const files = [];
window.Blob = class { constructor([text]) { files.push(new DOMParser().parseFromString(text, 'image/svg+xml')); } };
URL.createObjectURL = () => '';
HTMLAnchorElement.prototype.click = function() { say(this.download); };
for (const button of all('[title^=Download]')) await button.onclick();
say('unsaved', all('.canvas svg').length - files.length);
say('faults', files.filter((file) => file.querySelector('parsererror, script, img')).length + all('main img').length);
const texts = [...files[0].querySelectorAll('text')].map((text) => text.textContent);
say('texts', ['\x3cimg src=x>', '\x3c/text>\x3cscript>', 'a&"b'].filter((text) => texts.includes(text)).length);
say('points', files[1].querySelectorAll('.points path').length);
)");
  expect_texts(said_in(page), {"chart.svg;large-simulated-points.svg;", "unsaved 0;faults 0;texts 3;points 5000;"});
  EXPECT_THAT(paths_of(page, "curve"), testing::AllOf(testing::SizeIs(6), testing::Each(1)));
  EXPECT_THAT(paths_of(page, "spread"), Contains(1));
  EXPECT_THAT(paths_of(page, "points"), Contains(5000));
  EXPECT_NE(page.find("A sample of 5,000 of the 1,000,000 points"), std::string::npos);
  expect_texts(header_of(page),
               {"goes from 10 to 160.", "“twice” rises from 20 to 320. These are means of 5 repeats."});
}

TEST(Report, LeadsWithTestsAndFitsInTheirUnits) {
  const Project project;
  // On a grid of 100 m, so the estimate of the intercept is log(1e-4), with the standard error 1 / 10.
  std::string lattice = "x,y\n";
  for (int i = 0; i < 100; ++i) lattice += fmt::format("{},{}\n", 500050 + i % 10 * 100, 50 + i / 10 * 100);
  project.write("trees.csv", lattice).write("plot.geojson", R"({"type": "Polygon", "coordinates":
      [[[500000, 0], [501000, 0], [501000, 1000], [500000, 1000], [500000, 0]]]})");
  const Outcome outcome = project.run(R"(
plot = { use = "read.domain", path = "plot.geojson", crs = "EPSG:32618" }
trees = { use = "read.points", path = "trees.csv", domain = "plot" }
flat = { use = "estimator.pseudolikelihood", points = "trees", model = { use = "model.poisson" } }
random = { use = "sampler.binomial", domain = "plot", n = 100, repeat = 99 }
k = { use = "summary.k", r_max = 90 }
seen = { use = "estimator.summary", summary = "k", points = "trees" }
null = { use = "estimator.summary", summary = "k", points = "random" }
regular = { use = "test.envelope", observed = "seen", simulated = "null", over = "random.repeat" }
)");
  ASSERT_EQ(outcome.status, 0) << outcome.error;
  const std::string page = drawn_report(project, "say(...all('.role-axis-title').map((title) => title.textContent));");
  expect_texts(header_of(page),
               {"The test “regular” rejects its null hypothesis at the 5% level (p = 0.01).",
                "The observed curve lies below the envelope at ",
                "The fit “flat” to 100 points estimates intercept at -9.21 (95% interval -9.41 to -9.01)."});
  const std::string methods = text_of(page, "<p class=\"methods\"", "</section>");
  expect_texts(
      methods,
      {"the unit of length was the metre.", "We specified a Poisson model",
       "We fitted this model to the observed points by pseudolikelihood (Besag 1977; Coeurjolly and Rubak 2013).",
       "We compared the observed points with the simulated patterns in Ripley's K (",
       "by an envelope test (Myllymäki et al. 2017) with the method “erl” at the 5% level.",
       "ReferencesAng, Q. W., Baddeley, A. and Nair, G. (2012). Geometrically corrected"});
  EXPECT_THAT(methods, Not(HasSubstr("Strauss")));
  EXPECT_EQ(said_in(page), "distance r (m) Ripley's K (m²);done;");
  EXPECT_THAT(paths_of(page, "outside"), ElementsAre(testing::Gt(50)));
}

TEST(Report, ShowsWideGroundsInKilometresAndLeavesAUsersTableAlone) {
  const Project project;
  // 4,000 people and 50 points in a square of side 10 km.
  project.write("town.geojson", R"({"type": "Feature", "properties": {"name": "a", "people": 4000}, "geometry":
      {"type": "Polygon", "coordinates": [[[500000, 0], [510000, 0], [510000, 10000], [500000, 10000], [500000, 0]]]}})");
  project.write("mine.csv", "n,area,intensity\n1,7,3\n");
  const Outcome outcome = project.run(R"(
town = { use = "read.regions", path = "town.geojson", crs = "EPSG:32618", id = "name" }
people = { use = "field.regions", regions = "town", column = "people" }
p = { use = "sampler.binomial", domain = "town", n = 50, weight = "people" }
d = { use = "measure.describe", points = "p" }
mine = { use = "read.table", path = "mine.csv" }
)");
  ASSERT_EQ(outcome.status, 0) << outcome.error;
  expect_texts(text_of(drawn_report(project), "<section", "</article>"),
               {"People (per km²) is 40 everywhere.", "area (km²)100intensity (per km²)0.5", "areaintensity173"});
}

TEST(Report, KeepsBandsWithinWhatIsPossibleAndColoursWithTheirMarks) {
  const Project project;
  const Outcome outcome = project.run(R"(
ash = { use = "sampler.binomial", domain = "square", n = 5 }
oak = { use = "sampler.binomial", domain = "square", n = 5 }
wood = { use = "points.merge", points = ["ash", "oak"] }
oaks = { use = "points.select", points = "wood", mark = "type", value = "oak" }
p = { use = "sampler.binomial", domain = "square", sweep.n = [2, 3], repeat = 10 }
d = { use = "measure.describe", points = "p", save = "d.csv" }
share = { use = "table.chart", tables = ["d"], x = "p.n", y = { first = "p.repeat == 1" } }
skewed = { use = "table.chart", tables = ["d"], x = "p.n", y = { first = "p.repeat == 1 ? 10 : 0" } }
signed = { use = "table.chart", tables = ["d"], x = "p.n", y = { first = "p.repeat == 1 ? -10 : 0" } }
)" + kSquare);
  ASSERT_EQ(outcome.status, 0) << outcome.error;
  const std::string page = drawn_report(project, R"(
for (const band of all('#results .spread path')) {
  const {low, high} = band.__data__.datum;
  say(low.toFixed(3), high.toFixed(3));
}
const dots = all('.points path').filter((dot) => dot.__data__.datum.mark === 'oak');
say(dots.length, 'oaks in', new Set(dots.map((dot) => dot.getAttribute('fill'))).size);
say('folded', all('#between summary')[0].textContent);
)");
  // Wilson's interval for 1 of 10; then a mean of 1 or -1 with the standard deviation sqrt(10).
  EXPECT_EQ(said_in(page), "0.018 0.404;0.000 4.162;-4.162 2.162;10 oaks in 1;folded D;done;");
}

TEST(Report, DrawsSpectraGraphsAndParents) {
  const Project project;
  // The type `echo` is `first` again, moved a little, and `other` has nothing to do with either.
  const Outcome outcome = project.run(R"(
first = { use = "sampler.binomial", domain = "square", n = 400 }
echo = { use = "points.transform", points = "first", x = "0.999 * x" }
other = { use = "sampler.binomial", domain = "square", n = 400 }
all = { use = "points.merge", points = ["first", "echo", "other"] }
graph = { use = "estimator.coherence", points = "all", mark = "type" }
spectrum = { use = "estimator.spectrum", points = "first", max_frequency = 32 }
redwood = { use = "read.points", path = "data/redwood.csv", domain = { use = "domain.rectangle", y = [-1, 0] } }
posterior = { use = "estimator.bayes_cluster", points = "redwood", model = { use = "model.thomas" }, steps = 16 }
)" + kSquare);
  ASSERT_EQ(outcome.status, 0) << outcome.error;
  const std::string page = drawn_report(project);
  // The frequencies 2 pi j for j from -5 to 5, in both directions, less the origin.
  EXPECT_THAT(paths_of(page, "spectrum"), ElementsAre(120));
  EXPECT_THAT(paths_of(page, "type"), ElementsAre(3));
  EXPECT_THAT(paths_of(page, "edge", "<line"), ElementsAre(1));
  EXPECT_NE(page.find("Simulated parents"), std::string::npos);
  const std::string header = header_of(page);
  expect_texts(header, {"direct dependence in 1 of 3 pairs of types", "first", "echo", "See the warning",
                        "Warning from “posterior”: after 16 sweeps the chains have not settled"});
  EXPECT_THAT(header, Not(HasSubstr("not addresses")));
}

TEST(Report, SaysWhatFailuresLeftOutAndWhichFilesWereKept) {
  const Project project;
  project.write("out/report.html", "mine");
  const Outcome outcome = project.run(R"(
model = { use = "model.poisson", sweep.intercept = [2, 80, 3] }
p = { use = "sampler.exact", domain = "square", model = "model" }
d = { use = "measure.describe", points = "p", save = "d.csv" }
none = { use = "sampler.exact", domain = "square", model = { use = "model.poisson", intercept = 80 }, repeat = 3 }
)" + kSquare,
                                      {"--keep-going"});
  ASSERT_EQ(outcome.status, 1) << outcome.error;

  const std::string page = drawn_report(project);
  expect_texts(header_of(page), {"The run is incomplete: there were failures in “p” and “none”.", "Incomplete",
                                 "Failure in “p” (in 1 of 3 runs, first at model.intercept = 80): ",
                                 "Failure in “none” (in all 3 repeats): ", "It is kept as report.kept.html."});
  expect_texts(text_of(page, "<section", "</article>"),
               {"There is no result for 1 of 3 runs", "There is no result: this step",
                "Failures left no result for “p” (1 of 3 runs)"});
}

}  // namespace
}  // namespace stipple::test
