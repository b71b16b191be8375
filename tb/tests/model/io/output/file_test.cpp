#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/stat.h>
#include <unistd.h>

#include "pru/core/error.hpp"
#include "pru/io/output/output_file.hpp"
#include "tb/tests/support/support.hpp"

namespace pru::io {
namespace {

namespace fs = std::filesystem;
using test::read_file;

auto refuses(const std::string& words) {
  return testing::ThrowsMessage<InputError>(testing::HasSubstr(words));
}

class OutputFileTest : public testing::Test {
 protected:
  [[nodiscard]] auto entries() const {
    return std::distance(fs::directory_iterator(dir_.path()), {});
  }

  test::TempDir dir_;
  fs::path old_ = dir_.write("old", "before");
  fs::path fresh_ = dir_.path() / "fresh";
};

TEST_F(OutputFileTest, ReplacesItsTargetOnlyOnCommitAndKeepsTheMode) {
  fs::permissions(old_, fs::perms::owner_all);
  const std::string large(1 << 20, 'x');
  OutputFile file(old_);
  for (const std::string& part : {std::string("a"), large, std::string("b")}) file.write(part);
  EXPECT_EQ(read_file(old_), "before");
  file.commit();
  EXPECT_TRUE(read_file(old_) == "a" + large + "b");
  EXPECT_EQ(fs::status(old_).permissions(), fs::perms::owner_all);
  EXPECT_EQ(entries(), 1);
}

TEST_F(OutputFileTest, LeavesNothingWithoutCommit) {
  OutputFile(old_).write("after");
  OutputFile(fresh_).write("after");
  EXPECT_EQ(read_file(old_), "before");
  EXPECT_EQ(entries(), 1);
}

TEST_F(OutputFileTest, WritesThroughLinksEvenDanglingOnes) {
  for (const char* target : {"old", "fresh"}) {
    const fs::path link = dir_.path() / (std::string("to-") + target);
    fs::create_symlink(target, link);
    write_file(link, "after");
    EXPECT_TRUE(fs::is_symlink(link));
    EXPECT_EQ(read_file(dir_.path() / target), "after");
  }
}

TEST_F(OutputFileTest, WritesIntoAFifo) {
  ASSERT_EQ(mkfifo(fresh_.c_str(), 0600), 0);
  const int reader = open(fresh_.c_str(), O_RDONLY | O_NONBLOCK);
  write_file(fresh_, "after");
  std::string text(5, ' ');
  EXPECT_EQ(read(reader, text.data(), text.size()), 5);
  close(reader);
  EXPECT_EQ(text, "after");
  EXPECT_TRUE(fs::is_fifo(fresh_));
}

TEST_F(OutputFileTest, AppendsToAnOpenDescriptor) {
  const int descriptor = open(old_.c_str(), O_WRONLY | O_APPEND);
  write_file("/dev/fd/" + std::to_string(descriptor), ", after");
  close(descriptor);
  EXPECT_EQ(read_file(old_), "before, after");
}

TEST_F(OutputFileTest, NamesThePathAndTheCause) {
  EXPECT_THAT([&] { write_file(fresh_ / "x", ""); }, refuses("fresh/x: cannot write: No such"));
  EXPECT_THAT([&] { write_file(fresh_ / "", ""); }, refuses("fresh/: cannot write"));
  EXPECT_THAT([&] { write_file(dir_.path(), ""); }, refuses("Is a directory"));
  fs::create_symlink("fresh", fresh_);
  EXPECT_THAT([&] { write_file(fresh_, ""); }, refuses("symbolic links"));
}

TEST_F(OutputFileTest, ASetRefusesAnInputOrAnotherOutputByAnyName) {
  fs::create_symlink("old", dir_.path() / "soft");
  fs::create_hard_link(old_, dir_.path() / "hard");
  OutputSet outputs({old_});
  for (const char* name : {"old", "./old", "soft", "hard"}) {
    EXPECT_THAT([&] { outputs.open(dir_.path() / name); }, refuses("also the input"));
  }
  outputs.open(fresh_);
  EXPECT_THAT([&] { outputs.open(dir_.path() / "./fresh"); }, refuses("also the output"));
}

}  // namespace
}  // namespace pru::io
