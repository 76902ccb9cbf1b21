#include "framework/runtime/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <filesystem>

#include "tests/support/layers.hpp"

namespace stipple::test {
namespace {

using host::FolderLock;
using Seconds = FolderLock::Seconds;

constexpr Seconds kEndless(kInfinity);

/// What is left of a process that was killed, until the system has freed its memory.
host::FileDescriptor lock_without_life(const Project& project, const std::string& folder) {
  project.write(folder + "/lock", "");
  host::FileDescriptor file(open(project.path(folder + "/lock").c_str(), O_RDWR | O_CLOEXEC));
  EXPECT_EQ(flock(file.number(), LOCK_EX | LOCK_NB), 0);
  return file;
}

auto is_refused() {
  return testing::Throws<std::system_error>(
      testing::Property(&std::system_error::code, std::errc::operation_would_block));
}

TEST(FolderLock, ARunThatStartsWhileAKilledOneStillHoldsItWaitsAndGoesOn) {
  const Project project;
  std::atomic<bool> ended = false;
  const std::jthread dying([&, held = lock_without_life(project, "out/.stipple")]() mutable {
    while (!ended && !(project.has(".stderr") && !project.read(".stderr").empty())) {
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    held = host::FileDescriptor();
  });
  const Outcome outcome = project.run(kSquare, {"--resume"});
  ended = true;
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.error, says({"Waiting for the run"}));
}

TEST(FolderLock, IsTakenAnewIfItsHolderRemovesTheFolder) {
  const Project project;
  std::optional<FolderLock> first;
  first.emplace(project.path("a/b"), FolderLock::Patience{});
  const FolderLock second(project.path("a/b"), {kEndless, kEndless, [&] {
                                                  first.reset();
                                                  std::filesystem::remove_all(project.path("a"));
                                                }});
  EXPECT_THAT([&] { FolderLock(project.path("a/b"), {Seconds(0), Seconds(0), {}}); }, is_refused());
}

TEST(FolderLock, IsRefusedOnASignOfLifeOrAfterALongSilence) {
  const Project project;
  const FolderLock living(project.path("living"), {});
  EXPECT_THAT([&] { FolderLock(project.path("living"), {Seconds(0), kEndless, {}}); }, is_refused());
  const host::FileDescriptor silent = lock_without_life(project, "silent");
  EXPECT_THAT([&] { FolderLock(project.path("silent"), {kEndless, Seconds(0.05), {}}); }, is_refused());
  EXPECT_TRUE(project.has("living/lock") && project.has("silent/lock"));
}

}  // namespace
}  // namespace stipple::test
