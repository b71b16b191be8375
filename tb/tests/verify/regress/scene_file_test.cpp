#include "tb/verify/regress/scene_file.hpp"

#include <gmock/gmock.h>

#include "pru/core/error.hpp"

namespace pru::regress {
namespace {

stimulus::Scene scene_from(const std::string& text) {
  return read_scene_file(io::Source::memory(text, "a.scene"), {});
}

TEST(SceneFile, TheBenchCommentIsReadHoweverTheFileWasSaved) {
  const std::string plain = "# bench: stall=0.25 seed=7\npoint 1 1\n";
  std::string utf16 = "\xFF\xFE";
  for (const char letter : plain) utf16 += {letter, '\0'};
  for (const std::string& text : {plain, utf16, "\xEF\xBB\xBF" + plain, "\r\n \r\n" + plain,
                                  std::string(" #Bench:\tSTALL=0.25\tSeed=7\rpoint 1 1")}) {
    const stimulus::Scene scene = scene_from(text);
    EXPECT_EQ(scene.traffic.stall, 0.25) << text;
    EXPECT_EQ(scene.traffic.seed, 7) << text;
  }
}

TEST(SceneFile, AMisspeltSettingGetsAHint) {
  EXPECT_THAT([] { scene_from("# bench: stal=0.5"); },
              testing::ThrowsMessage<InputError>(testing::StrEq(
                  "a.scene:1: unknown bench setting 'stal'; did you mean 'stall'?")));
  EXPECT_THROW(scene_from("# bench: stall"), InputError);
}

TEST(SceneFile, TheBenchCommentIsToldFromProse) {
  for (const char* text : {"# bench:stall=0.5", "# bench stall=0.5", "#bench : stall=0.5"}) {
    EXPECT_EQ(scene_from(text).traffic.stall, 0.5) << text;
  }
  for (const char* text : {"# bench for stall=0.5", "# benchmark=7", "# bench"}) {
    EXPECT_EQ(scene_from(text).traffic.stall, 0) << text;
  }
}

}  // namespace
}  // namespace pru::regress
