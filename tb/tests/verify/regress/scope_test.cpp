// Stimulus and coverage for designs that declare their limits, with no RTL.
#include <gmock/gmock.h>

#include "pru/check/design_file.hpp"
#include "pru/check/explanation.hpp"
#include "tb/tests/support/support.hpp"
#include "tb/verify/regress/coverage/reach.hpp"
#include "tb/verify/regress/results.hpp"
#include "tb/verify/regress/scene_file.hpp"
#include "tb/verify/stimulus/suite.hpp"

namespace pru::regress {
namespace {

using testing::IsEmpty;

class DeclaredScope : public testing::TestWithParam<const char*> {
 protected:
  static stimulus::Scope read_scope() {
    const auto file = check::read_design_file(io::Source::memory(GetParam(), "a.design"));
    return {file.config, file.profile(), nullptr, {.registers = false, .small_sprites = false}};
  }

  stimulus::Scope scope_ = read_scope();
};

TEST_P(DeclaredScope, TheDirectedScenesReachEachBinAboutPointsThatIsNotExcluded) {
  Coverage coverage;
  for (const stimulus::Scene& scene : stimulus::directed_scenes(scope_)) {
    cover_points(scene.commands, scope_, coverage);
  }
  Results results;
  results.design.exclusions = find_exclusions(scope_);
  results.cases[0].bins = coverage.text();
  const CoverageSummary summary = summarize_coverage(results);
  EXPECT_THAT(summary.wrongly_excluded, IsEmpty());
  EXPECT_GT(summary.covered, 80);
  const Words of_ports{"handshake", "stall", "apb_access", "state_write", "reset", "bus_safety"};
  for (const GroupSummary& row : summary.groups) {
    if (std::ranges::count(of_ports, row.group->name) > 0) continue;
    EXPECT_THAT(row.holes, IsEmpty());
  }
}

TEST_P(DeclaredScope, RandomScenesNeedNothingThatItLacksAlsoWhenReadFromTheirFiles) {
  const std::uint64_t seed = test::seeded_random().bits() >> 34;
  for (std::uint64_t number = 0; number < 20; ++number) {
    const stimulus::Scene scene = stimulus::random_scene(scope_, seed, number);
    const std::string text = to_scene_file(scene, scope_);
    const stimulus::Scene read = read_scene_file(io::Source::memory(text, "a"), scope_.config());
    EXPECT_GT(scene.points(), 0);
    EXPECT_EQ(read.points(), scene.points());
    for (const stimulus::Scene* one : {&scene, &read}) {
      for (const check::Submission& point : stimulus::points_of(one->commands)) {
        ASSERT_FALSE(check::lacking_for(point, scope_.profile())) << scene.name;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(
    Profiles, DeclaredScope,
    testing::Values("api = gl\nhas = aliased\nmax_framebuffer = 64\nsquare_sizes = 1,4\n",
                    "api = gles1\nhas = aliased smooth attenuation min-max\nsubpixel_bits = 3\n"
                    "square_sizes = 1,32\ndisc_sizes = 1,8\nsize_granularity = 1/2\n",
                    "api = vulkan\nhas = square vertex-size multisample\nmax_samples = 4\n"
                    "square_sizes = 1,20\ndriver_clamps = 1\n",
                    "lacks = aliased square scissor\nmax_samples = 2\ndisc_sizes = 1/2,20\n"));

}  // namespace
}  // namespace pru::regress
