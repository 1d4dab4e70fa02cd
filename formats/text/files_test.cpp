#include "formats/text/files.hpp"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/stat.h>
#include <unistd.h>

#include "formats/text/testing.hpp"

namespace pinproof {
namespace {

TEST(Files, WritesAtomicallyAndLeavesNoTemporaryFile) {
  const ScratchFolder folder;
  const std::string bytes("a\0\r\n", 4);
  write_file(folder / "new/out", "a longer first text");
  std::filesystem::permissions(folder / "new/out", std::filesystem::perms(0600));
  write_file(folder / "new/out", bytes);
  EXPECT_EQ(read_file(folder / "new/out"), bytes);
  EXPECT_EQ(std::filesystem::status(folder / "new/out").permissions(), std::filesystem::perms(0600));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder / "new"), {}), 1);
}

TEST(Files, WritesThroughALink) {
  const ScratchFolder folder;
  std::filesystem::create_symlink("target", folder / "link");
  write_file(folder / "link", "text");
  EXPECT_TRUE(std::filesystem::is_symlink(folder / "link"));
  EXPECT_EQ(read_file(folder / "target"), "text");
}

TEST(Files, WritesIntoAPipe) {
  const ScratchFolder folder;
  ASSERT_EQ(::mkfifo((folder / "pipe").c_str(), 0600), 0);
  const int reader = ::open((folder / "pipe").c_str(), O_RDONLY | O_NONBLOCK);
  write_file(folder / "pipe", "text");
  std::string got(4, ' ');
  EXPECT_EQ(::read(reader, got.data(), got.size()), 4);
  EXPECT_EQ(got, "text");
  ::close(reader);
}

TEST(Files, AppendsToStandardOutput) {
  testing::internal::CaptureStdout();
  write_file("/dev/stdout", "one ");
  write_file("/dev/fd/1", "two");
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "one two");
}

TEST(Files, GivesTheSystemsReason) {
  const ScratchFolder folder;
  std::filesystem::create_symlink("loop", folder / "loop");
  EXPECT_EQ(input_error_from([] { read_file("absent.yaml"); }), "cannot read absent.yaml: No such file or directory");
  EXPECT_EQ(input_error_from([] { read_file("."); }), "cannot read .: Is a directory");
  EXPECT_EQ(input_error_from([&] { write_file(folder / "", ""); }), "cannot write " + folder / ": Is a directory");
  EXPECT_THAT(input_error_from([&] { write_file(folder / "loop", ""); }),
              testing::HasSubstr("levels of symbolic links"));
}

TEST(Files, RejectsAHugeFile) {
  const ScratchFolder folder;
  write_file(folder / "huge", "");
  std::filesystem::resize_file(folder / "huge", max_file_size + 1);
  EXPECT_THAT(input_error_from([&] { read_file(folder / "huge"); }),
              testing::EndsWith("huge: it is larger than 128 MiB"));
}

}  // namespace
}  // namespace pinproof
