// The promises that pipelines and command lines keep working, and that what was stored keeps opening.
#include <gmock/gmock.h>

#include <array>

#include "framework/runtime/store.hpp"
#include "tests/support/project.hpp"

namespace stipple::test {
namespace {

TEST(ReleasedNames, AreAllStillThere) {
  const Outcome outcome =
      Project().execute({"python3", source_path(".ci/names.py"), "check", build_path("bin/stipple")});
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.error;
}

TEST(ReleasedNames, TheCheckFindsEachKindOfLoss) {
  const Project project;
  project.write("names.txt", R"(model.lost
sampler.binomial domain! domain:input weight! size:integer .trace
reconstruction.binomial regions! no_weight="error" no_weight="skip" no_weight?="uniform"
run --resume --faster
)");
  const Outcome outcome =
      project.execute({"python3", source_path(".ci/names.py"), "check", build_path("bin/stipple"), "names.txt"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, R"(model.lost is gone
sampler.binomial has lost size:integer
sampler.binomial has lost .trace
sampler.binomial now requires n
reconstruction.binomial has lost no_weight="skip"
reconstruction.binomial has lost no_weight?="uniform"
run has lost --faster
)");
}

std::string stored(const std::string& name) { return read_file(source_path("tests/framework/stored_1/" + name)); }

TEST(ReleasedFormats, EachCellOfVersionOneIsFoundByItsKeyAndPassesItsChecksum) {
  const Project project;
  const std::string log = stored("cells-1");
  project.write("kept/cells-1", log);
  const host::Store store(project.path("kept"), {}, {true, false, nullptr});
  // Format 1 starts with 64 bytes. A cell has a key and a checksum of 16 each, its size, its seconds, and its bytes.
  std::size_t cells = 0;
  for (std::size_t at = 64; at < log.size(); ++cells) {
    std::array<std::uint64_t, 6> words{};
    log.copy(reinterpret_cast<char*>(words.data()), sizeof words, at);
    EXPECT_EQ(store.find({words[0], words[1]}), log.substr(at + sizeof words, words[4]));
    at += sizeof words + words[4];
  }
  EXPECT_EQ(cells, 3);
}

TEST(ReleasedFormats, ARunThatVersionOneLeftUnfinishedIsResumed) {
  const Project project;
  project.write("out/run.json", stored("run.json"))
      .write("out/cases.csv", stored("cases.csv"))
      .write("out/.stipple/cells-1", stored("cells-1"));
  const Outcome outcome =
      project.run(stored("p.toml"), {"--resume", "--set", "others.n=5", "--set", "cases.save='again.csv'"});
  EXPECT_EQ(outcome.status, 0) << outcome.error;
  // Other plugins than these computed the cells, and no result may mix two versions.
  EXPECT_THAT(outcome.out, testing::HasSubstr("Resumed 0 of 3 finished cells"));
  EXPECT_THAT(outcome.error, testing::HasSubstr("the plugins changed"));
  const std::string again = project.read("out/again.csv");
  EXPECT_EQ(std::count(again.begin(), again.end(), '\n'), 1 + 3 * 5);
  EXPECT_THAT(outcome.error, testing::HasSubstr("results of an earlier run: cases.csv"));
  EXPECT_EQ(project.read("out/cases.csv"), stored("cases.csv"));
}

}  // namespace
}  // namespace stipple::test
