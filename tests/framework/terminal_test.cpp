// Users' names must not steer the terminal, nor pass for lines of a message.
#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/printable.hpp>

#include "tests/support/gis_files.hpp"
#include "tests/support/properties.hpp"

namespace stipple::test {
namespace {

using testing::HasSubstr;
using testing::Not;

// As bytes, since the compiler objects to marks of direction that are left open.
const std::vector<std::string> kSteering{"\x1B",
                                         "\r",
                                         "\x7F",
                                         "\b",
                                         "\xC2\x9B",
                                         "\xC2\x85",
                                         "\xD8\x9C",
                                         "\xE2\x80\x8F",
                                         "\xE2\x80\xA8",
                                         {'\xE2', '\x80', '\xAE'},
                                         {'\xE2', '\x81', '\xA7'}};

bool is_harmless(const std::string& text) {
  return census_of(text).strays == 0 &&
         std::ranges::none_of(kSteering, [&](const std::string& sign) { return text.find(sign) != std::string::npos; });
}

TEST(Printable, LeavesLettersOfAnyScriptAndSpellsOutWhatSteers) {
  EXPECT_EQ(one_line("Zürich 東京 القاهرة 😀"), "Zürich 東京 القاهرة 😀");
  EXPECT_EQ(one_line("a\nb\x1B[0m\xC2\x9B\x9B\xE2\x80\x8E"), "a b [0m<U+009B>\uFFFD<U+200E>");
  EXPECT_EQ(printable_message("the points' mark 'it's\nodd', in \"a\nb\"\nSet 'x'."),
            "the points' mark 'it's odd', in \"a b\"\nSet 'x'.");
}

TEST(Printable, MakesAnyBytesHarmless) {
  std::vector<std::string> pieces = kSteering;
  pieces.insert(pieces.end(), {"\n", "'", " ", "a", "é", "\xC2", "\x9B", "\xE2\x80", "\xAE"});
  EXPECT_TRUE(holds_always([&] {
    std::string text;
    for (int left = any_int(0, 20); left > 0; --left) text += *rc::gen::elementOf(pieces);
    const std::string line = one_line(text);
    RC_ASSERT(is_harmless(line) && line.find('\n') == std::string::npos && one_line(line) == line);
    RC_ASSERT(is_harmless(printable_message(text)));
  }));
}

TEST(Terminal, GetsNoControlFromNamesInMessagesOrTables) {
  // The same escapes serve in JSON and in TOML.
  const std::string name = R"(x\u009b31m\u202e\u001b\r\nFORGED)";
  const std::string raw = "x" + kSteering[4] + kSteering[9] + "\x1B\nFORGED";
  const Project project;
  project.write("r.geojson", layer_of({polygon_feature(fmt::format(R"("id":"{0}","n":2,"{0}":1)", name),
                                                       {{{0, 0}, {1, 1}, {1, 0}, {0, 1}}})}));
  project.write("t.csv", fmt::format("\"{0}\",n\n\"{0}\",1\n", raw)).write(raw + ".csv", "a\n1\n");
  const std::string table = fmt::format("\"{0}\" = {{ use = 'read.table', path = 't.csv', save = \"{0}.csv\" }}", name);
  for (const std::string& pipeline :
       {table, regions_in("r.geojson", "id = 'id'\ncount = 'n'"), regions_in("r.geojson", "id = 'absent'"),
        regions_in("r.geojson", fmt::format("id = \"{}?\"", name)),
        regions_in("r.geojson", fmt::format("\"{}\" = 1", name)),
        regions_in("r.geojson", "id = 'id'\ntable = 't.csv'\ncount = 'n'"),
        std::string(R"(p = { use = 'read.points', sweep.path = ["x\u009b\u202e\u001b\nFORGED.csv"] })")}) {
    project.write("p.toml", pipeline);
    const Outcome outcome = project.stipple({"run", "p.toml", "--out", raw});
    const std::string shown = outcome.out + outcome.error + project.stipple({"check", "p.toml"}).out;
    EXPECT_THAT(shown, HasSubstr("<U+009B>")) << pipeline;
    EXPECT_TRUE(is_harmless(shown)) << pipeline;
    EXPECT_THAT(shown, Not(testing::ContainsRegex("\n *FORGED"))) << pipeline;
  }
  project.write(raw + ".geojson", project.read("r.geojson"));
  const Outcome draft = project.stipple({"init", raw + ".geojson"});
  EXPECT_THAT(draft.out, HasSubstr("FORGED"));
  EXPECT_TRUE(is_harmless(draft.out + draft.error));
}

}  // namespace
}  // namespace stipple::test
